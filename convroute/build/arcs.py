"""The directed graph that the searches see, as it takes shape."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, narrow


@dataclass
class Arcs:
    """Node j is junction j with nothing behind it; later nodes are copies of junctions."""

    node_junction: Ints  # by node
    tail: Ints  # by arc, like the rest: the node that it leaves
    head: Ints  # the node that it reaches
    dart: Ints
    time_ms: Ints  # the dart's time, and any surcharge
    dormant: Mask  # closed unless a time of departure opens it
    prefix: Ints  # what its head remembers of a via way: a position in `Bans.via_prefixes`

    def __post_init__(self) -> None:
        self.node_junction, self.dart = narrow(self.node_junction), narrow(self.dart)
        self.tail, self.head = narrow(self.tail), narrow(self.head)

    @property
    def node_count(self) -> int:
        return len(self.node_junction)

    @classmethod
    def joined(cls, node_junction: Ints, parts: Sequence["Arcs"]) -> "Arcs":
        columns = zip(*(part._columns() for part in parts), strict=True)
        return cls(node_junction, *map(np.concatenate, columns))

    def pick(self, chosen: Ints | Mask) -> "Arcs":
        return Arcs(self.node_junction, *(column[chosen] for column in self._columns()))

    def touched(self, chosen: Mask) -> Mask:
        """The nodes at either end of the chosen arcs."""
        touched = np.zeros(self.node_count, bool)
        touched[self.tail[chosen]] = touched[self.head[chosen]] = True
        return touched

    def _columns(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)[1:]]
