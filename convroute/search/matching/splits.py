"""Why a part of a trace does not go on from the part before it."""

SPLITS = (None, "pause", "jump", "off_road", "no_route")
PAUSE, JUMP, OFF_ROAD, NO_ROUTE = range(1, len(SPLITS))
