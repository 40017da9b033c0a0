"""A matched part in a few words, for the terminal and the page."""

from convroute.output.outline import headline
from convroute.output.text import counted, distance, duration
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.match import Part
from convroute.routing.trace_batch import Matched


def part_title(matched: Matched, number: int) -> str:
    """Parts are numbered from 1."""
    count = len(matched.match.parts) if matched.match else 0
    return f"Trace {matched.id}" + f", part {number} of {count}" * (count > 1)


def fit(part: Part) -> str:
    took = "" if part.elapsed_s is None else f"It took {duration(part.elapsed_s)} by its clock. "
    span = counted(part.last_fix - part.first_fix + 1, "fix", "fixes")
    return f"{took}{part.fix_count:,} of {span} are matched, with confidence {part.confidence:.2f}."


def route_figures(route: Itinerary) -> str:
    return f"{duration(route.duration_s)}, {distance(route.distance_m)}, {headline(route)}"
