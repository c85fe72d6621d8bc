"""Encoders from public data to weighted MAX-SAT, for the race on applications."""
