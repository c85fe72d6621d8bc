# MAX-MIN ants with swaps on quadratic assignment, in a short run and a long one.
#
#   python -m actors.study timed_qap
#   python -m actors.study timed_qap --instances lipa50a.dat tai80b.dat sko100a.dat tai100a.dat

scenario:
  algorithm: max_min
  stop: {seconds: 0.16}
  transport: simulated
instances:
  - {generate: facilities, facilities: 80, seed: [201, 202, 203, 204]}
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
  colonies: [2, 16]
  stop.seconds: [0.04, 0.16]
