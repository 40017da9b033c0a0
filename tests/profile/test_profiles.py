"""Profiles as files, and what each delay does on a drawn map."""

import json
from dataclasses import replace

import pytest

import convroute
from convroute.profile.profiles import BUILT_IN, load_profile
from tests.drawn import FERRY, LOW, MOTORWAY, RAMP
from tests.shared_data import shared_path

MAIN = {"highway": "secondary"}
ONE_WAY = MAIN | {"oneway": "yes"}
RING = MAIN | {"junction": "roundabout"}
CROSS = "  n\n\nw x e\n\n  s"
CROSS_WAYS = {"wxe": MAIN, "nxs": MAIN}


@pytest.fixture
def profile(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "own.toml").write_text(text, encoding=encoding)
        return tmp_path / "own.toml"

    return write


@pytest.fixture
def delay_s(draw, profile):
    """What one delay of 100 s adds to each trip, the others being none."""

    def measure(key, picture, ways, trips, nodes=None, side="auto"):
        text = f'base = "paper"\ndrives_on = "{side}"\n[delays]\n{key} = 100'
        text += "\nu_turn_s = 200"  # or turning back would be a way round
        worlds = draw(picture, ways, nodes, profile=profile(text)), draw(picture, ways, nodes)
        times_s = [[world.route(*trip).duration_s for world in worlds] for trip in trips.split()]
        return [round(delayed_s - plain_s) for delayed_s, plain_s in times_s]

    return measure


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_printed_profile_reads_back_the_same(cli, profile, name, encoding):
    path = profile(cli("profile", name).stdout.replace("\n", "\r\n"), encoding)
    assert replace(load_profile(path), name=name) == load_profile(name)


def test_a_van_is_a_few_lines(draw, profile, cli):
    van = profile("[vehicle]\nheight_m = 2.9\ntop_speed_kmh = 36")
    ways = {"ab": MAIN | {"maxheight": "2.5"}, "acdb": MAIN}
    assert draw("a b\nc d", ways, profile="drive").path("a", "b") == "ab"
    world = draw("a b\nc d", ways, profile=van)
    route = world.route("a", "b")
    assert world.letters(route) == "acdb"
    assert route.duration_s == pytest.approx(route.distance_m / 10, abs=0.01)
    assert (
        "own.toml, with delays, driving on the right; a vehicle 2.9 m"
        in cli("info", graph=world.graph).stdout
    )
    settings = json.loads(cli("info", "--format", "json", graph=world.graph).stdout)["settings"]
    assert (settings["profile"], settings["vehicle"]["height_m"]) == ("own.toml", 2.9)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[vehicle]\nheight = 2", "unknown key vehicle.height. Did you mean height_m?"),
        ("height_m = 2", "Did you mean height_m, under [vehicle]?"),
        ("[nonsense]", "unknown key nonsense"),
        ("[class_kmh]\nfootway = 5", "class_kmh.footway"),
        ("[class_kmh]\nprimary = 0", "class_kmh.primary cannot be 0"),
        ("[surface_kmh]\nmud = nan", "surface_kmh.mud cannot be nan"),
        ("[surface_kmh.mud]", "surface_kmh.mud cannot be"),
        ("[delays]\nturn_s = -1", "delays.turn_s cannot be -1"),
        ("[delays]\nturn_s = true", "delays.turn_s cannot be True"),
        ('[vehicle]\nweight_t = "3.5 t"', "vehicle.weight_t cannot be '3.5 t'"),
        ('drives_on = "middle"', "drives_on cannot be"),
        ("base = [1]", "base cannot be"),
        ("vehicle = 3", "vehicle is a table"),
        ("[vehicle]\nheight_m = 2,9", "line 2"),
    ],
)
def test_a_mistake_is_refused_by_name(profile, text, words):
    with pytest.raises(convroute.InputError) as raised:
        load_profile(profile(text))
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("text", "key", "speeds"),
    [
        ("[speeds]\nlow_kmh = 36", "speeds.low_kmh", "level"),
        ('base = "paper"\n[class_kmh]\nresidential = 36', "class_kmh.residential", "osm"),
    ],
)
def test_a_speed_that_would_have_no_effect_is_refused(draw, profile, text, key, speeds):
    ways = {"ab": {"highway": "residential"}}
    with pytest.raises(convroute.InputError, match=f"{key} has no effect"):
        draw("a b", ways, profile=profile(text))
    route = draw("a b", ways, profile=profile(text), speeds=speeds).route("a", "b")
    assert route.duration_s == pytest.approx(route.distance_m / 10, abs=0.01)


def test_a_profile_is_a_name_or_a_path():
    with pytest.raises(convroute.UsageError, match="is no profile"):
        load_profile({"vehicle": {"height_m": 3}})


def test_options_that_do_not_fit_are_refused(draw):
    with pytest.raises(convroute.UsageError, match="no profile 'bike'"):
        draw("a b", {"ab": MAIN}, profile="bike")
    with pytest.raises(convroute.UsageError, match="speeds by class"):
        draw("a b", {"ab": MAIN}, profile="drive", low_speed=50)


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [({"maxspeed": "20"}, 20), ({"surface": "mud"}, 10), ({"smoothness": "very_bad"}, 20)],
)
def test_limits_and_surfaces_slow_a_road(draw, profile, tags, kmh):
    own = profile("[speeds]\nlimit_share = 1")
    route = draw("a b", {"ab": MAIN | tags}, profile=own).route("a", "b")
    assert 3.6 * route.distance_m / route.duration_s == pytest.approx(kmh, rel=0.001)


