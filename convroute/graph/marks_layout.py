"""The sections for what lies along the roads, and for what changes with time. All are optional."""

SECTIONS = {
    "edge_unpaved": "B",
    "mark_dart": "I",
    "mark_kind": "B",
    "mark_along_cm": "I",
    "mark_schedule": "I",
    "ban_last_dart": "I",
    "ban_schedule": "I",
    "ban_first_dart": "I",
    "ban_dart": "I",
    "ban_first_node": "I",
    "ban_node": "I",
    "via_node": "I",
    "via_first_dart": "I",
    "via_dart": "I",
    "schedule_first_byte": "I",
    "schedule_text": "B",
}

# The kinds of mark.
TOLL_POINT = 0  # a booth or a gantry
FORD = 1
TIMED = 2  # its schedule says who may pass
SEASONAL = 3  # its schedule has only a text
WINTER_ROAD = 4  # likewise, and the season is why it is closed to through traffic
ONE_WAY_RESTRICTED = 5  # closed to through traffic in this direction alone
