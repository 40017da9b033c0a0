"""What `NearbySpots` finds, for Python code."""

from typing import NamedTuple


class NearbySpot(NamedTuple):
    """An edge's nearest point to a target. Directions are those of dart 2e, along the way."""

    edge: int
    lat: float
    lon: float
    gap_m: float  # from the target
    right_m: float  # how far the target lies to the right of the road; negative on the left
    bearing: float  # of the road there, in degrees clockwise from north
    is_open_along: bool
    is_open_against: bool
    follows_tail: bool  # whether the edge has no point between its first junction and the spot
    precedes_head: bool  # likewise for its last junction
