"""The direction of every dart, and the angles between darts: `sphere.bearing` for arrays."""

from typing import TypeVar

import numpy as np

from convroute.build.arrays import Floats, Ints
from convroute.build.edges import Edges
from convroute.model import UNITS_PER_DEGREE

Degrees = TypeVar("Degrees", float, Floats)


def bearings(here: Ints, there: Ints) -> Floats:
    """Degrees clockwise from north, between rows of (lat, lon) in stored units."""
    north, east = (there.astype(float) - here).T
    east -= 360 * UNITS_PER_DEGREE * np.rint(east / (360 * UNITS_PER_DEGREE))
    east *= np.cos(np.radians(here[:, 0] / UNITS_PER_DEGREE))
    return np.asarray(np.degrees(np.arctan2(east, north)))


def dart_bearings(edges: Edges) -> Floats:
    """The bearing at which each dart sets out, or NaN if all its points lie at one spot."""
    start = np.column_stack([edges.first_point[:-1], edges.first_point[1:] - 1]).ravel()
    found = np.full(len(start), np.nan)
    dart, ahead = np.arange(len(start)), start
    while len(dart):  # a second round only for darts that begin with two points at one spot
        ahead = ahead + 1 - 2 * (dart & 1)
        here, there = edges.points[start[dart]], edges.points[ahead]
        stays = (here[:, 0] == there[:, 0]) & (here[:, 1] == there[:, 1])
        found[dart] = np.where(stays, np.nan, bearings(here, there))
        again = stays & (ahead != start[dart ^ 1])
        dart, ahead = dart[again], ahead[again]
    return found


def signed_turn_degrees(back: Degrees, onward: Degrees) -> Degrees:
    """From -180 (left) to 180 (right), given the bearings of the way back and of the way on."""
    return (onward - back) % 360 - 180
