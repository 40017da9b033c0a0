import pytest

from convroute.model import CLOSED, ENDS_ONLY, FERRY, OPEN, ROAD_CLASSES, ROUNDABOUT, TOLL, TUNNEL
from convroute.profile.barriers import node_rule
from convroute.profile.restrictions import restriction_rule, restriction_value
from convroute.profile.tags import ROAD_KEYS, road_rule

BOTH = (OPEN, OPEN)
ALONG = (OPEN, CLOSED)
AGAINST = (CLOSED, OPEN)
LOCAL = (ENDS_ONLY, ENDS_ONLY)


def tags(text):
    return dict(pair.split("=") for pair in text.split())


def rule(text):
    """The rule of a primary road, unless told otherwise. Fails if ROAD_KEYS lacks a key in use."""
    way = tags(text if "route=" in text else f"highway=primary {text}")
    assert road_rule({key: way[key] for key in way.keys() & ROAD_KEYS}) == road_rule(way)
    return road_rule(way)


@pytest.mark.parametrize("highway", sorted(set(ROAD_CLASSES) - {"track", "ferry"}))
def test_drivable_classes(highway):
    assert rule(f"highway={highway}").road_class == highway


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("route=bus", ""),
        ("highway=footway", "not for cars"),
        ("highway=pedestrian motorcar=yes", "not for cars"),
        ("highway=construction", "not for cars"),
        ("highway=ferry", "not for cars"),
        ("highway=track", "not for cars"),
        ("highway=track access=yes vehicle=yes", "not for cars"),
        ("highway=track motor_vehicle=forestry", "closed to cars"),
        ("area=yes", "area"),
        ("impassable=yes", "impassable"),
        ("oneway=reversible", "reversible"),
        ("highway=service service=emergency_access", "closed to cars"),
        *(
            (f"access={value}", "closed to cars")
            for value in ["no", "agricultural", "forestry", "emergency", "psv", "bus", "military"]
        ),
        ("access=yes vehicle=no", "closed to cars"),
        ("motor_vehicle=yes motorcar=no", "closed to cars"),
        ("access=no motorcar=unknown", "closed to cars"),
        ("access=agricultural;forestry", "closed to cars"),
        ("oneway=yes vehicle:forward=no", "closed to cars"),
        ("route=ferry foot=yes", "not for cars"),
        ("route=ferry bicycle=designated access=customers", "not for cars"),
        ("route=ferry ferry=footway", "not for cars"),
        ("route=ferry motor_vehicle=no", "closed to cars"),
        ("route=ferry access=no", "closed to cars"),
    ],
)
def test_unused_ways(text, reason):
    assert rule(text) == reason


@pytest.mark.parametrize(
    ("text", "access"),
    [
        ("", BOTH),
        ("area=no", BOTH),
        ("access=unknown", BOTH),
        ("access=no motorcar=yes", BOTH),
        ("vehicle=no motor_vehicle=designated", BOTH),
        ("access=no;permissive", BOTH),
        ("motor_vehicle=agricultural;destination", LOCAL),
        *(
            (f"access={value}", LOCAL)
            for value in ["private", "destination", "customers", "delivery", "permit"]
        ),
        ("highway=service service=driveway", LOCAL),
        ("highway=service service=parking_aisle access=yes", LOCAL),
        ("highway=service service=drive-through", LOCAL),
        ("highway=service service=alley", LOCAL),
        ("highway=track motorcar=yes", BOTH),
        ("highway=track motor_vehicle=destination", LOCAL),
        ("highway=track motor_vehicle:forward=yes", ALONG),
        ("motor_vehicle:backward=no", ALONG),
        ("access=no access:backward=yes", AGAINST),
        ("vehicle:forward=no motorcar=yes", BOTH),
        ("motorcar:forward=destination", (ENDS_ONLY, OPEN)),
        *((f"oneway={value}", ALONG) for value in ["yes", "true", "1", "Yes"]),
        *((f"oneway={value}", AGAINST) for value in ["-1", "reverse"]),
        ("oneway=alternating", BOTH),
        ("oneway=yes oneway:motor_vehicle=no", BOTH),
        ("oneway:motor_vehicle=yes oneway:motorcar=-1", AGAINST),
        ("oneway=yes oneway:bicycle=no motorcar:backward=yes", ALONG),
        ("highway=motorway", ALONG),
        ("highway=motorway oneway=unknown", ALONG),
        ("highway=motorway oneway=no", BOTH),
        ("highway=motorway_link", BOTH),
        ("junction=roundabout", ALONG),
        ("junction=circular", ALONG),
        ("junction=roundabout oneway=no", BOTH),
        ("route=ferry", BOTH),
        ("route=shuttle_train foot=no bicycle=no", BOTH),
        ("route=ferry foot=yes motorcar=yes", BOTH),
        ("route=ferry foot=yes access=yes", BOTH),
        ("route=ferry foot=yes motor_vehicle=permit", LOCAL),
        ("route=ferry oneway=yes", ALONG),
    ],
)
def test_access_by_direction(text, access):
    assert (rule(text).forward, rule(text).backward) == access


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("toll=yes", TOLL),
        ("toll=no", 0),
        ("toll:hgv=yes", 0),
        ("toll=yes toll:motorcar=no", 0),
        ("toll=no toll:motorcar=yes", TOLL),
        ("toll:backward=yes", TOLL),
        ("toll:forward=no toll:backward=yes", TOLL),
        ("tunnel=yes", TUNNEL),
        ("tunnel=building_passage", 0),
        ("junction=circular tunnel=yes", ROUNDABOUT | TUNNEL),
        ("route=ferry toll=yes", FERRY | TOLL),
        ("route=ferry highway=service", FERRY),
    ],
)
def test_flags(text, flags):
    assert rule(text).flags == flags


