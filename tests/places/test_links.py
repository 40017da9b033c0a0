"""Links, codes and coordinate systems, as far as a Location."""

from types import SimpleNamespace

import pytest
from pyproj import Transformer

from convroute.errors import UsageError
from convroute.places.location import Location
from convroute.places.resolve import Resolver
from convroute.sphere import distance_m

SPOT = (47.141, 9.521)
VADUZ = Location(47.139, 9.522, "Vaduz")
OSM = "https://www.openstreetmap.org"
GOOGLE = "https://www.google.com/maps"


def locate(text):
    towns = {"Vaduz": VADUZ, "Taveuni": Location(-16.8, 179.99), "Edge": Location(46.99, 10.01)}
    if text not in towns:
        raise UsageError(f"No place is called {text}.")
    return towns[text]


@pytest.fixture
def resolve():
    """Resolves on a map of three towns and one junction, node 7."""
    resolver = Resolver(SimpleNamespace(junction_at_osm_node={7: 0}.get, position=lambda _: SPOT))
    resolver.gazetteer = SimpleNamespace(locate=locate)
    return resolver.resolve


@pytest.mark.parametrize(
    "text",
    [
        f"{OSM}/directions?from=&to=47.141%2C9.521#map=12/47.2/9.54",
        f"{OSM}/directions?engine=fossgis_osrm_car&route=%3B47.141%2C9.521#map=12/47.2/9.54",
        f"{OSM}/directions?from=47.141%2C+9.521",
        f"{OSM}/query?lat=47.141&lon=9.521#map=12/47.2/9.54",
        f"{OSM}/node/7#map=12/47.2/9.54",
        f"{OSM}/?node=7",
        f"{OSM}/export/embed.html?bbox=9,47,10,48&amp;marker=47.141%2C9.521",
        f"{GOOGLE}/dir//47.141,9.521/@47.2,9.54,12z",
        f"{GOOGLE}/dir/''/Shop/@47.2,9.54,12z/data=!4m8!2m2!1d9.521!2d47.141",
        f"{GOOGLE}?saddr=My+Location&daddr=47.141,9.521",
        f"{GOOGLE}?q=Home@47.141,9.521",
        f"{GOOGLE}/place/8FVF4GRC%2BCC2/@47.2,9.54,12z",
        f"{GOOGLE}/search/?api=1&query=4GRC%2BCC2+Vaduz",
        f"https://consent.google.com/m?continue={GOOGLE}%3Fq%3D47.141,9.521",
        f"Meet me here: {GOOGLE}?q=47.141,9.521.",
        "comgooglemaps://?daddr=47.141,9.521",
        "https://maps.apple.com/?ll=47.141,9.521&q=Pin",
        "https://maps.apple.com/place?address=Vaduz&coordinate=47.141%2C9.521&name=Pin",
        "https://maps.apple.com/directions?destination=47.141%2C9.521&mode=driving",
        "maps://?daddr=47.141,9.521",
        "https://www.waze.com/live-map/directions?to=ll.47.141%2C9.521",
        "https://waze.com/ul?ll=47.141,9.521&navigate=yes",
        "waze://?ll=47.141,9.521",
        "https://www.bing.com/maps?cp=47.2~9.54&sp=point.47.141_9.521_Pin",
        "https://www.bing.com/maps?rtp=~pos.47.141_9.521_Pin&cp=47.2~9.54",
        "bing.com/maps?q=47.141,9.521",
        "https://share.here.com/l/47.141,9.521,Pin",
        "https://yandex.ru/maps/?ll=9.54%2C47.2&pt=9.521,47.141",
        "https://mapy.com/en/zakladni?source=coor&id=9.521%2C47.141&x=9.54&y=47.2",
        "https://osmand.net/map?pin=47.141,9.521#12/47.2/9.54",
        "https://geohack.toolforge.org/geohack.php?params=47_08_27.6_N_9_31_15.6_E_type:city",
        "https://plus.codes/8FVF4GRC+CC2",
        "geo:47.141,9.521?q=Vaduz",
    ],
)
def test_a_pin_counts_before_the_view(resolve, text):
    location = resolve(text)
    assert distance_m(location[:2], SPOT) < 3
    assert location.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        f"{GOOGLE}/search/Vaduz/@47.2,9.52,11z",
        f"{GOOGLE}/place/Vaduz",
        f"{GOOGLE}/dir//Vaduz/",
        f"{GOOGLE}/dir/?api=1&destination=Vaduz",
        f"{OSM}/search?query=Vaduz#map=12/47.2/9.54",
        "https://maps.apple.com/?q=Vaduz&sll=47.2,9.54",
        "https://waze.com/ul?q=Vaduz&ll=47.2,9.54",
        "https://www.bing.com/maps?rtp=~adr.Vaduz",
        "geo:0,0?q=Vaduz",
    ],
)
def test_a_search_is_looked_up(resolve, text):
    assert resolve(text) == VADUZ


