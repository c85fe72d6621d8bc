# How much faster do 256 ants get with more processors? All stop after the same simulated time. The
# ring has a round at every iteration, as synchronous does, and partly_asynchronous at every tenth.
#
#   python -m actors.study map_speed_up

scenario:
  algorithm: {name: acs_flip, total_ants: 256}
  stop: {seconds: 0.3}
  transport: simulated
  cluster: ethernet
instances:
  - {generate: ksat, variables: 1000, seed: 101}
seeds: [101, 102]
variants:
  synchronous: {topology: synchronous}
  partly_asynchronous: {topology: {name: partly_asynchronous, every: 10}}
  ring: {topology: {name: ring_migrants, every: 1}}
  ring_lag_free: {topology: {name: ring_migrants, every: 1, lag: free}}
vary:
  colonies: [1, 4, 16, 64, 256]
baseline: synchronous
