"""Each kind of trouble in a trace, on a map drawn for it."""

import pytest

from convroute.inputs.trace import trace_of
from convroute.routing.matching import match_trace
from tests.drawn import HIGH, LOW, MOTORWAY, ONE_WAY, RAMP, Drawing, DrawnMap, restriction
from tests.matching.driving import along, drive, matched, moved, noisy

GRID = """
    a-b-c-d-e
    f-g-h-i-j
    k-l-m-n-o
"""
STREETS = dict.fromkeys(["abcde", "fghij", "klmno", "afk", "bgl", "chm", "din", "ejo"], LOW)


@pytest.fixture(scope="module", params=["paper", "drive"])
def grid(tmp_path_factory, request):
    folder = tmp_path_factory.mktemp("grid")
    return DrawnMap(folder, Drawing(GRID, STREETS), profile=request.param, index=False)


@pytest.mark.parametrize(("every_s", "noise_m"), [(1, 0), (1, 5), (1, 20), (5, 10), (15, 5)])
def test_noise(grid, every_s, noise_m):
    for seed in range(5):
        trace = drive(grid, "abghmno", every_s, noise_m, seed)
        (part,) = grid.router.match(*trace, gps_error=noise_m)
        assert "bghmn" in grid.letters(part)
        assert part.distance_m == pytest.approx(1000, abs=2 * noise_m + 5)


def test_no_times(grid):
    (part,) = grid.router.match(drive(grid, "abghmno", 5, 5)[0])
    assert (grid.letters(part), part.elapsed_s) == ("abghmno", None)


@pytest.mark.parametrize("noise_m", [3, 10, 15])
def test_standing_at_a_crossroads_adds_nothing(grid, noise_m):
    for seed in range(5):
        points = drive(grid, "fgh")[0] + noisy([grid.at["h"]] * 1000, noise_m, seed)
        points += drive(grid, "hij")[0]
        (part,) = grid.router.match(points, range(len(points)))
        assert grid.letters(part) == "fghij"
        assert part.elapsed_s == len(points) - 1


def test_a_car_that_never_moves(grid):
    (part,) = grid.router.match(noisy([moved(grid.at["g"], 0, 90)] * 300, 5), range(300))
    assert part.distance_m < 4 * 5 * 2**0.5  # its two ends are single fixes


@pytest.mark.parametrize("every_s", [1, 5, 15])
@pytest.mark.parametrize("north_m", [100, 400, 50_000])
def test_an_outlier_makes_no_loop(grid, every_s, north_m):
    points, times = drive(grid, "fghij", every_s)
    middle = len(points) // 2
    points[middle] = moved(points[middle], north_m)
    (part,) = grid.router.match(points, times)
    assert grid.letters(part) == "fghij"
    assert middle not in [fix["fix"] for fix in part.fixes]
    assert part.matched_fixes == len(points) - 1


def test_a_burst_of_outliers_on_the_next_street(grid):
    points, times = drive(grid, "fghij")
    points[35:41] = [moved(point, 100) for point in points[35:41]]
    assert matched(grid, points, times) == ["fghij"]


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.parametrize("stray", ["a", "e", (0.0, 0.0)])
def test_an_outlier_at_an_end(grid, end, stray):
    points, times = drive(grid, "klmno")
    points[end] = grid.at.get(stray, stray)
    (part,) = grid.router.match(points, times)
    assert grid.letters(part).strip("ko") == "lmn"


@pytest.mark.parametrize("every_s", [1, 5, 10])
def test_a_real_loop_is_kept(grid, every_s):
    assert matched(grid, *drive(grid, "fghcbglm", every_s, 3)) == ["fghcbglm"]


@pytest.mark.parametrize("every_s", [1, 10])
def test_u_turn_at_a_junction(grid, every_s):
    (part,) = grid.router.match(*drive(grid, "fghgf", every_s))
    assert part.distance_m == pytest.approx(800, abs=45)


@pytest.mark.parametrize("profile", ["paper", "drive"])
def test_u_turn_in_mid_road(draw, profile):
    road = draw("a-b---x------c", {"ab": LOW, "bc": HIGH}, profile=profile)
    (part,) = road.router.match(*drive(road, "abxba", 5))
    assert road.letters(part) == "abxba"
    assert part.distance_m == pytest.approx(1200, rel=0.01)
    assert (part.entries, part.scp_s) == (1, 0)
    assert [segment["level"] for segment in part.segments] == ["low", "high", "low"]
    assert sum(step["distance_m"] for step in part.steps) == pytest.approx(part.distance_m)


