"""Turn restrictions, spelled out as sequences of steps that no route may contain."""

from collections import defaultdict
from itertools import pairwise


class Turns:
    """Follows a route through the restrictions.

    A route's `progress` is the set of its endings that begin some banned sequence.
    """

    def __init__(self, network):
        self._network = network
        self.named = []  # the drivable sequence that each valid restriction names
        self.banned = {}  # sequence of steps: the id of a relation that bans it
        commanded = defaultdict(dict)
        for relation_id, (kind, members) in network.relations.items():
            for steps in self._sequences(kind, members):
                self.named.append(steps)
                if kind.startswith("no_"):
                    self.banned[steps] = relation_id
                else:
                    commanded[steps[0]][steps] = relation_id
        for choices in commanded.values():
            self._ban_all_but(choices)
        self._beginnings = {steps[:n] for steps in self.banned for n in range(1, len(steps))}
        self._first_steps = {steps[0] for steps in self.banned}

    def follow(self, progress, step):
        """The progress after one more step, and the relation that it breaks, if any."""
        if not progress and step not in self._first_steps:
            return (), None
        endings = [(*steps, step) for steps in (*progress, ())]
        broken = next((self.banned[steps] for steps in endings if steps in self.banned), None)
        return tuple(steps for steps in endings if steps in self._beginnings), broken

    def allow(self, steps):
        progress = ()
        for step in steps:
            progress, broken = self.follow(progress, step)
            if broken is not None:
                return False
        return True

    def _ban_all_but(self, choices):
        """Ban each way of straying from the `only_*` sequences that share a first step."""
        allowed = {steps[:n] for steps in choices for n in range(1, len(steps) + 1)}
        for steps, relation_id in choices.items():
            for n in range(1, len(steps)):
                if steps[:n] in choices:  # a shorter command has been obeyed in full
                    break
                for step in self._network.leaving(steps[n - 1].head):
                    if step.drivable and (*steps[:n], step) not in allowed:
                        self.banned[(*steps[:n], step)] = relation_id

    def _sequences(self, kind, members):
        """The drivable sequences that a relation names: none, if it is malformed."""
        ways = self._network.ways
        sources, targets = (
            [ways.get(ref) for role, type_, ref in members if role == wanted and type_ == "w"]
            for wanted in ("from", "to")
        )
        if (len(sources) > 1 and kind != "no_entry") or (len(targets) > 1 and kind != "no_exit"):
            return []
        sequences = [
            (first, *via, last)
            for start, via, end in self._via_paths([m[1:] for m in members if m[0] == "via"])
            for source in sources
            for target in targets
            for first in map(self._network.reverse, self._end_steps(source, start))
            for last in self._end_steps(target, end)
        ]
        return [steps for steps in sequences if all(step.drivable for step in steps)]

    def _end_steps(self, way, node):
        """The steps from a node into a way, provided that the way starts or ends there."""
        if way is None or node not in (way.nodes[0], way.nodes[-1]):
            return []
        ends = 0, len(way.nodes) - 2
        return [s for s in self._network.leaving(node) if s.way is way and s.index in ends]

    def _via_paths(self, vias):
        """Each (first node, steps, last node) that runs through all the via members."""
        if len(vias) == 1 and vias[0][0] == "n":
            return [(vias[0][1], (), vias[0][1])]
        ways = [self._network.ways.get(ref) if type_ == "w" else None for type_, ref in vias]
        if not ways or None in ways:
            return []
        ends = sorted({node for way in ways for node in (way.nodes[0], way.nodes[-1])})
        chains = [self._chain(node, ways) for node in ends]
        return [(steps[0].tail, steps, steps[-1].head) for steps in chains if steps]

    def _chain(self, node, ways):
        """The steps from a node through all the ways, end to end, however they are listed."""
        steps, remaining = [], list(ways)
        while remaining:
            way = next((w for w in remaining if node in (w.nodes[0], w.nodes[-1])), None)
            if way is None:
                return None
            remaining.remove(way)
            nodes = way.nodes if way.nodes[0] == node else way.nodes[::-1]
            for tail, head in pairwise(nodes):
                onward = [s for s in self._network.leaving(tail) if s.way is way and s.head == head]
                if not onward:
                    return None
                steps.append(onward[0])
            node = nodes[-1]
        return tuple(steps)
