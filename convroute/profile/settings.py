"""The choices that shape a graph."""

from collections.abc import Iterable
from dataclasses import dataclass

from convroute.errors import UsageError
from convroute.limits import MAX_SPEED_KMH, MIN_SPEED_KMH
from convroute.model import ROAD_CLASSES

_CHOICES = tuple(name for name in ROAD_CLASSES if name != "ferry")


@dataclass(frozen=True)
class Settings:
    high: tuple[str, ...]
    high_speed_kmh: float
    low_speed_kmh: float
    speeds: str
    connect: bool

    def __post_init__(self) -> None:
        for level, kmh in (("high", self.high_speed_kmh), ("low", self.low_speed_kmh)):
            if not MIN_SPEED_KMH <= kmh <= MAX_SPEED_KMH:
                raise UsageError(
                    f"The {level} speed cannot be {kmh:g}. "
                    f"Give km/h from {MIN_SPEED_KMH} to {MAX_SPEED_KMH}."
                )
        if self.speeds not in ("level", "osm"):
            raise UsageError(f"Unknown speeds {self.speeds!r}. Give 'level' or 'osm'.")


def high_classes(names: str | Iterable[str]) -> tuple[str, ...]:
    """The classes named, each with its link roads, in a fixed order."""
    listed = names.split(",") if isinstance(names, str) else names
    wanted = {name.strip().lower() for name in listed} - {""}
    unknown = sorted(wanted - set(_CHOICES))
    if unknown or not wanted:
        cause = f"{unknown[0]!r} is no class of road" if unknown else "No high class is named"
        plain = ", ".join(name for name in _CHOICES if not name.endswith("_link"))
        raise UsageError(f"{cause}. Choose from {plain}.")
    return tuple(name for name in _CHOICES if {name, name.removesuffix("_link")} & wanted)
