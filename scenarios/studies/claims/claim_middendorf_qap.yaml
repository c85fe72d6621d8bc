# claim_middendorf, on quadratic assignment.
#
#   python -m actors.study claim_middendorf_qap
#   python -m actors.study claim_middendorf_qap --instances nug30.dat ste36a.dat tai50a.dat tai60b.dat

scenario:
  colonies: 8
  algorithm: {name: max_min, ants: 5}
  stop: {iterations: 200}
instances:
  - {generate: facilities, facilities: 40, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  ring_best: {topology: ring_best}
  ring_best_migrants: {topology: ring_best_migrants}
  best_exchange: {topology: best_exchange}
  ring_migrants: {topology: ring_migrants}
vary:
  algorithm.local_search: [none, swap]
  topology.every: [1, 10]
baseline: ring_best
