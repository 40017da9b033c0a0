from itertools import islice, permutations
from statistics import fmean

import pytest

import convroute
from convroute.experiment.rows import flat_rows, map_record
from convroute.experiment.runs import ALL, BASELINE, NEAREST, Method
from convroute.experiment.sampling import Junctions, shuffled
from convroute.experiment.study import DEFAULT_DELTAS, Study
from convroute.routing.engine import Engine, EngineHandle
from convroute.routing.result.figures import SCALAR_KEYS
from tests.conftest import SAMPLE_MAP
from tests.drawn import HIGH, LOW, MOTORWAY, ONE_WAY


def study_of(graph, *arguments, **options):
    return Study(EngineHandle(str(graph)), *arguments, **options)


def rows_of(study):
    """Without the one column that is not repeatable."""
    return [row | {"search_s": 0} for trial in study.trials() for row in flat_rows(trial)]


def assert_guarantees(rows):
    for row in rows:
        assert row["convenient"]
        assert row["sp_s"] <= row["scp_s"] <= row["duration_s"]
        if row["algorithm"] == "all":
            assert row["cp_over_scp"] == 1
        if row["algorithm"] == "convpath":
            assert row["cp_over_scp"] <= 1 + row["delta"]
            assert row["lower_bound_s"] <= row["scp_s"]


@pytest.mark.parametrize("count", [0, 1, 2, 50])
def test_a_shuffle_holds_each_number_once(count):
    assert sorted(shuffled(count, 3)) == list(range(count))


def test_a_seed_means_the_same_in_every_version():
    assert list(islice(shuffled(1000, 0), 4)) == [844, 758, 421, 261]


@pytest.mark.parametrize("use_lower_bound", [True, False])
def test_no_row_breaks_the_guarantee(sample_graph, use_lower_bound):
    rows = rows_of(study_of(sample_graph, 150, use_lower_bound=use_lower_bound))
    assert len(rows) == 150 * (len(DEFAULT_DELTAS) + 2)
    assert_guarantees(rows)
    assert any(row["stop_rule"] == 2 for row in rows) == use_lower_bound


@pytest.mark.parametrize("options", [{}, {"connect": True, "speeds": "osm"}])
def test_no_row_breaks_the_guarantee_on_a_real_map(real_graph, options):
    study = study_of(real_graph("us-harrisburg.osm.pbf", **options), 20)
    assert_guarantees(rows_of(study))
    assert study.map_figures().theta.median >= 0


def test_the_seed_decides_everything_but_the_times(sample_graph):
    first, again, other = (study_of(sample_graph, 10, seed) for seed in (5, 5, 6))
    assert rows_of(first) == rows_of(again) != rows_of(other)
    assert first.map_figures() == again.map_figures()


def test_a_larger_study_begins_with_the_smaller_one(sample_graph):
    small = rows_of(study_of(sample_graph, 5))
    assert rows_of(study_of(sample_graph, 9))[: len(small)] == small


def test_the_index_changes_nothing(sample_graph, tmp_path):
    plain = convroute.build_graph(SAMPLE_MAP, tmp_path / "plain.convroute", index=False)
    indexed, searched = study_of(sample_graph, 20), study_of(plain, 20)
    assert rows_of(indexed) == rows_of(searched)
    assert map_record(indexed) == map_record(searched)


def test_every_row_can_be_replayed(sample_graph, sample):
    for row in rows_of(study_of(sample_graph, 15)):
        route = sample.route(row["from"], row["to"], row["algorithm"], row["delta"] or 0)
        assert {key: getattr(route, key) for key in SCALAR_KEYS}.items() <= row.items()
        assert sample.route(row["from"], row["to"], "exact").alpha_s > 0


