"""The bytes of a graph file, as docs/format.md describes them."""

import struct

from convroute.graph import gazetteer_layout, marks_layout, sights_layout
from convroute.model import DEFAULT_SIDE_CLASSES

MAGIC = b"CONVROUT"
VERSION = 2  # the one that is written; every earlier one is read
SUFFIX = ".convroute"
ALIGNMENT = 8

# The magic, the version, the checksum of the rest of the header and the table, the file's size
# and the number of sections.
HEADER = struct.Struct("<8sIIQQ")
CHECKSUM_END = 16
# A section's name, the `struct` code of its items, its checksum, its offset and its size.
ENTRY = struct.Struct("<24s4sIQQ")

FACTS = "facts"
SECTIONS = {
    FACTS: "B",
    "first_slot": "I",
    "slot": "I",
    "stray_node": "I",
    "stray_networks": "B",
    "copy_junction": "I",
    "junction_position": "i",
    "osm_node_low": "I",
    "osm_node_high": "i",
    "osm_node_run": "I",
    "osm_node_junction": "I",
    "dart_tail": "I",
    "edge_length_cm": "I",
    "edge_flags": "B",
    "edge_way": "I",
    "edge_first_byte": "I",
    "edge_shape": "B",
    "box": "i",
    "osm_way_low": "I",
    "osm_way_high": "i",
    "osm_way_run": "I",
    "way_label": "I",
    "label_first_byte": "I",
    "label_text": "B",
    "exit_junction": "I",
    "exit_label": "I",
    "place_label": "I",
    "place_kind": "B",
    "place_position": "i",
}
# A hierarchy has `rank_arcs` and `block_first`, or `first_link`. Only version 1 has `scp_rank`.
_HIERARCHY = {"rank": "I", "rank_arcs": "B", "block_first": "I", "first_link": "I", "link": "I"}
INDEX_SECTIONS = {"layer_stop": "I", "scp_core_rank": "I"} | {
    f"{graph}_{part}": code for graph in ("sp", "scp") for part, code in _HIERARCHY.items()
}
KNOWN_SECTIONS = (
    SECTIONS
    | marks_layout.SECTIONS
    | sights_layout.SECTIONS
    | gazetteer_layout.SECTIONS
    | INDEX_SECTIONS
)

# What holds for a graph from before these settings were kept.
VERSION_1_SETTINGS = {"profile": "paper", "side": DEFAULT_SIDE_CLASSES, "delays": False}
