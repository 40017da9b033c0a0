import csv
import json
import sys
from xml.etree import ElementTree

import pytest

from convroute.errors import OutputError
from convroute.experiment.study import Study
from convroute.output.figure import check_figure, draw_figure, write_figure
from convroute.routing.engine import EngineHandle
from convroute.routing.result.figures import SCALAR_KEYS
from tests.drawn import LOW


@pytest.fixture(scope="module")
def study(sample_graph):
    pytest.importorskip("matplotlib")
    study = Study(EngineHandle(str(sample_graph)), 10, deltas=(0, 0.3, 2))
    list(study.trials())
    return study


def test_text_sums_up_the_algorithms_and_the_map(cli):
    done = cli("experiment", "--trips", 10, "--no-lower-bound")
    assert (done.returncode, done.stderr) == (0, "")
    lines = done.stdout.splitlines()
    assert lines[0] == "sample.convroute: 10 random trips, seed 0, rule 2 off"
    assert [line.split()[0] for line in lines[3:16]] == ["all", *["convpath"] * 11, "nearest"]
    for fact in ("is not convenient", "No convenient route", "completion search", "θ (Lemma 1)"):
        assert fact in done.stdout


def test_csv_and_json_hold_the_same_rows(cli, tmp_path):
    arguments = ("experiment", "--trips", 3, "--seed", 7, "--delta", "10%", "--delta", 0)
    assert cli(*arguments, "-o", "rows.csv").stdout == ""
    flat = list(csv.DictReader((tmp_path / "rows.csv").read_text().splitlines()))
    text = cli(*arguments, "--format", "json").stdout
    record = json.loads(text)
    assert text.count("\n") == 1
    assert record["settings"] == {"trips": 3, "seed": 7, "deltas": [0, 0.1], "lower_bound": True}
    assert len(flat) == 3 * len(record["summary"]) == 12
    assert record["map"]["theta"]["pairs"] > 0
    for cells, row in zip(flat, record["rows"], strict=True):
        assert list(cells) == list(row)
        assert set(SCALAR_KEYS) < set(row)
        assert (cells["from"], cells["to"]) == (row["from"]["place"], row["to"]["place"])
        assert float(cells["duration_s"]) == row["duration_s"]
        assert set(row["from"]) == {"lat", "lon", "snap_m", "name", "place"}


def test_a_map_without_high_roads_is_told_so(cli, draw, tmp_path):
    done = cli("experiment", "-o", "rows.csv", graph=draw("a b", {"ab": LOW}).graph)
    assert (done.returncode, done.stdout) == (1, "")
    assert "no high roads" in done.stderr
    assert "--high" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["--trips", 0], 2, "from 1 to 100,000"),
        (["--seed", -1], 2, "seed cannot be -1"),
        (["--delta", "1e9"], 2, "delta cannot be"),
        (["--plot", "study.pdf"], 2, ".png or .svg"),
        (["-o", "missing/study.txt", "--trips", 100_000], 1, "Cannot write"),
        (["-o", ".", "--trips", 100_000], 1, "is a folder"),
    ],
)
def test_bad_arguments_are_refused_at_once(cli, arguments, code, words):
    done = cli("experiment", *arguments)
    assert (done.returncode, done.stdout) == (code, "")
    assert words in done.stderr


def test_the_plot_is_written_beside_the_results(cli, tmp_path):
    pytest.importorskip("matplotlib")
    done = cli("experiment", "--trips", 1, "--plot", "study.PNG")
    assert done.returncode == 0
    assert "nearest" in done.stdout
    assert (tmp_path / "study.PNG").read_bytes().startswith(b"\x89PNG")


def test_without_matplotlib_the_message_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(OutputError, match="pip install matplotlib"):
        check_figure(tmp_path / "study.png")


def test_a_plot_that_cannot_be_written_is_refused_beforehand(tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "folder.png").mkdir()
    for name in ("folder.png", "missing/study.png"):
        with pytest.raises(OutputError, match="folder"):
            check_figure(tmp_path / name)


def test_the_plot_draws_the_summary(study):
    excess, pairs, settled = draw_figure(study, "sample").axes
    outcomes = study.summary.outcomes()[1:]
    for axes, expected in (
        (excess, [outcome.mean_cp_over_scp - 1 for outcome in outcomes]),
        (pairs, [outcome.pairs_over_delta_0 for outcome in outcomes]),
    ):
        assert [*axes.lines[0].get_ydata(), *axes.lines[1].get_ydata()] == expected
    assert [label.get_text() for label in settled.get_xticklabels()] == ["0", "0.3", "2", "NEAREST"]


@pytest.mark.filterwarnings("error::UserWarning")
def test_an_svg_is_repeatable_whatever_the_map_is_called(study, tmp_path):
    for name in ("first.svg", "second.svg"):
        write_figure(tmp_path / name, study, "台北 $\\x$ <&> \udcff")
    assert (tmp_path / "first.svg").read_bytes() == (tmp_path / "second.svg").read_bytes()
    assert ElementTree.parse(tmp_path / "first.svg").getroot().tag.endswith("svg")
