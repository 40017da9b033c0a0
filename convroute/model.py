"""The vocabulary shared by the importer, the graph file and the searches."""

# The level of an arc. A side street is a low road; only a search with three levels tells the two
# apart, and LOW then means a main road. A dormant arc is closed unless a departure time opens it.
LOW, HIGH, SIDE, DORMANT = 0, 1, 2, 3
LEVEL_NAMES = ("low", "high")
NO_PHASE = -1  # what follows an arc that a search may not take
AT_JUNCTION = -1  # the level of a search's seed that has driven nothing yet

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
road_class_number = ROAD_CLASSES.index
DEFAULT_SIDE_CLASSES = ("residential", "living_street", "service", "track")
SIGNAGE_SHIFT = 5  # the number of a way's signage is stored above the bits of its class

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

# What a query's closures say of one dart. One that is closed in part, at a toll booth or the rim of
# an avoided area, cannot be driven from end to end, but a trip may start or end on the rest of it.
DART_OPEN, DART_CLOSED, DART_CLOSED_IN_PART, DART_CLOSED_AFTER_TURN = range(4)

# Coordinates are stored as OSM stores them.
UNITS_PER_DEGREE = 10_000_000
NOWHERE = 2**31 - 1  # the coordinate of a node without a location

# The rank of a node that leads to, or comes from, no component worth moving an endpoint to.
NO_COMPONENT = 255

# The cost of what cannot be reached. Twice this still fits in 64 bits.
NEVER = 1 << 61

# No node, no arc: the greatest unsigned 32-bit number.
NONE = 0xFFFFFFFF

# How many boxes, or edges, a box of the spatial index holds.
BOX_FANOUT = 24

DEFAULT_MAX_SNAP_M = 1000
AVOIDABLE = ("toll", "ferry", "motorway", "tunnel", "unpaved", "ford")

ALGORITHMS = ("convpath", "nearest", "all", "exact", "fastest")
CONVPATH, NEAREST, ALL, EXACT, FASTEST = range(len(ALGORITHMS))

# How planning a trip ended.
ROUTED, ORIGIN_OFF_MAP, DESTINATION_OFF_MAP, NOT_CONNECTED, ALL_AVOIDED = range(5)

# Kinds of settlement, the largest first. A graph file stores positions in this tuple.
PLACE_KINDS = ("city", "town", "village", "borough", "suburb", "quarter", "hamlet", "neighbourhood")
OTHER_NAME = 128  # added to the kind of a place's row that holds one of its other names
