"""Turn rules, built into the graph by copying junctions."""
