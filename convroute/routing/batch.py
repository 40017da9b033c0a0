"""Trips in bulk: a chunk of rows is planned in one call, without the GIL."""

from collections.abc import Callable
from typing import NamedTuple

from convroute.errors import UsageError
from convroute.inputs.lists import TripRow
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import LegRequest

CHUNK_ROWS = 128  # enough that handing the GIL over costs nothing

NoteGuess = Callable[[str, int], object]  # hears a location's warning, and the number of its row


class Answer(NamedTuple):
    row: TripRow
    route: Itinerary | None
    error: str | None


def answer_rows(
    finder: RouteFinder, rows: list[TripRow], crs: str | None, note: NoteGuess
) -> list[Answer]:
    asked = [_request(finder, row, crs, note) for row in rows]
    requests = [request for request in asked if not isinstance(request, str)]
    legs = iter(finder.legs(requests, measure=True))
    answers = []
    for row, request in zip(rows, asked, strict=True):
        if isinstance(request, str):
            answers.append(Answer(row, None, request))
        elif refusal := finder.refusal(leg := next(legs)):
            answers.append(Answer(row, None, str(refusal)))
        else:
            answers.append(Answer(row, Itinerary([leg]), None))
    return answers


def _request(
    finder: RouteFinder, row: TripRow, crs: str | None, note: NoteGuess
) -> LegRequest | str:
    """The row's trip, or why it cannot be read."""
    if row.error:
        return row.error
    resolve = finder.engine.places.resolve
    try:
        origin, destination = resolve(row.origin, crs), resolve(row.destination, crs)
        for warning in origin.warnings + destination.warnings:
            note(warning, row.number)
        return leg_request(origin, destination)
    except UsageError as error:
        return str(error).replace("\n", " ")
