"""The sections for what a driver sees beside the roads that may be driven. All are optional."""

SECTIONS = {
    "closed_junction": "I",
    "closed_bearing": "B",
    "closed_class": "B",
    "closed_ring_edge": "I",
    "mini_junction": "I",
    "sign_dart": "I",
    "sign_kind": "B",
    "sign_number": "I",
    "sign_first_byte": "I",
    "sign_text": "B",
}

DEGREES_PER_BEARING = 2  # the unit of `closed_bearing`

# The kinds of sign.
LANE_ARROWS = 0  # at the dart's end, as in `turn:lanes`
EXIT_TO = 1  # at its start: where the exit leads
EXIT_NUMBER = 2  # at its start, where each branch of a fork has a number of its own
