"""The kernel of intersections.py. A trip passes hundreds of junctions, and each is an object."""

from typing import Any

import cython
from cython.cimports.convroute.guidance.kernels.arms import Arms
from cython.cimports.convroute.primitives.ellipsoid import degrees_of
from cython.cimports.libc.math import llround

from convroute.graph.sights import Sights
from convroute.guidance.kernels.arms import Surveyor
from convroute.search.path import Path


def crossroads_of(
    sights: Sights, path: Path, starts: list[int]
) -> tuple[list[list[Any]], list[tuple[int, int, Any]]]:
    """The Intersections from each start up to the next, without lanes or the departure's.

    Also (traversal, dart before it, Intersection) for those that a dart with a sign leads to.
    """
    surveyor, traversals = Surveyor(sights), cython.cast("Traversal*", path.traversals.items)
    arms = cython.declare(Arms)
    found, with_signs = [], []
    for step in range(len(starts) - 1):
        start, stop, passed = starts[step], starts[step + 1], []
        for at in range(max(start, 1), min(stop, path.traversals.size)):
            arriving, leaving = traversals[at - 1].dart, traversals[at].dart
            surveyor.read(surveyor.network.dart_tail[leaving], cython.address(arms))
            if at == start or arms.count > 2:
                intersection = _intersection(surveyor, cython.address(arms), arriving, leaving)
                passed.append(intersection)
                if at != start and sights.has_sign(arriving):
                    with_signs.append((at, arriving, intersection))
        found.append(passed)
    return found, with_signs


def _intersection(surveyor: Surveyor, arms: Arms, arriving: int, leaving: int) -> dict[str, Any]:
    surveyor.measure(arms)
    surveyor.allow(arriving, arms)
    for i in range(arms.count):
        arm, j = arms.item[i], i
        arm.bearing = llround(arm.bearing) % 360
        while j > 0 and arms.item[j - 1].bearing > arm.bearing:
            arms.item[j] = arms.item[j - 1]
            j -= 1
        arms.item[j] = arm
    bearings, entry, back, out = [], [], 0, 0
    for i in range(arms.count):
        dart = arms.item[i].dart
        back, out = i if dart == arriving ^ 1 else back, i if dart == leaving else out
        bearings.append(llround(arms.item[i].bearing))
        entry.append(dart == leaving or (arms.item[i].is_allowed and dart != arriving ^ 1))
    point = surveyor.network.coordinate_of(arms.junction)
    location = (degrees_of(point.lon), degrees_of(point.lat))
    return {"location": location, "bearings": bearings, "entry": entry, "in": back, "out": out}
