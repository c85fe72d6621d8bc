# Does it matter how the pheromone converges? A greater rho converges sooner, and a greater p_best
# further. The colonies never restart.
#
#   python -m actors.study map_convergence

scenario:
  colonies: 8
  algorithm: {name: max_min, total_ants: 16, patience: 1000}
  stop: {iterations: 200}
instances:
  - {generate: ksat, variables: 150, seed: [101, 102, 103, 104, 105, 106, 107, 108]}
seeds: [101, 102, 103, 104]
variants:
  independent: {topology: independent}
  one_colony: {topology: independent, colonies: 1}   # it has all the ants
  broadcast: {topology: asynchronous}
  ring: {topology: ring_migrants}
  adaptive: {topology: adaptive}
vary:
  algorithm.rho: [0.05, 0.5]
  algorithm.p_best: [0.05, 0.5, 0.99]
  topology.every: [1, 5, 25]
