"""The words of the directions."""

from convroute.routing.junctions import STRAIGHT_DEGREES, Junction

_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


def departure(degrees: float, title: str) -> str:
    heading = f"Head {_COMPASS[round(degrees / 45) % 8]}"
    return f"{heading} on {title}" if title else heading


def ferry(name: str) -> str:
    return f"Take the ferry ({name})" if name else "Take the ferry"


def move(junction: Junction) -> str:
    degrees = abs(junction.taken.degrees)
    if junction.turns_back:
        return "Make a U-turn"
    if junction.rival:
        return f"Keep {junction.side}"
    if degrees < 15 or (degrees <= STRAIGHT_DEGREES and junction.is_obvious):
        return "Go straight on"
    if degrees < 45:
        return f"Bear {junction.side}"
    return f"Turn {'sharp ' if degrees > 135 else ''}{junction.side}"


def onto(action: str, title: str, sign: str = "", stays: bool = False) -> str:
    if title:
        action += f" to stay on {title}" if stays else f" onto {title}"
    return _towards(action, sign)


def entry(junction: Junction, title: str, sign: str) -> str:
    """Onto the high roads."""
    action = "Leave the roundabout" if junction.leaves_roundabout else move(junction)
    means = " by the ramp" if junction.taken.road.is_link else ""
    if means and not title:
        return _towards(f"{action} onto the ramp", sign)
    return _towards(f"{action} and join {title or 'the main road'}{means}", sign)


def slip_off(junction: Junction, number: str, title: str, sign: str, left_behind: str) -> str:
    """Off a carriageway: for another high road, or off the one `left_behind` for good."""
    exit_name = f"exit {number}" if number else "the exit"
    action = f"Leave {left_behind} at {exit_name}" if left_behind else f"Take {exit_name}"
    if junction.others:
        action += f" on the {junction.side}"
    return _towards(f"{action} for {title}" if title else action, sign)


def ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if number // 10 % 10 == 1 else number % 10, "th")
    return f"{number}{ending}"


def _towards(action: str, sign: str) -> str:
    return f"{action} towards {sign}" if sign else action
