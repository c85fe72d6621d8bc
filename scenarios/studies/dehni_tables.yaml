# Dehni and Tidafi's genetic algorithm, ants and tree searches, each with the report's parameters.
# Their trees ran for fifteen minutes; ours expand 100,000 nodes.
#
#   python -m actors.study dehni_tables --instances FOLDER
#
# docs/reference/instances.md says where the SATLIB instances are found.

scenario: {colonies: 1}
seeds: 10
variants:
  genetic: {algorithm: genetic, stop: {iterations: 2000}}
  acs_build:
    algorithm:
      {name: acs_build, ants: 3, alpha: 0.2, beta: 0.6, q0: 0.5, rho: 0.6, heuristic: dynamic,
       deposit: dehni, start: a_star, local_search: none}
    stop: {iterations: 2000}
  a_star: {algorithm: {name: a_star, prune: false}, stop: {iterations: 100}}
  depth_first: {algorithm: {name: depth_first, prune: false}, stop: {iterations: 100}}
  breadth_first: {algorithm: {name: breadth_first, prune: false}, stop: {iterations: 100}}

# The satisfied clauses that the report gives, each from one run. It ran its ants on one instance.
paper:
  source: Dehni and Tidafi 2020
  columns: [genetic, acs_build, a_star, depth_first, breadth_first]
  rows:
    uf75-01: {weight: 325, optimum: 0, means: [323, 325, 320, 285, 141]}
    uf75-02: {weight: 325, optimum: 0, means: [324, null, 320, 291, 156]}
    uf75-03: {weight: 325, optimum: 0, means: [323, null, 314, 293, 149]}
    uf75-04: {weight: 325, optimum: 0, means: [323, null, 317, 291, 140]}
    uf75-05: {weight: 325, optimum: 0, means: [325, null, 319, 290, 150]}
