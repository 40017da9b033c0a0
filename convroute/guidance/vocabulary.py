"""What the kernels tell Python of a junction."""

from typing import NamedTuple

MODIFIERS = (
    "uturn",
    "sharp right",
    "right",
    "slight right",
    "straight",
    "slight left",
    "left",
    "sharp left",
)
U_TURN, STRAIGHT = MODIFIERS.index("uturn"), MODIFIERS.index("straight")

# The moves: what a way out is, judged by its junction alone.
TURN, FORK, EXIT_RAMP, MINI_ROUNDABOUT, THROUGH_RING, OFF_RING = range(6)


class Decision(NamedTuple):
    """A junction of a leg that may need a word. Its positions are those of traversals."""

    first: int  # the one after the arrival
    turning: int  # the one with which the turn begins
    onto: int  # the one that leaves the junction; their count if the leg ends on a roundabout
    move: int
    modifier: int  # a position in MODIFIERS
    nth: int  # a roundabout's exit, or which of the ways that are called the same; or 0
    among: int  # how many are called the same
    is_obvious: bool  # whether a driver who is told nothing would go this way
    has_choice: bool  # whether any other road leaves
    is_road_end: bool  # whether the road ends on another that runs across
    other_modifiers: int  # bit m is set if another way out has modifier m
    ring_m: float  # the length of a roundabout's ring
