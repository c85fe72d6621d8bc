# claim_middendorf, on the travelling salesman.
#
#   python -m actors.study claim_middendorf_tsp
#   python -m actors.study claim_middendorf_tsp --instances d198.tsp lin318.tsp pcb442.tsp att532.tsp

scenario:
  colonies: 8
  stop: {iterations: 200}
instances:
  - {generate: cities, cities: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  ring_best: {topology: ring_best}
  ring_best_migrants: {topology: ring_best_migrants}
  best_exchange: {topology: best_exchange}
  ring_migrants: {topology: ring_migrants}
vary:
  algorithm:
    - {name: elitist, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: three_opt}
  topology.every: [1, 10]
baseline: ring_best
