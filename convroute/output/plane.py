"""The flat map of a page: its projection, and lines packed for its script."""

import math
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from convroute.routing.lines import Bounds

Array = NDArray[Any]
Line = Sequence[tuple[float, float]]  # lon, lat

RADIUS_M = 6_371_000
GRAIN_M = 0.5  # packed coordinates are whole multiples of this

_MAX_LAT = 89.9  # Mercator never reaches a pole
_VARINT_BYTES = 5


class Plane:
    """Mercator, in metres east and south of the middle of some lines, and true to scale there."""

    def __init__(self, lines: Sequence[Line]) -> None:
        lon, lat = np.concatenate(lines).T
        lon = np.unwrap(lon, period=360)
        self.lon = math.remainder((lon.min() + lon.max()) / 2, 360)
        self.lat = float(np.clip((lat.min() + lat.max()) / 2, -_MAX_LAT, _MAX_LAT))
        self.radius_m = RADIUS_M * math.cos(math.radians(self.lat))  # of the parallel
        self.equator_m = self.radius_m * math.asinh(math.tan(math.radians(self.lat)))

    def project(self, lon_lat: ArrayLike) -> Array:
        lon, lat = np.asarray(lon_lat, float).reshape(-1, 2).T
        east = np.radians((lon - self.lon + 180) % 360 - 180)
        north = np.arcsinh(np.tan(np.radians(np.clip(lat, -_MAX_LAT, _MAX_LAT))))
        return np.column_stack([self.radius_m * east, self.equator_m - self.radius_m * north])

    def line(self, line: Line) -> shapely.LineString:
        return shapely.LineString(self.project(line))

    def spot(self, lon_lat: tuple[float, float]) -> list[float]:
        return [round(float(metres), 1) for metres in self.project(lon_lat)[0]]

    def bounds(self, reach_m: float) -> Bounds:
        """The square that far around the middle. Its longitudes may run past 180."""
        half_lon = min(math.degrees(reach_m / self.radius_m), 180)
        south, north = (
            math.degrees(math.asin(math.tanh((self.equator_m + side_m) / self.radius_m)))
            for side_m in (-reach_m, reach_m)
        )
        return self.lon - half_lon, south, self.lon + half_lon, north


def packed(lines: Sequence[shapely.LineString] | Array) -> str:
    """Base64 of zigzag varints: for each line its point count, then each point less the last.

    That is under half the size of the same numbers in JSON.
    """
    shapes = np.asarray(lines, object)
    grains = np.rint(shapely.get_coordinates(shapes) / GRAIN_M).astype(np.int64)
    counts = shapely.get_num_coordinates(shapes)
    moves = np.diff(grains, axis=0, prepend=0).ravel()
    numbers = np.insert(moves, 2 * (np.cumsum(counts) - counts), counts)
    zigzag = (numbers << 1) ^ (numbers >> 63)
    rest = zigzag[:, None] >> 7 * np.arange(_VARINT_BYTES)
    is_needed = rest > 0
    is_needed[:, 0] = True
    return b64encode(((rest & 127) | (rest > 127) << 7)[is_needed].astype(np.uint8).data).decode()
