"""Getting the objects out of any OSM file."""
