"""From what a user types to a location: coordinates, links and the gazetteer."""
