"""The English of the directions, made from a step's data and from nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from convroute.graph.roads import road_key
from convroute.guidance.vocabulary import EXIT_RAMP, FORK, MINI_ROUNDABOUT, OFF_RING, THROUGH_RING
from convroute.model import HIGH

if TYPE_CHECKING:
    from convroute.guidance.model import Lane, Step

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


def instruction(step: Step) -> str:
    if step.type == "arrive":
        number = step.stop_number
        return f"Arrive at stop {number}" if number else "Arrive at the destination"
    if step.is_ferry:
        return _ferry(step)
    if step.type == "depart":
        heading = f"Head {_COMPASS[round(step.bearing_after / 45) % 8]}"
        return _towards(f"{heading} on {step.road}" if step.road else heading, step)
    words = _towards(_manoeuvre(step), step)
    return words + _lanes(step.lanes) if step.lanes else words


def ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if number // 10 % 10 == 1 else number % 10, "th")
    return f"{number}{ending}"


def _manoeuvre(step: Step) -> str:
    if step.move in (MINI_ROUNDABOUT, THROUGH_RING, OFF_RING):
        return _onto(_roundabout(step), step)
    if step.type == "off ramp":
        return _exit(step)
    action = _move(step) + (f" at exit {step.exits}" if step.exits else "")
    if step.leaves_ferry:
        return _onto(
            "Leave the ferry" + ("" if step.is_obvious else f" and {_lower(action)}"), step
        )
    if step.type == "merge":
        return _onto("Merge", step)
    if step.joins or step.type == "on ramp":
        return _join(action, step)
    return _onto(f"Leave {step.leaves}: {_lower(action)}" if step.leaves else action, step)


def _move(step: Step) -> str:
    """What to do at the junction. No two of its ways out get the same."""
    grade, _, side = (step.modifier or "straight").rpartition(" ")
    nth = ordinal(step.nth) if step.nth else ""
    if side == "uturn":
        return f"Make a U-turn at the {nth} place to turn" if nth else "Make a U-turn"
    if step.move == FORK:
        if nth:
            return f"Take the {ordinal(step.nth + 1)} of {step.among + 2} branches from the left"
        return "Keep to the middle" if side == "straight" else f"Keep {side}"
    if step.is_obvious and (side == "straight" or grade == "slight"):
        return "Continue"
    if side == "straight":
        return "Go straight"
    if nth:
        return f"Take the {nth} {step.modifier}"
    return f"Bear {side}" if grade == "slight" else f"Turn {step.modifier}"


def _roundabout(step: Step) -> str:
    ring = "the mini-roundabout" if step.move == MINI_ROUNDABOUT else "the roundabout"
    ring += f" ({step.rotary_name})" if step.rotary_name else ""
    if step.exit is None:
        return f"Enter {ring}"
    if step.move == OFF_RING:
        return f"Leave {ring} by the {ordinal(step.exit)} exit"
    return f"At {ring}, take the {ordinal(step.exit)} exit"


def _exit(step: Step) -> str:
    """Off a carriageway: for another high road, or off the high roads for good."""
    action = f"Take exit {step.exits}" if step.exits else "Take the exit"
    if step.leaves:
        action = f"Leave {step.leaves} " + (
            f"at exit {step.exits}" if step.exits else "by the ramp"
        )
    if step.move == EXIT_RAMP:
        action += f" on the {(step.modifier or '').removeprefix('slight ')}"
        action += f" ({_branch(step.nth, step.among)})" if step.nth else ""
    elif not step.is_obvious:
        action = f"{_move(step)} and {_lower(action)}"
    return f"{action} for {step.road}" if step.road else action


def _branch(nth: int, among: int) -> str:
    """Of several ramps that leave on one side. A bare "left" would be taken for that side."""
    return f"the {ordinal(nth)} of {among} from the carriageway"


def _join(action: str, step: Step) -> str:
    if step.is_ramp and not step.road:
        return f"{action} onto the ramp"
    joining = f"{step.road or 'the main road'}{' by the ramp' if step.is_ramp else ''}"
    return f"Join {joining}" if action == "Continue" else f"{action} and join {joining}"


def _ferry(step: Step) -> str:
    ferry = f"take the ferry ({step.name})" if step.name else "take the ferry"
    if step.exit:
        return f"{_roundabout(step)} and {ferry}"
    if step.type == "depart" or (action := _move(step)) == "Continue":
        return f"T{ferry[1:]}"
    return f"{action} and {ferry}"


def _onto(action: str, step: Step) -> str:
    if not step.road:
        is_bare = action == "Continue" and not step.leads_to and not step.destinations
        return (
            f"Continue on the {'main' if step.level == HIGH else 'local'} road"
            if is_bare
            else action
        )
    if step.stays:
        return (
            f"{action} on {step.road}"
            if action == "Continue"
            else f"{action} to stay on {step.road}"
        )
    return f"{action} onto {step.road}"


def _towards(action: str, step: Step) -> str:
    """A sign often repeats the road that has just been named."""
    if not step.destinations:
        return f"{action} towards {step.leads_to}" if step.leads_to else action
    named = {road_key(part) for part in (step.name, *step.ref.split("/"))}
    signed = step.destinations.replace(": ", ", ", 1).split(", ")
    places = [place for place in signed if place and road_key(place) not in named]
    return f"{action} towards {', '.join(places)}" if places else action


def _lanes(lanes: Sequence[Lane]) -> str:
    valid = [number for number, lane in enumerate(lanes, 1) if lane["valid"]]
    count = len(valid)
    if count in (0, len(lanes)):
        return ""
    if valid[-1] == count or valid[0] == len(lanes) - count + 1:
        side = "left" if valid[-1] == count else "right"
        return f", using the {side} lane" if count == 1 else f", using the {count} {side} lanes"
    if len(lanes) == 3 and count == 1:
        return ", using the middle lane"
    numbers = " or ".join(map(ordinal, valid))
    return f", using the {numbers} lane from the left"


def _lower(words: str) -> str:
    return words[0].lower() + words[1:]
