"""`batch` and `matrix`."""

import csv
import io
import json
import shutil
import subprocess
import sys
from random import Random

import pytest

import convroute
from convroute.output.records import csv_line
from convroute.routing.result.figures import SCALAR_KEYS
from tests.drawn import HIGH, LOW, Drawing


def table(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def start(graph, *arguments, **options):
    command = [sys.executable, "-m", "convroute", *arguments, "-g", graph]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, text=True, bufsize=1, **(pipes | options))


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ((), {"algorithm": "exact"}),
        (("--delta", "0.3"), {"delta": 0.3}),
        (("--max-entries", "0", "--avoid", "toll"), {"max_entries": 0, "avoid": "toll"}),
        (
            ("--avoid-area", "-29.85,45.05,-29.8,45.1"),
            {"algorithm": "exact", "avoid_area": (-29.85, 45.05, -29.8, 45.1)},
        ),
    ],
)
def test_batch_gives_what_route_gives_in_order(cli, sample, flags, options):
    random = Random(0)
    trips = [
        [(random.uniform(45, 45.22), random.uniform(-30, -29.5)) for _ in "ab"] for _ in range(400)
    ]
    lines = [f"{n},{a[0]},{a[1]},{b[0]},{b[1]}\n" for n, (a, b) in enumerate(trips)]
    text = "id,from_lat,from_lon,to_lat,to_lon\n" + "".join(lines)
    done = cli(
        "batch", "-", "--format", "jsonl", "--jobs", "3", "--max-snap", "3000", *flags, input=text
    )
    records = [json.loads(line) for line in done.stdout.splitlines()]
    assert (done.returncode, [record["id"] for record in records]) == (
        3,
        list(map(str, range(400))),
    )
    for record, trip in zip(records, trips, strict=True):
        try:
            route, error = sample.route(*trip, max_snap=3000, **options), None
        except convroute.NoRouteError as refusal:
            route, error = None, str(refusal)
        assert record["error"] == error
        assert [record[key] for key in SCALAR_KEYS] == [
            getattr(route, key, None) for key in SCALAR_KEYS
        ]


def test_batch_keeps_every_column_and_goes_on_past_a_bad_row(cli, tmp_path):
    text = "From;To;note;error\nTarvik;Belmé;=1+1;x\nNowhere;Kelda;-3,5;y\nKelda;Wendle;@a;z\n"
    (tmp_path / "trips.csv").write_text(text, encoding="utf-16")
    done = cli("batch", "trips.csv", "-o", "out.csv")
    rows = table((tmp_path / "out.csv").read_text(encoding="utf-8"))
    assert (done.returncode, "1 of 3 rows" in done.stderr) == (3, True)
    assert [(row["To"], row["note"], row["input_error"]) for row in rows] == [
        ("Belmé", "'=1+1", "x"),
        ("Kelda", "-3,5", "y"),
        ("Wendle", "'@a", "z"),
    ]
    assert [(row["convenient"], bool(row["error"])) for row in rows] == [
        ("true", False),
        ("", True),
        ("true", False),
    ]
    features = json.loads(cli("batch", "trips.csv", "--format", "geojson").stdout)["features"]
    assert [f["properties"]["row"] for f in features if f["geometry"] is None] == [3]
    assert [f["properties"]["level"] for f in features[:3]] == ["low", "high", "low"]


def test_batch_falls_back_unless_strict(cli, draw):
    graph = draw("a b c d", {"ab": HIGH, "bc": LOW, "cd": HIGH}).graph
    loose, strict = (
        cli("batch", "-", *flag, input="from,to\nnode:97,node:100\n", graph=graph)
        for flag in ((), ("--strict",))
    )
    assert (loose.returncode, table(loose.stdout)[0]["entries"], strict.returncode) == (0, "2", 3)
    assert "entry limit" in loose.stderr


def test_a_list_of_no_trips(cli):
    assert cli("batch", "-", input="from,to\n").stdout.startswith("from,to,algorithm,")
    assert (
        json.loads(cli("batch", "-", "--format", "geojson", input="from,to\n").stdout)["features"]
        == []
    )


def test_a_co_process_is_answered_line_by_line_while_its_graph_is_rebuilt(sample_graph, tmp_path):
    graph = shutil.copy(sample_graph, tmp_path)
    with start(graph, "batch", "-") as process:
        process.stdin.write("from,to\nTarvik,Norwen\n")
        assert process.stdout.readline().startswith("from,to,")
        before = process.stdout.readline()
        convroute.build_graph(Drawing("a b", {"ab": LOW}).write(tmp_path / "other.osm"), graph)
        process.stdin.write("Tarvik,Norwen\n")
        assert process.stdout.readline() == before
        process.stdin.close()
        assert process.wait(30) == 0


def test_a_closed_pipe_ends_quietly(sample_graph, tmp_path):
    (tmp_path / "trips.csv").write_text("from,to\n" + "Tarvik,Norwen\n" * 20_000)
    with start(sample_graph, "batch", tmp_path / "trips.csv") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (0, "")


def test_matrix(cli, tmp_path, sample):
    (tmp_path / "from.csv").write_text("id,place\n=a,Tarvik\nb,Kelda\n")
    (tmp_path / "to.csv").write_text("Latitude,lng\n45.196,-29.592\n10,10\n")
    done = cli("matrix", "from.csv")
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "id,'=a,b")
    assert float(table(done.stdout)[0]["b"]) == sample.route("Tarvik", "Kelda").duration_s
    done = cli("matrix", "from.csv", "to.csv", "--algorithm", "fastest", "--format", "json")
    expected_s = sample.route("Kelda", (45.196, -29.592), "fastest").duration_s
    assert json.loads(done.stdout)["durations_s"][1] == [expected_s, None]
    assert (done.returncode, "to.csv, row 3: No road" in done.stderr) == (3, True)
    assert "row 2: No place" in cli("matrix", "-", input="place\nNowhere\n").stderr


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("=A1", "'=A1"),
        ("+cmd", "'+cmd"),
        ("-1+2", "'-1+2"),
        (" =A1", "' =A1"),
        ("\tx", '"\'\tx"'),
        ("-8.61", "-8.61"),
        ("-1e-3", "-1e-3"),
        (-8.61, "-8.61"),
        ("-33.9,151.2", '"-33.9,151.2"'),
        ("a;=b", '"a;=b"'),
        ('say "hi"', '"say ""hi"""'),
    ],
)
def test_csv_cells_never_become_formulas(cell, written):
    assert csv_line([cell]) == f"{written}\n"
