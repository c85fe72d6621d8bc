# The shortest round trip through 400 random cities. Four colonies of MAX-MIN ants, with 3-opt, pass
# their best tours round a ring.
#
#   python -m actors.run travelling_salesman
#   python -m actors.run travelling_salesman --instance lin318.tsp   # a TSPLIB file

instance: {generate: cities, cities: 400}
seed: 1
colonies: 4
algorithm: {name: max_min}
topology: {name: ring_best, every: 20}
stop: {iterations: 100}
