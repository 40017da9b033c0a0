"""The vocabulary shared by the importer, the graph file and the searches."""

LOW, HIGH = 0, 1
LEVEL_NAMES = ("low", "high")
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
LABEL_SHIFT = 5  # a way's label is stored above the bits of its class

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
NOWHERE = 2**31 - 1  # the coordinate of a node without a location

# The rank of a node that leads to, or comes from, no network worth moving a point to.
NO_NETWORK = 255

# The cost of what cannot be reached. Twice this still fits in 64 bits.
NEVER = 1 << 61

# No node, no arc: the greatest unsigned 32-bit number.
NONE = 0xFFFFFFFF

# A slot is (neighbour, time_ms, code). From its lowest bit up, the code tells whether an arc
# leaves by the slot and whether one arrives, then holds two bits of level, then the dart that
# leads to the neighbour. Arc 2s leaves by slot s, and arc 2s + 1 is its reverse.
LEAVES, ARRIVES = 1, 2
LEVEL_SHIFT, DART_SHIFT = 2, 4

# In the index, a link's via is the rank that it skips, or this plus the arc that it is.
REAL_ARC = 1 << 31

# How many boxes, or edges, a box of the spatial index holds.
BOX_FANOUT = 24

DEFAULT_MAX_SNAP_M = 1000

ALGORITHMS = ("convpath", "nearest", "all", "exact", "fastest")
CONVPATH, NEAREST, ALL, EXACT, FASTEST = range(len(ALGORITHMS))

# How planning a trip ended.
ROUTED, ORIGIN_OFF_MAP, DESTINATION_OFF_MAP, NOT_CONNECTED, ALL_AVOIDED = range(5)

# Kinds of settlement, the largest first. A graph file stores positions in this tuple.
PLACE_KINDS = ("city", "town", "village", "borough", "suburb", "quarter", "hamlet", "neighbourhood")
OTHER_NAME = 128  # added to the kind of a place's row that holds one of its other names
