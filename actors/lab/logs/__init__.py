"""Reads an event log as it grows, into memory of a fixed size."""
