"""What the signs say: names, numbers and destinations of roads."""

from convroute.names import Label
from convroute.profile.text import clean, listed

SIGN_KEYS = frozenset(
    {"name", "ref", "junction:ref"}
    | {f"destination{part}{way}" for part in ("", ":ref") for way in ("", ":forward", ":backward")}
)


def way_label(tags: dict[str, str]) -> Label:
    return Label(
        clean(tags.get("name", "")),
        " / ".join(listed(tags.get("ref", ""))),
        _destination(tags, ":forward") or _destination(tags, ""),
        _destination(tags, ":backward"),
        clean(tags.get("junction:ref", "")),
    )


def _destination(tags: dict[str, str], way: str) -> str:
    keys = (f"destination:ref{way}", f"destination{way}")
    return ", ".join(part for key in keys if key in tags for part in listed(tags[key]))
