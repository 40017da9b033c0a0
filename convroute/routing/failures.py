"""Why a trip has no route, in words."""

from convroute.errors import NoRouteError
from convroute.model import ALL_AVOIDED, DESTINATION_OFF_MAP, NOT_CONNECTED
from convroute.places.location import Location
from convroute.routing.avoidance import Avoidance
from convroute.routing.engine import Engine
from convroute.routing.options import RouteOptions
from convroute.routing.result.leg import Leg
from convroute.routing.waypoints import origin_at
from convroute.search.query import Closures
from convroute.sphere import spell


def failure(engine: Engine, leg: Leg, avoidance: Avoidance) -> NoRouteError:
    origin, destination = leg.request.origin, leg.request.destination
    ends = " to ".join(spell((end.lat, end.lon)) for end in (origin, destination))
    if leg.path.outcome == ALL_AVOIDED:
        return avoidance.no_route(ends)
    if leg.path.outcome == NOT_CONNECTED:
        return NoRouteError(
            f"No route leads from {ends}: no roads that a car may take join them in this map. "
            "Try a larger extract, or points nearer a main road.",
            "not_connected",
        )
    location = destination if leg.path.outcome == DESTINATION_OFF_MAP else origin
    return off_map(engine, location, leg.query.max_snap_m)


def off_map(engine: Engine, location: Location, max_snap_m: float) -> NoRouteError:
    lat, lon = location.lat, location.lon
    west, south, east, north = engine.file.facts["bounds"]
    if abs(lon) <= 90 and _has_road_near(engine, Location(lon, lat), max_snap_m):
        remedy = f"Are latitude and longitude swapped? Try {spell((lon, lat))}."
    elif south <= lat <= north and west <= lon <= east:
        remedy = "Move the point, or raise --max-snap."
    else:
        remedy = (
            f"Give a point on this map, which spans latitude {south:.2f} to {north:.2f} "
            f"and longitude {west:.2f} to {east:.2f}."
        )
    cause = f"No road lies within {max_snap_m:,.10g} m of {spell((lat, lon))}."
    return NoRouteError(f"{cause} {remedy}", "no_road_near")


def _has_road_near(engine: Engine, location: Location, max_snap_m: float) -> bool:
    endpoint, query = origin_at(location), RouteOptions(max_snap_m=max_snap_m).query(Closures())
    return bool(engine.kernels.run(lambda planner: planner.snapper.snap(endpoint, query)))
