import pytest

from convroute import NoRouteError
from tests.drawn import LOW, MOTORWAY, ONE_WAY


def test_a_point_snaps_to_the_nearest_spot_and_not_the_nearest_node(draw):
    world = draw("a         b\n   p   q", {"ab": LOW})
    route = world.route("p", "q")
    assert route.distance_m == pytest.approx(401, abs=1)
    assert route.coordinates == [(0, world.at["p"][1]), (0, world.at["q"][1])]
    assert route.from_["snap_m"] == pytest.approx(100, abs=1)


def test_two_points_against_a_one_way_go_round(draw):
    world = draw("a p q b\nd     c", {"ab": ONE_WAY, "bcda": LOW})
    assert (world.path("p", "q"), world.path("q", "p")) == ("pq", "qbcdap")


def test_two_points_against_a_one_way_with_no_way_round_have_no_route(draw):
    with pytest.raises(NoRouteError, match="No route leads"):
        draw("a p b q c", {"ab": ONE_WAY, "bc": ONE_WAY}).route("q", "p")


@pytest.mark.parametrize("algorithm", ["convpath", "nearest", "all", "exact", "fastest"])
@pytest.mark.parametrize("place", "ap")
def test_the_same_point_twice_is_a_route_of_no_length(draw, place, algorithm):
    route = draw("a p b", {"ab": MOTORWAY}).route(place, place, algorithm)
    assert (route.duration_s, route.distance_m, route.entries, route.segments) == (0, 0, 0, [])
    assert (route.beta_over_cp, route.cp_over_scp, route.scp_over_sp) == (0, 1, 1)
    assert len(route.geometry["coordinates"]) == 2


def test_a_point_leaves_an_island_only_when_it_must(draw):
    world = draw("a  b  c\n\n   i j", {"ab": LOW, "bc": LOW, "ij": LOW})
    assert world.path("i", "j") == "ij"
    route = world.route("a", "i")
    assert (world.letters(route), route.to["snap_m"]) == ("ab", pytest.approx(200, abs=1))
    with pytest.raises(NoRouteError, match="No route leads"):
        world.route("a", "i", max_snap=150)


def test_a_clipped_carriageway_gives_way_to_the_one_that_connects(draw):
    world = draw("a b    p  x\n  c    q  y", {"ab": LOW, "bc": LOW, "bx": MOTORWAY, "yc": MOTORWAY})
    assert (world.path("p", "a"), world.path("a", "q")) == ("qcba", "abp")


def test_a_named_node_is_never_moved(draw):
    world = draw("a  b  c\n   i j", {"ab": LOW, "bc": LOW, "ij": LOW})
    with pytest.raises(NoRouteError):
        world.route("a", f"node:{ord('i')}")


def test_a_surface_road_beats_the_tunnel_beneath_it(draw):
    ways = {"atb": LOW | {"tunnel": "yes"}, "acdb": LOW}
    near = draw("a        t        b\n c       s       d", ways, cell_m=10)
    assert near.letters(near.route("t", "d")) == "sd"
    far = draw("a        t        b\n c       s       d", ways, cell_m=100)
    assert far.letters(far.route("t", "d")) == "tbd"


def test_rounded_coordinates_of_a_junction_mean_the_junction(draw):
    world = draw("  n\na x b", {"axb": MOTORWAY, "xn": LOW})
    lat, lon = world.at["x"]
    assert world.route((lat, lon - 2e-6), "n").entries == 0
