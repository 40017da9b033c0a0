"""A route as typed values. This is all that the renderers read."""

from typing import TYPE_CHECKING, NamedTuple

from convroute.routing.engine import Engine
from convroute.routing.options import RouteOptions
from convroute.routing.result.figures import Figures
from convroute.routing.result.leg import Leg, Line, Segment, Stop

if TYPE_CHECKING:
    from convroute.guidance.model import Step
    from convroute.routing.notices import Notice


class LegStep(NamedTuple):
    """A step, and the leg whose traversals it counts."""

    leg: Leg
    step: "Step"

    def line(self, *, lon_first: bool) -> Line:
        return self.leg.line(self.step.start, self.step.stop, lon_first=lon_first)


class Itinerary(Figures):
    __slots__ = ()

    @property
    def legs(self) -> list[Leg]:
        return self._legs

    @property
    def engine(self) -> Engine:
        """The graph that it lies on."""
        return self._legs[0].engine

    @property
    def stops(self) -> list[Stop]:
        """The origin, the via points and the destination."""
        return [self._legs[0].start, *(leg.end for leg in self._legs)]

    @property
    def segments(self) -> list[Segment]:
        return [segment for leg in self._legs for segment in leg.segments]

    @property
    def steps(self) -> list[LegStep]:
        return [
            LegStep(leg, step)
            for number, leg in enumerate(self._legs, 1)
            for step in leg.steps(number if number < len(self._legs) else None)
        ]

    @property
    def notices(self) -> "list[Notice]":
        from convroute.routing.notices import notices_of

        return [notice for leg in self._legs for notice in notices_of(leg)]

    @property
    def fallback_warnings(self) -> list[str]:
        """A sentence for each thing that was asked for and could not be had."""
        warnings = []
        for number, leg in enumerate(self._legs, 1):
            which = f"Leg {number}: " * (len(self._legs) > 1)
            if leg.is_fallback:
                warnings.append(f"{which}{leg.fallback_cause} This is the fastest such route.")
            elif leg.forgoes_convenience:
                warnings.append(f"{which}{leg.detour_cause}")
        origin, trip = self._legs[0].request.origin, self._legs[0].request.trip
        if origin.heading is not None and trip.origin.dart < 0:
            warnings.append(
                f"No usable road at the start runs towards {origin.heading:g}°, "
                "so the heading was not used."
            )
        return warnings

    def by_leg(self) -> list["Itinerary"]:
        return [Itinerary([leg]) for leg in self._legs]

    def line(self, *, lon_first: bool) -> Line:
        line = self._legs[0].line(lon_first=lon_first)
        for leg in self._legs[1:]:
            if len(leg.path):
                line += leg.line(lon_first=lon_first)[1:]
        return line

    def line_json(self) -> str:
        """The same points, longitude first, as a JSON array."""
        later = (leg.json_pairs(1) for leg in self._legs[1:] if len(leg.path))
        return f"[{self._legs[0].json_pairs(0)}{''.join(later)}"[:-1] + "]"

    def faster(self) -> "Itinerary | None":
        """The fastest route by the same stops that avoids the same things, if it saves any time."""
        if self.sp_s >= self.duration_s:
            return None
        query = RouteOptions(algorithm="fastest").query(self._legs[0].query.closures)
        # A leg that gains nothing keeps its line, so that a tie shows as no difference.
        return Itinerary(
            [
                min(leg, leg.searched_by(query), key=lambda either: either.path.duration_ms)
                for leg in self._legs
            ]
        )
