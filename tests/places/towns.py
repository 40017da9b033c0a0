"""A made-up map with two towns side by side, a village, addresses and landmarks.

Ashford has a boundary; Börne, east of it, is only an area; Cole is only a node.
"""

from tests.drawn import LOW, Drawing

PICTURE = """
1--------------------2--------------3
|   w                |              |
|  e-------f         |   n--o       |
|    hl    |         |     q        |
|  a--A----b---------+---c-----d    |                  r-C-s
|     i    |k        |      j       |                    t
|    u-----g    z    |              |
|          |         |   x-y        |
|          m    p    |   v-0        |
4--------------------5--------------6
"""


def street(name, **tags):
    return LOW | {"name": name} | tags


def address(number, street_name, town=None, postcode=None, **tags):
    keys = ("addr:housenumber", "addr:street", "addr:city", "addr:postcode")
    values = zip(keys, (number, street_name, town, postcode), strict=True)
    return {key: value for key, value in values if value} | tags


def boundary(name, *ways):
    tags = {"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": name}
    return tags, [("way", way, "outer") for way in ways]


WAYS = {
    "abcd": street("Main Street", **{"name:cy": "Y Stryd Fawr"}),
    "ef": street("Back Lane"),
    "fbgm": street("North 3rd Avenue"),
    "ug": street("Park Place"),
    "no": street("Mühlenstraße"),
    "cn": LOW,
    "dr": LOW,
    "rs": street("Back Lane"),
    "xy0vx": {"building": "yes"} | address("40-44", "Main Street", postcode="2002"),
    **{way: {} for way in ("2145", "25", "2365")},
}
NODES = {
    "A": {"place": "town", "name": "Ashford", "name:fr": "Gué-aux-Frênes"},
    "C": {"place": "village", "name": "Cole"},
    "h": address("12", "Main Street", "Ashford", "1001"),
    "l": address("12a", "Back Lane", postcode="1001"),
    "w": address("9", "Main Street", "Ashford", "1001"),  # behind Back Lane
    "i": address("13", "Main Street", amenity="restaurant", name="Angel"),
    "j": address("12", "Main Street", postcode="2002"),
    "x": address("60", "Main Street"),
    "d": address("60", "Main Street"),
    "q": address("5", "Mühlenstraße"),
    "t": {"addr:housenumber": "7"},
    "k": {"railway": "station", "name": "Ashford"},
    "z": {"aeroway": "aerodrome", "name": "Weald International Airport", "iata": "WLD"},
    "p": {"aeroway": "terminal", "name": "Terminal 1"},
}
RELATIONS = [
    boundary("Ashford", "2145", "25"),
    boundary("Börne", "2365", "25"),
    ({"type": "associatedStreet", "name": "Back Lane"}, [("node", "t", "house")]),
]
DRAWING = Drawing(PICTURE, WAYS, NODES, RELATIONS, cell_m=28, corner=(51.1, 0.9))
# Cole lies well away from the others, so that its Back Lane is another street.
for _letter in "rCst":
    DRAWING.at[_letter] = DRAWING.at[_letter][0], DRAWING.at[_letter][1] + 0.03
