"""The words of the directions."""

from convroute.graph.roads import road_key
from convroute.guidance.junctions import Junction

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
    if degrees < 20:
        return "Go straight"
    if degrees < 45:
        return f"Bear {junction.side}"
    return f"Turn {'sharp ' if degrees > 135 else ''}{junction.side}"


def onto(action: str, title: str, sign: str = "", stays: bool = False) -> str:
    if title:
        action += f" to stay on {title}" if stays else f" onto {title}"
    return _towards(action, sign, title)


def entry(action: str, title: str, sign: str, by_ramp: bool) -> str:
    """Onto the high roads."""
    if by_ramp and not title:
        return _towards(f"{action} onto the ramp", sign, title)
    means = " by the ramp" if by_ramp else ""
    return _towards(f"{action} and join {title or 'the main road'}{means}", sign, title)


def leaving(junction: Junction, title: str) -> str:
    """Off the high roads where there is no ramp."""
    action = move(junction)
    return f"Leave {title or 'the main road'}: {action[0].lower()}{action[1:]}"


def slip_off(junction: Junction, number: str, title: str, sign: str, left_behind: str) -> str:
    """Off a carriageway: for another high road, or off the one `left_behind` for good."""
    action = f"Take exit {number}" if number else "Take the exit"
    if left_behind:
        action = f"Leave {left_behind} " + (f"at exit {number}" if number else "by the ramp")
    if junction.others:
        action += f" on the {junction.side}"
    return _towards(f"{action} for {title}" if title else action, sign, title)


def ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if number // 10 % 10 == 1 else number % 10, "th")
    return f"{number}{ending}"


def _towards(action: str, sign: str, title: str) -> str:
    """A sign often repeats the number of the road that has just been named."""
    named = road_key(title.partition(" (")[0])
    places = [place for place in sign.split(", ") if place and road_key(place) != named]
    return f"{action} towards {', '.join(places)}" if places else action
