# What does talking gain if messages take time? Eight colonies with a strong local search get the
# same time on a simulated machine with eight cores. docs/results/findings.md has the result.
#
#   python -m actors.study talking_in_time

scenario:
  colonies: 8
  algorithm: {name: max_min, local_search: {name: weighting, steps: 300}}
  stop: {seconds: 0.3}
  transport: simulated
  cluster: one_machine
instances:
  - {generate: ksat, variables: 3000, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103]
controls: [independent, single]
variants:
  ring: {topology: ring_best}
  broadcast: {topology: asynchronous}
  adaptive: {topology: adaptive}
vary:
  topology.every: [1, 3, 10, 30]
