"""From connection requests to decisions: the budget of each, its colonies, and the output."""
