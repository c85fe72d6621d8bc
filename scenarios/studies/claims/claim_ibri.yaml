# Ibri: moderate exchange beats intense. The two frequencies are the worst and the best of the
# thesis's table 13, and the colonies and ants are as there.
#
#   python -m actors.study claim_ibri
#   python -m actors.study claim_ibri --instances jnh/

scenario:
  colonies: 8
  algorithm: {total_ants: 10}
  stop: {iterations: 160}
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104, 105, 106, 107, 108]
variants:
  intense: {topology: {name: asynchronous, every: 2}}
  moderate: {topology: {name: asynchronous, every: 30}}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
baseline: intense
