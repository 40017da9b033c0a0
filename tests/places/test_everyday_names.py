"""Kinds, chains, short names and the edge of the map, as people type them."""

import re

import pytest

from convroute import UsageError
from convroute.places.gazetteer import kinds
from convroute.profile.premises import landmark_of
from convroute.sphere import distance_m
from tests.drawn import LOW, Drawing, DrawnMap
from tests.places.towns import address, boundary, street

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Ashford is a node with two districts. The map has only one side of the county of Wexley.
PICTURE = """
1    N       m   n       S
|    t   H   |   |   k   u
2  a-b-------c---d-----e-f-------g
   h |   A   v   P     | i   y
     o   s   F   L   z p         Z
     |                 |     G
     q   K   R   T     r   j
"""
WAYS = {
    "abcdefg": street("Dover Road"),
    "bo": street("Mill Road"),
    "ep": street("Victoria Drive"),
    "oq": street("Church Lane"),
    "pr": street("Church Lane"),
    "cm": street("East Broadway"),
    "dn": street("Ferry Road"),
    "12": {},
}


def shop(name, **tags):
    return {"shop": "supermarket", "name": name} | tags


NODES = {
    "A": {"place": "town", "name": "Ashford"},
    "N": {"place": "suburb", "name": "Norton"},
    "S": {"place": "suburb", "name": "Sutton"},
    "H": {"amenity": "hospital", "name": "Royal Weald Hospital (RWH)"},
    "Z": {"aeroway": "aerodrome", "name": "Lydd Field"},
    "s": {"railway": "station", "name": "Norton"},
    "t": shop("Costco", **{"addr:city": "Ashford"}),
    "u": shop("Costco"),
    "F": {"amenity": "fuel", "name": "Tesco"},
    "G": shop("Tesco Extra"),
    "v": {"amenity": "cafe", "name": "Victoria"},
    "P": {"amenity": "pharmacy", "name": "Pill Pharmacy"},
    "L": {"amenity": "library", "name": "Pill Library"},
    "K": {"amenity": "parking", "name": "Church"},
    "R": {"amenity": "place_of_worship", "name": "All Saints"},
    "T": {"tourism": "hotel", "name": "Broadway Hotel"},
    "k": {"tourism": "hotel", "name": "Swan"},
    "h": address("7", "Dover Road", postcode="TN23 2RD"),
    "i": address("90", "Dover Road", "Hythe"),
    "y": shop("Aldi", **{"addr:street": "Dover Road"}),
}
COUNTY = {"type": "boundary", "boundary": "administrative", "admin_level": "6", "name": "Wexley"}
RELATIONS = [(COUNTY, [("way", "12", "outer"), ("way", "absent", "outer")])]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    drawing = Drawing(PICTURE, WAYS, NODES, RELATIONS, cell_m=80, corner=(51.1, 0.9))
    return DrawnMap(tmp_path_factory.mktemp("everyday"), drawing, index=False)


def locate(world, text):
    return world.router._engine.places.gazetteer.search.locate(text)


@pytest.mark.parametrize(
    ("typed", "letter"),
    [
        ("Royal Weald Hospital", "H"),
        ("RWH", "H"),
        ("The Victoria", "v"),
        ("Aldi in Ashford", "y"),
        ("Aldi on Dover Road", "y"),
        ("Estação de Norton", "s"),
        ("Ashford town centre", "A"),
        ("Ashford, Wexley", "A"),
        ("Aldi, Ashford, Wexley", "y"),
        ("tn232rd", "h"),
    ],
)
def test_what_is_found_without_a_guess(world, typed, letter):
    found = locate(world, typed)
    assert found.warnings == ()
    assert distance_m(found[:2], world.at[letter]) < 1


