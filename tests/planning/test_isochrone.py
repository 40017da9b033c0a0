import math
from random import Random

import numpy as np
import pytest
import shapely
from hypothesis import given, settings

from convroute import NoRouteError, UsageError
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.options import route_options
from convroute.routing.planning.isochrone import search_around
from convroute.search.isochrone.contours import Contours
from convroute.search.isochrone.reach import Reach
from tests.drawn import FERRY, HIGH, LOW, ONE_WAY
from tests.planning import worlds
from tests.search.brute_force import BruteForce, best_s
from tests.search.random_maps import seeded

MINUTES = [1, 2, 3.5]
HALF_A_CELL_DEGREES = 1e-4


def holds(area, position):
    return area.contains(shapely.Point(position[::-1]))


def own_points(road):
    return [*road.points, road.middle] if len(road.points) > 2 else road.points


def assert_valid_and_nested(areas):
    assert shapely.is_valid(areas).all()
    assert shapely.contains(areas[1:], areas[:-1]).all()
    for polygon in shapely.get_parts(areas):
        assert polygon.exterior.is_ccw
        assert not any(hole.is_ccw for hole in polygon.interiors)


@settings(max_examples=30)
@given(seeded)
def test_areas_agree_with_brute_force(seed):
    random = Random(seed)
    world, limit, arriving = worlds.small_world(random), random.choice([0, 1, 2]), seed % 2 == 0
    reference, points = BruteForce(world.roads), [*world.junctions, *world.mid_road]
    place = random.choice(points)
    with world.router(index=False) as router:
        options = {"max_entries": limit, **worlds.EXACTLY_HERE}
        areas = router.isochrone(world.place(place), MINUTES, arriving, **options)
    assert_valid_and_nested(areas)
    for point in points:
        paths = reference.paths(*((point, place) if arriving else (place, point)))
        time_s = best_s(paths, limit)
        # A point may lie beside another road, which an area cannot tell from it.
        others = [road for road in world.roads if point not in own_points(road)]
        lines = [shapely.LineString(road.points) for road in others]
        if shapely.dwithin(lines, shapely.Point(point), 6e-4).any():
            continue
        for minutes, area in zip(MINUTES, areas, strict=True):
            if time_s is not None and time_s < 60 * minutes - 5:
                # A road that is not reached may begin in the very next cell.
                assert area.dwithin(shapely.Point(point[::-1]), HALF_A_CELL_DEGREES)
            elif time_s is not None and time_s > 60 * minutes + 5:
                assert not holds(area, point)


@settings(max_examples=40)
@given(seeded)
def test_the_time_at_every_spot_is_its_routes_whatever_the_graph_and_the_options(seed):
    random = Random(seed)
    world, arriving = worlds.hard_world(random), seed % 2 == 0
    given_options = worlds.route_options(random) | worlds.EXACTLY_HERE | {"avoid_area": None}
    place = Location(*random.choice([*world.junctions, *world.mid_road]))
    with world.router(**worlds.build_options(random) | {"index": False}) as router:
        finder = RouteFinder(router._handle, route_options(**given_options))
        reach = Reach(finder.kernels.network)
        try:
            search_around(finder, reach, place, 1000, arriving)
        except NoRouteError:
            assert given_options["avoid"]  # the place's road is a toll road
            return
        for point in world.mid_road:
            ends = (Location(*point), place) if arriving else (place, Location(*point))
            (leg,) = finder.legs([leg_request(*ends)])
            spot = leg.request.trip.origin if arriving else leg.request.trip.destination
            if spot.edge < 0 or spot.junction >= 0 or point == place[:2]:
                continue
            time_ms = reach.time_ms(spot.edge, spot.fraction)
            if finder.refusal(leg) or leg.path.is_fallback:
                assert time_ms > 1e15
            else:
                assert time_ms == pytest.approx(leg.path.duration_ms, abs=2)


