"""Files of GPS traces, read as a stream: GPX, GeoJSON and lists. `reading` is the way in."""
