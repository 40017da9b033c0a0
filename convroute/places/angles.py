"""One angle or number as people write it, from `-8,61` to `8°36′36″W`."""

import re

_PLAIN_FORMS = str.maketrans(
    {
        **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # full-width ASCII
        **dict.fromkeys("−‐‑‒–—﹣", "-"),
        **dict.fromkeys("′’‘´`ʹʼ", "'"),
        **dict.fromkeys("″”“„ʺ", '"'),
        **dict.fromkeys("º˚", "°"),
        **dict.fromkeys("،、", ","),
        "٫": ".",
        # Invisible marks that come along when text is copied from a web page.
        **dict.fromkeys("\u200b\u200e\u200f\u202a\u202b\u202c\u2060\u2066\u2069\ufeff", ""),
    }
)

_DECIMAL = r"(?:\d+(?:[.,]\d+|\.)?|\.\d+)"
_NUMBER = re.compile(rf"[+-]?{_DECIMAL}(?:[eE][+-]?\d+)?|[+-]?(?:nan|inf|infinity)", re.IGNORECASE)
_MARKED = re.compile(rf"""([+-]?)({_DECIMAL}) ?°(?: ?({_DECIMAL}) ?'(?: ?({_DECIMAL}) ?"?)?)?""")
# Beside a hemisphere letter the marks may be left out, since the letter shows where an angle ends.
_LOOSE = re.compile(
    rf"""()({_DECIMAL})(?:(?: ?[°:] ?| )({_DECIMAL})(?:(?: ?[':] ?| )({_DECIMAL}))?)? ?[°'"]?"""
)

LATITUDE_LETTERS, LONGITUDE_LETTERS = "NS", "EW"


def plain_text(text: str) -> str:
    """Replace typographic signs by their keyboard forms, and each run of spaces by one."""
    return " ".join(text.translate(_PLAIN_FORMS).split())


def parse_number(text: str) -> float | None:
    """Read a number with a decimal point or comma."""
    # Case-blind matching also takes the Turkish İ for i, which float() does not.
    if _NUMBER.fullmatch(text) and "İ" not in text and "ı" not in text:
        return float(text.replace(",", "."))
    return None


def parse_marked(text: str) -> float | None:
    """Read a signed angle with a degree mark, such as `-8°36'36"`."""
    return _degrees(_MARKED.fullmatch(text.replace("''", '"')))


def parse_lettered(text: str, hemisphere: str) -> float | None:
    """Read an unsigned angle that stood beside the capital letter `hemisphere`."""
    degrees = _degrees(_LOOSE.fullmatch(text.replace("''", '"')))
    return -degrees if degrees and hemisphere in "SW" else degrees


def parse_angle(text: str, letters: str) -> float | None:
    """Read an angle in any spelling, allowing only the hemispheres in `letters`."""
    text = text.upper()
    for letter in letters:
        if text.endswith(letter):
            return parse_lettered(text[:-1].strip(), letter)
        if text.startswith(letter):
            return parse_lettered(text[1:].strip(), letter)
    number = parse_number(text)
    return parse_marked(text) if number is None else number


def _degrees(match: re.Match[str] | None) -> float | None:
    if match is None:
        return None
    sign, *written = match.groups()
    parts = [float(part.replace(",", ".")) for part in written if part]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    degrees = sum(part / per_degree for part, per_degree in zip(parts, (1, 60, 3600), strict=False))
    return -degrees if sign == "-" else degrees
