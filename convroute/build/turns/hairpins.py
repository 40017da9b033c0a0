"""Hairpins: turns round the nose of a dual carriageway, or from an off-ramp into an on-ramp.

They are seldom mapped as banned, since no driver would think of making one.
"""

import numpy as np

from convroute.build.arrays import Mask
from convroute.build.bearings import signed_turn_degrees
from convroute.build.roads import Roads
from convroute.build.turns.restrictions import Darts
from convroute.model import CLOSED

_MAX_TURN_DEGREES = 135


def fast_edges(roads: Roads) -> Mask:
    """Motorways, trunk roads and their links."""
    return roads.is_of_class(lambda name: name.startswith(("motorway", "trunk")))


def find_hairpins(roads: Roads) -> set[Darts]:
    """The sharp turns from one fast road onto another, where some other way leads on."""
    is_fast = np.repeat(fast_edges(roads), 2)
    arrivals = np.flatnonzero(is_fast & (roads.access != CLOSED))
    number, leaving = roads.darts_from_each(roads.head[arrivals])
    arriving = arrivals[number]
    degrees = np.abs(signed_turn_degrees(roads.bearing[arriving ^ 1], roads.bearing[leaving]))
    goes_on = leaving != arriving ^ 1
    is_sharp = goes_on & is_fast[leaving] & (degrees > _MAX_TURN_DEGREES)
    has_choice = np.zeros(len(arrivals), bool)
    has_choice[number[goes_on & ~is_sharp & roads.is_open[leaving]]] = True
    # A switchback, where one two-way road bends at a side turning, is no turn onto another.
    way = roads.edges.way
    is_bend = (way[arriving >> 1] == way[leaving >> 1]) & (arriving & 1 == leaving & 1)
    is_bend &= roads.access[arriving ^ 1] != CLOSED
    chosen = is_sharp & has_choice[number] & ~is_bend
    return set(zip(arriving[chosen].tolist(), leaving[chosen].tolist(), strict=True))
