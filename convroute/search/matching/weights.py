"""What the matcher takes for likely. Every cost is in seconds of ordinary driving.

None of it depends on the graph's profile, whose speeds say what to recommend, not what drivers do.
"""

from typing import NamedTuple

from convroute.model import ROAD_CLASSES

UNREACHED_S = 1e15  # the cost of what no match leads to

USUAL_KMH = {
    "motorway": 90,
    "motorway_link": 50,
    "trunk": 70,
    "trunk_link": 45,
    "primary": 52,
    "primary_link": 36,
    "secondary": 45,
    "secondary_link": 32,
    "tertiary": 38,
    "tertiary_link": 28,
    "unclassified": 30,
    "residential": 25,
    "living_street": 12,
    "service": 15,
    "road": 25,
    "track": 12,
    "ferry": 20,
}
PACES_S_PER_M = tuple(3.6 / USUAL_KMH[name] for name in ROAD_CLASSES)


class Weights(NamedTuple):
    """The kernels read it as the struct of the same name, in roads.pxd."""

    paces_s_per_m: tuple[float, ...] = PACES_S_PER_M  # by road class
    no_through_factor: float = 1.5  # on the pace of a road that is closed to through traffic
    right_angle_s: float = 5.0  # a turn, where there is a choice
    u_turn_s: float = 25.0
    dormant_s: float = 10.0  # an arc that is open only at some times
    nat_s: float = 3.0  # what makes a match e times less likely
    nat_s_per_s: float = 0.06  # more, by the usual step, since close fixes share their errors
    outlier_s: float = 14.0  # leaving an observation out
    outlier_s_per_s: float = 2.0  # more, by the time that it alone accounts for
    speeding_s_per_m: float = 0.07  # road beyond what the time between two observations allows
    beam_s: float = 45.0  # a pose that is this much worse than the best is dropped
