# Bullnheimer, Kotsis and Strauss: exchanging only every k iterations cuts the cost of communication,
# and one ant for each processor scales badly. 64 ants are dealt to more and more processors of a
# simulated cluster. The report's speed-up, and where its time went, give the answer.
#
#   python -m actors.study claim_bullnheimer

scenario:
  algorithm: {name: acs_flip, total_ants: 64}
  stop: {iterations: 100}
  transport: simulated
  cluster: ethernet
instances:
  - {generate: ksat, variables: 300, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103]
variants:
  synchronous: {topology: synchronous}
  every_5: {topology: {name: partly_asynchronous, every: 5}}
  every_25: {topology: {name: partly_asynchronous, every: 25}}
vary:
  colonies: [1, 4, 16, 64]
baseline: synchronous
