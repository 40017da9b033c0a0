"""The matcher's model in its plainest form: every pair of states, and a search for each pair.

It works on a RandomMap's own roads, in a plane, and shares no code with the kernels. It knows no
outliers, no beam and no limits, and prices no turn but a U-turn.
"""

import heapq
import math
from functools import cache
from itertools import pairwise


def in_metres(point):
    return complex(point[1] * 111_319.5, point[0] * 110_574.3)  # near the equator


class Model:
    def __init__(self, random_map, paces, u_turn_s, nat_s, error_m):
        self.u_turn_s, self.nat_s, self.error_m = u_turn_s, nat_s, error_m
        self.lines, self.pace = {}, {}  # by dart: (road, whether against it)
        for number, road in enumerate(random_map.roads):
            for against in (False,) if road.oneway else (False, True):
                self.lines[number, against] = road.points[:: -1 if against else 1]
                self.pace[number, against] = paces[road.high]
        self.banned = {(*roads, junction) for _, roads, junction in random_map.relations}
        self.between, self.length_m = cache(self.between), cache(self.length_m)

    def length_m(self, dart):
        return sum(abs(b - a) for a, b in pairwise(map(in_metres, self.lines[dart])))

    def states(self, fix):
        """(dart, metres along it, cost) wherever a road within reach comes nearest."""
        for dart, line in self.lines.items():
            feet, start_m = [], 0.0
            for a, b in pairwise(map(in_metres, line)):
                share = min(max(((in_metres(fix) - a) / (b - a)).real, 0), 1)
                gap_m = abs(a + share * (b - a) - in_metres(fix))
                feet.append((share, start_m + share * abs(b - a), gap_m))
                start_m += abs(b - a)
            for number, (share, along_m, gap_m) in enumerate(feet):
                falls_on = share == 1 and number + 1 < len(feet) and feet[number + 1][0] > 0
                fell_before = share == 0 and number > 0 and feet[number - 1][0] < 1
                if gap_m <= 5 * self.error_m and not falls_on and not fell_before:
                    errors = gap_m / self.error_m
                    yield (
                        dart,
                        along_m,
                        self.nat_s * (errors**2 / 2 if errors < 2 else 2 * errors - 2),
                    )

    def way(self, start, end):
        """The cost and the length of the cheapest way between two (dart, metres along it)."""
        (first, from_m), (last, to_m) = start, end
        if first == last and to_m >= from_m:
            return (to_m - from_m) * self.pace[first], to_m - from_m
        cost_s, length_m = self.between(first).get(last, (math.inf, 0))
        rest_m = self.length_m(first) - from_m
        return cost_s + rest_m * self.pace[first] + to_m * self.pace[last], length_m + rest_m + to_m

    def between(self, first):
        """Dijkstra's algorithm, from the end of one dart to the start of each."""
        found, queue = {}, []

        def go_on(dart, cost_s, length_m):
            junction = self.lines[dart][-1]
            for onto, line in self.lines.items():
                if line[0] == junction and (dart[0], onto[0], junction) not in self.banned:
                    turn_s = self.u_turn_s * (onto[0] == dart[0])
                    heapq.heappush(queue, (cost_s + turn_s, length_m, onto))

        go_on(first, 0, 0)
        while queue:
            cost_s, length_m, dart = heapq.heappop(queue)
            if dart not in found:
                found[dart], whole_m = (cost_s, length_m), self.length_m(dart)
                go_on(dart, cost_s + whole_m * self.pace[dart], length_m + whole_m)
        return found

    def best(self, fixes):
        """The least cost of a match, and the length of each of its steps."""
        layer = [(cost_s, [], (dart, along_m)) for dart, along_m, cost_s in self.states(fixes[0])]
        for fix in fixes[1:]:
            earlier, layer = layer, []
            for dart, along_m, emission_s in self.states(fix):
                ways = [(self.way(spot, (dart, along_m)), *rest) for *rest, spot in earlier]
                cost_s, steps_m = min(
                    (before_s + way_s + emission_s, [*steps_m, way_m])
                    for (way_s, way_m), before_s, steps_m in ways
                )
                layer.append((cost_s, steps_m, (dart, along_m)))
                if (back := (dart[0], not dart[1])) in self.lines and along_m >= 10:
                    turned = back, self.length_m(dart) - along_m
                    layer.append((cost_s + self.u_turn_s, steps_m, turned))
        return min(layer)[:2]
