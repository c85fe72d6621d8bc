"""Analysing a study: from its stored trials to statistics and findings."""
