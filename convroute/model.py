"""The vocabulary shared by the importer, the graph file and the searches."""

LOW, HIGH = 0, 1
LEVEL_NAMES = ("low", "high")

# A graph file stores positions in this tuple, so new classes go at its end.
ROAD_CLASSES = (
    "motorway",
    "motorway_link",
    "trunk",
    "trunk_link",
    "primary",
    "primary_link",
    "secondary",
    "secondary_link",
    "tertiary",
    "tertiary_link",
    "unclassified",
    "residential",
    "living_street",
    "service",
    "road",
    "track",
    "ferry",
)

# Who may drive a road in one direction, or pass a barrier. A greater value is more permissive.
CLOSED, ENDS_ONLY, OPEN = 0, 1, 2

# The bits of an edge's flags.
TOLL = 1
FERRY = 2
TUNNEL = 4
ROUNDABOUT = 8
CONNECTOR = 16  # low road that `build --connect` also made high
NO_THROUGH = 32
IS_HIGH = 64

# Coordinates are stored as OSM stores them.
UNITS_PER_DEGREE = 10_000_000

# The rank of a node that leads to, or comes from, no network worth moving a point to.
NO_NETWORK = 255