@pytest.mark.parametrize(
    "text",
    [
        f"{OSM}/#map=15/47.141/9.521&layers=C",
        f"{OSM}/?lat=47.141&lon=9.521&zoom=15",
        f"{OSM}/node/8#map=19/47.141/9.521",
        f"{OSM}/way/7#map=19/47.141/9.521",
        f"{OSM}/directions#map=19/47.141/9.521",
        f"{GOOGLE}/@47.141,9.521,15z",
        f"{GOOGLE}/search/pizza/@47.141,9.521,15z",
        f"{GOOGLE}/embed?pb=!1m3!1d2700!2d9.521!3d47.141!2m3",
        "https://maps.apple.com/?ll=47.141,9.521",
        "https://www.bing.com/maps?cp=47.141%7E9.521&lvl=15",
        "https://wego.here.com/?map=47.141,9.521,15",
        "https://yandex.com/maps/?ll=9.521%2C47.141",
        "https://maps.example.org/#15/47.141/9.521",
    ],
)
def test_the_centre_of_a_view_gives_a_warning(resolve, text):
    location = resolve(text)
    assert location[:2] == SPOT
    (warning,) = location.warnings
    assert "centre of its view" in warning


def test_a_name_far_from_the_view_gives_a_warning(resolve):
    location = resolve(f"{GOOGLE}/place/Vaduz/@48.139,9.522,15z")
    assert location[:3] == VADUZ[:3]
    assert "111 km" in location.warnings[0]


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("8FVF4GRC+C9", (47.1410625, 9.5209375)),
        ("8fvf4grc+c9, Anywhere", (47.1410625, 9.5209375)),
        ("4GRC+C9 Vaduz", (47.1410625, 9.5209375)),
        ("Vaduz 4GRC+C9", (47.1410625, 9.5209375)),
        ("Shop, 4GRC+C9, Unknown Lane, Vaduz, Liechtenstein", (47.1410625, 9.5209375)),
        ("VF4GRC+C9 Vaduz", (47.1410625, 9.5209375)),
        ("2X2X+2X Edge", (47.0000625, 9.9999375)),
        ("6222+22 Taveuni", (-16.7999375, -179.9999375)),
        ("32T 539500 5221000", (47.141317, 9.520938)),
        ("UTM 32N 539500, 5221000", (47.141317, 9.520938)),
        ("32 T 0539500mE 5221000mN", (47.141317, 9.520938)),
        ("Zone 32 north E 539500,0 N 5221000,0", (47.141317, 9.520938)),
        ("539500 E 5221000 N 32T", (47.141317, 9.520938)),
        ("32TNT3950021000", (47.141322, 9.520944)),
        ("32t nt 39500 21000", (47.141322, 9.520944)),
        ("https://waze.com/ul/hu4pruydqqvj", (57.64911, 10.40744)),
    ],
)
def test_codes(resolve, text, point):
    location = resolve(text, "EPSG:3857")
    assert location[:2] == pytest.approx(point, abs=1e-5)
    assert location.warnings == ()


@pytest.mark.parametrize(
    ("text", "code", "xy", "warning"),
    [
        ("56H 334900 6252300", 32756, (334900, 6252300), None),
        ("56S 334900 6252300", 32756, (334900, 6252300), None),
        ("19 south 371000 4108000", 32719, (371000, 4108000), None),
        ("10S 551000 4180000", 32610, (551000, 4180000), "band S"),
        ("4QFJ123678", 32604, (612350, 2367850), None),
        ("32TNT3921", 32632, (539500, 5221500), "1,000 m"),
        ("8FVF4G00+", 4326, (9.525, 47.125), "5,600 m"),
    ],
)
def test_hemispheres_and_large_squares(resolve, text, code, xy, warning):
    location = resolve(text)
    lon, lat = Transformer.from_crs(code, 4326, always_xy=True).transform(*xy)
    assert location[:2] == pytest.approx((lat, lon), abs=1e-5)
    assert [warning in said for said in location.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "crs", "is_ballpark"),
    [
        ("301338,2771379", "EPSG:3828", True),
        ("302166,2771172", "EPSG:3826", False),
        ("9.5,47.1", "EPSG:4230", False),
        ("100,10", "EPSG:4230", True),
        ("0,0", "EPSG:3857", False),
        ("SRID=3828;POINT(301338 2771379)", None, True),
    ],
)
def test_a_ballpark_transformation_gives_a_warning(resolve, text, crs, is_ballpark):
    assert ["ballpark" in said for said in resolve(text, crs).warnings] == [True] * is_ballpark


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4GRC+C9", "Add its town"),
        ("4GRC+C9 Nowhere", "needs its town. No place is called Nowhere"),
        ("XFVF4GRC+C9", "off the Earth"),
        ("32K 539500 5221000", "not in the UTM band K"),
        ("32UNT3950021000", "no square 32UNT"),
        ("32TNT395002100", "as many of northing"),
        (f"{OSM}/node/8", "no junction"),
        (f"{OSM}/directions?from=1,2&to=3,4", "directions"),
        (f"{GOOGLE}/place/Nowhere", "No place is called"),
        (f"{GOOGLE}/@91,200,15z", "Latitude"),
        ("https://maps.apple.com/?saddr=1,2&daddr=3,4", "directions"),
        ("https://www.waze.com/live-map/directions?from=ll.1%2C2&to=ll.3%2C4", "directions"),
        ("https://www.waze.com/live-map/directions?to=place.ChIJ", "no coordinates"),
        ("https://www.bing.com/maps?rtp=pos.1_2~pos.3_4", "directions"),
        ("https://maps.apple/p/abc", "full address"),
    ],
)
def test_refusals(resolve, text, message):
    with pytest.raises(UsageError, match=message):
        resolve(text)
