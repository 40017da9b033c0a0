"""The matcher against plain reference code, on seeded random maps."""

import math
from itertools import pairwise
from random import Random

import pytest

from convroute.inputs.trace import trace_of
from convroute.routing import matching
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.route import itinerary_of
from convroute.search.matching.weights import USUAL_KMH, Weights
from tests.matching.driving import along, noisy
from tests.matching.plain_viterbi import Model, in_metres
from tests.search.random_maps import free_map, random_roads

PACES = 3.6 / USUAL_KMH["residential"], 3.6 / USUAL_KMH["secondary"]
ERROR_M, STEP_S, NEVER_S = 20, 100, 1e7


def random_map(rng, has_bans):
    roads = [road for road in random_roads(rng, 14, 30, 4) if road.points[0] != road.points[-1]]
    made = free_map(roads)
    for _ in range(12 * has_bans):
        junction = rng.choice(made.junctions)
        # Between parallel roads, a restriction would not say at which end it holds.
        here = {
            frozenset([road.points[0], road.points[-1]]): number
            for number, road in enumerate(roads)
            if junction in (road.points[0], road.points[-1])
        }
        if len(here) > 2:
            made.relations.append(("no_straight_on", rng.sample([*here.values()], 2), junction))
    return made


def wander(rng, made, count):
    """The line of a drive that heeds one-way streets and no other rule."""
    line = [rng.choice(made.junctions)]
    for _ in range(count):
        ways = [road.points for road in made.roads]
        ways += [road.points[::-1] for road in made.roads if not road.oneway]
        if onward := [way for way in ways if way[0] == line[-1]]:
            line += rng.choice(onward)[1:]
    return line


@pytest.mark.parametrize("profile", ["paper", "drive"])
@pytest.mark.parametrize("has_bans", [False, True])
def test_the_match_is_the_cheapest(monkeypatch, profile, has_bans):
    # Where there are bans or delays, the graph also has rules on U-turns that the reference lacks.
    u_turn_s = NEVER_S if has_bans or profile == "drive" else 25
    weights = Weights(right_angle_s=0, u_turn_s=u_turn_s, nat_s_per_s=0, speeding_s_per_m=0)
    weights = weights._replace(outlier_s=10 * NEVER_S, beam_s=1e5)
    monkeypatch.setattr(matching, "Weights", lambda: weights)
    compared = 0
    for seed in range(6):
        rng = Random(seed)
        made = random_map(rng, has_bans)
        model = Model(made, PACES, u_turn_s, weights.nat_s, ERROR_M)
        with made.router(profile=profile, index=False) as router:
            for _ in range(20):
                fixes = noisy(along(wander(rng, made, 3), 900), ERROR_M, rng.random())
                chords_m = [abs(b - a) for a, b in pairwise(map(in_metres, fixes))]
                if min(chords_m, default=0) < 400:
                    continue
                cost_s, steps_m = model.best(fixes)
                if cost_s >= NEVER_S or max(steps_m) > 2_000:
                    continue
                trace = trace_of(fixes, range(0, STEP_S * len(fixes), STEP_S))
                (part,) = matching.match_trace(router._handle, trace, ERROR_M).parts
                assert part.cost_s == pytest.approx(cost_s, abs=0.5)
                assert part.distance_m == pytest.approx(sum(steps_m), abs=2)
                compared += 1
    assert compared >= 15


@pytest.mark.parametrize("profile", ["paper", "drive"])
@pytest.mark.parametrize("seed", range(5))
def test_any_trace_gives_lawful_parts_whose_legs_add_up(profile, seed):
    rng = Random(seed)
    made = random_map(rng, has_bans=True)
    banned = {(roads[0] + 1, roads[1] + 1) for _, roads, _ in made.relations}
    with made.router(profile=profile, index=False) as router:
        for step_m in (15, 150, 600):
            fixes = noisy(along(wander(rng, made, 8) * 2, step_m), 10, seed)
            last = -1
            for route in router.match(fixes, [step_m / 12 * n for n in range(len(fixes))]):
                part = itinerary_of(route)
                assert last < part.first_fix < part.last_fix
                last = part.last_fix
                legs = [part.leg_between(*pair) for pair in pairwise(part.fixes)]
                whole = Itinerary(legs)
                assert whole.distance_m == pytest.approx(part.distance_m, abs=0.05 * len(legs))
                assert whole.duration_s == pytest.approx(part.duration_s, abs=0.02 * len(legs))
                line = [in_metres(point) for point in route.coordinates]
                line_m = sum(abs(b - a) for a, b in pairwise(line))
                assert line_m == pytest.approx(part.distance_m + part.off_map_m, abs=2)
                for leg, fix in zip(legs, part.fixes[1:], strict=True):
                    end = leg.line(lon_first=False)[-1]
                    assert math.dist(end, part.endpoint(fix).position) < 2e-6
                assert route.as_dict(steps=True)["steps"][-1]["instruction"].startswith("Arrive")
                assert part.holes or not banned & set(pairwise(route.osm_way_ids))
