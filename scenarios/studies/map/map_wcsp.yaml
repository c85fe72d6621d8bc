# Does talking pay on frequency assignment, a weighted CSP?
#
#   python -m actors.study map_wcsp
#   python -m actors.study map_wcsp --instances scen06 scen07.wcsp.xz

scenario:
  colonies: 8
  algorithm: {name: max_min, total_ants: 16}
  stop: {iterations: 100}
instances:
  - {generate: celar, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  topology.every: [1, 5, 25]
