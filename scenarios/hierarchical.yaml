# Four machines with four colonies each, which talk often within a machine and rarely between.
#
#   python -m actors.run hierarchical

instance: {generate: ksat, variables: 1000, clauses: 6000}  # or a file, relative to this one
seed: 1
colonies: 16

algorithm:
  name: acs_flip
  ants: 2              # in each colony

topology:
  name: hierarchical
  every: 5             # iterations from one round to the next
  between: 10          # each tenth round goes between the machines

transport: simulated
cluster:
  per_node: 4          # colonies on each machine
  latency: 0.001       # seconds, between machines

stop: {iterations: 160}
