"""A route's figures: the scalar keys of its JSON, as totals over its legs."""

from convroute.model import ALGORITHMS, CONVPATH, NEVER
from convroute.routing.result.leg import Leg

SCALAR_KEYS = (
    "algorithm",
    "delta",
    "duration_s",
    "distance_m",
    "entries",
    "convenient",
    "alpha_s",
    "beta_s",
    "beta_over_cp",
    "scp_s",
    "cp_over_scp",
    "sp_s",
    "scp_over_sp",
    "pairs",
    "stop_rule",
    "lower_bound_s",
)


class Figures:
    """Times are seconds and lengths metres; a value that does not apply is None."""

    __slots__ = ("_legs",)

    def __init__(self, legs: list[Leg]) -> None:
        self._legs = legs

    @property
    def algorithm(self) -> str:
        return ALGORITHMS[self._legs[0].query.algorithm]

    @property
    def delta(self) -> float | None:
        query = self._legs[0].query
        return query.delta if query.algorithm == CONVPATH else None

    @property
    def duration_s(self) -> float:
        """CP: the time of this route."""
        return sum([leg.path.duration_ms for leg in self._legs]) / 1000

    @property
    def distance_m(self) -> float:
        return sum([leg.path.length_cm for leg in self._legs]) / 100

    @property
    def entries(self) -> int:
        """How many times the route enters the high roads."""
        return sum([leg.path.entries for leg in self._legs])

    @property
    def convenient(self) -> bool:
        """Whether every leg enters at most once, and at three levels has no shortcut."""
        return all(leg.is_convenient for leg in self._legs)

    @property
    def levels(self) -> int:
        """2, or 3 if side streets were told from main roads."""
        return self._legs[0].query.levels

    @property
    def shortcut_m(self) -> float:
        """The side street between the first and the last larger road of each leg."""
        return sum([leg.shortcuts.length_cm for leg in self._legs]) / 100

    @property
    def alpha_s(self) -> float:
        """The time on high roads."""
        return sum([leg.path.high_ms for leg in self._legs]) / 1000

    @property
    def beta_s(self) -> float:
        """The time on low roads."""
        return sum([leg.path.duration_ms - leg.path.high_ms for leg in self._legs]) / 1000

    @property
    def beta_over_cp(self) -> float:
        duration_s = self.duration_s
        return self.beta_s / duration_s if duration_s else 0.0

    @property
    def scp_s(self) -> float | None:
        """The time of the fastest convenient route, if there is one."""
        return _seconds([leg.measured().scp_ms for leg in self._legs])

    @property
    def cp_over_scp(self) -> float | None:
        return _ratio(self.duration_s, self.scp_s)

    @property
    def sp_s(self) -> float:
        """The time of the fastest route of any kind."""
        return sum([leg.measured().sp_ms for leg in self._legs]) / 1000

    @property
    def scp_over_sp(self) -> float | None:
        return _ratio(self.scp_s, self.sp_s)

    @property
    def pairs(self) -> int | None:
        """Entry-exit pairs searched."""
        pairs = [leg.path.pairs for leg in self._legs]
        return None if min(pairs) < 0 else sum(pairs)

    @property
    def stop_rule(self) -> int | None:
        """The rule that stopped `convpath`, if it is the same on every leg."""
        rules = {leg.path.stop_rule for leg in self._legs}
        return (rules.pop() or None) if len(rules) == 1 else None

    @property
    def lower_bound_s(self) -> float | None:
        """The bound on the SCP that `convpath` proved."""
        return _seconds([leg.path.lower_bound_ms for leg in self._legs])


def _seconds(times_ms: list[int]) -> float | None:
    return sum(times_ms) / 1000 if min(times_ms) >= 0 and max(times_ms) < NEVER else None


def _ratio(part_s: float | None, whole_s: float | None) -> float | None:
    if part_s is None or whole_s is None:
        return None
    return part_s / whole_s if whole_s else 1.0
