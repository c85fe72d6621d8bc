# Talking can help and it can hurt, on the same formulas. max_min learns slowly, and acs_build
# settles within a few iterations. docs/results/findings.md explains the result.
#
#   python -m actors.study when_talking_pays

scenario:
  colonies: 8
  algorithm: {ants: 2}
  stop: {iterations: 300}
instances:
  - {generate: jnh, clauses: 950, seed: [201, 202, 203, 204, 205, 206, 207, 208, 209, 210]}
seeds: [201, 202, 203, 204, 205, 206]
variants:            # independent colonies with the same budget are added as the baseline
  broadcast: {topology: asynchronous}
  adaptive: {topology: adaptive}
vary:
  algorithm.name: [max_min, acs_build]
  topology.every: [1, 3, 10, 30]
