"""Addresses, landmarks and boundaries, on a made-up map."""

import json
import pickle
import random

import pytest
from click.testing import CliRunner

import convroute
from convroute import GraphError, UsageError
from convroute.cli.find import find
from convroute.graph import gazetteer_layout, reading
from convroute.places.gazetteer.keys import key_hash, name_key, number_key, split_words
from convroute.sphere import distance_m
from tests.drawn import LOW, DrawnMap
from tests.places.towns import DRAWING, address, street
from tests.shared_data import REPOSITORY

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return DrawnMap(tmp_path_factory.mktemp("towns"), DRAWING, index=False)


def locate(router, text):
    return router._engine.places.resolve(text)


@pytest.mark.parametrize(
    ("typed", "letter", "name"),
    [
        ("12 Main Street, Ashford", "h", "12 Main Street, Ashford 1001"),
        ("main st 12 ashford", "h", "12 Main Street, Ashford 1001"),
        ("Main St., No. 12, 1001 Ashford, England, UK", "h", "12 Main Street, Ashford 1001"),
        ("Flat 3, 12 Main St, Ashford", "h", "12 Main Street, Ashford 1001"),
        ("Ashford, Main Street 12", "h", "12 Main Street, Ashford 1001"),
        ("12 Y Stryd Fawr, Gue aux Frenes", "h", "12 Main Street, Ashford 1001"),
        ("12 Main Street, Boerne", "j", "12 Main Street, Börne 2002"),
        ("12 Main Street 2002", "j", "12 Main Street, Börne 2002"),
        ("Back Ln 12 A", "l", "12a Back Lane, Ashford 1001"),
        ("Muehlenstr.5", "q", "5 Mühlenstraße, Börne"),
        ("Muhlen Strasse 5, Borne", "q", "5 Mühlenstraße, Börne"),
        ("7 Back Lane, Cole", "t", "7 Back Lane, Cole"),
        ("Angel, 13 Main Street, Ashford", "i", "13 Main Street, Ashford"),
        ("Angel", "i", "Angel, Main Street, Ashford"),
        ("Restaurant Angel, Main St", "i", "Angel, Main Street, Ashford"),
        ("Ashford", "A", "Ashford"),
        ("Ashford, United Kingdom", "A", "Ashford"),
        ("Ashford railway station", "k", "Ashford station, North 3rd Avenue, Ashford"),
        ("WLD", "p", "Weald International Airport, Ashford"),
        ("Main St & N Third Ave", "b", "Main Street & North 3rd Avenue, Ashford"),
        ("corner of 3rd Ave N and Park Pl, Ashford", "g", "North 3rd Avenue & Park Place, Ashford"),
    ],
)
def test_what_is_found_without_a_guess(towns, typed, letter, name):
    found = locate(towns.router, typed)
    assert (found.name, found.warnings) == (name, ())
    assert distance_m(found[:2], towns.at[letter]) < 1
    assert locate(towns.router, name)[:2] == found[:2]


def test_a_building_stands_for_each_of_its_numbers(towns):
    for number in ("40", "42", "40-44"):
        found = locate(towns.router, f"{number} Main Street")
        assert (found.name, found.warnings) == ("40-44 Main Street, Börne 2002", ())
        assert max(distance_m(found[:2], towns.at[corner]) for corner in "xy0v") < 30


def test_a_trip_to_an_address_ends_on_its_street_and_not_on_a_nearer_one(towns):
    house, street, behind = (towns.at[letter] for letter in "wae")
    assert towns.route("Börne", "9 Main Street").coordinates[-1][0] == pytest.approx(
        street[0], abs=1e-6
    )
    assert towns.route("Börne", house).coordinates[-1][0] == pytest.approx(behind[0], abs=1e-6)


def test_a_name_typed_word_for_word_beats_another_spelling(draw):
    ways = {"ab": street("Churer Strasse"), "cd": street("Churerstrasse"), "bc": LOW}
    world = draw("ab   cd", ways, cell_m=500, index=False)
    found = locate(world.router, "Churerstrasse")
    assert found.lon > world.at["c"][1]
    assert "also fits Churer Strasse" in found.warnings[0]


def test_an_address_far_from_any_road_has_a_warning(draw):
    picture, nodes = "a b\n\n\nh", {"h": address("1", "Alp Road")}
    world = draw(picture, {"ab": street("Alp Road")}, nodes, cell_m=200, index=False)
    assert "nearest road for cars is 59" in locate(world.router, "1 Alp Road").warnings[0]