def test_a_turn_costs_and_a_bend_does_not(delay_s):
    assert delay_s("turn_s", CROSS, CROSS_WAYS, "we wn ws xn wx") == [0, 100, 100, 0, 0]
    assert delay_s("turn_s", CROSS, {"wx": MAIN, "xn": MAIN}, "wn") == [0]


def test_turning_across_traffic_costs_on_the_correct_side(delay_s):
    assert delay_s("across_traffic_s", CROSS, CROSS_WAYS, "wn ws", side="right") == [100, 0]
    assert delay_s("across_traffic_s", CROSS, CROSS_WAYS, "wn ws", side="left") == [0, 100]


def test_junctions_and_side_streets(delay_s):
    ways = {"wxe": MAIN, "nxs": LOW}
    assert delay_s("into_side_street_s", CROSS, ways, "wn nw ns") == [100, 0, 0]
    assert delay_s("main_junction_s", CROSS, ways, "we ns") == [100, 0]
    assert delay_s("side_junction_s", CROSS, ways, "we ns") == [0, 100]


@pytest.mark.parametrize(
    ("key", "tags", "expected"),
    [
        ("signal_s", {"highway": "traffic_signals"}, [100, 100]),
        (
            "signal_s",
            {"highway": "traffic_signals", "traffic_signals:direction": "forward"},
            [100, 0],
        ),
        ("stop_s", {"highway": "stop", "direction": "backward"}, [0, 100]),
        ("give_way_s", {"highway": "give_way"}, [100, 100]),
        ("gate_s", {"barrier": "lift_gate"}, [100, 100]),
        ("roundabout_s", {"highway": "mini_roundabout"}, [100, 100]),
    ],
)
@pytest.mark.parametrize("ways", [["abc"], ["ab", "bc"]], ids=["in mid-road", "between ways"])
def test_nodes_that_hold_a_car_up(delay_s, key, tags, expected, ways):
    assert delay_s(key, "a b c", dict.fromkeys(ways, MAIN), "ac ca", {"b": tags}) == expected


def test_a_sign_at_a_stop_line_holds_up_only_those_who_approach(draw, profile):
    own = profile('base = "paper"\n[delays]\nstop_s = 100')
    world = draw("a      bc", {"abc": MAIN}, {"b": {"highway": "stop"}}, cell_m=10, profile=own)
    assert round(world.route("a", "c").duration_s - world.route("c", "a").duration_s) == 100


def test_a_roundabout_costs_once_and_a_ferry_for_boarding(delay_s):
    picture, ways = "    b\nw a   c e\n    d", {"wa": MAIN, "adcba": RING, "ce": MAIN}
    assert delay_s("roundabout_s", picture, ways, "we") == [100]
    assert delay_s("turn_s", picture, ways, "we") == [0]
    ways = {"ab": MAIN, "bc": FERRY, "cd": FERRY, "de": MAIN}
    assert delay_s("ferry_s", "a b c d e", ways, "ae") == [100]


@pytest.mark.parametrize(
    ("picture", "ways", "side"),
    [
        ("  b\na   c\n  d", {"adcba": RING}, "right"),
        ("  b\na   c\n  d", {"abc": RING, "cda": RING}, "left"),
        ("         n\na b\n         s", {"ab": MAIN, "bs": ONE_WAY, "nb": ONE_WAY}, "right"),
        ("         n\na b\n         s", {"ab": MAIN, "bn": ONE_WAY, "sb": ONE_WAY}, "left"),
        ("       n\na b    c", {"abc": MOTORWAY, "bn": RAMP}, "left"),
        ("a b", {"ab": MAIN}, "right"),
    ],
)
def test_the_driving_side_is_told_from_the_map(draw, picture, ways, side):
    assert draw(picture, ways).facts["settings"]["drives_on"] == side


@pytest.mark.parametrize(
    ("name", "side"),
    [
        ("mt-malta", "left"),
        ("gb-newport", "left"),
        ("us-harrisburg", "right"),
        ("pt-porto", "right"),
    ],
)
def test_the_driving_side_of_real_maps(real_graph, cli, name, side):
    done = cli("info", "--format", "json", graph=real_graph(f"{name}.osm.pbf", index=True))
    assert json.loads(done.stdout)["settings"]["drives_on"] == side


@pytest.mark.parametrize(("built", "asked"), [("paper", 3), ("drive", 2)])
def test_the_side_streets_case(tmp_path, built, asked):
    source = shared_path("cases/roads/side-streets.osm")
    router = convroute.Router(convroute.build_graph(source, tmp_path / "map", profile=built))
    route = router.route((50, 8.001), (50, 8.023), levels=asked)
    assert ({step["road"] for step in route.steps}, route.shortcut_m) == ({"Main Road"}, 0)
