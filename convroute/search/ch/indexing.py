"""Building the index: a contraction hierarchy of the plain graph and one of the phase graph."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from convroute.graph.network import Network
from convroute.model import NONE
from convroute.search import phase_rules
from convroute.search.ch.contraction import WitnessSearch, choose, contract, stale_states
from convroute.search.ch.overlay import Overlay
from convroute.search.ch.packing import packed

States = NDArray[np.uint32]
Result = TypeVar("Result")

MAX_SHARE = 4096  # states in one task: few enough that Ctrl-C is not kept waiting
MAX_NARROW_RUN = 255

_RANK_ARCS = np.dtype([("first", "<u4"), ("up_only", "u1"), ("down_only", "u1")])


def build_index(network: Network, report: Callable[[str, float], None]) -> dict[str, NDArray[Any]]:
    """The index's sections. `report` hears what is being done, and what share of it is."""
    sections: dict[str, NDArray[Any]] = {}
    for name, rules, stage in (
        ("sp", phase_rules.fastest(), "Indexing fastest routes"),
        ("scp", phase_rules.within(2, 1), "Indexing convenient routes"),
    ):
        overlay = Overlay(network, rules)
        _Rounds(overlay, os.cpu_count() or 1).run(stage, report)
        rank, firsts, arcs = packed(overlay, network)
        del overlay  # before the next one is made
        sections |= {f"{name}_rank": rank, f"{name}_link": arcs, **_rank_arcs(name, firsts)}
    return sections


def _rank_arcs(name: str, firsts: NDArray[np.uint32]) -> dict[str, NDArray[Any]]:
    """`firsts` tells where each run of arcs begins. hierarchy.pxd has the two ways to store it."""
    up_only, _, down_only = np.diff(firsts).reshape(-1, 3).T
    if max(up_only.max(initial=0), down_only.max(initial=0)) > MAX_NARROW_RUN:
        return {f"{name}_first_link": firsts}
    narrow = np.zeros(len(up_only) + 1, _RANK_ARCS)
    narrow["first"], narrow["up_only"][:-1], narrow["down_only"][:-1] = (
        firsts[::3],
        up_only,
        down_only,
    )
    return {f"{name}_rank_arcs": narrow.view(np.uint8)}


class _Rounds:
    def __init__(self, overlay: Overlay, jobs: int) -> None:
        self.overlay, self.jobs = overlay, jobs
        self.pool = ThreadPoolExecutor(jobs)
        self.own = threading.local()

    def run(self, stage: str, report: Callable[[str, float], None]) -> None:
        overlay = self.overlay
        rank = np.asarray(overlay.rank)
        remaining = np.flatnonzero(np.asarray(overlay.exists)).astype(np.uint32)
        total = len(remaining)
        try:
            self._share(WitnessSearch.rate, remaining)
            while len(remaining):
                for plans in self._share(WitnessSearch.plan, choose(overlay, remaining)):
                    contract(overlay, plans)
                remaining = remaining[rank[remaining] == NONE]
                self._share(WitnessSearch.rate, stale_states(overlay, remaining))
                # The last states take the longest, by far.
                report(stage, 1 - (len(remaining) / total) ** 0.25)
        finally:
            self.pool.shutdown(cancel_futures=True)

    def _share(
        self, work: Callable[[WitnessSearch, States], Result], states: States
    ) -> list[Result]:
        def task(share: States) -> Result:
            if not hasattr(self.own, "witness"):
                self.own.witness = WitnessSearch(self.overlay)
            return work(self.own.witness, share)

        size = min(MAX_SHARE, len(states) // (4 * self.jobs) + 1)
        shares = [states[start : start + size] for start in range(0, len(states), size)]
        return list(self.pool.map(task, shares))
