"""The parameters of methods that several kinds of problem have. Each kind has a subclass."""
