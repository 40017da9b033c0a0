"""The nearest service."""

from itertools import islice

from convroute.server.dataset import Dataset
from convroute.server.osrm.placing import Placing, Record
from convroute.server.osrm.request import Request


def nearest(dataset: Dataset, request: Request) -> Record:
    """For several coordinates there is a list for each, or a refusal in its place."""
    placing = Placing(dataset, request)
    found = [_waypoints(placing, number) for number in range(len(request.coordinates))]
    if len(found) > 1:
        return {
            "waypoints": [
                waypoints or placing.no_segment(number).as_dict()
                for number, waypoints in enumerate(found)
            ]
        }
    if not found[0]:
        raise placing.no_segment(0)
    return {"waypoints": found[0]}


def _waypoints(placing: Placing, number: int) -> list[Record]:
    spots = [spot for spot, _ in islice(placing.spots(number), placing.request.number)]
    node_id = placing.dataset.node_ids.of_tail
    return [
        {
            **placing.waypoint_at(spot.edge, spot.lat, spot.lon, spot.gap_m),
            "nodes": (
                node_id(2 * spot.edge) if spot.follows_tail else 0,
                node_id(2 * spot.edge + 1) if spot.precedes_head else 0,
            ),
        }
        for spot in sorted(spots, key=lambda spot: spot.gap_m)
    ]
