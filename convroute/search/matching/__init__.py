"""Map matching: from a trace's fixes to the roads that were driven. docs/matching.md has the model.

The stages, in order: observations, candidates, transitions, lattice, placing. `matcher` runs them.
"""
