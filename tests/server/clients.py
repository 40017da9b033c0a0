"""Two ways to ask the server: within this process, and over loopback to `convroute serve`."""

import asyncio
import http.client
import json
import re
import socket
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from convroute.server.app import Application
from convroute.server.dataset import Dataset
from convroute.server.limits import Limits

INSTALLED = Path(__file__).parents[2] / ".work" / "clients"  # by `make test`
JSON = {"Content-Type": "application/json"}


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes

    @property
    def json(self):
        return json.loads(self.body.decode(errors="replace"))  # OSRM echoes any bytes

    @property
    def code(self):
        return self.json["code"]


def spelt(*positions):
    """(lat, lon) pairs as a URL's coordinates."""
    return ";".join(f"{lon:.7f},{lat:.7f}" for lat, lon in positions)


def decoded(polyline, digits=5):
    """(lat, lon) pairs, by a decoder that shares nothing with the server's."""
    steps, value, shift = [], 0, 0
    for chunk in (ord(letter) - 63 for letter in polyline):
        value, shift = value + (chunk % 32 << shift), shift + 5
        if chunk < 32:
            steps.append(-(value + 1) // 2 if value % 2 else value // 2)
            value = shift = 0
    line, lat, lon = [], 0, 0
    for north, east in zip(steps[::2], steps[1::2], strict=True):
        lat, lon = lat + north, lon + east
        line.append((lat / 10**digits, lon / 10**digits))
    return line


def wait_for(condition, seconds=20):
    end_s = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end_s, "it did not happen in time"
        time.sleep(0.02)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Client:
    def ask(self, url, body=None, method=None, headers=None):
        """A body that is not bytes is sent as JSON."""
        if body is not None and not isinstance(body, bytes):
            body = json.dumps(body).encode()
        headers = (JSON if body is not None else {}) if headers is None else headers
        return self.send(method or ("GET" if body is None else "POST"), url, headers, body)

    def ok(self, url, body=None):
        answer = self.ask(url, body)
        assert answer.status == 200, answer.body
        return answer.json


class Local(Client):
    def __init__(self, graph, **limits):
        self.app = Application(Dataset(str(graph), Path(graph).name), Limits(**limits))

    def send(self, method, url, headers, body):
        return asyncio.run(self.sending(method, url, headers, body))

    async def sending(self, method, url, headers, body):
        path, _, query = url.partition("?")
        scope = {"type": "http", "method": method, "path": unquote(path)}
        scope["query_string"] = query.encode(errors="replace")
        scope["headers"] = [(key.lower().encode(), text.encode()) for key, text in headers.items()]
        sent = []

        async def receive():
            return {"type": "http.request", "body": body or b""}

        async def send(message):
            sent.append(message)

        await self.app(scope, receive, send)
        headers = {key.decode(): text.decode() for key, text in sent[0]["headers"]}
        return Answer(sent[0]["status"], headers, sent[1]["body"])


class Remote(Client):
    def __init__(self, port):
        self.port, self.url = port, f"http://127.0.0.1:{port}"

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)

    def send(self, method, url, headers, body):
        with closing(self.connect()) as connection:
            connection.request(method, url, body, headers)
            response = connection.getresponse()
            headers = {key.lower(): text for key, text in response.getheaders()}
            return Answer(response.status, headers, response.read())

    def is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Served(Remote):
    """The command itself, on a free port of loopback. It is stopped on leaving the context."""

    def __init__(self, graph, folder, *arguments, env=None):
        self._log = folder / "serve.log"
        command = [sys.executable, "-m", "convroute", "serve", "-g", graph, "--port", "0"]
        with self._log.open("w") as log:
            self.process = subprocess.Popen([*command, *arguments], stderr=log, env=env)

    def __enter__(self):
        try:
            super().__init__(int(wait_for(lambda: re.search(r"127\.0\.0\.1:(\d+)/", self.log))[1]))
        except BaseException:
            self.process.kill()
            raise
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.process.wait(60)
        assert "Traceback" not in self.log, self.log

    @property
    def log(self):
        return self._log.read_text()
