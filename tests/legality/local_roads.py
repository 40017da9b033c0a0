"""Roads that are closed to through traffic by what they meet, whatever their own tags say."""

from collections import Counter

from tests.legality.access import NO_THROUGH, OPEN, Use

MOTORWAYS = {"motorway", "motorway_link"}
NO_STREETS = MOTORWAYS | {"service"}


def kept_local(network, gates):
    """The Use of each such segment, by (way, index)."""
    uses = dict.fromkeys(_back_gates(network), Use(NO_THROUGH, "back gate"))
    for gate in gates:
        uses |= dict.fromkeys(_gated(network, gate), Use(NO_THROUGH, "access on a node"))
    return uses | dict.fromkeys(_untagged_alleys(network), Use(NO_THROUGH, "alley"))


def _segments(network, node):
    return [segment for segment in network.segments_at[node] if segment[0].drivable]


def _classes(network, node):
    return {way.highway for way, _ in _segments(network, node)}


def _gated(network, gate):
    """The roads at a private gate, as far as the next junction; none if one is private itself."""
    segments = _segments(network, gate)
    if any(OPEN not in (use.kind for use in way.uses) for way, _ in segments):
        return
    for way, index in segments:
        stride = 1 if way.nodes[index] == gate else -1
        for i in range(index, len(way.nodes) - 1 if stride > 0 else -1, stride):
            yield way, i
            if len(_segments(network, way.nodes[i + (stride > 0)])) > 2:
                break


def _back_gates(network):
    """The service roads that touch a motorway, and those that they lead on to short of a street."""
    motorways = (way for way in network.ways.values() if way.highway in MOTORWAYS and way.drivable)
    todo = []
    for node in {node for way in motorways for node in way.nodes}:
        classes = _classes(network, node)
        if "service" in classes and ("motorway" in classes or classes <= NO_STREETS):
            todo.append(node)
    found = set()
    while todo:
        for way, index in _segments(network, todo.pop()):
            if way.highway == "service" and (way, index) not in found:
                found.add((way, index))
                ends = way.nodes[index : index + 2]
                todo += [node for node in ends if _classes(network, node) <= NO_STREETS]
    return found


def _is_open(way):
    return OPEN in (use.kind for use in way.uses)


def _is_plain(way):
    is_bare = not way.tags.keys() & {"service", "name", "ref"}
    return way.highway == "service" and is_bare and _is_open(way)


def _streets(network, node):
    return {way.highway for way, _ in _segments(network, node) if _is_open(way)} - {"service"}


def _lanes(network):
    """Each set of plain service roads that meet away from streets, and its nodes on streets."""
    seen = set()
    for first in filter(_is_plain, network.ways.values()):
        for start in range(len(first.nodes) - 1):
            todo, segments, mouths = [(first, start)], [], set()
            while todo:
                way, index = segment = todo.pop()
                ends = way.nodes[index : index + 2]
                if segment in seen or not all(node in network.spots for node in ends):
                    continue
                seen.add(segment)
                segments.append(segment)
                for node in ends:
                    if _streets(network, node):
                        mouths.add(node)
                    else:
                        todo += [each for each in _segments(network, node) if _is_plain(each[0])]
            yield segments, mouths


def _untagged_alleys(network):
    """Short lanes between streets that meet another, or an alley, across a residential street."""
    lanes = [
        (segments, mouths)
        for segments, mouths in _lanes(network)
        if len(mouths) > 1 and sum(map(network.segment_m, segments)) <= 600
    ]
    lanes_at = Counter(node for _, mouths in lanes for node in mouths)

    def is_lined_up(node):
        tagged = any(way.tags.get("service") == "alley" for way, _ in _segments(network, node))
        return "residential" in _streets(network, node) and (tagged or lanes_at[node] > 1)

    return [s for segments, mouths in lanes if any(map(is_lined_up, mouths)) for s in segments]
