"""The gazetteer's sections of a graph file, which docs/format.md describes."""

SECTIONS = {
    "key_hash": "I",
    "key_name": "I",
    "word_first_byte": "I",
    "word_text": "B",
    "word_first_name": "I",
    "word_name": "I",
    "name_first_byte": "I",
    "name_text": "B",
    "name_first_feature": "I",
    "name_feature": "I",
    "feature_kind": "B",
    "feature_name": "I",
    "feature_first_part": "I",
    "area_extent": "B",
    "street_first_run": "I",
    "run_edge": "I",
    "run_mask": "H",
    "part_locality": "I",
    "part_anchor": "I",
    "spot_position": "i",
    "spot_edge": "I",
    "locality_first_member": "I",
    "member_area": "I",
    "member_is_stated": "B",
    "number_is_first": "B",
    # The rest are absent after `build --no-addresses`.
    "address_street": "I",
    "address_number": "I",
    "address_locality": "I",
    "address_by_row": "I",
    "number_first_byte": "I",
    "number_text": "B",
}

# A graph file stores positions in this tuple, so new kinds go at its end.
FEATURE_KINDS = (
    *("city", "town", "village", "borough", "suburb", "quarter", "hamlet", "neighbourhood"),
    *("municipality", "district", "county", "state", "country", "postal town", "postcode"),
    *("street", "airport", "station", "air terminal", "ferry terminal", "hospital", "pharmacy"),
    *("hotel", "restaurant", "shop", "fuel", "parking", "sight", "leisure", "amenity"),
    *("school", "worship", "business", "building", "locality"),
)
AREA_KINDS = frozenset(FEATURE_KINDS[: FEATURE_KINDS.index("street")])
LANDMARK_KINDS = frozenset(FEATURE_KINDS) - AREA_KINDS - {"street"}
TOWNS = frozenset({"city", "town", "village", "municipality", "postal town"})
REGIONS = frozenset({"county", "state", "country"})

# How far from its centre a settlement without a boundary may reach.
REACH_M = {"city": 15e3, "town": 7e3, "village": 4e3, "borough": 5e3, "suburb": 3e3}
REACH_M |= dict.fromkeys(("quarter", "hamlet", "neighbourhood"), 2e3)

# What the map knows of an area's extent.
CENTRE_ONLY = 0
OUTLINED = 1  # its whole boundary
AS_REGION = 2  # it lies in a county or state of its own name, which has a whole boundary
CLIPPED = 3  # a part of its boundary, which tells nothing
BOXED = 4  # a rough box, for a country or a state that is not in the map

RUN_EDGES = 16  # the bits of a run's mask
ROW_UNITS = 10_000  # the height of a row of `address_by_row`, in stored units of latitude