def test_a_boundary_and_not_distance_says_which_town_a_street_is_in(towns):
    border = towns.at["2"][1]
    assert locate(towns.router, "Main Street, Ashford").lon < border
    assert locate(towns.router, "Main Street, Börne").lon > border
    assert locate(towns.router, "Börne").lon > border
    assert locate(towns.router, "2002").lon > border


@pytest.mark.parametrize(
    ("typed", "name", "doubt"),
    [
        ("99 Main Street, Ashford", "Main Street, Ashford", "no number 99"),
        ("13b Main Street", "13 Main Street, Ashford", "no number 13b"),
        ("12 Main Street, Ashford, 2002", "12 Main Street, Ashford 1001", "postcode is not 2002"),
        ("12 Main St, Ashford TN23 1AA", "12 Main Street, Ashford 1001", "no postcode TN23 1AA"),
        ("12 Main Street, Ashford, Kent", "12 Main Street, Ashford 1001", "'Kent' was left out"),
        ("Acme Ltd, 13 Main Street", "13 Main Street, Ashford", "'Acme Ltd' was left out"),
        ("5 Mühlenstraße, Ashford", "5 Mühlenstraße, Börne", "outside the boundary of Ashford"),
        ("Park Place, Cole", "Park Place, Ashford", "does not say that it is in Cole"),
        ("60 Main Street", "60 Main Street, Börne", "also fits 60 Main Street"),
        ("3rd Avenue", "North 3rd Avenue, Ashford", "full name"),
        ("Weald Airport", "Weald International Airport, Ashford", "full name"),
        ("Main & 3rd", "Main Street & North 3rd Avenue, Ashford", "full name"),
        ("Main Street & Back Lane", "Main Street & Back Lane, Ashford", "do not meet"),
    ],
)
def test_each_guess_has_a_warning(towns, typed, name, doubt):
    found = locate(towns.router, typed)
    assert found.name == name
    (warning,) = found.warnings
    assert doubt in warning


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("12 Main Street", r"fits 2 places(?s:.*)address in Ashford(?s:.*)address in Börne"),
        ("Back Lane", r"fits 2 places(?s:.*)street near Cole"),
        ("Mühlenstraße, Ashford", "No 'Mühlenstraße' lies near Ashford"),
        ("12 Mian Street, Ashford", "called '12 Mian Street'. Did you mean 'Main Street'"),
        ("12 Main Street, Ashfrod", "called 'Ashfrod'. Did you mean 'Ashford'"),
        ("12 Main Street, London", "called 'London'"),
        ("Nowhere Road, Ashford, UK", "called 'Nowhere Road'"),
        ("Ashford, Texas", "called 'Texas'"),
        ("Park Plaza", "called 'Park Plaza'"),
        ("Main", "Did you mean 'Main Street'"),
        ("Park Place & Mühlenstraße", "do not meet"),
        ("& , #", "Give LAT,LON"),
        ("a " * 100, "Give LAT,LON"),
    ],
)
def test_what_is_refused(towns, typed, message):
    with pytest.raises(UsageError, match=message):
        locate(towns.router, typed)


def test_find_ranks_the_candidates_and_marks_the_guesses(towns):
    router = towns.router
    assert [each.kind for each in router.find("Ashford")] == ["town", "station"]
    assert len(router.find("12 Main Street", limit=1)) == 1
    assert router.find("Zzyzx") == []
    for typed, name in [("Ashfo", "Ashford"), ("13 Mian St, Ashfrod", "13 Main Street, Ashford")]:
        best = router.find(typed)[0]
        assert (best.name, len(best.warnings)) == (name, 1)
    link = "https://www.google.com/maps/search/Angel/@51.1,0.9,11z"
    assert [each.kind for each in router.find(link)] == ["restaurant"]
    with pytest.raises(UsageError, match="limit"):
        router.find("Ashford", limit=0)


def test_a_candidate_is_a_place_and_can_be_pickled(towns):
    house = pickle.loads(pickle.dumps(towns.router.find("9 Main St")[0]))
    assert isinstance(house, convroute.Candidate)
    assert house.kind == "address"
    assert towns.route("Cole", house).distance_m == towns.route("Cole", "9 Main St").distance_m


def test_find_gives_the_nearest_address_and_road(towns):
    lat, lon = towns.at["w"]
    house, road = towns.router.find((lat - 1e-4, lon))
    assert (house.name, house.distance_m) == ("9 Main Street, Ashford 1001", pytest.approx(11.1))
    assert (road.name, road.kind) == ("Back Lane, Ashford", "road")
    assert towns.router.find("-33.9,18.4") == []


