# Sun, Tang and Li's value probabilities, and their rival, on their weighted MAX-CUT instances.
#
#   python -m actors.study sun_tables --instances FOLDER
#
# docs/reference/instances.md says where the MAX-CUT instances are found.

# Their budget is 50,000 evaluations above 1,000 clauses, and 20,000 below. They give no ant count.
scenario:
  colonies: 1
  algorithm: {name: value_probability, ants: 500}
  stop: {evaluations: 50000}
seeds: 20
variants:
  value_probability: {}
  walksat: {algorithm: {name: walksat, noise: 0.5, steps: 9999}}  # 10,000 evaluations a try

# The mean satisfied weights that the paper gives. Only these instances are run.
paper:
  source: Sun, Tang and Li 2012, tables 1 and 2
  columns: [value_probability, walksat]
  rows:
    maxcut-brock200_1.clq: {weight: 6394, means: [5130, 5106]}
    maxcut-keller4.clq: {weight: 6904, means: [5771, 5752]}
    maxcut-hamming6-4.clq: {weight: 7966, means: [6701, 6636]}
    maxcut-johnson32-2-4.clq: {weight: 8602, means: [6798, 6754]}
    maxcut-MANN_a27.clq: {weight: 9440, means: [7380, 7354]}
    maxcut-c-fat500-2.clq: {weight: 772, means: [675, 673], set: &small {algorithm.ants: 50, stop.evaluations: 20000}}
    maxcut-c-fat500-5.clq: {weight: 2298, means: [1887, 1836], set: *small}
    maxcut-c-fat500-10.clq: {weight: 4712, means: [3751, 3741], set: *small}
