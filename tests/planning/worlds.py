"""Random maps, and random options to plan with."""

import math

from convroute import NoRouteError
from tests.search.brute_force import M_PER_S
from tests.search.random_maps import RandomMap, free_map, random_roads

EXACTLY_HERE = {"max_snap": 0.1}  # so that no end is moved to another road


def small_world(random):
    """Few enough paths for brute force, and no turn rules."""
    return free_map(random_roads(random, 8, random.randint(8, 14), side=3))


def hard_world(random, road_count=26):
    """With hairpins, barriers, tolls, side streets and private roads."""
    roads = random_roads(random, 14, random.randint(road_count // 2, road_count), side=4)
    for road in roads:
        road.tags = random.choice([{}, {}, {}, {"toll": "yes"}, {"access": "destination"}])
        if not road.high and random.random() < 0.6:
            road.tags["highway"] = "tertiary"
    world = RandomMap(roads)
    world.barriers = set(random.sample(world.junctions, random.choice([0, 1])))
    return world


def build_options(random):
    return {"index": random.random() < 0.6, "profile": random.choice(["paper", "drive"])}


def route_options(random):
    """What `route` and every kind of planning take alike."""
    west, south = random.uniform(-0.005, 0.03), random.uniform(-0.005, 0.03)
    kind = random.choice(
        [{}, {}, {"algorithm": "fastest"}, {"max_entries": 0}, {"max_entries": 2}, {"levels": 3}]
    )
    box = west, south, west + 0.006, south + 0.006
    return (
        {"algorithm": "exact"}
        | kind
        | random.choice([{}, {}, {"avoid": "toll"}, {"avoid_area": box}])
    )


def length_m(path):
    return path.low_s * M_PER_S[False] + (path.time_s - path.low_s) * M_PER_S[True]


def best_paths(paths, max_entries=1):
    """Those with the fewest entries over the limit, the fastest first."""
    limit = max(min((path.entries for path in paths), default=0), max_entries)
    return sorted(path for path in paths if path.entries <= limit)


def figures(router, origin, destination, **options):
    try:
        route = router.route(origin, destination, **options)
    except NoRouteError:
        return math.inf, math.inf
    return route.duration_s, route.distance_m
