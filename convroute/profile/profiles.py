"""Profiles: the vehicle, its speeds and its delays, read from TOML."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from convroute.errors import InputError, UsageError
from convroute.limits import MAX_SPEED_KMH, MIN_SPEED_KMH
from convroute.profile.delays import Delays
from convroute.profile.speeds import Speeds
from convroute.profile.vehicle import Vehicle

BUILT_IN = ("paper", "drive")

_MAX_BYTES = 1_000_000
_OPEN_TABLES = ("surface_kmh", "smoothness_kmh")  # any value of the tag may be a key
_WORDS = {"base": BUILT_IN, "drives_on": ("auto", "left", "right"), "by": ("level", "class")}
# The numbers that a key may hold, by how its name or its table's ends.
_RANGES = {
    "_kmh": (MIN_SPEED_KMH, MAX_SPEED_KMH, "km/h"),
    "_share": (0.1, 2, "a share"),
    "_m": (0.1, 100, "metres"),
    "_t": (0.01, 1000, "tonnes"),
    "_s": (0, 86_400, "seconds"),
}


@dataclass(frozen=True)
class Profile:
    name: str  # "paper", "drive", or the name of its file
    drives_on: str  # "auto", "left" or "right"
    vehicle: Vehicle
    speeds: Speeds
    delays: Delays
    changed: tuple[str, ...] = ()  # each `table.key` that its file sets otherwise than its base


class _MistakeError(Exception):
    """A key or a value that a profile may not have."""


def built_in_text(name: str) -> str:
    return files("convroute.profile").joinpath(f"{name}.toml").read_text(encoding="utf-8")


def load_profile(source: str | os.PathLike[str]) -> Profile:
    """A built-in profile by its name, or a TOML file's."""
    if isinstance(source, str) and source.lower() in BUILT_IN:
        return _profile(source.lower(), _built_in(source.lower()))
    if not isinstance(source, str | os.PathLike):
        raise UsageError(f"{source!r:.60} is no profile. Give paper, drive or a TOML file's path.")
    path = Path(source)
    given = _read(path)
    try:
        _check(given, _built_in("drive"), "")
    except _MistakeError as mistake:
        raise InputError(f"{path}: {mistake}") from None
    base = _built_in(given.get("base", "drive"))
    merged = {
        key: value | given.get(key, {}) if isinstance(value, dict) else given.get(key, value)
        for key, value in base.items()
    }
    changed = (
        f"{table}.{key}"
        for table, keys in given.items()
        if isinstance(keys, dict)
        for key, value in keys.items()
        if value != base[table].get(key)
    )
    return replace(_profile(path.name, merged), changed=tuple(changed))


@cache
def _built_in(name: str) -> dict[str, Any]:
    return tomllib.loads(built_in_text(name))


def _read(path: Path) -> dict[str, Any]:
    if not path.exists():
        remedy = "Give paper, drive or a TOML file."
        if Path(f"{path}.toml").is_file():
            remedy = f"Did you mean {path}.toml?"
        raise UsageError(f"There is no profile {str(path)!r}. {remedy}")
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise InputError(f"{path} is too large for a profile. Give a TOML file.")
        is_utf16 = data.startswith((b"\xff\xfe", b"\xfe\xff"))  # as PowerShell's > writes
        # Only comments can hold anything but ASCII, so their code page does not matter.
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
        return tomllib.loads("\n".join(text.splitlines()))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. `convroute profile drive` prints an example."
        ) from None


def _check(given: Mapping[str, Any], known: Mapping[str, Any], table: str) -> None:
    for key, value in given.items():
        name = f"{table}.{key}" if table else key
        if key not in known and table not in _OPEN_TABLES:
            raise _MistakeError(f"unknown key {name}. {_suggestion(key, table)}")
        if isinstance(known.get(key), dict):
            if not isinstance(value, dict):
                raise _MistakeError(f"{name} is a table. Write [{name}], with its keys below.")
            _check(value, known[key], key)
        elif isinstance(known.get(key), str):
            if value not in _WORDS[key]:
                choices = " or ".join(f'"{word}"' for word in _WORDS[key])
                raise _MistakeError(f"{name} cannot be {value!r:.40}. Give {choices}.")
        else:
            suffix = (table if table.endswith("_kmh") else key).rpartition("_")[2]
            least, most, unit = _RANGES[f"_{suffix}"]
            if type(value) not in (int, float) or not least <= value <= most:
                raise _MistakeError(
                    f"{name} cannot be {value!r:.40}. Give {unit} from {least:g} to {most:,g}."
                )


def _suggestion(key: str, table: str) -> str:
    """The key may be misspelt, lack its unit, or stand in the wrong table."""
    tables = {"": _built_in("drive")}
    tables |= {name: keys for name, keys in tables[""].items() if isinstance(keys, dict)}
    homes = {known: name for name, keys in tables.items() for known in keys}
    homes |= dict.fromkeys(tables[table], table)
    if close := get_close_matches(key.lower(), homes, 1, 0.7):
        home = homes[close[0]]
        where = "" if home == table else f", under [{home}]" if home else ", at the top"
        return f"Did you mean {close[0]}{where}?"
    return "`convroute profile drive` prints every key."


def _profile(name: str, values: Mapping[str, Any]) -> Profile:
    size = dict(values["vehicle"])
    speeds = Speeds(
        **values["speeds"],
        top_kmh=size.pop("top_speed_kmh"),
        **{table: values[table] for table in ("class_kmh", *_OPEN_TABLES)},
    )
    return Profile(name, values["drives_on"], Vehicle(**size), speeds, Delays(**values["delays"]))


PAPER = load_profile("paper")
