"""The kinds of OSM object, and relations as the build sees them."""

from typing import NamedTuple

NODE, WAY, RELATION = range(3)  # as PBF numbers them, and in the order of a sorted file
KIND_LETTERS = "nwr"


class Member(NamedTuple):
    kind: str  # one of KIND_LETTERS
    osm_id: int
    role: str


class Relation(NamedTuple):
    version: int
    tags: dict[str, str]
    members: list[Member]
