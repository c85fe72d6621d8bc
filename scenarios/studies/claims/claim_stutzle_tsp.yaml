# claim_stutzle, on the travelling salesman.
#
#   python -m actors.study claim_stutzle_tsp
#   python -m actors.study claim_stutzle_tsp --instances d198.tsp lin318.tsp pcb442.tsp att532.tsp

instances:
  - {generate: cities, cities: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  one_long: {colonies: 1}
  eight_short: {colonies: 8}
vary:
  algorithm:
    - {name: elitist, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: three_opt}
  stop.evaluations: [2000, 40000]
baseline: one_long
