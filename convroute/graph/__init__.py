"""The graph file: its sections, and writing, mapping and checking it."""
