"""The tagged nodes of the roads, such as toll booths, fords and signals: where each one lies."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from convroute.build.arrays import Floats, Ints
from convroute.profile.barriers import NO_RULE, NodeRule, node_rule
from convroute.profile.values import Tags
from convroute.profile.vehicle import Vehicle

Verdict = TypeVar("Verdict")


@dataclass
class TaggedNodes:
    """In order of id. Each is a junction, or else lies inside an edge."""

    osm_id: Ints
    junction: Ints  # or -1
    edge: Ints  # or -1
    along_m: Floats  # from the edge's start, in its way's direction


class NodePasses(NamedTuple):
    """A row for each drivable dart that passes one of some nodes."""

    node: Ints  # a position in the list of ids that was asked for
    dart: Ints
    along_m: Floats  # from the dart's tail


def judge_nodes(
    node_tags: Mapping[int, Tags], judge: Callable[[Tags], Verdict], dull: Verdict
) -> dict[int, Verdict]:
    """The verdicts other than `dull`, by ascending id. Nodes that share tags are judged once."""
    distinct = {id(tags): tags for tags in node_tags.values()}
    verdicts = {key: found for key, tags in distinct.items() if (found := judge(tags)) != dull}
    return {
        i: verdicts[id(node_tags[i])] for i in sorted(node_tags) if id(node_tags[i]) in verdicts
    }


def node_rules(node_tags: Mapping[int, Tags], vehicle: Vehicle) -> dict[int, NodeRule]:
    return judge_nodes(node_tags, lambda tags: node_rule(tags, vehicle), NO_RULE)
