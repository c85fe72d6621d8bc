"""Makes a formula smaller without changing its optimum, and extends its models to the original."""
