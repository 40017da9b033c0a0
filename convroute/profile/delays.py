"""What holds a car up: the delays that a profile sets, and the nodes that cause them."""

from typing import NamedTuple

from convroute.profile.values import Tags

_GATES = frozenset(
    {"gate", "lift_gate", "swing_gate", "sliding_gate", "wicket_gate", "hampshire_gate"}
    | {"bump_gate", "sliding_beam", "toll_booth", "border_control", "checkpoint"}
)


class Delays(NamedTuple):
    """drive.toml explains each."""

    turn_s: float
    across_traffic_s: float
    into_side_street_s: float
    sharp_turn_s: float
    u_turn_s: float
    main_junction_s: float
    side_junction_s: float
    roundabout_s: float
    signal_s: float
    stop_s: float
    give_way_s: float
    gate_s: float
    ferry_s: float

    @property
    def dearest_turn_s(self) -> float:
        turning_s = self.turn_s + self.across_traffic_s + self.sharp_turn_s
        return turning_s + self.into_side_street_s + max(self.main_junction_s, self.side_junction_s)


class NodeDelay(NamedTuple):
    delay_s: float
    direction: str  # "forward", "backward" or "both" along its way; "" to guard the nearer junction


NO_DELAY = NodeDelay(0, "both")


def node_delay(tags: Tags, delays: Delays) -> NodeDelay:
    kind = tags.get("highway", "")
    signs = {
        "traffic_signals": delays.signal_s,
        "stop": delays.stop_s,
        "give_way": delays.give_way_s,
    }
    if signs.get(kind):
        direction = tags.get(f"{kind}:direction") or tags.get("direction", "")
        return NodeDelay(
            signs[kind], direction if direction in ("forward", "backward", "both") else ""
        )
    if kind == "mini_roundabout":
        return NodeDelay(delays.roundabout_s, "both")
    return NodeDelay(delays.gate_s, "both") if tags.get("barrier") in _GATES else NO_DELAY
