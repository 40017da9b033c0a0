"""Ramp bypasses: off a carriageway by link roads and roundabouts alone, and back onto it.

Two nodes are on the same carriageway when a car may drive from one to the other on open ways of
one class (motorway or trunk) and one `ref`, by no roundabout or sharp turn, and that is at most a
fifth longer than the links. These tell a bypass from a ramp that cuts a corner or crosses to the
other side of the road.
"""

import heapq
from itertools import count

from tests.legality.access import OPEN
from tests.legality.tags import LINKS, is_roundabout, is_toll_road

CARRIAGEWAYS = {"motorway", "trunk"}
HIGH_LINKS = {"motorway_link", "trunk_link"}
MAX_STAYING_RATIO = 1.2
MAX_FORK_DEGREES, MAX_BEND_DEGREES = 50, 120
MAX_LINK_PATH_M = 10_000


def is_carriageway(step):
    tags = step.way.tags
    return tags.get("highway") in CARRIAGEWAYS and not is_roundabout(tags)


def is_link(step):
    return step.way.tags.get("highway") in LINKS


def _road(step):
    return step.way.tags.get("highway"), step.way.tags.get("ref")


class Bypasses:
    def __init__(self, network, turns):
        self._network, self._turns = network, turns

    def staying_m(self, before, links, after, toll_free=False):
        """The length of the carriageway that the links bypass, or None if they bypass none.

        `before` and `after` are the steps on either side, or None at an end of the route.
        """
        start, end = links[0].tail, links[-1].head
        limit_m = MAX_STAYING_RATIO * self._network.length_m(links)
        for length_m, steps in self._paths(before, start, self._stays_on, limit_m):
            if steps[-1].head != end or start == end:
                continue
            driven = [step for step in (before, *steps, after) if step]
            if toll_free and any(
                is_toll_road(step.way.tags) or self._network.charges(step) for step in steps
            ):
                continue
            if self._turns.allow(driven) and not (after and self._turns_off(steps[-1], after)):
                return length_m
        return None

    def shortcuts(self):
        """(leaving node, rejoining node, link metres, staying metres) where the links are shorter.

        Only high links count: the others are slower, so they tempt no router.
        """
        ways = self._network.ways.values()
        on_links = {n for way in ways if way.tags.get("highway") in HIGH_LINKS for n in way.nodes}
        on_main = {n for way in ways if way.tags.get("highway") in CARRIAGEWAYS for n in way.nodes}

        def follows_links(steps, step):
            # A path ends where it meets a carriageway, or two places in a row would make a third.
            rejoined = steps and step.tail in on_main
            return step.way.tags.get("highway") in HIGH_LINKS and not rejoined

        places = {}
        for node in sorted(on_links & on_main):
            for link_m, links in self._paths(None, node, follows_links, MAX_LINK_PATH_M):
                end = links[-1].head
                if end in on_main and link_m < (
                    staying_m := self.staying_m(None, links, None) or 0
                ):
                    places.setdefault((node, end), (node, end, link_m, staying_m))
        return list(places.values())

    def _stays_on(self, steps, step):
        same_road = not steps or (
            _road(step) == _road(steps[0]) and not self._turns_off(steps[-1], step)
        )
        return step.use == OPEN and is_carriageway(step) and same_road

    def _turns_off(self, before, step):
        """Round a corner, where a driver takes the slip lane, or onto the opposite carriageway."""
        exits = [s for s in self._network.leaving(step.tail) if s.drivable and not s.undoes(before)]
        limit = MAX_FORK_DEGREES if len(exits) > 1 else MAX_BEND_DEGREES
        return self._network.turn_degrees(before, step) > limit

    def _paths(self, before, start, admits, limit_m):
        """(metres, steps) of the legal paths from a node, shortest first, one per last step."""
        ties = count()
        progress = self._turns.follow((), before)[0] if before else ()
        queue, seen = [(0.0, next(ties), (), progress)], set()
        while queue:
            length_m, _, steps, progress = heapq.heappop(queue)
            last, node = (steps[-1], steps[-1].head) if steps else (before, start)
            if length_m > limit_m or (last, progress) in seen:
                continue
            seen.add((last, progress))
            if steps:
                yield length_m, steps
            if node in self._network.barriers:
                continue
            for step in self._network.leaving(node):
                if not step.drivable or not admits(steps, step) or (last and step.undoes(last)):
                    continue
                onward, broken = self._turns.follow(progress, step)
                if broken is None:
                    total_m = length_m + self._network.length_m([step])
                    heapq.heappush(queue, (total_m, next(ties), (*steps, step), onward))
