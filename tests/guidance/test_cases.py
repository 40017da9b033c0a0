"""Directions on the shared maps: the known faults, and the two rules at every junction."""

import pytest

import convroute
from tests.guidance.rules import Junctions
from tests.shared_data import shared_path

RING = "At the roundabout, take the"
EXIT = "Take the exit on the right"
CASES = [
    ("exit-at-entry", 7, 8, f"{RING} 1st exit onto sb"),
    ("exit-at-entry", 7, 5, f"{RING} 2nd exit onto ex"),
    ("exit-at-entry", 7, 6, f"{RING} 3rd exit onto ny"),
    ("exit-behind-entry", 7, 8, f"{RING} 3rd exit onto sb"),
    ("private-exit", (49.996, 8), (50.004, 8), f"{RING} 2nd exit onto North Road"),
    ("mini-roundabout", 1, (50, 8.005), "At the mini-roundabout, take the 2nd exit onto Banned"),
    ("even-fork", 1, 3, "Keep left onto bl"),
    ("even-fork", 1, 4, "Keep right onto br"),
    ("both-silent", 1, 3, "Go straight onto Mill Lane"),
    ("both-silent", 1, 4, "Turn right to stay on High St"),
    ("three-way-fork", 1, 4, "Keep to the middle onto bm"),
    ("two-exits", 1, 4, f"{EXIT} (the 1st of 2 from the carriageway) for bp"),
    ("two-exits", 1, 5, f"{EXIT} (the 2nd of 2 from the carriageway) for bq"),
    ("dual-carriageway", 1, 7, "Turn left onto Main"),
    ("u-turn-link", 1, 8, "Make a U-turn to stay on Main"),
    ("ferry-side", 1, 4, "Turn right and take the ferry (bf)"),
    ("exit-signs", 1, 5, "Take the exit on the right towards Oak Town"),
    ("exit-signs", 1, 6, "Take the exit on the right towards Elm Avenue"),
]


@pytest.mark.parametrize(("name", "origin", "destination", "words"), CASES)
def test_one_step_with_the_right_words(tmp_path, name, origin, destination, words):
    source = shared_path(f"cases/directions/{name}.osm")
    router = convroute.Router(convroute.build_graph(source, tmp_path / "map", index=False))
    ends = (f"node:{end}" if isinstance(end, int) else end for end in (origin, destination))
    assert [step["instruction"] for step in router.route(*ends).steps[1:-1]] == [words]


def test_no_manoeuvre_in_malta_is_told_twice(real_graph):
    router = convroute.Router(real_graph("mt-malta.osm.pbf", index=False))
    told = [step["instruction"] for step in router.route("Valletta", (35.875435, 14.470216)).steps]
    assert sum(words.endswith("onto Ġuże Duca") for words in told) == 1
    assert not [words for words in told if "join Triq Sant' Anna" in words]


@pytest.mark.parametrize(
    ("name", "side"),
    [("us-harrisburg", "right"), ("li-liechtenstein", "right"), ("gb-newport", "left")],
)
def test_one_way_out_at_most_is_silent_and_no_two_share_their_words(real_graph, name, side):
    junctions = Junctions(convroute.Router(real_graph(f"{name}.osm.pbf", index=False)))
    assert (junctions.side, list(junctions.faults())) == (side, [])
