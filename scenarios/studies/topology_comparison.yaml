# Every named topology for one machine, with its defaults, on equal budgets.
#
#   python -m actors.study topology_comparison

scenario:
  colonies: 8
  algorithm: {name: acs_flip, ants: 2}
  stop: {iterations: 160}
instances:
  - {generate: jnh, clauses: 950, seed: 1}
  - {generate: jnh, clauses: 950, seed: 2}
  - {generate: jnh, clauses: 950, seed: 3}
  - {generate: jnh, clauses: 950, seed: 4}
  - {generate: jnh, clauses: 950, seed: 5}
  - {generate: jnh, clauses: 950, seed: 6}
  - {generate: jnh, clauses: 950, seed: 7}
  - {generate: jnh, clauses: 950, seed: 8}
  - {generate: jnh, clauses: 950, seed: 9}
  - {generate: jnh, clauses: 950, seed: 10}
  - {generate: jnh, clauses: 950, seed: 11}
  - {generate: jnh, clauses: 950, seed: 12}
  - {generate: jnh, clauses: 950, seed: 13}
  - {generate: jnh, clauses: 950, seed: 14}
seeds: 12
variants:            # independent colonies are added as the baseline
  synchronous: {topology: synchronous}
  partly_asynchronous: {topology: partly_asynchronous}
  asynchronous: {topology: asynchronous}
  best_exchange: {topology: best_exchange}
  replace_worst: {topology: replace_worst}
  ring_best: {topology: ring_best}
  ring_migrants: {topology: ring_migrants}
  ring_best_migrants: {topology: ring_best_migrants}
  matrix_exchange: {topology: matrix_exchange}
