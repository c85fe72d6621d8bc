# Does talking pay more in short runs or in long ones?
#
#   python -m actors.study map_budget

scenario:
  colonies: 8
  algorithm: {name: acs_flip, total_ants: 16}
instances:
  - {generate: ksat, variables: 150, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  stop.iterations: [30, 150, 750]
  topology.every: [1, 5, 25]
