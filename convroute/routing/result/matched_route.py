"""A matched part, as users of the Python API see it: a Route with some keys more."""

from typing import Any

from convroute.routing.result.match import MatchFigures, Part
from convroute.routing.result.records import Record, route_record
from convroute.routing.result.route import Route

PART_KEYS = (
    "first_fix",
    "last_fix",
    "matched_fixes",
    "split",
    "off_map_m",
    "confidence",
    "elapsed_s",
)


class MatchedRoute(MatchFigures, Route):
    """What `Router.match` returns for each part. Fixes are numbered from 0."""

    __slots__ = ("_part",)

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self._part = part

    @property
    def first_fix(self) -> int:
        return self._part.first_fix

    @property
    def last_fix(self) -> int:
        return self._part.last_fix

    @property
    def matched_fixes(self) -> int:
        """How many fixes it explains. The others between its first and its last are outliers."""
        return self._part.fix_count

    @property
    def split(self) -> str | None:
        """Why it does not go on from the part before: "pause", "jump", "off_road" or "no_route"."""
        return self._part.split

    @property
    def holes(self) -> list[dict[str, Any]]:
        """Each stretch that no allowed road explains: `from_fix`, `to_fix` and `distance_m`."""
        return _hole_records(self._part)

    @property
    def off_map_m(self) -> float:
        """Across the holes, in straight lines. `distance_m` and `duration_s` leave them out."""
        return self._part.off_map_m

    @property
    def confidence(self) -> float:
        """From 0 to 1: a score by which to find doubtful matches, not a probability."""
        return self._part.confidence

    @property
    def elapsed_s(self) -> float | None:
        """The time that it took, by the trace's clock. `duration_s` is by the graph's speeds."""
        return self._part.elapsed_s

    @property
    def osm_way_ids(self) -> list[int]:
        """In driving order."""
        return self._part.osm_way_ids

    @property
    def fixes(self) -> list[dict[str, Any]]:
        """Each fix that it explains: `fix`, `lat` and `lon` on the road, `snap_m` and `along_m`."""
        return fix_records(self._part)

    @property
    def best_convenient(self) -> Route | None:
        """The fastest convenient route between the same two spots, if there is one."""
        best = self._part.best_convenient()
        return Route(best) if best else None

    @property
    def legs(self) -> list[Route]:
        return [self]

    def as_dict(self, *, steps: bool = False, geometry: bool = True) -> dict[str, Any]:
        """The object that `match --format json` prints for a part."""
        return part_record(self._part, steps=steps, geometry=geometry)


def part_scalars(part: Part) -> Record:
    values = part.first_fix, part.last_fix, part.fix_count, part.split, part.off_map_m
    return dict(zip(PART_KEYS, (*values, part.confidence, part.elapsed_s), strict=True))


def part_record(part: Part, *, steps: bool = False, geometry: bool = True) -> Record:
    best = part.best_convenient()
    return {
        **part_scalars(part),
        **route_record(part, steps=steps, geometry=geometry),
        "holes": _hole_records(part),
        "osm_way_ids": part.osm_way_ids,
        "best_convenient": route_record(best, geometry=geometry) if best else None,
    }


def fix_records(part: Part) -> list[Record]:
    records = []
    for fix in part.fixes:
        spot = part.endpoint(fix)
        lat, lon = spot.position
        snap_m, along_m = round(spot.snap_m, 2), round(fix.along_m, 2)
        records.append(
            {"fix": fix.fix, "lat": lat, "lon": lon, "snap_m": snap_m, "along_m": along_m}
        )
    return records


def _hole_records(part: Part) -> list[Record]:
    return [
        {"from_fix": hole.from_fix, "to_fix": hole.to_fix, "distance_m": hole.distance_m}
        for hole in part.holes
    ]
