# Ibri's ants against GRASP and scatter search. The thesis gives no budget for these two, so each
# gets the ants' 1,600 evaluations.
#
#   python -m actors.study ibri_table_15 --instances FOLDER
#
# docs/reference/instances.md says where the jnh instances are found.

scenario: {colonies: 1, stop: {evaluations: 1600}}
seeds: 10
variants:
  acs_flip: {algorithm: acs_flip}
  grasp: {algorithm: grasp}
  scatter_search: {algorithm: scatter_search}

# The best satisfied weights that the thesis gives. Its ants' are the best of three algorithms.
paper:
  source: Ibri 2003, table 15
  columns: [acs_flip, grasp, scatter_search]
  best_of: [acs_flip, grasp, scatter_search]
  rows:
    jnh1: {weight: 420925, optimum: 0, means: [420925, 420632, 420892]}
    jnh10: {weight: 420925, optimum: 85, means: [420786, 420463, 420479]}
    jnh11: {weight: 420925, optimum: 172, means: [420701, 420398, 420141]}
    jnh12: {weight: 420925, optimum: 0, means: [420925, 420518, 420701]}
    jnh13: {weight: 420925, optimum: 109, means: [420816, 420592, 420716]}
    jnh14: {weight: 420925, optimum: 101, means: [420824, 420401, 420491]}
    jnh15: {weight: 420925, optimum: 206, means: [420580, 420429, 420632]}
    jnh16: {weight: 420925, optimum: 6, means: [420914, 420809, 420889]}
    jnh17: {weight: 420925, optimum: 0, means: [420925, 420712, 420794]}
    jnh18: {weight: 420925, optimum: 130, means: [420775, 420289, 420404]}
    jnh19: {weight: 420925, optimum: 166, means: [420497, 420307, 420330]}
    jnh201: {weight: 394238, optimum: 0, means: [394238, 394154, 394238]}
    jnh202: {weight: 394238, optimum: 68, means: [394044, 393680, 393924]}
    jnh203: {weight: 394238, optimum: 39, means: [394119, 393446, 393875]}
    jnh205: {weight: 394238, optimum: 0, means: [394238, 393890, 394060]}
    jnh207: {weight: 394238, optimum: 0, means: [394229, 394030, 394228]}
    jnh208: {weight: 394238, optimum: 79, means: [394159, 393859, 393771]}
    jnh209: {weight: 394238, optimum: 0, means: [394238, 393959, 394238]}
    jnh210: {weight: 394238, optimum: 0, means: [394238, 393950, 394067]}
    jnh211: {weight: 394238, optimum: 259, means: [393979, 393529, 393742]}
    jnh212: {weight: 394238, optimum: 0, means: [394227, 394011, 394082]}
    jnh214: {weight: 394238, optimum: 75, means: [394163, 393737, 394152]}
    jnh215: {weight: 394238, optimum: 88, means: [394150, 393818, 393942]}
    jnh216: {weight: 394238, optimum: 12, means: [394144, 394042, 393806]}
    jnh217: {weight: 394238, optimum: 0, means: [394238, 394232, 394238]}
    jnh218: {weight: 394238, optimum: 0, means: [394238, 394009, 394189]}
    jnh219: {weight: 394238, optimum: 82, means: [394059, 393792, 393800]}
    jnh220: {weight: 394238, optimum: 0, means: [394205, 393951, 393985]}
    jnh301: {weight: 444854, optimum: 0, means: [444842, 444612, 444842]}
    jnh302: {weight: 444854, optimum: 395, means: [444459, 443906, 443895]}
    jnh303: {weight: 444854, optimum: 351, means: [444351, 444063, 444223]}
    jnh304: {weight: 444854, optimum: 321, means: [444533, 444310, 444533]}
    jnh305: {weight: 444854, optimum: 742, means: [443857, 444112, 443594]}
    jnh306: {weight: 444854, optimum: 16, means: [444838, 444603, 444515]}
    jnh307: {weight: 444854, optimum: 540, means: [444083, 443836, 443662]}
    jnh308: {weight: 444854, optimum: 130, means: [444568, 444215, 444250]}
    jnh309: {weight: 444854, optimum: 276, means: [444578, 444273, 444483]}
    jnh310: {weight: 444854, optimum: 463, means: [444274, 444010, 444313]}
