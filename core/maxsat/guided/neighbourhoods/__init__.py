"""Large neighbourhood search: keep most of a model, and let the SAT solver rebuild the rest."""
