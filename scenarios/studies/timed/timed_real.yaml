# Do a gain and a loss hold on real processes and the wall clock? The second command needs two
# idle cores.
#
#   python -m actors.study timed_real
#   python -m actors.study timed_real --set transport=pipes

scenario:
  colonies: 2
  stop: {seconds: 0.15}
  transport: simulated
instances:
  - {generate: ksat, variables: 1500, seed: [101, 102, 103, 104]}
seeds: [101, 102, 103, 104, 105]
variants:
  ring: {topology: {name: ring_best, every: 1}}
vary:
  algorithm:
    - {name: acs_build}           # an iteration is much longer than a message
    - {name: max_min, ants: 1}    # it is about as long
