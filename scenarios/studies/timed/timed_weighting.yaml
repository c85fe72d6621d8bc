# Ants with a strong local search, in a short run and a long one.
#
#   python -m actors.study timed_weighting

scenario:
  colonies: 8
  algorithm: {name: max_min, local_search: {name: weighting, steps: 300}}
  stop: {seconds: 0.2}
  transport: simulated
instances:
  - {generate: ksat, variables: 2000, seed: [201, 202, 203, 204]}
seeds: [201, 202, 203, 204]
controls: [independent, single]
variants:
  ring_2: {topology: {name: ring_best, every: 2}}
  ring_2_free: {topology: {name: ring_best, every: 2, lag: free}}
  ring_10: {topology: {name: ring_best, every: 10}}
  migrants_5: {topology: {name: ring_migrants, every: 5}}
  broadcast_10: {topology: {name: asynchronous, every: 10}}
  adaptive: {topology: adaptive}
vary:
  stop.seconds: [0.05, 0.2]
