"""From OSM objects to a graph file. `pipeline` runs the stages."""
