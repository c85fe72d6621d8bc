# Does the gain of when_talking_pays survive if messages take time? Its colonies of max_min get
# about the time that silent ones need for 300 iterations, on a simulated machine with eight cores.
#
#   python -m actors.study when_talking_costs

scenario:
  colonies: 8
  algorithm: {name: max_min, ants: 2}
  stop: {seconds: 0.012}
  transport: simulated
  cluster: one_machine
instances:
  - {generate: jnh, clauses: 950, seed: [301, 302, 303, 304]}
seeds: 3
variants:            # independent colonies with the same time are added as the baseline
  broadcast: {topology: {name: asynchronous, every: 1}}
  adaptive: {topology: adaptive}
