"""A profile's delays, settled by copying junctions like every other turn rule.

What a turn costs depends on the dart before it. So a node gets a copy for each dart that arrives,
and the copy's arcs carry the delays. That makes the *edge-based graph* of the textbooks. A
junction's own node stays, without delays, for the trips that start there.
"""

from collections.abc import Mapping

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Floats, Ints, offsets, ranges
from convroute.build.bearings import signed_turn_degrees
from convroute.build.nodes import judge_nodes
from convroute.build.roads import Roads
from convroute.build.turns.turning_back import TurningBack
from convroute.model import FERRY, ROUNDABOUT
from convroute.profile.delays import NO_DELAY, node_delay
from convroute.profile.settings import Settings
from convroute.profile.values import Tags

_STRAIGHT_DEGREES, _TURN_DEGREES, _SHARP_DEGREES = 20, 60, 150
_STOP_LINE_M = 30  # a sign this near a junction guards it, and two this near are one crossing


class TurnDelays:
    """The seconds lost between one dart and the next, and on the darts themselves."""

    def __init__(
        self, roads: Roads, node_tags: Mapping[int, Tags], settings: Settings, drives_on: str
    ) -> None:
        self._roads, self._delays = roads, settings.profile.delays
        self._oncoming_side = 1 if drives_on == "left" else -1  # the sign of a turn across it
        self._is_side = roads.is_of_class(lambda name: name in settings.side)
        self.u_turn_is_dearest = self._delays.u_turn_s >= self._delays.dearest_turn_s
        self.on_dart_s, self._at_head_s = self._node_delays_s(node_tags)

    def between_s(self, arriving: Ints, leaving: Ints) -> Floats:
        roads, delays = self._roads, self._delays
        before, after, junction = arriving >> 1, leaving >> 1, roads.tail[leaving]
        was_on_ring, is_on_ring = (roads.flags[edge] & ROUNDABOUT != 0 for edge in (before, after))
        was_afloat, is_afloat = (roads.flags[edge] & FERRY != 0 for edge in (before, after))

        degrees = np.nan_to_num(
            signed_turn_degrees(roads.bearing[arriving ^ 1], roads.bearing[leaving])
        )
        share = (np.abs(degrees) - _STRAIGHT_DEGREES) / (_TURN_DEGREES - _STRAIGHT_DEGREES)
        is_across = degrees * self._oncoming_side > 0
        turn_s = share.clip(0, 1) * (delays.turn_s + delays.across_traffic_s * is_across)
        turn_s += delays.sharp_turn_s * (np.abs(degrees) > _SHARP_DEGREES)
        turn_s *= ~(was_on_ring | is_on_ring)
        turn_s += delays.into_side_street_s * (self._is_side[after] & ~self._is_side[before])
        passing_s = np.where(self._is_side[before], delays.side_junction_s, delays.main_junction_s)
        turn_s += passing_s * ((roads.through_degree[junction] > 2) & ~roads.is_high[before])
        turn_s *= (roads.degree[junction] > 2) & ~(was_afloat | is_afloat)  # a bend is no turn

        turn_s = np.where(leaving == arriving ^ 1, delays.u_turn_s, turn_s)
        turn_s += delays.roundabout_s * (is_on_ring & ~was_on_ring)
        turn_s += delays.ferry_s * (is_afloat & ~was_afloat)
        return np.asarray(turn_s + self._at_head_s[arriving])

    def _node_delays_s(self, node_tags: Mapping[int, Tags]) -> tuple[Floats, Floats]:
        """By dart: for the signals, signs and gates along it, and for those on its head."""
        roads = self._roads
        found = judge_nodes(node_tags, lambda tags: node_delay(tags, self._delays), NO_DELAY)
        node, dart, along_m = roads.passes(list(found), arriving=True)
        delay_s = np.array([each.delay_s for each in found.values()], float)[node]
        direction = np.array([each.direction for each in found.values()], str)[node]
        left_m = roads.edges.length_m[dart >> 1] - along_m
        on_head = left_m <= 0
        # A junction has no direction, unless it only joins two parts of one road.
        is_directed = ~on_head | (roads.degree[roads.head[dart]] == 2)
        faces_away = is_directed & (direction == np.where(dart & 1, "forward", "backward"))
        is_two_way = np.isin(dart ^ 1, roads.darts)
        faces_away |= (direction == "") & is_two_way & (along_m < left_m.clip(max=_STOP_LINE_M))
        delay_s[faces_away] = 0
        count = len(roads.head)
        on_dart_s = np.bincount(dart[~on_head], delay_s[~on_head], count).astype(float)
        at_head_s = np.bincount(dart[on_head], delay_s[on_head], count).astype(float)
        # Across a dual carriageway both junctions carry the signal, but a car waits once.
        at_junction_s = np.zeros(roads.junction_count)
        np.maximum.at(at_junction_s, roads.head, at_head_s)
        is_short = np.repeat(roads.edges.length_m < _STOP_LINE_M, 2)
        at_head_s[is_short & (at_head_s == at_junction_s[roads.tail])] = 0
        return on_dart_s, at_head_s


