"""A place once it is understood. Searches take only these, and never text or a CRS."""

from collections.abc import Sequence
from typing import NamedTuple

Place = str | Sequence[float]  # as a user gives it: text, or (lat, lon)


class Location(NamedTuple):
    lat: float
    lon: float
    name: str | None = None  # what a text was taken for; None for plain coordinates
    junction: int | None = None  # for `node:ID`: the trip ends at this junction or not at all
    edge: int | None = None  # for an address: the edge of its street, which beats a nearer road
    warnings: tuple[str, ...] = ()  # each guess that was made, as a sentence for the user
    heading: float | None = None  # of the car there, in degrees clockwise from north
    heading_tolerance: float = 60  # in degrees to either side