@pytest.mark.parametrize(
    ("typed", "name", "doubt"),
    [
        ("hospital Ashford", "Royal Weald Hospital", "only its kind"),
        ("Ashford Krankenhaus", "Royal Weald Hospital", "only its kind"),
        ("the airport", "Lydd Field", "only its kind"),
        ("Aeroporto do Ashford", "Lydd Field", "only its kind"),
        ("Royal Weald", "Royal Weald Hospital", "full name"),
        ("Mill Road, Wexley", "Mill Road", "does not say that it is in Wexley"),
        ("Wexley Mill Road", "Mill Road", "does not say that it is in Wexley"),
        ("Hythe", "Hythe", "only addresses"),
        ("TN23 2ND", "Ashford TN23", "has only TN23"),
        ("TN23 2", "Ashford TN23", "has only TN23"),
        ("tn239zz", "Ashford TN23", "has only TN23"),
        ("7, TN23 2RD", "7 Dover Road", "no street"),
        ("Aldi Dover", "Aldi", "'dover' was read as a street"),
        ("Victoria", "Victoria, ", "also fits Victoria Drive"),
        ("Tesco Ashford", "Tesco, ", "also fits Tesco Extra"),
        ("Church, Ashford", "Church, ", "also fits .*(All Saints|and 2 more)"),
        ("Broadway", "East Broadway", "full name"),
    ],
)
def test_each_guess_has_a_warning(world, typed, name, doubt):
    found = locate(world, typed)
    assert found.name.startswith(name)
    (warning,) = found.warnings
    assert re.search(doubt, warning)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Costco Ashford", "fits 2 places. Paste one"),
        ("hotel in Ashford", r"fits 2 places(?s:.*)Swan"),
        ("Hotel Aldi", "called 'Hotel Aldi'"),
        ("Pill", "Did you mean 'Pill (Pharmacy|Library)' or 'Pill .*outside the extract"),
        ("Wexley", "only a part of 'Wexley'"),
        ("hospital Wexley", r"no hospital there(?s:.*)Royal Weald"),
        ("ferry", "lists no ferry terminal.*'Ferry Road'"),
        ("7 Dover Rd Ashford Kent", "Did you mean '7 Dover Rd Ashford'"),
        ("Ashford, Weald", r"called 'Weald'. It may be unmapped(?s:.*)just 'Ashford'"),
        ("Hospital Royal Oak", "called 'Hospital Royal Oak'. It may be unmapped"),
        ("hospital, Cwmbran", "called 'Cwmbran'"),
        ("Costco, Wexley", "fits 2 places, none known to be in that town"),
        ("Mill", r"Did you mean 'Mill Road'"),
    ],
)
def test_what_is_refused(world, typed, message):
    with pytest.raises(UsageError, match=message):
        locate(world, typed)


@pytest.mark.parametrize("typed", ["Church Lane", "Costco", "Norton"])
def test_the_names_of_candidates_differ_and_lead_back_to_them(world, typed):
    first, second, *_ = world.router.find(typed)
    assert first.name != second.name
    for candidate in first, second:
        assert locate(world, candidate.name)[:2] == candidate[:2]


def test_a_kind_that_is_too_common_is_looked_up_by_area(world, monkeypatch):
    monkeypatch.setattr(kinds, "_MAX_TRIED", 1)
    assert locate(world, "hotel Sutton").name.startswith("Swan")
    with pytest.raises(UsageError, match="none of the 2 of that kind"):
        locate(world, "hotel")


def test_of_one_premises_the_part_with_that_very_name_is_meant(draw):
    nodes = {"p": {"amenity": "pharmacy", "name": "Chemist", "brand": "Asda"}, "s": shop("Asda")}
    assert locate(draw("a b\np s", {"ab": LOW}, nodes, index=False), "Asda").kind == "shop"


def test_a_supermarket_comes_before_its_pharmacy(draw):
    pharmacy = {"amenity": "pharmacy", "name": "Asda Pharmacy", "brand": "Asda"}
    nodes = {"p": pharmacy, "s": shop("Asda Superstore", brand="Asda")}
    assert locate(draw("a b\np s", {"ab": LOW}, nodes, index=False), "Asda").kind == "shop"


def test_a_ski_lift_is_no_station_and_a_town_keeps_its_article(draw):
    nodes = {
        "a": {"place": "town", "name": "El Paso"},
        "p": {"aerialway": "station", "public_transport": "station", "name": "Summit"},
        "s": {"railway": "station", "name": "Union Depot"},
    }
    world = draw("a     b\np     s", {"ab": LOW}, nodes, index=False)
    assert locate(world, "station El Paso").name.startswith("Union Depot")


def test_a_slip_is_answered_with_the_own_name_of_a_place_once(draw):
    nodes = {"a": {"place": "town", "name": "Vaduz", "name:lv": "Vaduts"}}
    with pytest.raises(UsageError, match=r"Did you mean 'Vaduz'\?"):
        locate(draw("a b", {"ab": LOW}, nodes, index=False), "Vadutz")


def test_a_street_in_a_town_beats_one_that_only_reaches_into_it(draw):
    picture = """
    1-----------2-----------3
    | a-b-c-d---+e-f    g-h |
    |   i j k l             |
    4-----------5-----------6
    """
    ways = {"abcdef": street("High Road"), "gh": street("High Road"), "fg": LOW}
    ways |= dict.fromkeys(("bi", "cj", "dk", "el"), LOW)
    ways |= {way: {} for way in ("2145", "25", "2365")}
    relations = [boundary("West", "2145", "25"), boundary("Eastby", "2365", "25")]
    world = draw(picture, ways, {}, relations, cell_m=200, index=False)
    found = locate(world, "High Road, Eastby")
    assert found.lon > world.at["g"][1]
    assert "also fits" in found.warnings[0]


def test_only_initials_in_brackets_are_a_name():
    names = landmark_of({"amenity": "school", "name": "Weald College (ANNEX)"}).names
    assert names == ("Weald College (ANNEX)", "Weald College")
