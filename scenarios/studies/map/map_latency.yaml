# How often should colonies talk when a message takes time? All stop after the same simulated time,
# so a colony that waits for messages gets through fewer iterations.
#
#   python -m actors.study map_latency

scenario:
  colonies: 8
  algorithm: {name: acs_flip, ants: 2}
  stop: {seconds: 0.03}
  transport: simulated
  cluster: {overhead: 0.000002}   # the presets have 30 µs; with 2, the latency is the only price
instances:
  - {generate: ksat, variables: 1000, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  broadcast: {topology: asynchronous}
  adaptive: {topology: adaptive}
  adaptive_free: {topology: {name: adaptive, lag: free}}
vary:
  cluster.latency: [0.000002, 0.0002, 0.001, 0.005]
  topology.every: [1, 2, 4, 8, 16, 32, 64]
