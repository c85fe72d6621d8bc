# Do a loss and a gain hold on real processes and the wall clock? Talking sets max_min back in a
# short run, and takes it further in a long one. The second command needs two idle cores.
#
#   python -m actors.study timed_real
#   python -m actors.study timed_real --set transport=pipes

scenario:
  colonies: 2
  algorithm: max_min
  stop: {seconds: 0.3}
  transport: simulated
instances:
  - {generate: ksat, variables: 500, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104, 105, 106, 107, 108]
variants:
  ring: {topology: {name: ring_best, every: 10}}
vary:
  stop.seconds: [0.03, 0.3]
