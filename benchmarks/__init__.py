"""Measurements, each a ratio taken side by side. docs/results/ gives commands and figures."""
