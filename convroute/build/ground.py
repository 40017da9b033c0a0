"""Positions and distances on the WGS 84 ellipsoid: primitives/ellipsoid.pxd for arrays."""

import numpy as np

from convroute.build.arrays import Floats, Ints, Mask
from convroute.model import UNITS_PER_DEGREE

_EQUATOR_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.69437999014132e-3
_MEAN_RADIUS_M = 6_371_000
_MAX_CHORD_M = 2_000  # up to here, an arc over the chord is within a micrometre of the geodesic
_BLOCK = 1 << 15  # points measured at once: it bounds memory


def earth_centred_m(position: Ints) -> Floats:
    """A row of (x, y, z) for each of (lat, lon)."""
    lat, lon = np.radians(position.T / UNITS_PER_DEGREE)
    sine = np.sin(lat)
    normal_m = _EQUATOR_M / np.sqrt(1 - _ECCENTRICITY_SQUARED * sine * sine)
    axis_m, z_m = normal_m * np.cos(lat), normal_m * (1 - _ECCENTRICITY_SQUARED) * sine
    return np.column_stack([axis_m * np.cos(lon), axis_m * np.sin(lon), z_m])


def steps_m(position: Ints, is_wanted: Mask) -> Floats:
    """The geodesic from each point to the next where it is wanted, and else 0.

    Nearly all steps are short, and are measured as a circular arc over the straight chord. That
    takes a tenth of the time of pyproj's geodesic, which is left with the long ones.
    """
    found_m = np.zeros(len(position))
    for first in range(0, len(position) - 1, _BLOCK):
        steps = np.diff(earth_centred_m(position[first : first + _BLOCK + 1]), axis=0)
        block = slice(first, first + len(steps))
        square_m2 = np.einsum("ij,ij->i", steps, steps) * is_wanted[block]
        found_m[block] = np.sqrt(square_m2) * (1 + square_m2 / (24 * _MEAN_RADIUS_M**2))
    if len(long := np.flatnonzero(found_m > _MAX_CHORD_M)):
        import pyproj

        here, there = (position[at].T[::-1] / UNITS_PER_DEGREE for at in (long, long + 1))
        found_m[long] = pyproj.Geod(ellps="WGS84").inv(*here, *there)[2]
    return found_m
