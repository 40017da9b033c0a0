"""The tables of access values, barriers, sizes, surfaces, tolls and ferries."""

from dataclasses import replace

import pytest

from convroute.model import CLOSED, ENDS_ONLY, OPEN, TOLL
from convroute.profile.barriers import node_rule
from convroute.profile.ferries import ferry_member_tags
from convroute.profile.profiles import PAPER
from convroute.profile.tags import road_rule
from convroute.profile.units import parse_length_m, parse_weight_t
from convroute.profile.vehicle import Vehicle
from tests.profile.test_tags import AGAINST, ALONG, BOTH, LOCAL, rule, tags

TOO_SMALL = "too small for the vehicle"
OTHER_TRAFFIC = ["foot", "bicycle", "hov", "minibus", "share_taxi", "emergency_vehicle", "hgv"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((f"access={value}", "closed to cars") for value in OTHER_TRAFFIC),
        ("access:motor_vehicle=destination", LOCAL),
        ("access=yes access:motorcar=no", "closed to cars"),
        ("oneway=yes oneway:vehicle=-1", AGAINST),
        ("oneway:vehicle=-1 oneway:motor_vehicle=yes", ALONG),
        ("smoothness=impassable", "impassable"),
        ("smoothness=very_horrible", LOCAL),
        ("smoothness=horrible", BOTH),
        ("4wd_only=yes", LOCAL),
        ("4wd_only=recommended", BOTH),
        ("hov=designated", LOCAL),
        ("hov=yes", BOTH),
        ("hov:lanes=designated|designated", LOCAL),
        ("hov:lanes=designated||", BOTH),
        ("hov=designated hov:lanes=designated|yes", BOTH),
        ("hov:lanes:forward=designated", (ENDS_ONLY, OPEN)),
        ("ice_road=yes", LOCAL),
        ("winter_road=yes", LOCAL),
        ("route=shuttle_train foot=yes bicycle=yes", BOTH),
        ("route=shuttle_train motorcar=no", "closed to cars"),
        *((text, TOO_SMALL) for text in ["maxheight=1.8", "maxwidth=1.79", "maxlength=4.5"]),
        *((text, TOO_SMALL) for text in ["maxweight=1.5", "maxwidth=3 maxwidth:physical=150cm"]),
        *((text, TOO_SMALL) for text in ["maxheight=6'", "maxweight=2st", "maxheight=3;1,5"]),
        *((text, BOTH) for text in ["maxheight=1.9", "maxwidth=1.8", "maxlength=4.8"]),
        *((text, BOTH) for text in ["maxweight=2", "maxweight=2000kg", "maxwidth=6'0\""]),
        *((text, BOTH) for text in ["maxheight=default", "maxheight=below_default"]),
        *((text, BOTH) for text in ["maxweight=0", "maxweight:hgv=1", "maxwidth:lanes=1.5|3"]),
        ("maxheight:backward=1.5", ALONG),
        ("maxweight=1.5 maxweight:motorcar=none", BOTH),
    ],
)
def test_ways(text, expected):
    found = rule(text)
    assert (found if isinstance(found, str) else (found.forward, found.backward)) == expected


def test_limits_are_judged_against_the_vehicle_given():
    van = Vehicle(height_m=2.6, weight_t=3.5)
    profile = replace(PAPER, vehicle=van)
    assert road_rule(tags("highway=primary maxheight=2.5"), profile) == TOO_SMALL
    assert road_rule(tags("highway=primary maxweight=3.5"), profile).forward == OPEN
    assert node_rule(tags("barrier=height_restrictor maxheight=2.1"), van).passage.usual == CLOSED


@pytest.mark.parametrize(
    ("parse", "value", "amount"),
    [
        *((parse_length_m, value, 3.5) for value in ["3.5", "3,5", "3.5 m", "350 cm", "3500mm"]),
        *((parse_length_m, v, 4.1148) for v in ["13'6\"", "13' 6", "13 ft 6 in", "13’6”"]),
        *((parse_length_m, v, 4.1148) for v in ["13.5 feet", '162"', "13'6''"]),
        *((parse_length_m, value, None) for value in ["", "low", "3 t", "-2", "nan", "1e9"]),
        *((parse_weight_t, value, 7.5) for value in ["7.5", "7.5 t", "7,5T", "7,500 kg"]),
        *((parse_weight_t, value, 4.5359) for value in ["5 st", "10000 lbs", "10,000 lb"]),
        (parse_weight_t, "5 lt", 5.0802),
    ],
)
def test_units(parse, value, amount):
    assert parse(value) == (amount and pytest.approx(amount, abs=1e-4))


