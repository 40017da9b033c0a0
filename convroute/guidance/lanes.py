"""Which lanes to be in, from the arrows painted on them."""

from convroute.guidance.model import Lane
from convroute.guidance.vocabulary import FORK, MODIFIERS

_ARROWS = {name.replace(" ", "_"): name for name in MODIFIERS}
_ARROWS |= {"through": "straight", "reverse": "uturn"}


def lanes_for(
    arrows: str, modifier: str, move: int, other_modifiers: int, driving_side: str
) -> list[Lane]:
    """`arrows` is a `turn:lanes` value. There are no lanes if none plainly leads our way.

    Mappers and angles often differ by a grade, so a near arrow will do, but not one that belongs
    to another way out.
    """
    lanes = [
        list(dict.fromkeys(_ARROWS.get(arrow, "none") for arrow in lane.split(";")))
        for lane in arrows.split("|")
    ]
    for wanted in _arrows_for(modifier, move, driving_side):
        is_anothers = wanted != modifier and other_modifiers >> MODIFIERS.index(wanted) & 1
        if is_anothers and modifier != "uturn":  # a U-turn shares the lane of the turn across
            continue
        valid = [wanted in lane or (wanted == "straight" and "none" in lane) for lane in lanes]
        if any(valid):
            if wanted != modifier == "uturn":
                nearest = 0 if wanted == "left" else len(lanes) - 1
                valid = [is_valid and i == nearest for i, is_valid in enumerate(valid)]
            pairs = zip(lanes, valid, strict=True)
            return [Lane(indications=lane, valid=ok) for lane, ok in pairs] if any(valid) else []
    return []


def _arrows_for(modifier: str, move: int, driving_side: str) -> tuple[str, ...]:
    """The arrows that may stand for a manoeuvre, the likeliest first."""
    if modifier == "uturn":
        return modifier, "left" if driving_side == "right" else "right"
    grade, _, side = modifier.rpartition(" ")
    if grade:
        return (modifier, side, "straight") if move == FORK else (modifier, side)
    return (side,) if side == "straight" else (side, f"slight {side}", f"sharp {side}")
