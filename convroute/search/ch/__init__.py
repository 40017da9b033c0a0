"""Contraction hierarchies: building the index, and querying it."""
