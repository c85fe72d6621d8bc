# Ibri's two strategies, each with the thesis's parameters and budget.
#
#   python -m actors.study ibri_table_12 --instances FOLDER
#
# docs/reference/instances.md says where the jnh instances are found.

scenario: {colonies: 1}
seeds: 20
variants:
  acs_flip: {algorithm: {name: acs_flip}, stop: {iterations: 160}}
  acs_build: {algorithm: {name: acs_build}, stop: {iterations: 80}}
baseline: acs_build

# The mean satisfied weights that the thesis gives. Only these instances are run.
paper:
  source: Ibri 2003, table 12
  columns:
    - acs_flip
    - acs_build
  rows:
    jnh1: {weight: 420925, optimum: 0, means: [420829, 420285]}
    jnh10: {weight: 420925, optimum: 85, means: [420210, 419619]}
    jnh12: {weight: 420925, optimum: 0, means: [420419, 419877]}
    jnh14: {weight: 420925, optimum: 101, means: [420469, 419750]}
    jnh19: {weight: 420925, optimum: 166, means: [420002, 419312]}
    jnh202: {weight: 394238, optimum: 68, means: [393747, 393051]}
    jnh205: {weight: 394238, optimum: 0, means: [393955, 393460]}
    jnh207: {weight: 394238, optimum: 0, means: [393858, 393156]}
    jnh210: {weight: 394238, optimum: 0, means: [393935, 393348]}
    jnh212: {weight: 394238, optimum: 0, means: [393985, 393315]}
    jnh214: {weight: 394238, optimum: 75, means: [393358, 392790]}
    jnh217: {weight: 394238, optimum: 0, means: [394154, 393539]}
    jnh219: {weight: 394238, optimum: 82, means: [393498, 393014]}
    jnh220: {weight: 394238, optimum: 0, means: [394048, 393380]}
    jnh301: {weight: 444854, optimum: 0, means: [444668, 443932]}
    jnh302: {weight: 444854, optimum: 395, means: [443624, 443539]}
    jnh304: {weight: 444854, optimum: 321, means: [444083, 442724]}
    jnh307: {weight: 444854, optimum: 540, means: [443520, 442943]}
    jnh309: {weight: 444854, optimum: 276, means: [444225, 443407]}
    jnh310: {weight: 444854, optimum: 463, means: [443686, 442454]}