@pytest.mark.parametrize(
    ("text", "speeds_kmh", "duration_s"),
    [
        ("", (70, 70), None),
        ("maxspeed=50 duration=5", (50, 50), None),
        ("maxspeed=100", (70, 70), None),
        ("maxspeed=0.1", (1, 1), None),
        ("maxspeed=50 maxspeed:backward=30", (50, 30), None),
        ("maxspeed=50 maxspeed:forward=none maxspeed:backward=signals", (70, 50), None),
        ("route=ferry maxspeed=5", (10, 10), None),
        ("route=ferry duration=0:25", (10, 10), 1500),
    ],
)
def test_speeds(text, speeds_kmh, duration_s):
    road = rule(text)
    assert ((road.forward_kmh, road.backward_kmh), road.duration_s) == (speeds_kmh, duration_s)


@pytest.mark.parametrize(
    ("text", "access"),
    [
        *((f"barrier={kind}", CLOSED) for kind in ["bollard", "block", "fence", "wall", "chain"]),
        *((f"barrier={kind}", CLOSED) for kind in ["jersey_barrier", "sump_buster", "bus_trap"]),
        *((f"barrier={kind}", CLOSED) for kind in ["stile", "turnstile", "kissing_gate"]),
        *((f"barrier={kind}", OPEN) for kind in ["gate", "toll_booth", "cattle_grid", "odd"]),
        ("barrier=cycle_barrier", CLOSED),
        ("barrier=kerb;bollard", CLOSED),
        ("barrier=bollard bollard=rising", OPEN),
        ("barrier=bollard bollard=removable foot=yes", CLOSED),
        ("barrier=bollard motorcar=yes", OPEN),
        ("barrier=gate locked=yes", CLOSED),
        ("barrier=gate locked=no", OPEN),
        ("locked=yes", CLOSED),
        ("barrier=gate locked=yes access=private", ENDS_ONLY),
        ("barrier=gate access=no", CLOSED),
        ("barrier=lift_gate access=no motor_vehicle=destination", ENDS_ONLY),
        ("highway=crossing access=no", OPEN),
    ],
)
def test_barriers(text, access):
    assert node_rule(tags(text)).passage == (access, None)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("restriction=no_left_turn", "no"),
        ("restriction=no_entry", "no"),
        ("restriction=no_left_turn;no_u_turn", "no"),
        ("restriction=only_straight_on", "only"),
        ("restriction=no_u_turn restriction:motorcar=only_left_turn", "only"),
        ("restriction:motor_vehicle=no_u_turn", "no"),
        ("type=restriction:motorcar restriction=no_u_turn", "no"),
        ("restriction=no_u_turn except=bicycle;psv", "no"),
        ("restriction=no_u_turn restriction:conditional=none@Su", "timed no"),
        ("restriction=no_u_turn except=psv;motorcar", "ignored"),
        ("restriction=no_u_turn restriction:motorcar=none", "ignored"),
        ("restriction=no_right_turn_on_red", "ignored"),
        ("restriction:conditional=no_u_turn@Su", "timed no"),
        ("restriction=no_u_turn@Su", "timed no"),
        ("restriction=no_u_turn hour_on=7 hour_off=9", "timed no"),
        ("restriction:conditional=only_left_turn@wet", "timed only"),
        ("restriction:conditional=no_u_turn@weight>7.5", "ignored"),
        ("restriction:conditional=no_u_turn@length>4", "no"),
        ("restriction:hgv=no_u_turn", "ignored"),
        ("type=restriction:hgv restriction=no_u_turn", "ignored"),
        ("type=route restriction=no_u_turn", "ignored"),
        ("", "malformed"),
        ("restriction=left", "malformed"),
        ("restriction=no_u_turn;only_left_turn", "malformed"),
    ],
)
def test_restrictions(text, kind):
    found = restriction_rule(tags(f"type=restriction {text}"))
    if not isinstance(found, str):
        (found,) = ("timed " * bool(passage.schedule) + name for name, passage in found.items())
    assert found == kind


def test_restriction_value_is_the_one_for_cars():
    assert (
        restriction_value(tags("restriction=no_exit restriction:motorcar=no_entry")) == "no_entry"
    )
    assert restriction_value(tags("restriction:hgv=no_entry")) == ""
