# Stützle: several short independent runs can beat one long one. Both make the same number of ants.
#
#   python -m actors.study claim_stutzle
#   python -m actors.study claim_stutzle --instances jnh/

scenario:
  algorithm: {ants: 10}
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  one_long: {colonies: 1}
  eight_short: {colonies: 8}
vary:
  algorithm.name: [max_min, acs_flip, acs_build]
  stop.evaluations: [2000, 40000]
baseline: one_long
