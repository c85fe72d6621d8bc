# claim_kruger, on the travelling salesman.
#
#   python -m actors.study claim_kruger_tsp
#   python -m actors.study claim_kruger_tsp --instances d198.tsp lin318.tsp pcb442.tsp att532.tsp

scenario:
  colonies: 8
  stop: {iterations: 200}
instances:
  - {generate: cities, cities: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  solutions: {topology: {name: islands, graph: two_way_ring, send: best, accept: if_better}}
  tables: {topology: matrix_exchange}
vary:
  algorithm:
    - {name: elitist, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: three_opt}
  topology.every: [1, 10]
baseline: solutions
