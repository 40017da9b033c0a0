"""The parts of `collect`: one gatherer for each kind of OSM object."""
