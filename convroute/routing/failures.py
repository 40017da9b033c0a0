"""Why a trip has no route, in words."""

from convroute.errors import NoRouteError
from convroute.model import ALL_AVOIDED, DESTINATION_OFF_MAP, NOT_CONNECTED
from convroute.routing.engine import Engine
from convroute.routing.options import AVOIDABLE
from convroute.search.planner import Planner
from convroute.search.trip import Point, Trip
from convroute.sphere import spell


def failure(engine: Engine, trip: Trip) -> NoRouteError:
    ends = " to ".join(spell((end.lat, end.lon)) for end in (trip.origin, trip.destination))
    if trip.outcome == ALL_AVOIDED:
        avoidance = trip.query.avoidance
        avoided = [f"every {name}" for name, flag in AVOIDABLE.items() if avoidance.flags & flag]
        avoided += ["the area"] * avoidance.by_edge
        return NoRouteError(f"No route from {ends} avoids {' and '.join(avoided)}. Avoid less.")
    if trip.outcome == NOT_CONNECTED:
        return NoRouteError(
            f"No route leads from {ends}: no roads that a car may take join them in this map. "
            "Try a larger extract, or points nearer a main road."
        )
    point = trip.destination if trip.outcome == DESTINATION_OFF_MAP else trip.origin
    return off_map(engine, point, trip.query.max_snap_m)


def off_map(engine: Engine, point: Point, max_snap_m: float) -> NoRouteError:
    cause = f"No road lies within {max_snap_m:,.10g} m of {spell((point.lat, point.lon))}."
    swapped = Point(point.lon, point.lat, True, False)
    if abs(point.lon) <= 90 and engine.run(_snaps, swapped, max_snap_m):
        hint = spell((point.lon, point.lat))
        return NoRouteError(f"{cause} Are latitude and longitude swapped? Try {hint}.")
    west, south, east, north = engine.file.facts["bounds"]
    if south <= point.lat <= north and west <= point.lon <= east:
        return NoRouteError(f"{cause} Move the point, or raise --max-snap.")
    return NoRouteError(
        f"{cause} Give a point on this map, which spans latitude {south:.2f} to {north:.2f} "
        f"and longitude {west:.2f} to {east:.2f}."
    )


def over_limit(trip: Trip) -> str:
    limit = trip.query.max_entries
    kind = {0: "keeps off the high roads", 1: "is convenient"}.get(
        limit, f"keeps to {limit} entries"
    )
    return f"No route {kind}: the fewest entries possible is {trip.entries}."


def _snaps(planner: Planner, point: Point, max_snap_m: float) -> bool:
    return planner.snapper.snap(point, max_snap_m, 0)
