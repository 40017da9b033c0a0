"""Kills, interrupts, full disks and tight memory."""

import shutil
import signal
import subprocess
import sys
from functools import partial

import osmium
import pytest

from tests.conftest import SAMPLE_MAP

resource = pytest.importorskip("resource", reason="needs POSIX limits and signals")

SIGNALLED_WHILE_WRITING = """
import os, sys
from convroute.cli.main import main
number = int(sys.argv.pop(1))
os.fsync = lambda file: os.kill(os.getpid(), number)
main()
"""

PIPE_CLOSED_ON_WINDOWS = """
import errno, io, sys
from convroute.cli.main import main
class Closed(io.FileIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")
sys.stdout = io.TextIOWrapper(Closed(1, "w", closefd=False))
main()
"""


def limited(kind, size):
    return partial(resource.setrlimit, kind, (size, size))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_a_stopped_build_leaves_the_old_graph_and_no_lasting_litter(
    cli, tmp_path, sample_graph, number
):
    graph = tmp_path / "sample.convroute"
    shutil.copy(sample_graph, graph)
    command = [
        sys.executable,
        "-c",
        SIGNALLED_WHILE_WRITING,
        str(int(number)),
        "build",
        SAMPLE_MAP,
        "--no-index",
    ]
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, check=False, preexec_fn=heeding
    )
    killed = number == signal.SIGKILL
    assert (done.returncode, done.stderr) == (-number if killed else 130, b"")
    assert graph.read_bytes() == sample_graph.read_bytes()
    assert len(list(tmp_path.iterdir())) == 1 + killed
    assert cli("build", SAMPLE_MAP).returncode == 0
    assert list(tmp_path.iterdir()) == [graph]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize(
    "arguments",
    [
        ("isochrone", "--from", "Kelda", "--minutes", "10"),
        ("route", "--from", "Kelda", "--to", "Norwen", "--alternatives", "2"),
        ("matrix", "-", "--measure", "distance"),
        ("tour", "-"),
        ("match", "-"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_stopped_command_leaves_the_old_output(tmp_path, sample, sample_graph, arguments, number):
    line = sample.route("Kelda", "Norwen").coordinates[:8]
    (tmp_path / "out").write_text("old")
    command = [sys.executable, "-c", SIGNALLED_WHILE_WRITING, str(int(number)), *arguments]
    done = subprocess.run(
        [*command, "-g", sample_graph, "-o", "out", "-q"],
        input=("lat,lon\n" + "".join(f"{lat},{lon}\n" for lat, lon in line)).encode(),
        cwd=tmp_path,
        capture_output=True,
        check=False,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
    killed = number == signal.SIGKILL
    assert (done.returncode, done.stderr) == (-number if killed else 130, b"")
    assert (tmp_path / "out").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 1 + killed


@pytest.fixture(scope="module")
def sample_pbf(tmp_path_factory):
    """A map that is read in place. Any other format first takes a temporary copy."""
    path = tmp_path_factory.mktemp("map") / "sample.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        osmium.apply(str(SAMPLE_MAP), writer)
    return path


@pytest.mark.parametrize(
    ("task", "words"),
    [("pbf", "Cannot write"), ("xml", "needs a temporary copy"), ("export", "Cannot write")],
)
def test_a_full_disk_leaves_the_old_file(cli, tmp_path, sample_graph, sample_pbf, task, words):
    source = sample_pbf if task == "pbf" else SAMPLE_MAP
    arguments, name, old = ("build", source, "--no-index"), "map", sample_graph.read_bytes()
    if task == "export":
        arguments, name, old = ("export",), "roads.geojson", b"old"
    (tmp_path / name).write_bytes(old)
    done = cli(*arguments, "-o", name, preexec_fn=limited(resource.RLIMIT_FSIZE, 20_000))
    assert (done.returncode, words in done.stderr) == (1, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [old]


def test_ctrl_c_ends_a_waiting_batch_quietly(sample_graph):
    command = [sys.executable, "-m", "convroute", "batch", "-", "-g", sample_graph]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, bufsize=0, preexec_fn=heeding, **pipes) as process:  # noqa: PLW1509
        process.stdin.write(b"from,to\nTarvik,Norwen\n")
        assert process.stdout.readline().startswith(b"from,to")
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.parametrize(
    ("arguments", "text", "code", "words"),
    [
        (("matrix", "-"), "lat,lon\n" + "45.03,-29.97\n" * 10_001, 2, "over the limit"),
        (("matrix", "-"), "lat,lon\n" + "45.03,-29.97\n" * 10_000, 1, "Out of memory"),
        (("batch", "-"), "from,to\n" + "x" * 3_000_000, 1, "1,000,000"),
        (("batch", "-", "--jobs", "9999"), "from,to\n", 2, "from 1 to 256"),
        (
            ("route", "--from", "Kelda", "--to", "Kelda", *("--via", "Kelda") * 501),
            "",
            2,
            "500 via",
        ),
    ],
    ids=["cells", "memory", "line", "jobs", "via"],
)
def test_limits_are_refused_clearly_in_little_memory(cli, arguments, text, code, words):
    done = cli(*arguments, input=text, preexec_fn=limited(resource.RLIMIT_AS, 700_000_000))
    assert (done.returncode, words in done.stderr) == (code, True), done.stderr


def test_output_to_the_standard_stream_by_name_adds_to_a_log(cli, tmp_path):
    log = tmp_path / "log"
    log.write_text("precious\n")
    with log.open("a") as stream:
        cli("info", "-o", "/dev/stdout", capture_output=False, stdout=stream)
    assert log.read_text(encoding="utf-8").startswith("precious\n/")


def test_output_through_links(cli, tmp_path):
    (tmp_path / "link").symlink_to("target")
    (tmp_path / "loop").symlink_to("loop")
    assert cli("info", "-o", "link").returncode == cli("info", "-o", "loop").returncode == 0
    assert (tmp_path / "link").is_symlink()
    assert "Gateways" in (tmp_path / "target").read_text(encoding="utf-8")


def test_a_pipe_that_closes_as_on_windows_is_no_failure(sample_graph):
    command = [sys.executable, "-c", PIPE_CLOSED_ON_WINDOWS, "info", "-g", sample_graph]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
