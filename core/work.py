"""Work, in which all searchers count their effort. A unit is about a visit to one clause."""

SLICE = 1_000_000  # a kernel returns once it has done so much: 1 to 30 ms
PER_BUILT_VALUE, PER_BUILT_FLIP = 4, 16  # of an ant's construction
