# Each colony decides for itself how often it talks, so there is nothing to tune. These colonies
# talk while their costs fall steadily, and ever more rarely once they have settled.
#
#   python -m actors.run adaptive

instance: {generate: ksat, variables: 300}  # or a file, relative to this one
seed: 1
colonies: 8

algorithm:
  name: acs_flip
  ants: 2              # in each colony

topology: adaptive

stop: {iterations: 200}
