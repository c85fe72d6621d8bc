# Middendorf, Reischle and Schmeck: passing local bests round a ring, with or without migrants, beats
# sending the global best, and migrants alone. So best_exchange and ring_migrants should be worse.
#
#   python -m actors.study claim_middendorf
#   python -m actors.study claim_middendorf --instances jnh/

scenario:
  colonies: 8
  algorithm: {ants: 2}
  stop: {iterations: 200}
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  ring_best: {topology: ring_best}
  ring_best_migrants: {topology: ring_best_migrants}
  best_exchange: {topology: best_exchange}
  ring_migrants: {topology: ring_migrants}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
  topology.every: [1, 10]
baseline: ring_best
