"""From an OSM file to the arrays of a graph."""
