"""From the decisions along a leg to its steps, as data. phrases.py has the words."""

from convroute.graph.roads import RoadAttributes, road_key, road_title
from convroute.graph.sights import SeenRoad
from convroute.graph.sights_layout import LANE_ARROWS
from convroute.guidance.kernels.decisions import Walk
from convroute.guidance.lanes import lanes_for
from convroute.guidance.model import Step
from convroute.guidance.signposts import Signposts
from convroute.guidance.vocabulary import (
    EXIT_RAMP,
    FORK,
    MINI_ROUNDABOUT,
    MODIFIERS,
    OFF_RING,
    THROUGH_RING,
    Decision,
)
from convroute.model import HIGH

_RENAMED_M = 1000  # a road that only changes its name is announced if it runs this far
_SLIP_M = 150  # a slip road or a nameless piece this short is part of the turn onto it
_ROTARY_M = 150  # a named ring this long is known by its name
_ONE_PLACE_M = 120  # a roundabout's step may begin this far round it, where the level changes
_STRAIGHT_ON = ("straight", "slight left", "slight right")


class Guide:
    """Makes the steps of one leg, all but its arrival. Positions are those of traversals."""

    def __init__(self, roads: RoadAttributes, traversals: bytes, driving_side: str) -> None:
        """`traversals` is as `Path.traversal_bytes` gives it."""
        self._roads, self._driving_side = roads, driving_side
        self._walk = Walk(roads.sights, traversals, driving_side == "left")
        with roads.file.guard:
            self._decisions = self._walk.decisions()
            self._changes = self._walk.changes()
            self._seen = self._walk.roads()
        self._signs = Signposts(roads, self._walk, self._seen)
        self._steps = [Step("depart", 0)]
        self._named = 0  # the traversal whose road the driver was last told of

    def steps(self) -> list[Step]:
        walk, steps = self._walk, self._steps
        self._signs.name(steps[0], 0)
        if not steps[0].road:
            steps[0].leads_to = self._signs.leads_to(0, self._seen[0])
        steps[0].is_ferry = self._seen[0].is_ferry
        pending = self._changes[::-1]
        for number, decision in enumerate(self._decisions):
            changes = []
            while pending and pending[-1] <= decision.onto:
                changes.append(pending.pop())
            if decision.move >= MINI_ROUNDABOUT:
                self._roundabout(number, changes)
            elif changes or not decision.is_obvious or self._is_worth_a_notice(number):
                self._turn(number, changes)
        stop = walk.count
        with self._roads.file.guard:
            for step in reversed(steps):
                step.stop, step.level = stop, walk.level(step.start)
                step.duration_s, step.distance_m, step.osm_way_ids = walk.totals(step.start, stop)
                step.driving_side, stop = self._driving_side, step.start
        return steps

    def _is_worth_a_notice(self, number: int) -> bool:
        """Whether to say that the road has changed, although the driver need do nothing."""
        decision = self._decisions[number]
        if decision.onto <= self._named:
            return False
        before, road = self._seen[decision.first - 1], self._seen[decision.onto]
        if road.is_ferry:
            return bool(before.name) and not road.is_same_as(before)
        if road.is_link and not before.is_link:  # where a motorway ends
            return before.is_fast and bool(
                road.destination or self._signs.exit_number(decision.onto)
            )
        told = self._seen[self._named]
        if road.is_link or not road.has_title or road.is_same_as(told):
            return False
        if road.name and road_key(road.name) == road_key(told.name):  # but for an accent
            return False
        turns = MODIFIERS[decision.modifier] not in _STRAIGHT_ON
        if (told.is_link and road.is_fast) or (turns and (before.name or decision.has_choice)):
            return True
        stop = self._walk.count
        for later in self._decisions[number + 1 : number + 20]:
            if not later.is_obvious or not self._seen[later.onto].is_same_as(road):
                stop = later.first
                break
        return self._walk.length_m(decision.onto, stop) >= _RENAMED_M

    def _last_link(self, start: int) -> int:
        """The last of the high links from here on, if they lead off the high roads; or 0."""
        walk = self._walk
        for at in range(start, walk.count):
            if walk.level(at) != HIGH:
                return at - 1 if at > start else 0
            if not self._seen[at].is_link:
                break
        return 0

    def _turn(self, number: int, changes: list[int]) -> None:
        decision = self._decisions[number]
        first, onto = decision.first, decision.onto
        before, road = self._seen[first - 1], self._seen[onto]
        start = decision.turning
        if changes and (changes[0] <= start or decision.is_obvious):
            start = changes.pop(0)
        step = self._add("turn", start, first, onto)
        step.modifier, step.move = MODIFIERS[decision.modifier], decision.move
        step.nth, step.among = decision.nth, decision.among
        step.is_obvious = decision.is_obvious and decision.move != FORK
        step.is_ferry, step.leaves_ferry = road.is_ferry, before.is_ferry
        self._lead_on(step, number, before)
        was_high, is_high = self._walk.level(first - 1) == HIGH, self._walk.level(onto) == HIGH
        step.joins = is_high and not was_high and not step.stays
        if was_high and not before.is_link and not step.stays and not step.is_ferry:
            leaves = self._last_link(onto) if is_high else not step.is_obvious
            step.leaves = (
                (road_title(before.name, before.ref, True) or "the main road") if leaves else ""
            )
        if before.is_fast and not decision.is_obvious:
            step.exits = self._signs.exit_number(onto)
        step.type = self._type_of(step, decision, before, road)
        if arrows := self._signs.text(first - 1, LANE_ARROWS):
            others, side = decision.other_modifiers, self._driving_side
            step.lanes = lanes_for(arrows, step.modifier, step.move, others, side)
        self._add_changes(changes, onto)

    def _type_of(self, step: Step, decision: Decision, before: SeenRoad, road: SeenRoad) -> str:
        if step.is_ferry or step.leaves_ferry:
            return "notification" if step.is_obvious and step.modifier in _STRAIGHT_ON else "turn"
        takes_ramp = step.is_ramp and not before.is_link and step.modifier != "uturn"
        if step.move == FORK and not (takes_ramp and not before.is_fast):
            return "fork"
        if takes_ramp or step.move == EXIT_RAMP:
            return "off ramp" if before.is_fast else "on ramp"
        if step.is_obvious and before.is_link and not road.is_link and road.is_fast:
            step.modifier = self._merging_side(decision)
            return "merge"
        if step.stays:
            return "continue"
        if step.is_obvious and step.modifier in _STRAIGHT_ON:
            return "new name"
        has_run = decision.first - self._steps[-2].start > 1  # else "the end" is the first junction
        return "end of road" if decision.is_road_end and has_run else "turn"

    def _merging_side(self, decision: Decision) -> str:
        with self._roads.file.guard:
            side = self._walk.merging_side(decision.first)
        return ("slight left", "straight", "slight right")[side + 1]

    def _roundabout(self, number: int, changes: list[int]) -> None:
        decision = self._decisions[number]
        first, onto, count = decision.first, decision.onto, self._walk.count
        before = self._seen[first - 1]
        if decision.move == OFF_RING:
            self._add_changes([at for at in changes if at < onto], onto)
            if onto == count:
                return
            step, changes = self._add("exit roundabout", onto, onto, onto), []
        else:
            start = first
            if changes and self._walk.length_m(first, changes[0]) <= _ONE_PLACE_M:
                start = changes.pop(0)
            kind = "roundabout turn" if decision.move == MINI_ROUNDABOUT else "roundabout"
            step = self._add(kind, start, first, first)
        step.move, step.modifier = decision.move, MODIFIERS[decision.modifier]
        step.exit = decision.nth or None
        if onto < count:
            self._lead_on(step, number, before)
            step.stays = False
            step.is_ferry = self._seen[step.start].is_ferry
        ring = self._seen[first]
        if decision.move == THROUGH_RING and ring.is_ring and ring.name:
            is_own = ring.name not in (before.name, step.name)
            if is_own and decision.ring_m >= _ROTARY_M:
                step.type, step.rotary_name = "rotary", ring.name
        self._add_changes(changes, onto)

    def _add_changes(self, changes: list[int], onto: int) -> None:
        """Steps for the levels that begin within a manoeuvre. They repeat nothing of its words."""
        for at in changes:
            before, manoeuvre = self._seen[at - 1], self._steps[-1]
            leaves_ring = at == onto and before.is_ring
            step = self._add("exit roundabout" if leaves_ring else "continue", at, at, at)
            step.modifier, step.is_obvious = "straight", True
            step.is_ferry = self._seen[at].is_ferry
            if at == onto:
                self._signs.name(step, max(self._named, at))
                step.exit = manoeuvre.exit if leaves_ring else None
            step.stays = at < onto or step.road == manoeuvre.road

    def _add(self, kind: str, start: int, first: int, onto: int) -> Step:
        step = Step(kind, start)
        step.mouth = first
        with self._roads.file.guard:
            pose = self._walk.pose(start, first, onto)
        step.lat, step.lon, step.bearing_before, step.bearing_after = pose
        self._steps.append(step)
        return step

    def _lead_on(self, step: Step, number: int, before: SeenRoad) -> None:
        """Name the road that the manoeuvre is for: past any ramp that needs no word of its own."""
        decision, signs = self._decisions[number], self._signs
        onto = named = decision.onto
        road, stop = self._seen[onto], onto + 1
        step.is_ramp = road.is_link and road.is_fast
        if road.is_link or not road.has_title:
            named, stop = self._past_slip(number)
        self._named = named
        signs.name(step, named)
        is_signed = road.is_link or not road.is_same_as(before) or step.move >= FORK
        if is_signed and not step.is_ferry:
            signs.sign(step, decision.first if decision.move < THROUGH_RING else onto, stop)
        named_road = self._seen[named]
        step.stays = named_road.is_same_as(before) and not step.is_ramp and not before.is_link
        if not step.road and not step.destinations and not step.is_ferry:
            step.leads_to = signs.leads_to(onto, before)

    def _past_slip(self, number: int) -> tuple[int, int]:
        """The traversal to name, and the end of those whose signs are seen without a choice."""
        walk, onto = self._walk, self._decisions[number].onto
        is_link, level = self._seen[onto].is_link, walk.level(onto)
        is_ramp, stop = is_link and level == HIGH, walk.count
        for later in self._decisions[number + 1 : number + 10]:
            stop, road = later.first, self._seen[min(later.onto, walk.count - 1)]
            is_far = not is_ramp and walk.length_m(onto, stop) > _SLIP_M
            is_another = walk.level(later.first) != level or road.is_ferry
            if not later.is_obvious or is_far or is_another or walk.level(later.onto) != level:
                break
            if not road.is_link and road.has_title:
                return later.onto, stop if is_link else onto + 1
        return onto, min(stop, onto + 8) if is_link else onto + 1
