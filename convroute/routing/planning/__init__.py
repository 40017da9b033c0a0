"""More than one trip: alternatives, isochrones and tours."""
