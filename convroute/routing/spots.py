"""Whether a trip passes something that stands at one spot of a road, such as a toll booth."""

from convroute.graph.roads import RoadAttributes
from convroute.search.trip import Endpoint

_AT_THE_SPOT_CM = 50  # a trip that starts or ends this near to it does not pass it


def along_cm(roads: RoadAttributes, end: Endpoint, dart: int) -> float:
    """How far from the dart's tail an endpoint on its edge lies. On a junction, 0."""
    if end.junction >= 0:
        return 0
    return 100 * roads.length_m(dart) * (1 - end.fraction if dart & 1 else end.fraction)


def is_passed(
    spot_cm: int, start_cm: float | None, stop_cm: float | None, follows_stop: bool
) -> bool:
    """The trip starts and stops there along the dart, or (None) on some other dart.

    To go on from a stop at the spot is to pass it.
    """
    margin_cm = -_AT_THE_SPOT_CM if follows_stop else _AT_THE_SPOT_CM
    is_ahead = start_cm is None or spot_cm > start_cm + margin_cm
    return is_ahead and (stop_cm is None or spot_cm < stop_cm - _AT_THE_SPOT_CM)
