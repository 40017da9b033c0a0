"""The vehicle that a graph is built for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Vehicle:
    height_m: float = 1.9
    width_m: float = 1.8
    length_m: float = 4.8
    weight_t: float = 2.0


CAR = Vehicle()
