"""The choices that shape a graph: a profile, and the options of `build`."""

import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from convroute.errors import InputError, UsageError
from convroute.limits import MAX_SPEED_KMH, MIN_SPEED_KMH
from convroute.model import DEFAULT_SIDE_CLASSES, ROAD_CLASSES
from convroute.profile.profiles import Profile, load_profile

Classes = str | Iterable[str]

_CHOICES = tuple(name for name in ROAD_CLASSES if name != "ferry")
_KEYS_BY = {
    "level": ("speeds.high_kmh", "speeds.low_kmh"),
    "class": ("speeds.limit_share", "class_kmh.", "surface_kmh.", "smoothness_kmh."),
}


@dataclass(frozen=True)
class Settings:
    profile: Profile
    high: tuple[str, ...]  # road classes
    side: tuple[str, ...]  # road classes, none of them high
    connect: bool

    def record(self) -> dict[str, Any]:
        """What a graph file keeps of them."""
        speeds = self.profile.speeds
        return {
            "high": self.high,
            "high_speed_kmh": float(speeds.high_kmh),
            "low_speed_kmh": float(speeds.low_kmh),
            "speeds": "level" if speeds.by == "level" else "osm",
            "connect": self.connect,
            "side": self.side,
            "profile": self.profile.name,
            "vehicle": asdict(self.profile.vehicle) | {"top_speed_kmh": speeds.top_kmh},
            "delays": any(self.profile.delays),
        }


def build_settings(
    profile: str | os.PathLike[str],
    *,
    high: Classes,
    side: Classes | None,
    high_speed: float | None,
    low_speed: float | None,
    speeds: str | None,
    connect: bool,
) -> Settings:
    """The arguments are those of `build_graph`. A speed that is given outranks the profile's."""
    high_classes = _classes(high, "high")
    side_classes = DEFAULT_SIDE_CLASSES if side is None else _classes(side, "side")
    if side is not None and (both := [name for name in side_classes if name in high_classes]):
        raise UsageError(f"{both[0]!r} cannot be both high and side. Take it out of one.")
    loaded = load_profile(profile)
    if speeds not in (None, "level", "osm"):
        raise UsageError(f"Unknown speeds {speeds!r}. Give 'level' or 'osm'.")
    if speeds is None:
        _refuse_idle_keys(loaded)
    changes: dict[str, Any] = {"by": "level" if speeds == "level" else "class"} if speeds else {}
    for level, kmh in (("high", high_speed), ("low", low_speed)):
        if kmh is None:
            continue
        if not speeds and loaded.speeds.by != "level":
            raise UsageError(
                f"Profile {loaded.name} sets speeds by class, which leaves no use for a {level} "
                "speed. Edit the profile, or add --speeds level."
            )
        changes[f"{level}_kmh"] = _speed_kmh(level, float(kmh))
    loaded = replace(loaded, speeds=loaded.speeds._replace(**changes))
    side_classes = tuple(name for name in side_classes if name not in high_classes)
    return Settings(loaded, high_classes, side_classes, connect)


def _refuse_idle_keys(profile: Profile) -> None:
    """A speed that its writer took the trouble to change must not be passed over in silence."""
    other = "class" if profile.speeds.by == "level" else "level"
    for key in profile.changed:
        if key.startswith(_KEYS_BY[other]) and key != "class_kmh.ferry":
            raise InputError(
                f"{profile.name}: {key} has no effect while speeds are by {profile.speeds.by}. "
                f'Set by = "{other}" under [speeds], or take the key out.'
            )


def _speed_kmh(level: str, kmh: float) -> float:
    if not MIN_SPEED_KMH <= kmh <= MAX_SPEED_KMH:
        raise UsageError(
            f"The {level} speed cannot be {kmh:g}. "
            f"Give km/h from {MIN_SPEED_KMH} to {MAX_SPEED_KMH}."
        )
    return kmh


def _classes(names: Classes, kind: str) -> tuple[str, ...]:
    """The classes named, each with its link roads, in a fixed order."""
    listed = names.split(",") if isinstance(names, str) else names
    wanted = {name.strip().lower() for name in listed} - {""}
    unknown = sorted(wanted - set(_CHOICES))
    if unknown or not wanted:
        cause = f"{unknown[0]!r} is no class of road" if unknown else f"No {kind} class is named"
        plain = ", ".join(name for name in _CHOICES if not name.endswith("_link"))
        raise UsageError(f"{cause}. Choose from {plain}.")
    return tuple(name for name in _CHOICES if {name, name.removesuffix("_link")} & wanted)
