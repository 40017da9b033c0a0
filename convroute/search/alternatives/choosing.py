"""Choosing alternatives among the routes through vias, the fastest first.

The three tests are those of Abraham, Delling, Goldberg and Werneck, "Alternative Routes in Road
Networks" (2010): limited sharing, bounded time, and local optimality.
"""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.primitives.types import i64, out_of_range
from cython.cimports.convroute.search.alternatives.vias import NodePhase, Vias, head_node

from convroute.graph.network import Network
from convroute.model import NEVER, NO_PHASE, NONE
from convroute.primitives.containers import IntVector, Labels, Vector
from convroute.search.path import Path
from convroute.search.seeds import Terminals
from convroute.search.trip import Trip

MAX_SHARED = 0.75  # of a route's length, with any faster one
MAX_SLOWER = 1.25  # times the best route's time
STRETCH_SHARE = 0.15  # of the best route's time: no stretch that short may have a faster way


class Chooser:
    """One thread's state. Its Labels serve as tables that cost little to clear."""

    def __init__(self, network: Network) -> None:
        self.network, self.terminals = network, Terminals(network)
        self.tried, self.passed, self.repeated = Labels(), Labels(), Labels()
        self.arcs, self.dart_arcs = IntVector(), Vector(cython.sizeof(DartArc))

    def choose(self, vias: Vias, trip: Trip, chosen: list[Path], count: int) -> None:
        """Add to the paths of a located trip, of which the first is the best, up to `count`."""
        best, path = chosen[0], Path()
        longest_ms = cython.cast(i64, MAX_SLOWER * best.duration_ms)
        stretch_ms = cython.cast(i64, STRETCH_SHARE * best.duration_ms) + 1
        with cython.nogil:
            self.terminals.prepare(trip, vias.closures)
            vias.propose(self.terminals, longest_ms, stretch_ms)
            self.tries = 0
            self.tried.reset(self.network.junction_count)
            self._note_tried(best, 0)
            self.repeated.reset(self.network.edge_count + self.network.junction_count)
            self._note_passed(best, True)
        while len(chosen) < count:
            with cython.nogil:
                is_good = self._next_route(vias, trip, longest_ms, path)
            if not is_good:
                break
            for other in chosen:
                is_good = is_good and not self._shares_too_much(path, other)
            with cython.nogil:
                is_good = is_good and not self._has_detour(vias, trip, stretch_ms)
            if is_good:
                chosen.append(path)
                path = Path()

    def _next_route(self, vias: Vias, trip: Trip, longest_ms: int, path: Path) -> bool:
        """Record in the path the next route that is new, fast enough and free of loops."""
        while vias.queue.size and self.tries < vias.max_tries:
            about_ms = vias.queue.entries[0].key
            via = vias.queue.pop()
            node = vias.node_of(via)
            tried_ms = self.tried.cost(self.network.junction_of(node))
            if tried_ms in (0, about_ms):
                continue
            self.tries += 1
            time_ms = vias.search_through(via, node)
            if time_ms > longest_ms or time_ms == tried_ms:
                continue
            self.before_count = vias.trace(self.arcs)
            path.record(self.network, trip, self.arcs, False, self.dart_arcs)
            self._note_tried(path, time_ms)
            if not self._note_passed(path, False):
                return True
        return False

    def _note_tried(self, path: Path, time_ms: int) -> int:
        for i in range(1, path.traversals.size):
            dart = cython.cast("Traversal*", path.traversals.items)[i].dart
            if self.tried.cost(self.network.dart_tail[dart]) != 0:
                self.tried.label(self.network.dart_tail[dart], time_ms, NONE, NONE)
        return 0

    def _note_passed(self, path: Path, is_best: bool) -> bool:
        """Return whether it has a loop, beyond those that turn rules force on the best route."""
        edge_count, has_loop = self.network.edge_count, False
        self.passed.reset(edge_count + self.network.junction_count)
        for i in range(path.traversals.size):
            traversal = cython.cast("Traversal*", path.traversals.items)[i]
            has_loop |= self._is_new_repeat(traversal.dart >> 1, traversal.length_cm, is_best)
            if i > 0:
                junction = self.network.dart_tail[traversal.dart]
                has_loop |= self._is_new_repeat(edge_count + junction, 0, is_best)
        return has_loop

    def _is_new_repeat(self, part: int, length_cm: int, is_best: bool) -> bool:
        if self.passed.cost(part) == NEVER:
            self.passed.label(part, length_cm, NONE, NONE)
            return False
        self.passed.label(part, self.passed.cost(part) + length_cm, NONE, NONE)
        if is_best:
            self.repeated.label(part, 0, NONE, NONE)
        return self.repeated.cost(part) == NEVER

    def _shares_too_much(self, path: Path, other: Path) -> bool:
        """The path must be the one in hand."""
        shared_cm = 0
        for i in range(other.traversals.size):
            traversal = cython.cast("Traversal*", other.traversals.items)[i]
            if self.passed.cost(traversal.dart >> 1) < NEVER:
                shared_cm += min(traversal.length_cm, self.passed.cost(traversal.dart >> 1))
        slower_cm = path.length_cm if path.duration_ms >= other.duration_ms else other.length_cm
        return shared_cm > MAX_SHARED * slower_cm

    def _has_detour(self, vias: Vias, trip: Trip, stretch_ms: int) -> bool:
        """Each half is a best way, so only a stretch that holds the via can have a faster one."""
        first, last, before_ms, after_ms = self.before_count, self.before_count, 0, 0
        last_whole = self.arcs.size - (trip.destination.spot.junction < 0)
        while before_ms < stretch_ms and first > (trip.origin.spot.junction < 0):
            first -= 1
            before_ms += self.network.slot_of(self.arcs.items[first]).time_ms
        while after_ms < stretch_ms and last < last_whole:
            after_ms += self.network.slot_of(self.arcs.items[last]).time_ms
            last += 1
        if first == last:
            return False
        start = NodePhase(node=head_node(self.network, self.arcs.items[first] ^ 1), phase=0)
        end = NodePhase(node=head_node(self.network, self.arcs.items[last - 1]), phase=0)
        start.phase, end.phase = self._phase_after(vias, first), self._phase_after(vias, last)
        return vias.has_faster(start, end, before_ms + after_ms)

    def _phase_after(self, vias: Vias, arc_count: int) -> int:
        phase = 0
        for i in range(arc_count):
            phase = (
                vias.rules.table.phases[phase]
                .after[self.network.level_of(self.arcs.items[i])]
                .phase
            )
            if phase == NO_PHASE:
                return out_of_range()
        return phase
