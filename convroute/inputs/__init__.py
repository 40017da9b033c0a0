"""What users type and save: coordinates, areas and lists."""
