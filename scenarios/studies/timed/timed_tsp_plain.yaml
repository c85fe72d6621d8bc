# MAX-MIN ants without a local search, on small travelling salesmen.
#
#   python -m actors.study timed_tsp_plain
#   python -m actors.study timed_tsp_plain --instances eil101.tsp gr120.tsp si175.tsp lin318.tsp

scenario:
  algorithm: {name: max_min, local_search: none}
  stop: {seconds: 0.1}
  transport: simulated
instances:
  - {generate: cities, cities: 150, seed: [201, 202, 203, 204]}
seeds: [201, 202, 203, 204]
gap: percent
controls: [independent, single]
variants:
  ring_2: {topology: {name: ring_best, every: 2}}
  ring_2_free: {topology: {name: ring_best, every: 2, lag: free}}
  ring_10: {topology: {name: ring_best, every: 10}}
  migrants_5: {topology: {name: ring_migrants, every: 5}}
  broadcast_10: {topology: {name: asynchronous, every: 10}}
  adaptive: {topology: adaptive}
vary:
  colonies: [2, 16]
