# Two ant algorithms on MAX-CUT.
#
#   python -m actors.study timed_maxcut

scenario:
  colonies: 8
  stop: {seconds: 0.1}
  transport: simulated
instances:
  - {generate: maxcut, variables: 700, seed: [201, 202, 203, 204]}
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
  algorithm.name: [max_min, acs_build]