def test_the_summary_is_that_of_the_rows(sample_graph):
    study = study_of(sample_graph, 30, deltas=[1, 0])
    rows = rows_of(study)

    def column(method, key):
        return [row[key] for row in rows if (row["algorithm"], row["delta"]) == method]

    for method in (ALL, BASELINE, Method("convpath", 1), NEAREST):
        outcome, ratios = study.summary.outcome(method), column(method, "cp_over_scp")
        pairs = sum(column(method, "pairs"))
        assert outcome.mean_cp_over_scp == pytest.approx(fmean(ratios))
        assert outcome.worst_cp_over_scp == max(ratios)
        assert outcome.exact_share == ratios.count(1) / 30
        assert outcome.pairs_over_all == pairs / sum(column(ALL, "pairs"))
        assert outcome.pairs_over_delta_0 == pairs / sum(column(BASELINE, "pairs"))
        assert outcome.mean_settled == fmean(column(method, "settled"))
    baseline, rules = study.summary.outcome(BASELINE), column(BASELINE, "stop_rule")
    assert baseline.stop_rules == {rule: rules.count(rule) for rule in (1, 2, 3)}
    assert baseline.completion_helped == column(BASELINE, "completion_helped").count(True) > 0


def test_delta_0_is_summed_up_but_has_rows_only_if_asked_for(sample_graph):
    study = study_of(sample_graph, 1, deltas=[0.5, 0.5])
    assert [row["delta"] for row in rows_of(study)] == [None, 0.5, None]
    assert [outcome.delta for outcome in study.summary.outcomes()] == [None, 0, 0.5, None]


def test_trips_keep_to_the_main_network_but_reach_private_roads(draw):
    ways = {"ab": HIGH, "bc": LOW | {"access": "private"}, "be": LOW, "ad": ONE_WAY, "xy": LOW}
    junctions = Junctions(Engine(str(draw("a b c  x y\nd e", ways).graph)))
    drawn = [tuple(junctions.places(pair)) for pair in junctions.pairs(0)]
    assert sorted(drawn) == sorted(permutations([f"node:{ord(name)}" for name in "abce"], 2))


def test_the_shares_on_a_map_small_enough_to_count(draw):
    graph = draw("a b c d", {"ab": HIGH, "bc": LOW, "cd": HIGH}).graph
    figures = study_of(graph, 8).map_figures()
    assert figures[:4] == (12, 8, 2, 2)  # of 12 trips, b-c has no high road and a-d has two
    assert figures.theta == (12, 8, 0, 0, 0)


def test_theta_is_the_worst_detour_that_high_roads_make(draw):
    drawn = draw("a d\n\n\n\nb c e", {"abc": HIGH, "cd": HIGH, "ad": LOW, "ce": LOW})
    high_s, low_s = drawn.route("a", "d", "nearest").alpha_s, drawn.route("a", "d").beta_s
    theta = study_of(drawn.graph, 1).map_figures().theta
    assert (theta.pairs, theta.unjoined_pairs) == (6, 0)
    assert theta.largest == pytest.approx(high_s / low_s - 1)


def test_theta_follows_one_way_roads(draw):
    graph = draw("a   b\n  c", {"ab": MOTORWAY, "bca": LOW}).graph
    assert study_of(graph, 1).map_figures().theta == (2, 1, 0, 0, 0)


def test_too_few_fitting_trips_names_a_number_that_works(draw):
    graph = draw("a b c", {"ab": HIGH, "bc": LOW}).graph
    with pytest.raises(convroute.ConvrouteError, match=r"only 4 of 6 .* --trips 4,"):
        study_of(graph, 50)
    assert len(list(study_of(graph, 4).trials())) == 4


def test_the_search_for_trips_ends_where_high_roads_are_out_of_reach(draw):
    street = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN"
    ways = {street[i : i + 2]: LOW for i in range(len(street) - 1)}
    ways |= {street[i] + street[i + 2]: LOW for i in range(len(street) - 2)}
    with pytest.raises(convroute.ConvrouteError, match="none of 1,000 random trips"):
        study_of(draw(f"{street}\n\n1 2", ways | {"12": HIGH}).graph)


def test_a_map_without_a_round_trip_is_refused(draw):
    with pytest.raises(convroute.ConvrouteError, match="joined both ways"):
        study_of(draw("a b", {"ab": MOTORWAY}).graph)


@pytest.mark.parametrize("section", ["copy_junction", "osm_node_junction", "slot"])
def test_a_damaged_graph_is_called_so(sample_graph, tmp_path, section):
    _, _, offset, size = Engine(str(sample_graph)).file._entries[section]
    data = bytearray(sample_graph.read_bytes())
    data[offset : offset + size] = b"\xff" * size
    (tmp_path / "bad.convroute").write_bytes(data)
    with pytest.raises(convroute.ConvrouteError, match="damaged"):
        rows_of(study_of(tmp_path / "bad.convroute"))