@pytest.mark.parametrize(
    ("text", "unknown"),
    [
        ("access=maybe", ("access",)),
        ("oneway=both motorcar:forward=x", ("access", "oneway")),
        ("access=no;x motorcar=yes oneway=-1", ()),
    ],
)
def test_unknown_values_are_noted(text, unknown):
    assert rule(text).unknown == unknown


@pytest.mark.parametrize(
    ("text", "is_unpaved"),
    [
        *((f"surface={value}", True) for value in ["unpaved", "gravel", "dirt/sand", "dirt;paved"]),
        *((f"surface={value}", False) for value in ["asphalt", "sett", "wood", "odd"]),
        ("tracktype=grade3", True),
        ("tracktype=grade3 surface=asphalt", False),
        ("highway=track motorcar=yes", True),
        ("highway=track motorcar=yes tracktype=grade1", False),
    ],
)
def test_surfaces(text, is_unpaved):
    assert rule(text).is_unpaved == is_unpaved


SOLID = "debris log planter hedge ditch guard_rail motorcycle_barrier full-height_turnstile"


@pytest.mark.parametrize(
    ("text", "access"),
    [
        *((f"barrier={kind}", CLOSED) for kind in [*SOLID.split(), "horse_stile", "Stones"]),
        *((f"barrier={kind}", OPEN) for kind in ["kerb", "height_restrictor", "border_control"]),
        ("access=no", CLOSED),
        ("highway=traffic_signals motor_vehicle=private", ENDS_ONLY),
        ("access=no emergency=yes", CLOSED),
        ("access=private emergency=defibrillator", OPEN),
        ("access=private entrance=main", OPEN),
        ("access=private railway=level_crossing", OPEN),
        ("access=no highway=crossing barrier=kerb", OPEN),
        ("access=private entrance=main barrier=gate", ENDS_ONLY),
        ("maxwidth=1.2", CLOSED),
        ("barrier=bollard motorcar=yes maxwidth:physical=1.3", CLOSED),
        ("amenity=parking_entrance maxheight=1.8", CLOSED),
        ("barrier=height_restrictor maxheight=2.1", OPEN),
    ],
)
def test_nodes(text, access):
    assert node_rule(tags(text)).passage.usual == access


@pytest.mark.parametrize(
    ("text", "directions"),
    [
        ("barrier=toll_booth", "forward backward"),
        ("highway=toll_gantry toll:hov=no direction=70;250", "forward backward"),
        ("highway=toll_gantry toll=yes toll:hgv=yes", "forward backward"),
        ("barrier=toll_booth direction=backward", "backward"),
        ("barrier=toll_booth toll:forward=yes", "forward"),
        ("barrier=toll_booth toll:forward=no", "backward"),
        ("barrier=toll_booth toll=no", ""),
        ("barrier=toll_booth toll=yes toll:motorcar=no", ""),
        ("highway=toll_gantry toll:hgv=yes", ""),
        ("barrier=gate", ""),
    ],
)
def test_toll_points(text, directions):
    assert node_rule(tags(text)).toll_directions == tuple(directions.split())


def test_a_toll_at_some_hours_is_a_toll():
    assert rule("toll=no toll:conditional=yes@15:00-19:00").flags == TOLL


@pytest.mark.parametrize(
    ("way", "lines", "expected"),
    [
        ("", ["route=ferry"], OPEN),
        ("", ["route=ferry foot=yes"], "not for cars"),
        ("route=ferry", ["route=ferry motor_vehicle=no"], "closed to cars"),
        ("route=ferry foot=yes", ["route=ferry motorcar=yes"], OPEN),
        ("route=ferry motor_vehicle=no", ["route=ferry motorcar=yes"], "closed to cars"),
        ("route=ferry access=no", ["route=ferry motorcar=yes"], "closed to cars"),
        ("", ["route=ferry foot=yes", "route=ferry motorcar=yes", "route=ferry access=no"], OPEN),
        ("man_made=pier", ["route=ferry motorcar=yes"], ""),
        ("highway=footway", ["route=ferry motorcar=yes"], "not for cars"),
        ("highway=service", ["route=ferry motorcar=no"], OPEN),
    ],
)
def test_members_of_ferry_relations(way, lines, expected):
    found = road_rule(ferry_member_tags(tags(way), map(tags, lines)))
    assert (found if isinstance(found, str) else found.forward) == expected
