"""Results as JSON, GeoJSON, GPX, CSV and HTML."""
