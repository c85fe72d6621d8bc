# Small formulas, whose good solutions falsify only a few clauses.
#
#   python -m actors.study timed_jnh
#   python -m actors.study timed_jnh --instances jnh30[2-5].sat

scenario:
  colonies: 8
  stop: {seconds: 0.04}
  transport: simulated
instances:
  - {generate: jnh, clauses: 950, seed: [201, 202, 203, 204]}
seeds: [201, 202, 203, 204, 205, 206, 207, 208]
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
