"""The HTTP server: OSRM's API, look-ups, and a page to click on."""
