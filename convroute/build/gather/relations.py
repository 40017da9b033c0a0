"""Gathering relations: turn restrictions, and the ferry routes that ways belong to."""

from collections import defaultdict

from convroute.osm.objects import Relation, parse_relation
from convroute.osm.wanted import CONDITIONAL_RESTRICTION_KEYS, FERRY_ROUTES
from convroute.profile.restrictions import RESTRICTION_KEYS


class RelationGatherer:
    def __init__(self) -> None:
        self._relations: dict[int, Relation] = {}
        self.ferries_of_way: dict[int, set[int]] = defaultdict(set)  # OSM ids

    def add(self, line: bytes) -> None:
        osm_id, relation = parse_relation(line)
        if osm_id in self._relations and self._relations[osm_id].version > relation.version:
            return
        self._relations[osm_id] = relation
        if relation.tags.get("route") in FERRY_ROUTES:
            for member in relation.members:
                if member.kind == "w" and not member.role.startswith(("platform", "stop")):
                    self.ferries_of_way[member.osm_id].add(osm_id)

    def ferry_tags(self, way_id: int) -> list[dict[str, str]]:
        """The tags of each ferry route that the way belongs to."""
        return [self._relations[osm_id].tags for osm_id in sorted(self.ferries_of_way[way_id])]

    def ferry_routes(self) -> dict[int, Relation]:
        return {i: r for i, r in self._relations.items() if r.tags.get("route") in FERRY_ROUTES}

    def restrictions(self, conditional: bool) -> dict[int, Relation]:
        """Those with a key that always holds, or else those that have only conditional keys."""
        return {
            osm_id: relation
            for osm_id, relation in self._relations.items()
            if relation.tags.keys().isdisjoint(RESTRICTION_KEYS) == conditional
            and not (conditional and relation.tags.keys().isdisjoint(CONDITIONAL_RESTRICTION_KEYS))
        }