def add_delays(roads: Roads, arcs: Arcs, delays: TurnDelays) -> Arcs:
    """The edge-based graph of `arcs`."""
    arcs = arcs.pick(np.argsort(arcs.tail, kind="stable"))
    arcs.time_ms = arcs.time_ms + _milliseconds(delays.on_dart_s)[arcs.dart]
    # An arrival is a node with a dart that leads to it; a turn is an arrival with an arc onward.
    keys = np.ravel_multi_index((arcs.head, arcs.dart), (arcs.node_count, len(roads.head)))
    _, example, arrival_of_arc = np.unique(keys, return_index=True, return_inverse=True)
    node, dart = arcs.head[example], arcs.dart[example]
    first = offsets(arcs.tail, arcs.node_count).astype(np.int64)
    onward_count = first[node + 1] - first[node]
    arrival, onward = (
        np.repeat(np.arange(len(node)), onward_count),
        ranges(first[node], onward_count),
    )
    delay_ms = _milliseconds(delays.between_s(dart[arrival], arcs.dart[onward]))
    # A copy has lost the arc back already, unless it has no other way on.
    is_banned = (arcs.dart[onward] == dart[arrival] ^ 1) & (onward_count[arrival] > 1)
    no_turning = TurningBack(roads).forbidden_after()[dart]
    if delays.u_turn_is_dearest:
        # Then only a route that has just passed a turn rule can gain by one. Leaving the others
        # out changes no route, and makes the index far smaller.
        follows_rule = (arcs.tail >= roads.junction_count) | (arcs.head >= roads.junction_count)
        no_turning |= np.bincount(arrival_of_arc, follows_rule) == 0
    is_banned &= no_turning[arrival]

    needs_copy = np.zeros(len(node), bool)
    needs_copy[arrival[(delay_ms > 0) | is_banned]] = True
    is_kept = np.ones(arcs.node_count, bool)  # all but the copies that no arc reaches any more
    is_kept[node[needs_copy]] = False
    is_kept[node[~needs_copy]] = is_kept[: roads.junction_count] = True
    number = np.cumsum(is_kept) - 1
    reached = np.where(needs_copy, is_kept.sum() + np.cumsum(needs_copy) - 1, number[node])
    arcs.head = reached[arrival_of_arc]

    kept = arcs.pick(is_kept[arcs.tail])
    kept.tail = number[kept.tail]
    is_added = needs_copy[arrival] & ~is_banned
    added = arcs.pick(onward[is_added])
    added.tail, added.time_ms = reached[arrival[is_added]], added.time_ms + delay_ms[is_added]
    original = np.append(np.flatnonzero(is_kept), node[needs_copy])
    return Arcs.joined(arcs.node_junction[original], [kept, added])


def _milliseconds(seconds: Floats) -> Ints:
    return np.rint(seconds * 1000).astype(np.int64)
