"""All the turn rules, in order: from the roads to the arcs that the searches see."""

from typing import NamedTuple

from convroute.build.arcs import Arcs
from convroute.build.collect import OsmData
from convroute.build.roads import Roads
from convroute.build.turns.bypasses import bypass_surcharges
from convroute.build.turns.copying import apply_turns
from convroute.build.turns.hairpins import find_hairpins
from convroute.build.turns.no_through import close_to_through_traffic
from convroute.build.turns.restrictions import Darts, TimedBan, find_bans
from convroute.build.turns.ring_flow import turns_against_flow
from convroute.profile.vehicle import CAR, Vehicle


class Turns(NamedTuple):
    timed_bans: list[TimedBan]
    via_prefixes: list[Darts]
    facts: dict[str, int]  # counts, for the graph's summary


def build_arcs(data: OsmData, roads: Roads, vehicle: Vehicle = CAR) -> tuple[Arcs, Turns]:
    bans = find_bans(roads, data.restrictions, vehicle, data.skipped)
    surcharges = bypass_surcharges(roads, bans.always | bans.by_default)
    arcs = apply_turns(roads, bans, find_hairpins(roads) | turns_against_flow(roads), surcharges)
    facts = {
        "restrictions": bans.restriction_count,
        "barriers": len(roads.blocked) + len(roads.dormant_gates),
        "ramp_bypasses": len({(roads.tail[path[0]], roads.head[path[-1]]) for path in surcharges}),
    }
    return close_to_through_traffic(roads, arcs), Turns(bans.timed, bans.via_prefixes, facts)
