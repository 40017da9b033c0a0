"""Answering a Request: the service for it, and a guess at how long that will take."""

from convroute.errors import NoRouteError
from convroute.server.dataset import Dataset
from convroute.server.lanes import Weight
from convroute.server.osrm.match import match
from convroute.server.osrm.nearest import nearest
from convroute.server.osrm.placing import Record
from convroute.server.osrm.request import Request
from convroute.server.osrm.route import route
from convroute.server.osrm.table import table
from convroute.server.osrm.trip import trip
from convroute.server.refusal import RefusalError, quoted

_SERVICES = {"route": route, "nearest": nearest, "table": table, "trip": trip, "match": match}
_NO_RESULT_CODES = {"route": "NoRoute", "table": "NoTable", "trip": "NoTrips", "match": "NoMatch"}
_WAYPOINT_KEYS = ("waypoints", "sources", "destinations", "tracepoints")
_MOST_INSTANT_COORDINATES = 4
_MOST_LIGHT_COORDINATES = {"route": 25, "nearest": 10, "table": 100, "trip": 12, "match": 200}
_MAX_NAMED_MEMBERS = 5


def answer(dataset: Dataset, request: Request) -> Record:
    """The request must have been checked. Raises RefusalError, or another error of ours."""
    try:
        found = _SERVICES[request.service](dataset, request)
    except NoRouteError as error:
        is_off_map = error.reason == "no_road_near"
        code = "NoSegment" if is_off_map else _NO_RESULT_CODES[request.service]
        raise RefusalError(code, str(error)) from None
    if request.skip_waypoints:
        found = {key: value for key, value in found.items() if key not in _WAYPOINT_KEYS}
    if request.ignored:
        found["warnings"] = [
            f"{request.service} has no option {quoted(name)}, so it was ignored."
            for name in request.ignored[:_MAX_NAMED_MEMBERS]
        ]
    return {"code": "Ok", **found}


def weight_of(dataset: Dataset, request: Request) -> Weight:
    count = max(len(request.coordinates), len(request.sources), len(request.destinations))
    if count > _MOST_LIGHT_COORDINATES[request.service]:
        return Weight.HEAVY
    if count > _MOST_INSTANT_COORDINATES or request.exclude:
        return Weight.LIGHT
    uses_index = (
        request.service == "route"
        and dataset.engine.file.has_index
        and request.levels == 2
        and request.max_entries in (None, 1)
    )
    return Weight.INSTANT if uses_index or request.service == "nearest" else Weight.LIGHT
