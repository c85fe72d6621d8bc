# How does the number of colonies matter? They share 256 ants, so a single colony has them all.
#
#   python -m actors.study map_colonies

scenario:
  algorithm: {name: max_min, total_ants: 256}
  stop: {iterations: 100}
instances:
  - {generate: ksat, variables: 150, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102]
variants:
  independent: {topology: independent}
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  colonies: [1, 2, 8, 32, 256]
  topology.every: [1, 5, 25]
