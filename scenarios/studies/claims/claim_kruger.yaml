# Krüger and Merkle: exchanging best solutions beats exchanging pheromone tables. Both go between
# the same neighbours here, so that only the content differs.
#
#   python -m actors.study claim_kruger
#   python -m actors.study claim_kruger --instances jnh/

scenario:
  colonies: 8
  algorithm: {ants: 2}
  stop: {iterations: 200}
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  solutions: {topology: {name: islands, graph: two_way_ring, send: best, accept: if_better}}
  tables: {topology: matrix_exchange}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
  topology.every: [1, 10]
baseline: solutions
