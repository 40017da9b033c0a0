"""`convroute serve` as a process: starting, changing graphs, and stopping."""

import json
import os
import shutil
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

import convroute
from convroute.cli.serve import serve
from convroute.errors import UsageError
from convroute.server import supervisor
from convroute.server.limits import MAX_HEAD_BYTES
from tests.conftest import SAMPLE_MAP
from tests.server.cases import PAIRS, TWO
from tests.server.clients import Served, wait_for

ROUTE = f"/route/v1/car/{TWO}"


def duration_s(server):
    return server.ok(ROUTE)["routes"][0]["duration"]


def workers_of(server):
    pid = server.process.pid
    children = Path(f"/proc/{pid}/task/{pid}/children")
    if not children.exists():
        pytest.skip("this system does not list a process's children")
    return [int(child) for child in children.read_text().split()]


def test_it_changes_graphs_without_failing_a_request(sample_graph, tmp_path):
    graph = Path(shutil.copy(sample_graph, tmp_path / "live.convroute"))
    first_bytes, asked, done = graph.read_bytes(), [], []

    def keep_asking():
        while not done and len(asked) < 100_000:
            asked.append(duration_s(server))
            time.sleep(0.01)

    with Served(graph, tmp_path, "--jobs", "2") as server, ThreadPoolExecutor(1) as pool:
        before_s, asking = duration_s(server), pool.submit(keep_asking)
        try:
            convroute.build_graph(SAMPLE_MAP, graph, low_speed=30)
            wait_for(lambda: before_s not in {duration_s(server) for _ in range(20)})
            after_s, flipped = duration_s(server), bytearray(first_bytes)
            flipped[len(flipped) // 2] ^= 1
            # Written over the file in place, as `cp` does.
            for count, damaged in enumerate([flipped, first_bytes[:5000], b"", None], 1):
                graph.unlink() if damaged is None else graph.write_bytes(damaged)
                wait_for(lambda count=count: server.log.count("still being served") >= count)
                assert duration_s(server) == after_s
            graph.write_bytes(first_bytes)
            wait_for(lambda: duration_s(server) == before_s)
            for worker in workers_of(server):  # the graphs from before are let go
                maps = Path(f"/proc/{worker}/maps")
                wait_for(lambda maps=maps: "served (deleted)" not in maps.read_text())
        finally:
            done.append(True)
        asking.result()
    assert set(asked) == {before_s, after_s}
    assert f"{graph} is damaged" in server.log


@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 0), (signal.SIGINT, 130)])
def test_a_signal_lets_requests_finish_and_leaves_nothing(sample_graph, tmp_path, number, code):
    (temporary := tmp_path / "temporary").mkdir()
    body, env = json.dumps({"coordinates": PAIRS}).encode(), os.environ | {"TMPDIR": str(temporary)}
    with (
        Served(sample_graph, tmp_path, "-j", "1", env=env) as server,
        closing(server.connect()) as slow,
    ):
        slow.putrequest("POST", "/route/v1/car")
        slow.putheader("Content-Type", "application/json")
        slow.putheader("Content-Length", len(body))
        slow.endheaders(body[:10])
        server.ok("/health")  # so the worker has seen the request before it
        server.process.send_signal(number)
        wait_for(lambda: not server.is_listening())
        slow.send(body[10:])
        assert json.load(slow.getresponse())["code"] == "Ok"
        assert server.process.wait(30) == code
    assert list(temporary.iterdir()) == []


def test_a_dead_worker_is_replaced_and_none_outlives_the_supervisor(sample_graph, tmp_path):
    with Served(sample_graph, tmp_path, "--jobs", "2") as server:
        for worker in workers_of(server):
            os.kill(worker, signal.SIGKILL)
        wait_for(lambda: server.log.count("Starting another") == 2)
        assert duration_s(server) > 0
        server.process.kill()
        wait_for(lambda: not server.is_listening())


def test_what_stops_it_starting_is_said(cli, served, tmp_path):
    taken = cli("serve", "--port", served.port)
    assert (taken.returncode, "Give another --port" in taken.stderr) == (1, True)
    (tmp_path / "bad.convroute").write_bytes(b"no graph")
    damaged = cli("serve", "--port", "0", graph="bad.convroute")
    assert damaged.returncode == 1
    assert damaged.stderr.startswith("Error: bad.convroute is not a convroute graph.")


def test_a_missing_library_gives_the_line_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    with pytest.raises(UsageError, match=r"pip install 'convroute\[serve\]'"):
        CliRunner().invoke(serve, catch_exceptions=False)


@pytest.mark.parametrize(
    ("host", "warns"), [("127.0.0.1", False), ("::1", False), ("0.0.0.0", True), ("::", True)]
)
def test_it_warns_of_any_host_but_loopback(monkeypatch, host, warns):
    monkeypatch.setattr(socket, "create_server", lambda address, **_: address)  # nothing listens
    said = []
    assert supervisor.listen(host, 5000, supervisor.Log(*[said.append] * 3))[:2] == (host, 5000)
    assert ["no authentication" in each for each in said] == [True] * warns
    assert next(each.default for each in serve.params if each.name == "host") == "127.0.0.1"


def test_an_endless_header_is_cut_off(served):
    with socket.create_connection(("127.0.0.1", served.port), timeout=20) as connection:
        connection.sendall(b"GET /health HTTP/1.1\r\nX: ".ljust(MAX_HEAD_BYTES + 1, b"a"))
        assert connection.recv(100).startswith(b"HTTP/1.1 400")
    with closing(served.connect()) as connection:  # the count is for each request, not for all
        for _ in range(3):
            connection.request("GET", "/health", headers={"X": "a" * (MAX_HEAD_BYTES // 2)})
            assert json.load(connection.getresponse())["code"] == "Ok"