@given(seeded)
def test_contours_hold_the_very_cells_of_their_bands(seed):
    cells = np.pad(
        np.random.default_rng(seed).integers(0, 3, (9, 12), np.uint8), 1, constant_values=9
    )
    rows, columns = np.indices(cells.shape) + 0.5
    areas = []
    for band, outset in enumerate((0.3, 0.7)):
        contours = Contours(cells, band, outset)
        corners = np.frombuffer(contours.corners.to_bytes()).reshape(-1, 2)
        rings = np.split(corners, np.cumsum(contours.ring_sizes.to_list())[:-1])
        by_polygon = {}
        for polygon, ring in zip(contours.ring_polygons.to_list(), rings, strict=True):
            by_polygon.setdefault(polygon, []).append(ring)
        areas.append(shapely.MultiPolygon([(each[0], each[1:]) for each in by_polygon.values()]))
        assert (shapely.contains_xy(areas[-1], columns, rows) == (cells <= band)).all()
    assert_valid_and_nested(areas)


def test_a_road_is_cut_where_time_runs_out(draw):
    world = draw("a" + " " * 49 + "b", {"ab": LOW})
    (area,) = world.router.isochrone(world.at["a"], 2)
    east_m = (area.bounds[2] - world.at["a"][1]) * 111_320
    assert east_m == pytest.approx(2000, abs=30)


def test_a_one_way_road_tells_leaving_from_arriving(draw):
    world = draw("a    p    b\n\n\n\n\nd         c", {"abcda": ONE_WAY})
    (leaving,), (arriving,) = (world.router.isochrone(world.at["p"], 0.7, way) for way in (0, 1))
    assert [holds(leaving, world.at[name]) for name in "ab"] == [False, True]
    assert [holds(arriving, world.at[name]) for name in "ab"] == [True, False]


def test_land_far_from_roads_is_a_hole_and_a_block_is_not(draw):
    for cell_m, hole_count in ((40, 0), (400, 1)):
        world = draw("a    b\n\n\n\n\nd    c", {"abcda": LOW}, cell_m=cell_m)
        (area,) = world.router.isochrone(world.at["a"], 10)
        assert len(area.interiors) == hole_count


def test_what_needs_a_second_entry_is_out(draw):
    world = draw("a    b    c    d    e", {"ab": HIGH, "bc": LOW, "cd": HIGH, "de": LOW})
    (convenient,) = world.router.isochrone(world.at["a"], 30)
    (fastest,) = world.router.isochrone(world.at["a"], 30, algorithm="fastest")
    assert [holds(convenient, world.at[name]) for name in "ce"] == [True, False]
    assert holds(fastest, world.at["e"])


def test_an_island_is_a_part_of_its_own(draw):
    world = draw("a  b" + " " * 20 + "c  d", {"ab": LOW, "bc": FERRY, "cd": LOW})
    assert len(world.router.isochrone(world.at["a"], 120)[0].geoms) == 2
    assert not holds(world.router.isochrone(world.at["a"], 120, avoid="ferry")[0], world.at["d"])


def test_a_place_on_a_road_that_is_cut_off_gets_the_area_that_routes_would(draw):
    world = draw("x y\n\na         b         c", {"xy": LOW, "ab": LOW, "bc": LOW})
    assert holds(world.router.isochrone(world.at["x"], 5)[0], world.at["c"])


def test_an_avoided_area_is_not_reached(draw):
    world = draw("a    b    c    d", {"ab": LOW, "bc": LOW, "cd": LOW})
    lat, lon = world.at["c"]
    box = lon - 0.001, lat - 0.001, lon + 0.001, lat + 0.001
    (area,) = world.router.isochrone(world.at["a"], 10, avoid_area=box)
    assert [holds(area, world.at[name]) for name in "bcd"] == [True, False, False]
    with pytest.raises(NoRouteError, match="inside the avoided area"):
        world.router.isochrone(world.at["c"], 10, avoid_area=box)


def test_an_area_is_cut_at_longitude_180(draw):
    world = draw("a         b         c", {"ab": LOW, "bc": LOW}, corner=(-17.0, 179.99))
    (area,) = world.router.isochrone(world.at["a"], 10)
    assert area.is_valid
    assert area.area < 1e-4
    assert (area.bounds[0], area.bounds[2]) == (-180, 180)
    assert all(holds(area, position) for position in world.at.values())


def test_areas_come_in_the_order_asked_for(sample):
    long, short, again = sample.isochrone("Kelda", [10, 5, 10])
    assert long == again
    assert_valid_and_nested([short, long])


@pytest.mark.parametrize("minutes", [0, -1, math.nan, 1441, "5", [], [5, None], range(1, 22), None])
def test_times_out_of_bounds_are_refused(sample, minutes):
    with pytest.raises(UsageError, match="isochrone"):
        sample.isochrone("Kelda", minutes)
