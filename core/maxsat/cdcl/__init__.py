"""A compact SAT solver by conflict-driven clause learning, made for many short calls."""
