"""Decoders: from a lattice to its best readings."""