def test_carriageways_are_told_apart_by_direction(draw):
    picture = "a" + " " * 60 + "b\nc" + " " * 60 + "d"
    road = draw(picture, {"ba": ONE_WAY, "cd": ONE_WAY, "ac": LOW, "bd": LOW}, cell_m=15)
    points, times = drive(road, "ab", 5)  # right on the other carriageway
    (part,) = road.router.match(points[1:-1], times[1:-1])
    assert part.osm_way_ids == [2]


def test_a_motorway_is_told_from_the_street_beneath_it(draw):
    picture = """
        a---b------------c---d
             e----------f
        g                    h
    """
    ways = {"abcd": MOTORWAY | {"layer": "1"}, "gefh": LOW}
    road = draw(picture, ways, cell_m=12)
    points, times = drive(road, "abcd")
    points[6:18] = [moved(point, -11) for point in points[6:18]]
    assert matched(road, points, times) == ["abcd"]


def test_entries_are_not_limited(draw):
    picture = """
         b-----c  f-----g
        a       de       h
    """
    ways = {"ab": RAMP, "bc": MOTORWAY, "cd": RAMP, "de": LOW, "ef": RAMP, "fg": MOTORWAY}
    road = draw(picture, ways | {"gh": RAMP, "cf": MOTORWAY})
    (part,) = road.router.match(*drive(road, "abcdefgh", 5, 3))
    assert (road.letters(part), part.entries, part.convenient) == ("abcdefgh", 2, False)
    assert road.letters(part.best_convenient) == "abcfgh"
    assert part.best_convenient.duration_s == part.scp_s < part.duration_s


@pytest.mark.parametrize("profile", ["paper", "drive"])
def test_turn_rules_choose_between_sparse_fixes(draw, profile):
    ways = dict.fromkeys(["ab", "bc", "ad", "de", "be", "ef"], LOW)
    picture = "a-b-c\n\nd-e-f"
    for banned, other in [(("ab", "b", "be"), "adef"), (("ad", "d", "de"), "abef")]:
        rule = restriction("no_right_turn", *banned)
        road = draw(picture, ways, relations=[rule], profile=profile)
        assert matched(road, [road.at["a"], road.at["f"]], [0, 60]) == [other]


def test_a_loop_ramp_between_two_fixes(draw):
    picture = "\n".join([" " * 20 + "d c", "", "a" + " " * 19 + "x b", *[""] * 19, " " * 20 + "e"])
    road = draw(picture, {"ab": MOTORWAY, "bcd": RAMP, "de": MOTORWAY}, cell_m=50)
    points = along([road.at[letter] for letter in "abcde"], 495)
    (part,) = road.router.match(points, [15 * number for number in range(len(points))], 5)
    assert (road.letters(part), part.holes) == ("abcde", [])


def test_a_call_on_a_private_road(draw):
    ways = {"abc": LOW, "bde": LOW | {"access": "destination"}}
    road = draw("a--b--c\n   d\n\n   e", ways)
    assert matched(road, *drive(road, "abdedbc", 5)) == ["abdedbc"]


def test_a_road_that_is_closed_at_some_times(draw):
    timed = LOW | {"motor_vehicle": "no", "motor_vehicle:conditional": "yes @ (22:00-05:00)"}
    road = draw("a--b--c--d\n\n   e--f", {"ab": LOW, "bc": timed, "cd": LOW, "befc": LOW})
    (part,) = road.router.match(*drive(road, "abcd", 5))
    assert road.letters(part) == "abcd"
    assert part.scp_s == part.duration_s


def test_a_road_that_winds_back_on_itself(draw):
    picture = "a" + " " * 20 + "b\nd" + " " * 20 + "c"
    road = draw(picture, {"abcd": LOW}, cell_m=25)
    (part,) = road.router.match(*drive(road, "abcd", 3, 6))
    assert road.letters(part) == "abcd"
    assert part.matched_fixes == len(drive(road, "abcd", 3)[0])


LONG = "a---b-------------------------c---d"


def without_middle(road):
    points, times = drive(road, "abcd", 5)
    return points[:9] + points[-9:], times[:9] + times[-9:]


def test_a_gap_splits_and_says_so(draw):
    road = draw(LONG, {"abcd": LOW})
    first, second = road.router.match(*without_middle(road))
    assert [road.letters(first), road.letters(second)] == ["ab", "cd"]
    assert (first.split, first.last_fix, second.split, second.first_fix) == (None, 8, "pause", 9)


