# One colony of ten ants, against the same ants split among eight colonies in Ibri's two ways.
#
#   python -m actors.study ibri_table_14 --instances FOLDER
#
# docs/reference/instances.md says where the jnh instances are found.

scenario:
  algorithm: {name: acs_flip, total_ants: 10}
  stop: {iterations: 160}
seeds: 20
variants:
  sequential: {colonies: 1}
  synchronous: {colonies: 8, topology: {name: synchronous}}
  asynchronous: {colonies: 8, topology: {name: asynchronous, every: 30}}
baseline: asynchronous

# The mean satisfied weights that the thesis gives. Only these instances are run.
paper:
  source: Ibri 2003, table 14
  columns:
    - sequential
    - synchronous
    - asynchronous
  rows:
    jnh1: {weight: 420925, optimum: 0, means: [420829, 420706, 420832]}
    jnh12: {weight: 420925, optimum: 0, means: [420419, 420348, 420671]}
    jnh14: {weight: 420925, optimum: 101, means: [420469, 420346, 420460]}
    jnh16: {weight: 420925, optimum: 6, means: [420698, 420569, 420751]}
    jnh19: {weight: 420925, optimum: 166, means: [420002, 419846, 420254]}
    jnh201: {weight: 394238, optimum: 0, means: [394232, 394177, 394205]}
    jnh203: {weight: 394238, optimum: 39, means: [393397, 393164, 393631]}
    jnh208: {weight: 394238, optimum: 79, means: [393598, 393501, 393675]}
    jnh211: {weight: 394238, optimum: 259, means: [393302, 393225, 393470]}
    jnh214: {weight: 394238, optimum: 75, means: [393413, 393472, 393495]}
    jnh217: {weight: 394238, optimum: 0, means: [394154, 394185, 394215]}
    jnh219: {weight: 394238, optimum: 82, means: [393498, 393527, 393643]}
    jnh301: {weight: 444854, optimum: 0, means: [444668, 444501, 444678]}
    jnh303: {weight: 444854, optimum: 351, means: [443634, 443823, 443960]}
    jnh305: {weight: 444854, optimum: 742, means: [443017, 442788, 443291]}
    jnh307: {weight: 444854, optimum: 540, means: [443520, 443515, 443690]}
    jnh309: {weight: 444854, optimum: 276, means: [444225, 444249, 444227]}
