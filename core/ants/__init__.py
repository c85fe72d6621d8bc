"""The ant kernel of every problem: the table, the iteration, and the update rules."""
