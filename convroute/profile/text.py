"""Tag values that are shown to people."""

import re

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def clean(value: str) -> str:
    """The value without characters that a terminal or an XML file cannot take."""
    return (value if value.isprintable() else _CONTROLS.sub(" ", value)).strip()


def listed(value: str) -> list[str]:
    """The parts of a value that semicolons divide."""
    return [part for part in map(clean, value.split(";")) if part] if value else []
