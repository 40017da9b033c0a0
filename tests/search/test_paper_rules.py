"""For each stopping rule, a map on which Figure 3 as printed breaks its own guarantee."""

import heapq
import math
from itertools import pairwise

import pytest

from tests.drawn import HIGH, LOW
from tests.search.brute_force import M_PER_S, metres


def times_from(world, ways, high, start):
    """Dijkstra on one level of a two-way map: the nodes in the order that it settles them."""
    steps = [step for way, tags in ways.items() if (tags is HIGH) == high for step in pairwise(way)]
    settled, queue = {}, [(0.0, start)]
    while queue:
        time_s, node = heapq.heappop(queue)
        if node not in settled:
            settled[node] = time_s
            for other in (step[step[0] == node] for step in steps if node in step):
                step_s = metres(world.at[node], world.at[other]) / M_PER_S[high]
                heapq.heappush(queue, (time_s + step_s, other))
    return settled


def printed_convpath(world, ways, delta, rules):
    """The time that the paper's Figure 3 returns from s to t, and the rule that stops it."""
    low = [times_from(world, ways, False, end) for end in "st"]
    on_high = {node for way, tags in ways.items() if tags is HIGH for node in way}
    nearest_s = [min(time_s for node, time_s in side.items() if node in on_high) for side in low]
    chord_s = metres(world.at["s"], world.at["t"]) / M_PER_S[True]
    reached, bounds_s, best_s, rho_s = [set(), set()], [0, 0], math.inf, 0
    for turn in range(2 * min(map(len, low))):
        side = turn % 2
        node = list(low[side])[turn // 2]
        reached[side].add(node)
        bounds_s[side] = low[side][node] + nearest_s[1 - side]
        for other, high_s in times_from(world, ways, True, node).items() if node in on_high else ():
            if other in reached[1 - side]:
                beta_s = low[side][node] + low[1 - side][other]
                if beta_s + high_s < best_s:
                    best_s, rho_s = beta_s + high_s, chord_s + beta_s * (1 - 60 / 100)
        if 1 in rules and min(bounds_s) > best_s / (1 + delta):
            return best_s, 1
        if 2 in rules and best_s <= rho_s * (1 + delta):
            return best_s, 2
        if reached[0] & reached[1]:
            return min(best_s, low[0]["t"]), 3
    raise AssertionError("Figure 3 did not stop")


def test_rule_1_must_count_the_low_only_route(draw):
    ways = {"st": LOW, "se": LOW, "sa": LOW, "tx": LOW, "tb": LOW, "efgx": HIGH}
    world = draw(
        """
            f                g



            e   s        t   x







                a        b
        """,
        ways,
        cell_m=1000,
    )
    printed_s, rule = printed_convpath(world, ways, 0.95, {1})
    route = world.route("s", "t", "convpath", 0.95)
    assert (rule, printed_s > 1.95 * route.scp_s) == (1, True)
    assert (world.letters(route), route.cp_over_scp) == ("st", 1)


def test_rule_2_must_not_trust_the_beta_of_the_best_route_so_far(draw):
    ways = {
        "sa": LOW,
        "ab": HIGH,
        "se": LOW,
        "sm": LOW,
        "tn": LOW,
        "tx": LOW,
        "ex": HIGH,
        "mn": HIGH,
    }
    world = draw(
        """
          e                             x






        bas       m                    nt
        """,
        ways,
        cell_m=1000,
    )
    printed_s, rule = printed_convpath(world, ways, 0.4, {1, 2})
    route = world.route("s", "t", "convpath", 0.4)
    assert (rule, printed_s > 1.4 * route.scp_s) == (2, True)
    assert (world.letters(route), route.cp_over_scp) == ("smnt", 1)


def test_rule_3_must_finish_the_routes_with_one_gateway_outside(draw):
    town = dict.fromkeys(map("".join, pairwise("xABCDEFGHIJKt")), LOW)
    ways = {"se": LOW, "ex": HIGH, "sm": LOW, "mt": LOW, **town}
    world = draw(
        """
        se                   xABCDEFGHIJKt

                                        m
        """,
        ways,
        cell_m=1000,
        index=False,  # with an index, no completion search is needed
    )
    printed_s, rule = printed_convpath(world, ways, 0, {1, 2})
    route = world.route("s", "t")
    assert rule == route.stop_rule == 3
    assert printed_s > 1.3 * route.scp_s
    assert world.letters(route) == "sexABCDEFGHIJKt"
    assert route._legs[0].path.completion_helped
    assert route.lower_bound_s == route.duration_s == pytest.approx(25 * 60, rel=0.01)
