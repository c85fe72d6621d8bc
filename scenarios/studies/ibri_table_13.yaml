# How often should colonies talk? Ten ants among eight asynchronous colonies, as in Ibri's thesis.
#
#   python -m actors.study ibri_table_13 --instances FOLDER
#
# docs/reference/instances.md says where the jnh instances are found.

scenario:
  colonies: 8
  algorithm: {name: acs_flip, total_ants: 10}
  topology: {name: asynchronous}
  stop: {iterations: 160}
seeds: 20
vary:
  topology.every: [2, 5, 10, 16, 20, 30, 60, 80, 160]
baseline: asynchronous every=30  # the thesis's choice: all others are tested against it

# The mean satisfied weights that the thesis gives. Only these instances are run.
paper:
  source: Ibri 2003, table 13
  columns:
    - asynchronous every=2
    - asynchronous every=5
    - asynchronous every=10
    - asynchronous every=16
    - asynchronous every=20
    - asynchronous every=30
    - asynchronous every=60
    - asynchronous every=80
    - asynchronous every=160
  rows:
    jnh1: {weight: 420925, optimum: 0, means: [420676, 420781, 420782, 420791, 420819, 420832, 420803, 420802, 420782]}
    jnh10: {weight: 420925, optimum: 85, means: [419843, 419974, 420229, 420040, 420212, 420357, 420338, 420318, 420194]}
    jnh12: {weight: 420925, optimum: 0, means: [420491, 420546, 420645, 420470, 420595, 420675, 420648, 420513, 420614]}
    jnh14: {weight: 420925, optimum: 101, means: [420165, 420244, 420475, 420332, 420434, 420459, 420498, 420345, 420313]}
    jnh207: {weight: 394238, optimum: 0, means: [393825, 393873, 393881, 393900, 393922, 394024, 393976, 393838, 393735]}
    jnh212: {weight: 394238, optimum: 0, means: [393923, 393909, 393990, 393990, 394095, 394107, 394011, 393986, 393962]}
    jnh215: {weight: 394238, optimum: 88, means: [393224, 393862, 393757, 393799, 393892, 393852, 393911, 393842, 393720]}
    jnh220: {weight: 394238, optimum: 0, means: [393744, 393779, 393927, 393864, 393940, 394029, 393929, 393965, 393922]}
    jnh303: {weight: 444854, optimum: 351, means: [443548, 443745, 443776, 443925, 443818, 443949, 443860, 443840, 443711]}
    jnh306: {weight: 444854, optimum: 16, means: [444177, 444282, 444424, 444428, 444377, 444457, 444397, 444181, 444274]}
    jnh308: {weight: 444854, optimum: 130, means: [443565, 443879, 443980, 444019, 444030, 444188, 443983, 443894, 443858]}
