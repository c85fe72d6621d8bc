# MAX-MIN ants with 3-opt on the travelling salesman, in a short run and a long one.
#
#   python -m actors.study timed_tsp
#   python -m actors.study timed_tsp --instances att532.tsp gr666.tsp dsj1000.tsp pcb1173.tsp

scenario:
  colonies: 4
  algorithm: max_min
  stop: {seconds: 0.5}
  transport: simulated
instances:
  - {generate: cities, cities: 700, seed: [201, 202, 203, 204]}
seeds: [201, 202, 203]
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
  stop.seconds: [0.125, 0.5]
