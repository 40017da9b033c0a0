"""Numbers as people read them, and text that is safe to show."""

ATTRIBUTION = "© OpenStreetMap contributors, ODbL"
COSTLY_RATIO = 1.1  # of the SCP to the SP: above it, convenience is worth a warning

_CONTROLS = {code: "\ufffd" for code in (*range(32), *range(127, 160)) if chr(code) not in "\n\t"}


def duration(seconds: float) -> str:
    if round(seconds) < 60:
        return f"{seconds:.0f} s"
    if round(seconds / 6) < 600:
        return f"{seconds / 60:.1f} min"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min"


def distance(metres: float) -> str:
    return f"{metres:.0f} m" if round(metres) < 1000 else f"{metres / 1000:,.1f} km"


def ratio(value: float | None) -> str:
    return "-" if value is None else f"{value:.3f}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def harmless(text: str) -> str:
    """Without the control characters that a terminal would obey."""
    return text.translate(_CONTROLS)
