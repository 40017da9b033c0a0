"""Rough geometry on the globe, for names and directions. Routes are measured elsewhere."""

import math
from itertools import pairwise

Position = tuple[float, float]  # lat, lon

_RADIUS_M = 6_371_000


def distance_m(here: Position, there: Position) -> float:
    lat, next_lat = math.radians(here[0]), math.radians(there[0])
    across = (
        math.cos(lat) * math.cos(next_lat) * math.sin(math.radians(there[1] - here[1]) / 2) ** 2
    )
    haversine = math.sin((next_lat - lat) / 2) ** 2 + across
    return 2 * _RADIUS_M * math.asin(math.sqrt(min(max(haversine, 0), 1)))


def bearing(here: Position, there: Position) -> float:
    """Degrees clockwise from north, over a short way."""
    east = math.remainder(there[1] - here[1], 360) * math.cos(math.radians(here[0]))
    return math.degrees(math.atan2(east, there[0] - here[0]))


def walk(line: list[Position], length_m: float) -> Position:
    """The place that far along the line, or its end."""
    for here, there in pairwise(line):
        step_m = distance_m(here, there)
        if step_m > length_m:
            share = length_m / step_m
            lon = here[1] + share * math.remainder(there[1] - here[1], 360)
            return here[0] + share * (there[0] - here[0]), math.remainder(lon, 360)
        length_m -= step_m
    return line[-1]


def spell(position: Position) -> str:
    """Coordinates to paste, good to a decimetre."""
    return ",".join(f"{round(value, 6) + 0:.6f}".rstrip("0").rstrip(".") for value in position)
