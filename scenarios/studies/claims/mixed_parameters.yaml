# A question that Ibri leaves open: do colonies with different parameters gain more by talking? The
# mixed colonies take four parameter sets in turn, of which the first is the thesis's.
#
#   python -m actors.study mixed_parameters
#   python -m actors.study mixed_parameters --instances jnh/

scenario:
  colonies: 8
  algorithm: {name: acs_flip, ants: 2}
  stop: {iterations: 200}
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  alike: {}
  mixed:
    algorithm:
      - {name: acs_flip, ants: 2, q0: 0.9, rho: 0.7}
      - {name: acs_flip, ants: 2, q0: 0.9, rho: 0.2}
      - {name: acs_flip, ants: 2, q0: 0.7, rho: 0.7}
      - {name: acs_flip, ants: 2, q0: 0.7, rho: 0.2}
vary:
  topology: [independent, {name: asynchronous, every: 1}, {name: asynchronous, every: 30}]
baseline: alike
