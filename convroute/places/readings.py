"""A place that is more than a plain point, node or name: it rests on a guess, or needs the map."""

Pair = tuple[float, float]

# A code for a larger square than this names a district, and not a spot.
_MAX_SPOT_M = 150


class Reading:
    """What a link or a code says of a place."""

    __slots__ = ("short_code", "target", "view", "warnings")

    def __init__(
        self,
        target: Pair | int | str | None,
        *,
        view: Pair | None = None,
        short_code: str | None = None,
        warnings: tuple[str, ...] = (),
    ) -> None:
        self.target = target  # (lat, lon), an OSM node id or a name
        self.view = view  # the centre of a link's map, which stands in for a missing target
        self.short_code = short_code  # a short plus code: the place is the one nearest the target
        self.warnings = warnings


def middle_of_square(middle: Pair, side_m: float, code: str) -> Reading:
    """Return the middle of the square that `code` stands for, with a warning if it is large."""
    if side_m <= _MAX_SPOT_M:
        return Reading(middle)
    warning = (
        f"{code} is a square of about {float(f'{side_m:.2g}'):,.0f} m, so its middle is used. "
        "Give more digits for an exact spot."
    )
    return Reading(middle, warnings=(warning,))
