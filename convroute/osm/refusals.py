"""Why a map file is refused, for the causes that more than one format can have."""


class RefusedError(Exception):
    """A map cannot be used. The message is written to follow the name of the file."""


CUT_SHORT = "is cut short, as by a download that stopped early. Download it again."
HISTORY = (
    "is a history file, with old and deleted versions of objects. "
    "Make a snapshot with `osmium time-filter FILE -o map.osm.pbf`."
)
CHANGES = (
    "is a change file, not a map. "
    "Apply it to a map with `osmium apply-changes MAP FILE -o new.osm.pbf`."
)
WANTED = "Give an OpenStreetMap file in PBF, XML, OPL or o5m format."


def damaged(cause: str) -> RefusedError:
    return RefusedError(f"is not valid OSM data ({cause}). Correct it, or download it again.")
