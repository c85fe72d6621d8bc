# Three ant algorithms on 3-SAT, in a short run and a long one.
#
#   python -m actors.study timed_ksat

scenario:
  colonies: 8
  stop: {seconds: 0.1}
  transport: simulated
instances:
  - {generate: ksat, variables: 600, seed: [201, 202, 203, 204]}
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
  algorithm.name: [max_min, acs_flip, acs_build]
  stop.seconds: [0.025, 0.1]
