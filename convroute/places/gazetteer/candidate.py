"""What `find` answers with."""

from typing import Any, Self

from convroute.places.location import Location
from convroute.sphere import Position


class Candidate(Location):
    """One thing that a place may be. It can be given to `route` as a place.

    `kind` is "address", "crossing", "street", or a kind of area or landmark. `distance_m` is from
    the coordinates that were looked up, and None for a text. Each of `warnings` is a guess.
    """

    name: str
    kind: str
    distance_m: float | None

    @classmethod
    def at(
        cls,
        position: Position,
        name: str,
        kind: str,
        edge: int | None = None,
        warnings: tuple[str, ...] = (),
        distance_m: float | None = None,
    ) -> Self:
        lat, lon = (round(degrees, 7) for degrees in position)
        candidate = cls(lat, lon, name, edge=edge, warnings=warnings)
        candidate.kind, candidate.distance_m = kind, distance_m
        return candidate

    def _replace(self, **changes: Any) -> Self:
        """A tuple's own would lose the kind and the distance."""
        changed = super()._replace(**changes)
        vars(changed).update(vars(self))
        return changed

    def __repr__(self) -> str:
        return f"Candidate({self.name!r}, {self.kind}, at {self.lat},{self.lon})"

    def as_dict(self) -> dict[str, object]:
        """As `convroute find --format json` prints it."""
        record = {"name": self.name, "kind": self.kind, "lat": self.lat, "lon": self.lon}
        return record | {"distance_m": self.distance_m, "warnings": list(self.warnings)}
