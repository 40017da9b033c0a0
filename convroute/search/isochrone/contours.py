"""The rings around the cells of a grid that lie in a band or an earlier one.

A ring passes between each cell inside and its neighbours outside, so no two rings touch, and the
polygons are valid as they come. Cells that meet at a corner are joined, as a diagonal road's are.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.search.isochrone.contours import Corner, Side

from convroute.primitives.containers import IntVector, Vector


class Contours:
    """Shells run anticlockwise and holes clockwise. The outermost cells must be outside."""

    def __init__(self, cells: Any, band: int, outset: float) -> None:
        self.cells, self.band, self.outset = cells, band, outset
        self.west_polygon = np.zeros(cells.shape, np.int32)
        self.east_passed = np.zeros(cells.shape, np.uint8)
        self.corners = Vector(cython.sizeof(Corner))
        self.ring_sizes, self.ring_polygons = IntVector(), IntVector()
        with cython.nogil:
            self._scan()

    def _scan(self) -> int:
        """Row by row, a shell is first met on the way in, and a hole on the way out."""
        polygon_count = polygon = 0
        for row in range(self.cells.shape[0]):
            bands, was_inside = cython.address(self.cells[row, 0]), False
            for column in range(self.cells.shape[1]):
                is_inside = bands[column] <= self.band
                if is_inside == was_inside:
                    continue
                was_inside = is_inside
                if is_inside:
                    if self.west_polygon[row, column] == 0:
                        self._trace(Side(column=column, row=row, east=-1, north=0), polygon_count)
                        polygon_count += 1
                    polygon = self.west_polygon[row, column] - 1
                elif not self.east_passed[row, column - 1]:
                    self._trace(Side(column=column - 1, row=row, east=1, north=0), polygon)
        return 0

    def _trace(self, start: Side, polygon: int) -> int:
        """Follow a ring from side to side, with the inside on the left."""
        side, first = start, self.corners.size
        while True:
            self._add_corner(side, first)
            if side.east < 0:
                self.west_polygon[side.row, side.column] = polygon + 1
            elif side.east > 0:
                self.east_passed[side.row, side.column] = True
            on_east, on_north = -side.north, side.east
            column, row = side.column + on_east, side.row + on_north  # the cell ahead
            if self.cells[row + side.north, column + side.east] <= self.band:  # turn right
                side = Side(column + side.east, row + side.north, -on_east, -on_north)
            elif self.cells[row, column] <= self.band:
                side.column, side.row = column, row
            else:  # turn left
                side.east, side.north = on_east, on_north
            is_same_cell = side.column == start.column and side.row == start.row
            if is_same_cell and side.east == start.east:
                self.ring_sizes.push(self.corners.size - first)
                return self.ring_polygons.push(polygon)

    def _add_corner(self, side: Side, first: int) -> int:
        """It replaces the ring's last corner, if that lies on the straight line to it."""
        x = side.column + 0.5 + self.outset * side.east
        y = side.row + 0.5 + self.outset * side.north
        if self.corners.size - first >= 2:
            last = cython.cast("Corner*", self.corners.items) + self.corners.size - 1
            before = (last - 1)[0]
            bend = (last.x - before.x) * (y - last.y) - (last.y - before.y) * (x - last.x)
            self.corners.size -= -1e-6 < bend < 1e-6
        cython.cast("Corner*", self.corners.append())[0] = Corner(x=x, y=y)
        return 0
