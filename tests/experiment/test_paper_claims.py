"""The paper's statements on random directed graphs, and the counterexamples to some of them."""

import math
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tests.experiment.brute import Graph, Path, fastest, high, low, random_graph

SEEDS = st.integers(0, 2**32)
ROUNDING = 1e-9  # the chord is the one number here that is not exact


def excess(path, best):
    return Fraction(path.time, best.time) - 1


def searches(graph):
    """(ends, T, q*) for each T up to the SCP at which P(T) changes, or is about to."""
    for ends in graph.trips():
        paths, scp = graph.minimal_convenient(*ends), graph.scp(*ends)
        limits = {path.beta - less for path in paths for less in (0, 1)} | {1, scp.time}
        for limit in limits:
            best = fastest(path for path in paths if path.beta <= limit)
            if best and 0 < limit <= scp.time:
                yield ends, limit, best


def nearest_paths(graph, ends):
    paths = graph.minimal_convenient(*ends)
    return [path for path in paths if path.beta == min(other.beta for other in paths)]


def test_the_random_graphs_hold_the_cases_that_matter():
    graphs = [random_graph(seed, high_ring=True) for seed in range(40)]
    assert any(g.scp(*ends).time > g.sp(*ends).time for g in graphs for ends in g.trips())
    assert any(best.time > g.scp(*ends).time for g in graphs for ends, _, best in searches(g))


@given(SEEDS)
def test_the_scp_is_a_minimal_convenient_path(seed):
    graph = random_graph(seed)
    for ends in graph.trips():
        assert graph.scp(*ends) in graph.minimal_convenient(*ends)


@given(SEEDS)
def test_property_1(seed):
    graph = random_graph(seed)
    for ends, limit, best in searches(graph):
        bound = Fraction(best.time, limit) - 1
        assert excess(best, graph.scp(*ends)) <= bound <= Fraction(best.alpha, limit)


@given(SEEDS)
def test_property_2_where_some_low_road_is_driven(seed):
    graph = random_graph(seed)
    for ends in graph.trips():
        scp = graph.scp(*ends)
        for nearest in nearest_paths(graph, ends):
            if nearest.beta:
                assert excess(nearest, scp) <= Fraction(nearest.alpha, nearest.beta)
            if nearest.beta >= nearest.alpha:
                assert nearest.time <= 2 * scp.time


def test_property_2_gives_no_bound_where_no_low_road_is_driven():
    graph = Graph([high("s", "x", 300), high("x", "t", 300), low("s", "t", 5)])
    (nearest,) = nearest_paths(graph, ("s", "t"))
    assert nearest.beta == 0
    assert nearest.time == 120 * graph.scp("s", "t").time


@given(SEEDS)
def test_corrected_property_3(seed):
    """Whatever has been seen besides P(T), the SCP is the best seen, or at least ρ(T)."""
    graph = random_graph(seed)
    for ends in graph.trips():
        paths, scp = graph.minimal_convenient(*ends), graph.scp(*ends)
        for limit in {0} | {path.beta for path in paths}:
            rho = graph.rho(*ends, limit) - ROUNDING
            assert all(rho <= path.time for path in paths if path.beta >= limit)
            seen = [path.time for path in paths if path.beta < limit]
            assert min([rho, *seen]) <= scp.time


@given(SEEDS)
def test_printed_property_3_holds_while_its_path_lies_in_p_of_t(seed):
    graph = random_graph(seed)
    for ends, _, best in searches(graph):
        assert graph.rho(*ends, best.beta) - ROUNDING <= graph.scp(*ends).time


def test_printed_property_3_fails_for_a_best_path_with_more_low_road_than_t():
    """Figure 3 pairs each entry with each exit, so its best path may have up to 2T of low road."""
    position = {"s": (0, 0), "e": (10, 0), "x": (90, 0), "t": (100, 0), "f": (11, 0)}
    position |= {"a": (1, 0), "y": (99, 0)}
    both_far = [low("s", "e", 50), high("e", "x", 240), low("x", "t", 50)]
    just_unseen = [low("s", "f", 55), high("f", "y", 264), low("y", "t", 5)]
    both_near = [low("s", "a", 5), high("a", "y", 600)]
    graph, limit = Graph(both_far + just_unseen + both_near, position), 55
    best, scp = Path(both_far), graph.scp("s", "t")
    within = [path for path in graph.minimal_convenient("s", "t") if path.beta <= limit]
    assert best.time < fastest(within).time  # all that the statement asks of q*
    assert (scp.time, best.time) == (324, 340)
    assert graph.rho("s", "t", best.beta) == 340  # which would pass q* as exact
    assert graph.rho("s", "t", limit) == 322


@given(SEEDS)
def test_lemma_1(seed):
    graph = random_graph(seed, high_ring=True)
    theta = max(graph.high_excesses())
    assert theta < math.inf
    for ends in graph.trips():
        assert excess(graph.scp(*ends), graph.sp(*ends)) <= theta


@given(SEEDS)
def test_a_finite_theta_gives_every_trip_a_convenient_path(seed):
    graph = random_graph(seed, high_ring=True)
    for origin in graph.nodes:
        for destination in set(graph.nodes) - {origin}:
            assert bool(graph.sp(origin, destination)) == bool(graph.scp(origin, destination))


def test_the_proof_of_lemma_1_may_build_a_walk_that_is_no_path():
    """The lemma stands, as cutting out a loop adds neither time nor an entry."""
    first, last = high("s", "j", 3), high("k", "t", 3)
    ring = [first, high("j", "t", 30), high("t", "k", 3), last, high("t", "s", 3)]
    graph = Graph([*ring, low("j", "k", 5)])
    assert not graph.sp("s", "t").convenient
    spliced = Path((first, *graph.on_one_level("j", "k", True), last))
    assert [arc.head for arc in spliced] == ["j", "t", "k", "t"]
    assert graph.scp("s", "t") == spliced[:2]


# The high arcs form one piece, but only through m, which no arc leaves.
ONE_WAY_HIGH = [
    high("s", "j", 3),
    low("j", "k", 5),
    high("k", "t", 3),
    high("j", "m", 3),
    high("k", "m", 30),
    low("s", "t", 1100),
]


def one_way_high():
    graph = Graph(ONE_WAY_HIGH)
    excesses = list(graph.high_excesses())
    assert math.inf in excesses
    return graph, max(value for value in excesses if value < math.inf)


def test_lemma_1_fails_if_theta_leaves_out_the_pairs_that_high_roads_do_not_join():
    graph, theta_of_joined = one_way_high()
    assert theta_of_joined == 0
    assert excess(graph.scp("s", "t"), graph.sp("s", "t")) == 99


@given(SEEDS)
def test_theorem_1(seed):
    graph = random_graph(seed, high_ring=True)
    theta = max(graph.high_excesses())
    for ends, limit, best in searches(graph):
        assert excess(best, graph.sp(*ends)) <= (1 + theta) * Fraction(best.alpha, limit) + theta


def test_theorem_1_fails_in_the_same_way_as_lemma_1():
    graph, theta = one_way_high()
    best = graph.scp("s", "t")
    bound = (1 + theta) * Fraction(best.alpha, best.time) + theta
    assert excess(best, graph.sp("s", "t")) > bound
