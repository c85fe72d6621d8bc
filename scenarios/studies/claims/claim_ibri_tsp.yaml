# claim_ibri, on the travelling salesman.
#
#   python -m actors.study claim_ibri_tsp
#   python -m actors.study claim_ibri_tsp --instances d198.tsp lin318.tsp pcb442.tsp att532.tsp

scenario:
  colonies: 8
  stop: {iterations: 200}
instances:
  - {generate: cities, cities: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104]
gap: percent
variants:
  intense: {topology: {name: asynchronous, every: 2}}
  moderate: {topology: {name: asynchronous, every: 30}}
vary:
  algorithm:
    - {name: elitist, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: none}
    - {name: max_min, ants: 10, local_search: three_opt}
baseline: intense
