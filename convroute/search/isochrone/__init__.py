"""From a search in all directions to polygons: times along edges, a grid, then its contours."""
