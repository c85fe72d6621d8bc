# Does talking pay on formulas like the thesis's, with long clauses and few falsified ones?
#
#   python -m actors.study map_jnh
#   python -m actors.study map_jnh --instances jnh/

scenario:
  colonies: 8
  algorithm: {total_ants: 16}
  stop: {iterations: 200}
instances:
  - {generate: jnh, clauses: 950, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104, 105, 106, 107, 108]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
  topology.every: [1, 5, 25]
