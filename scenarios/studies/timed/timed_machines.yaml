# Four machines with four cores each, which the presets ethernet and internet join.
#
#   python -m actors.study timed_machines

scenario:
  colonies: 16
  algorithm: acs_flip
  stop: {seconds: 0.06}
  transport: simulated
instances:
  - {generate: ksat, variables: 600, seed: [201, 202, 203, 204]}
seeds: [201, 202, 203]
controls: [independent, single]
variants:
  ring_2: {topology: {name: ring_best, every: 2}}
  ring_2_free: {topology: {name: ring_best, every: 2, lag: free}}
  ring_10: {topology: {name: ring_best, every: 10}}
  migrants_5: {topology: {name: ring_migrants, every: 5}}
  broadcast_10: {topology: {name: asynchronous, every: 10}}
  hierarchical: {topology: {name: hierarchical, every: 2, lag: free}}
  adaptive: {topology: adaptive}
vary:
  cluster:
    - {per_node: 4, latency: 0.0001, bandwidth: 125000000}
    - {per_node: 4, latency: 0.045, bandwidth: 2500000}
