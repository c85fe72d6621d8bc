# claim_bullnheimer, on the travelling salesman.
#
#   python -m actors.study claim_bullnheimer_tsp
#   python -m actors.study claim_bullnheimer_tsp --instances d198.tsp lin318.tsp pcb442.tsp att532.tsp

scenario:
  algorithm: {name: ant_system, total_ants: 64, local_search: none}
  stop: {iterations: 100}
  transport: simulated
  cluster: ethernet
instances:
  - {generate: cities, cities: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  synchronous: {topology: synchronous}
  every_5: {topology: {name: partly_asynchronous, every: 5}}
  every_25: {topology: {name: partly_asynchronous, every: 25}}
vary:
  colonies: [1, 4, 16, 64]
baseline: synchronous
