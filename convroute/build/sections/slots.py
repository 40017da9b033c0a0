"""The sections that hold the arcs. Each is listed at both its nodes, in a *slot*."""

import numpy as np
from numpy.typing import NDArray

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, run_starts, sort_order

# numpy has no bit fields, so `code` holds those of `Slot` in graph/network.pxd: from the lowest bit
# up, `leaves`, `arrives`, two bits of `level`, and `dart`.
_SLOT = np.dtype([("neighbour", np.uint32), ("time_ms", np.uint32), ("code", np.uint32)])
_LEAVES, _ARRIVES = 1, 2
_LEVEL_SHIFT, _DART_SHIFT = 2, 4

_PARTS = 8  # the nodes are laid out in so many parts, to bound the memory for sorting


def slot_sections(arcs: Arcs, level: Ints) -> dict[str, Ints]:
    size = arcs.node_count // _PARTS + 1
    parts = [
        _slots_of(range(first, min(first + size, arcs.node_count)), arcs, level)
        for first in range(0, arcs.node_count, size)
    ]
    return {
        "first_slot": np.append(0, np.cumsum(np.concatenate([count for count, _ in parts]))),
        "slot": np.concatenate([slots for _, slots in parts]).view(np.uint32),
    }


def _slots_of(nodes: range, arcs: Arcs, level: Ints) -> tuple[Ints, NDArray[np.void]]:
    """How many slots each node has, and all of them. An arc shares one with a like reverse."""
    leaving, arriving = (
        np.flatnonzero((end >= nodes.start) & (end < nodes.stop)) for end in (arcs.tail, arcs.head)
    )

    def joined(at_tail: Ints, at_head: Ints) -> Ints:
        both = at_tail[leaving], at_head[arriving]
        return np.concatenate(both, dtype=np.uint32, casting="unsafe")

    node, neighbour = joined(arcs.tail, arcs.head), joined(arcs.head, arcs.tail)
    dart, time_ms = joined(arcs.dart, arcs.dart ^ 1), joined(arcs.time_ms, arcs.time_ms)
    code = dart << _DART_SHIFT | joined(level, level) << _LEVEL_SHIFT
    order = sort_order(node, code, neighbour, time_ms)
    node, code, neighbour, time_ms = node[order], code[order], neighbour[order], time_ms[order]
    first = run_starts(node, code, neighbour, time_ms)
    direction = np.where(order < len(leaving), np.uint8(_LEAVES), np.uint8(_ARRIVES))
    slots = np.empty(len(first), _SLOT)
    slots["neighbour"], slots["time_ms"] = neighbour[first], time_ms[first]
    slots["code"] = code[first] | np.bitwise_or.reduceat(direction, first)
    return np.bincount(node[first] - nodes.start, minlength=len(nodes)), slots