def test_a_tunnel_is_no_gap(draw):
    road = draw(LONG, {"ab": LOW, "bc": LOW | {"tunnel": "yes"}, "cd": LOW})
    assert matched(road, *without_middle(road)) == ["abcd"]


def test_parking_for_the_night_is_no_gap(grid):
    points, times = drive(grid, "fghij", 5)
    times[8:] = [time + 40_000 for time in times[8:]]
    assert matched(grid, points, times) == ["fghij"]


def test_a_lost_end_is_told_of(draw):
    road = draw("a---b---c", {"ab": LOW})
    match = match_trace(road.router._handle, trace_of(*drive(road, "abc", 10)))
    assert match.warnings == ["The last 4 fixes match no road, and are left out."]
    assert [place is None for place in match.places] == [False] * 5 + [True] * 4


def test_fixes_that_run_straight_on_do_not_lead_round_the_block(draw):
    road = draw(
        "a--b--c--d\n\n   e--f", {"ab": LOW, "cb": ONE_WAY, "cd": LOW, "befc": LOW}, cell_m=60
    )
    (part,) = road.router.match(*drive(road, "abcd", 6))
    assert (part.osm_way_ids, len(part.holes)) == ([1, 3], 1)


def test_times_too_far_apart_to_subtract(grid):
    assert matched(grid, [grid.at["a"], grid.at["b"]], [-1e308, 1e308]) == ["ab"]


def test_a_jump_splits(draw):
    road = draw(LONG, {"abcd": LOW})
    parts = road.router.match(without_middle(road)[0], range(18))
    assert [(road.letters(part), part.split) for part in parts] == [("ab", None), ("cd", "jump")]


def test_a_long_road_that_the_map_lacks_splits(draw):
    road = draw("a--b-----c--d", {"ab": LOW, "cd": LOW})
    parts = road.router.match(*drive(road, "abcd", 5))
    assert [(road.letters(part), part.split) for part in parts] == [
        ("ab", None),
        ("cd", "off_road"),
    ]


@pytest.mark.parametrize(
    ("picture", "splits"), [("a--b-c--d", [None]), ("a--b-------c--d", [None, "no_route"])]
)
def test_a_one_way_street_is_never_driven_backwards(draw, picture, splits):
    road = draw(picture, {"ab": LOW, "cb": ONE_WAY, "cd": LOW})
    parts = road.router.match(*drive(road, "abcd", 10))
    assert [part.split for part in parts] == splits
    assert [way for part in parts for way in part.osm_way_ids] == [1, 3]
    assert parts[0].off_map_m == pytest.approx(200 * (len(parts) == 1), abs=2)


def test_a_small_hole_in_the_map_is_crossed_and_no_loop_made(draw):
    picture = "a" + "-" * 20 + "bc" + "-" * 20 + "d" + "\n" * 40 + "e" + " " * 42 + "f"
    road = draw(picture, {"ab": ONE_WAY, "cd": LOW, "aefd": LOW}, cell_m=20)
    (part,) = road.router.match(*drive(road, "abcd", 15))
    assert (len(part.holes), part.osm_way_ids) == (1, [1, 2])
    assert part.distance_m + part.off_map_m == pytest.approx(43 * 20, rel=0.01)
    assert sum(step["distance_m"] for step in part.steps) == pytest.approx(part.distance_m)


@pytest.mark.parametrize("rule", ["barrier", "turn"])
def test_a_rule_is_no_hole(draw, rule):
    picture = "a" + "-" * 20 + "bcd" + "-" * 20 + "e\n" + "\n" * 5 + " " * 21 + "f"
    ways = {"ab": LOW, "bc": LOW, "cd": LOW, "de": LOW, "bf": LOW}
    road = draw(
        picture,
        ways,
        {"c": {"barrier": "bollard"}} if rule == "barrier" else {},
        [
            restriction("no_straight_on", "ab", "b", "bc"),
            restriction("no_right_turn", "bf", "b", "bc"),
        ]
        * (rule == "turn"),
        cell_m=20,
    )
    for part in road.router.match(*drive(road, "abcde", 3)):
        assert part.holes == []
        assert not {1, 4} <= set(part.osm_way_ids)


def test_across_longitude_180(draw):
    road = draw(GRID, STREETS, corner=(0.0, 179.997))
    assert matched(road, *drive(road, "abghmno", 5, 5)) == ["abghmno"]
