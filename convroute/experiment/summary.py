"""The study's figures, kept as running totals so that its size does not matter."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from convroute.experiment.runs import ALL, BASELINE, Method, Run

STOP_RULES = (1, 2, 3)


class Outcome(NamedTuple):
    """How one method did. As in the paper's Figure 5, relative work is a ratio of means."""

    algorithm: str
    delta: float | None
    mean_cp_over_scp: float
    worst_cp_over_scp: float
    exact_share: float
    mean_beta_over_cp: float
    mean_pairs: float
    pairs_over_all: float | None
    pairs_over_delta_0: float | None
    mean_settled: float
    settled_over_delta_0: float | None
    mean_search_s: float
    stop_rules: dict[int, int] | None  # how many trips each rule stopped
    completion_helped: int | None


@dataclass
class _Totals:
    runs: int = 0
    cp_over_scp: float = 0.0
    worst_cp_over_scp: float = 0.0
    exact: int = 0
    beta_over_cp: float = 0.0
    pairs: int = 0
    settled: int = 0
    search_s: float = 0.0
    stop_rules: Counter[int | None] = field(default_factory=Counter)
    completion_helped: int = 0


class Summary:
    def __init__(self, methods: Iterable[Method]) -> None:
        self._totals = {method: _Totals() for method in methods}

    def add(self, run: Run) -> None:
        totals, cp_over_scp = self._totals[run.method], run.cp_over_scp or 1.0
        totals.runs += 1
        totals.cp_over_scp += cp_over_scp
        totals.worst_cp_over_scp = max(totals.worst_cp_over_scp, cp_over_scp)
        totals.exact += run.duration_s == run.scp_s
        totals.beta_over_cp += run.beta_over_cp
        totals.pairs += run.pairs or 0
        totals.settled += run.settled
        totals.search_s += run.search_s
        totals.stop_rules[run.stop_rule] += 1
        totals.completion_helped += bool(run.completion_helped)

    def outcomes(self) -> list[Outcome]:
        return [self.outcome(method) for method in self._totals]

    def outcome(self, method: Method) -> Outcome:
        totals, has_rules = self._totals[method], method.delta is not None
        return Outcome(
            algorithm=method.algorithm,
            delta=method.delta,
            mean_cp_over_scp=totals.cp_over_scp / totals.runs,
            worst_cp_over_scp=totals.worst_cp_over_scp,
            exact_share=totals.exact / totals.runs,
            mean_beta_over_cp=totals.beta_over_cp / totals.runs,
            mean_pairs=totals.pairs / totals.runs,
            pairs_over_all=_share(totals.pairs, self._totals[ALL].pairs),
            pairs_over_delta_0=_share(totals.pairs, self._totals[BASELINE].pairs),
            mean_settled=totals.settled / totals.runs,
            settled_over_delta_0=_share(totals.settled, self._totals[BASELINE].settled),
            mean_search_s=totals.search_s / totals.runs,
            stop_rules={r: totals.stop_rules[r] for r in STOP_RULES} if has_rules else None,
            completion_helped=totals.completion_helped if has_rules else None,
        )


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None
