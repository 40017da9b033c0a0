"""What the paper's third level costs on a map, and what it spares."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from convroute.places.location import Location
from convroute.routing.engine import EngineHandle
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.options import RouteOptions


class ThreeLevels(NamedTuple):
    """A cost is the SCP at three levels over the SCP at two, or None if no trip has both."""

    trips: int
    no_convenient_route: int  # at three levels
    mean_cost: float | None
    percentile_95_cost: float | None
    mean_shortcut_m: float  # at two levels


def compare_levels(
    handle: EngineHandle, trips: Sequence[tuple[Location, Location]]
) -> ThreeLevels | None:
    """None for a graph of version 1, which does not tell side streets apart."""
    if handle.engine.file.version == 1:
        return None
    at_two, at_three = (
        RouteFinder(handle, RouteOptions("exact", levels=levels)).legs(
            [leg_request(*trip) for trip in trips]
        )
        for levels in (2, 3)
    )
    costs = [
        three.path.duration_ms / two.path.duration_ms if two.path.duration_ms else 1.0
        for two, three in zip(at_two, at_three, strict=True)
        if not three.is_fallback
    ]
    return ThreeLevels(
        len(trips),
        len(trips) - len(costs),
        fmean(costs) if costs else None,
        float(np.percentile(costs, 95)) if costs else None,
        fmean(leg.shortcuts.length_cm for leg in at_two) / 100,
    )
