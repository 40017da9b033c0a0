"""The page at `/`: the offline page of a route, with a form and a map that loads as one pans."""
