"""Building the index: a contraction hierarchy of the plain graph and one of the phase graph.

layers.py explains the part that they share, and contraction.py the rounds.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from convroute.graph.network import Network
from convroute.model import NONE
from convroute.search import phase_rules
from convroute.search.ch.contraction import WitnessSearch, choose, contract, stale_states
from convroute.search.ch.hierarchy import ranks_per_block
from convroute.search.ch.layers import Core, Layers
from convroute.search.ch.overlay import Overlay
from convroute.search.ch.packing import packed
from convroute.search.phase_table import PhaseRules

Sections = dict[str, NDArray[Any]]
States = NDArray[np.uint32]
Result = TypeVar("Result")

MAX_SHARE = 4096  # states in one task: few enough that Ctrl-C is not kept waiting
MAX_NARROW_RUN = 255
# A layer leaves so many other nodes to the core for each gateway. With fewer, gateways would rank
# above nodes that matter more, and queries would be slower.
CORE_NODES_PER_GATEWAY = 4

_RANK_ARCS = np.dtype([("first", "<u2"), ("up_only", "u1"), ("down_only", "u1")])


def build_index(network: Network, report: Callable[[str, float | None], None]) -> Sections:
    """The index's sections. `report` hears what is being done, and what share of it is."""
    report("Indexing low roads", 0)
    layers = Layers(network)
    spared = CORE_NODES_PER_GATEWAY * int(np.count_nonzero(layers.is_gateway))
    for layer, stage in ((layers.low, "Indexing low roads"), (layers.high, "Indexing high roads")):
        layer.rank_count = layers.low.rank_count  # the high layer's ranks follow the low one's
        inner = np.asarray(layer.exists, bool) & np.equal(layer.rank, NONE) & ~layers.is_gateway
        _Rounds(layer).run(np.flatnonzero(inner), spared, partial(report, stage))
    # Without a gateway no route gets to phase 2, so the two hierarchies are the same.
    has_gateway = layers.is_gateway.any()
    source_stop = layers.source_count if has_gateway else layers.low.rank_count
    stops = source_stop, layers.low.rank_count, layers.high.rank_count
    sections: Sections = {"layer_stop": np.array(stops)}

    core = _contracted(layers, phase_rules.fastest(), partial(report, "Indexing fastest routes"))
    sp_core_rank = core.own_ranks()[:, 0]
    sections["sp_rank"] = np.array(core.layer_rank)
    sections["sp_rank"][core.nodes] = sp_core_rank
    arcs = {"sp": packed(core)}

    report_scp = partial(report, "Indexing convenient routes")
    core = _contracted(layers, phase_rules.within(2, 1), report_scp)
    sections["scp_core_rank"] = core.own_ranks()[np.argsort(sp_core_rank)].ravel()
    if has_gateway:
        arcs["scp"] = packed(core)
    del core, layers, layer  # the overlays, before more arrays are made
    report("Laying out the index", None)
    for name, (wide, links) in arcs.items():
        sections[f"{name}_link"] = links.view(np.uint32)
        sections |= _rank_arcs(name, wide, np.uint32(len(links)))
    return sections


def _contracted(layers: Layers, rules: PhaseRules, report: Callable[[float], None]) -> Core:
    core = Core(layers, rules)
    _Rounds(core.overlay).run(np.flatnonzero(core.overlay.exists), 0, report)
    return core


def _rank_arcs(name: str, wide: NDArray[np.void], arc_count: np.uint32) -> Sections:
    """The WideRankArcs as RankArcs, if they fit. hierarchy.pxd explains both."""
    first = np.append(wide["first_up"], arc_count)
    block_first = first[:: ranks_per_block()]
    in_block = first - np.repeat(block_first, ranks_per_block())[: len(first)]
    up_only, down_only = wide["first_both"] - first[:-1], first[1:] - wide["first_down"]
    longest_run = max(up_only.max(initial=0), down_only.max(initial=0))
    if longest_run > MAX_NARROW_RUN or in_block.max() > np.iinfo(np.uint16).max:
        return {f"{name}_first_link": np.append(wide.view(np.uint32), arc_count)}
    narrow = np.zeros(len(first), _RANK_ARCS)
    narrow["first"], narrow["up_only"][:-1], narrow["down_only"][:-1] = in_block, up_only, down_only
    return {f"{name}_rank_arcs": narrow.view(np.uint8), f"{name}_block_first": block_first.copy()}


class _Rounds:
    def __init__(self, overlay: Overlay) -> None:
        self.overlay, self.jobs = overlay, os.cpu_count() or 1
        self.pool = ThreadPoolExecutor(self.jobs)
        self.own = threading.local()

    def run(self, states: NDArray[Any], spared: int, report: Callable[[float], None]) -> None:
        """Contract the states, until no more than `spared` of them are left."""
        overlay, remaining = self.overlay, states.astype(np.uint32)
        rank = np.asarray(overlay.rank)
        try:
            self._share(WitnessSearch.rate, remaining)
            while len(remaining) > spared:
                for plans in self._share(WitnessSearch.plan, choose(overlay, remaining)):
                    contract(overlay, plans)
                remaining = remaining[rank[remaining] == NONE]
                self._share(WitnessSearch.rate, stale_states(overlay, remaining))
                # The last states take the longest, by far.
                report(1 - (max(len(remaining) - spared, 0) / len(states)) ** 0.25)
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