def test_the_command_in_each_format(towns):
    def run(*arguments):
        return CliRunner().invoke(
            find, ["-g", str(towns.graph), *arguments], catch_exceptions=False
        )

    assert [line.split()[1] for line in run("12 Main St").stdout.splitlines()] == ["address"] * 2
    (best,) = json.loads(run("Angel", "--format", "json").stdout)
    assert (best["kind"], (best["lat"], best["lon"])) == ("restaurant", towns.at["i"])
    (point,) = json.loads(run("Angel", "--format", "geojson").stdout)["features"]
    assert point["geometry"]["coordinates"] == [best["lon"], best["lat"]]
    assert "no number 99" in run("99 Main St, Ashford").stderr
    assert "No such option" in run("--nonsense").stderr
    with pytest.raises(UsageError, match="Give LAT,LON"):
        run("Zzyzx")
    with pytest.raises(convroute.NoRouteError, match="within 1 km"):
        run("-33.9,18.4")


def test_without_addresses_towns_boundaries_and_streets_stay(towns, tmp_path):
    graph = convroute.build_graph(towns.source, tmp_path / "bare", addresses=False, index=False)
    router = convroute.Router(graph)
    assert locate(router, "Muehlenstr, Boerne").name == "Mühlenstraße, Börne"
    assert "--no-addresses" in locate(router, "12 Main St, Ashford").warnings[0]
    assert [each.kind for each in router.find(towns.at["h"])] == ["road"]
    with pytest.raises(UsageError, match="without --no-addresses"):
        locate(router, "Angel")


def test_what_lies_outside_the_clip_is_left_out(towns, tmp_path):
    box = (0.89, 51.0, towns.at["2"][1] + 0.003, 51.2)
    router = convroute.Router(convroute.build_graph(towns.source, tmp_path / "part", clip=box))
    assert router.find("Angel")
    assert router.find("Cole") == []
    assert all(each.kind != "address" for each in router.find("7 Back Lane"))


def test_a_version_1_graph_keeps_its_names_and_says_to_rebuild_for_the_rest():
    router = convroute.Router(REPOSITORY / "fixtures" / "sample-v1.convroute")
    assert locate(router, "mill lane, tarvik").name == "Mill Lane, Tarvik"
    assert len(router.find("Mill Lane")) == 2
    (road,) = router.find(locate(router, "Tarvik")[:2])
    assert "rebuild" in road.warnings[0]
    with pytest.raises(UsageError, match="rebuild it"):
        router.find("12 Mill Ln, Tarvik")


def test_damaged_sections_give_an_answer_or_an_error_of_ours(towns, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "CHECKED_ON_OPENING_BYTES", 0)
    content, rng = towns.graph.read_bytes(), random.Random(1)
    entries = reading.GraphFile(str(towns.graph))._entries
    texts = ["12 Main St, Ashford 1001", "Main & 3rd", "Angel, Main St", "Ashfrod", towns.at["w"]]
    noticed = 0
    for number, name in enumerate(list(gazetteer_layout.SECTIONS) * 3):
        *_, offset, size = entries[name]
        changed = bytearray(content)
        for _ in range(1 + size // 16):
            changed[offset + rng.randrange(size)] = rng.choice([0, 1, 7, 255])
        (path := tmp_path / str(number)).write_bytes(changed)
        for text in texts:
            try:
                convroute.Router(path).find(text)
                locate(convroute.Router(path), text)
            except (GraphError, UsageError) as error:
                noticed += isinstance(error, GraphError)
    assert noticed > 20


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("East 29th Avenue", "29 Ave E"),
        ("Eschner Strasse", "Eschnerstr."),
        ("Rua de Santa Catarina", "R. Sta Catarina"),
        ("Saint Paul's Bay", "St Pauls Bay"),
        ("Section 1, Zhongxiao East Road", "Zhongxiao E Rd Sec 1"),
        ("忠孝東路一段", "忠孝東路1段"),
        ("The Avenue", "Avenue"),
        ("Marks & Spencer", "marks and spencer"),
    ],
)
def test_names_with_one_key(name, typed):
    assert name_key(split_words(name)) == name_key(split_words(typed))


@pytest.mark.parametrize(
    ("name", "other"),
    [("125th Street", "12 5th Street"), ("D Street", "L Street"), ("El Centro", "Centro")],
)
def test_names_with_two_keys(name, other):
    assert name_key(split_words(name)) != name_key(split_words(other))


def test_keys_stay_as_graph_files_have_them():
    key = name_key(split_words("N 3rd St of São João"))
    assert (key, key_hash(key)) == ("3STREETSOUTHjoaoNORTH", 2595201265)
    assert number_key(split_words("No. 012 A")) == "12a"
