"""Scorers: from a strip to its lattice."""
