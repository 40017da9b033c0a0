"""Gathering relations: turn restrictions, and the ferry routes that ways belong to."""

from collections import defaultdict

import numpy as np

from convroute.osm.objects import Relation
from convroute.osm.selection import Batch, View
from convroute.profile.ferries import FERRY_ROUTES
from convroute.profile.restrictions import RESTRICTION_KEYS

_CONDITIONAL_KEYS = tuple(f"{key}:conditional" for key in RESTRICTION_KEYS)

Tags = dict[str, str]


class Relations(dict[int, Relation]):
    """By id, the newest version of each relation whose tags mean something to a view."""

    def __init__(self, view: View[Tags]) -> None:
        self.view = view

    def add(self, batch: Batch) -> None:
        meaning = batch.meaning(self.view)
        for row in np.flatnonzero(meaning >= 0).tolist():
            osm_id, version = int(batch.rows["osm_id"][row]), int(batch.rows["version"][row])
            if osm_id not in self or self[osm_id].version <= version:
                self[osm_id] = Relation(
                    version, self.view.meanings[meaning[row]], batch.members(row)
                )


def restriction_relations() -> Relations:
    return Relations(View({*RESTRICTION_KEYS, *_CONDITIONAL_KEYS}, lambda key: True, dict))


def ferry_relations() -> Relations:
    def ferry(tags: Tags) -> Tags | None:
        return tags if tags.get("route") in FERRY_ROUTES else None

    return Relations(View({"route"}, lambda key: True, ferry))


def ferries_by_way(ferries: Relations) -> dict[int, list[Tags]]:
    """For each way that is sailed, the tags of its ferry routes."""
    routes = defaultdict(list)
    for _, ferry in sorted(ferries.items()):
        ways = (m for m in ferry.members if m.kind == "w")
        for osm_id in {way.osm_id for way in ways if not way.role.startswith(("platform", "stop"))}:
            routes[osm_id].append(ferry.tags)
    return dict(routes)
