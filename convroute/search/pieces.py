"""A trip's pieces, one for each arc driven, and the runs of them at one level."""

from itertools import groupby
from typing import NamedTuple

from convroute.search.trip import Trip


class Piece(NamedTuple):
    dart: int
    level: int
    time_ms: int
    length_cm: int


class Stretch(NamedTuple):
    """Pieces `start` to `stop` of a trip."""

    trip: Trip
    start: int
    pieces: list[Piece]

    @property
    def stop(self) -> int:
        return self.start + len(self.pieces)

    @property
    def level(self) -> int:
        return self.pieces[0].level

    @property
    def duration_s(self) -> float:
        return sum(piece.time_ms for piece in self.pieces) / 1000

    @property
    def distance_m(self) -> float:
        return sum(piece.length_cm for piece in self.pieces) / 100


def pieces_of(trip: Trip) -> list[Piece]:
    numbers = trip.pieces.to_list()
    return list(map(Piece, numbers[::4], numbers[1::4], numbers[2::4], numbers[3::4]))


def segments_of(trip: Trip) -> list[Stretch]:
    segments: list[Stretch] = []
    for _, run in groupby(pieces_of(trip), lambda piece: piece.level):
        segments.append(Stretch(trip, segments[-1].stop if segments else 0, list(run)))
    return segments
