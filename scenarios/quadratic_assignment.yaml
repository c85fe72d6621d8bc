# Give 40 facilities their places on a grid, so that the flows between them travel least. Four
# colonies of MAX-MIN ants, which improve their solutions by swaps, pass their best round a ring.
#
#   python -m actors.run quadratic_assignment
#   python -m actors.run quadratic_assignment --instance nug30.dat   # a QAPLIB file

instance: {generate: facilities, facilities: 40}
seed: 1
colonies: 4
algorithm: {name: max_min}
topology: {name: ring_best, every: 50}
stop: {iterations: 400}
