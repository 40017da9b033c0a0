"""Tables of times and distances that agree, cell by cell, with single routes."""

from convroute.routing.matrix.table import MEASURES, Matrix, Tables, check_matrix

__all__ = ["MEASURES", "Matrix", "Tables", "check_matrix"]
