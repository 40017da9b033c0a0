"""Router and Route: places, steps, statistics and trips in bulk."""
