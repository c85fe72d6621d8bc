# Does a strong local search leave anything to gain by talking?
#
#   python -m actors.study map_local_search

scenario:
  colonies: 8
  algorithm: {name: acs_flip, total_ants: 16, local_search: weighting}
  stop: {iterations: 100}
instances:
  - {generate: ksat, variables: 500, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  algorithm.local_search.steps: [10, 100, 1000]
  topology.every: [1, 5, 25]
