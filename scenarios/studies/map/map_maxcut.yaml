# Does talking pay on MAX-CUT?
#
#   python -m actors.study map_maxcut
#   python -m actors.study map_maxcut --instances maxcut/

scenario:
  colonies: 8
  algorithm: {total_ants: 16}
  stop: {iterations: 200}
instances:
  - {generate: maxcut, variables: 200, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
  topology.every: [1, 5, 25]
