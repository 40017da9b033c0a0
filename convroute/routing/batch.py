"""Trips in bulk: a chunk of rows is planned in one call, without the GIL."""

from typing import NamedTuple

from convroute.errors import NoRouteError, UsageError
from convroute.inputs.lists import TripRow
from convroute.model import ROUTED
from convroute.routing.journeys import Journeys
from convroute.routing.route import Route
from convroute.routing.router import refuse_fallback
from convroute.search.trip import Query, Trip

CHUNK_ROWS = 128  # enough that handing the GIL over costs nothing


class Answer(NamedTuple):
    row: TripRow
    route: Route | None
    error: str | None


def answer_rows(
    journeys: Journeys, rows: list[TripRow], query: Query, strict: bool, crs: str | None
) -> list[Answer]:
    asked = [_trip(journeys, row, query, crs) for row in rows]
    journeys.plan([trip for trip in asked if isinstance(trip, Trip)], measure=True)
    return [_answer(journeys, row, trip, strict) for row, trip in zip(rows, asked, strict=True)]


def _trip(journeys: Journeys, row: TripRow, query: Query, crs: str | None) -> Trip | str:
    try:
        return row.error or journeys.trip(row.origin, row.destination, query, crs)
    except UsageError as error:
        return str(error).replace("\n", " ")


def _answer(journeys: Journeys, row: TripRow, trip: Trip | str, strict: bool) -> Answer:
    if isinstance(trip, str):
        return Answer(row, None, trip)
    try:
        if trip.outcome != ROUTED:
            raise journeys.failure(trip)
        if strict:
            refuse_fallback(trip)
    except NoRouteError as error:
        return Answer(row, None, str(error))
    return Answer(row, Route(journeys.engine, [trip]), None)
