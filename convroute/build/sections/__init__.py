"""Laying out what a build has found as the sections of a graph file."""
