"""The vehicle that a graph is built for."""

from dataclasses import dataclass

from convroute.profile.units import parse_length_m, parse_weight_t

DIMENSIONS = ("height", "width", "length", "weight")


@dataclass(frozen=True)
class Vehicle:
    height_m: float = 1.9
    width_m: float = 1.8
    length_m: float = 4.8
    weight_t: float = 2.0

    def excess(self, dimension: str, limit: str) -> float | None:
        """By how many metres or tonnes it is over the limit, or None if that is no amount."""
        amount = parse_weight_t(limit) if dimension == "weight" else parse_length_m(limit)
        if not amount:  # a limit of nothing is a slip of the mapper's
            return None
        own = (self.height_m, self.width_m, self.length_m, self.weight_t)
        return round(own[DIMENSIONS.index(dimension)] - amount, 6)


CAR = Vehicle()
