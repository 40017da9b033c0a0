"""The two rules, tried on every way through every junction of a graph."""

import struct
from collections import Counter

from convroute.guidance.manoeuvres import Guide
from convroute.model import FERRY, IS_HIGH, ROUNDABOUT

ONE_JUNCTION_M, TINY_M = 35, 9


class Junctions:
    def __init__(self, router):
        self.roads = roads = router._engine.roads
        sections = roads.file.sections
        self.flags, self.length_cm = sections["edge_flags"], sections["edge_length_cm"]
        self.tail = sections["dart_tail"]
        self.exits = [roads.exits(junction) for junction in range(roads.network.junction_count)]
        self.side = roads.file.settings.get("drives_on", "right")

    def ways_through(self, darts, length_m=0):
        """Onward past short pieces and round roundabouts, so that wide junctions count whole."""
        for dart in self.exits[self.tail[darts[-1] ^ 1]]:
            onward, head = [*darts, dart], self.tail[dart ^ 1]
            reached_m = length_m + self.length_cm[dart >> 1] / 100
            is_tiny = reached_m - length_m < TINY_M and len(darts) < 7
            is_short = is_tiny or (reached_m < ONE_JUNCTION_M and len(darts) < 4)
            is_new = head not in (self.tail[each] for each in onward[1:])
            is_ring = self.flags[dart >> 1] & ROUNDABOUT
            if dart == darts[-1] ^ 1:
                yield from [onward] * (len(darts) == 1)
            elif is_new and (is_short or is_ring) and set(self.exits[head]) - {dart ^ 1}:
                yield from self.ways_through(onward, reached_m)
            elif not is_ring:
                yield onward

    def told(self, darts):
        """The words that tell the driver to do something, without any name to go by."""
        packed = b"".join(
            struct.pack("=4I", d, bool(self.flags[d >> 1] & IS_HIGH), 1, self.length_cm[d >> 1])
            for d in darts
        )
        told = []
        for step in Guide(self.roads, packed, self.side).steps()[1:]:
            step.road = step.name = step.destinations = step.leads_to = step.exits = ""
            step.lanes = ()
            if not step.is_obvious:
                told.append((step.start, step.instruction))
        return tuple(told)

    def faults(self):
        """(position, words) wherever two ways out are both silent, or get the same words."""
        for arriving in (dart for darts in self.exits for dart in darts):
            head = self.tail[arriving ^ 1]
            if self.flags[arriving >> 1] & FERRY or len(self.exits[head]) < 2:
                continue
            # Where two ways lead to one road, it matters little which the driver takes.
            ends = {(self.told(darts), darts[-1]) for darts in self.ways_through([arriving])}
            for words, count in Counter(words for words, _ in ends).items():
                if count > 1:
                    yield self.roads.position(head), words
