"""Fuzz the list reader: `python -m tests.fuzz.fuzz_lists -max_total_time=60`."""

import io
import sys
from unittest import mock

import atheris

with atheris.instrument_imports(include=["convroute"]):
    from convroute.inputs import features  # noqa: F401 - otherwise loaded too late
    from tests.inputs import properties


class Replay(io.BytesIO):
    """Standard input that starts afresh for each reader, since a list is read twice."""

    @property
    def buffer(self):
        return io.BytesIO(self.getvalue())


def pick(choices, byte):
    return choices[byte % len(choices)]


def fuzz(content):
    if len(content) < 3:
        return
    header = pick(properties.LIST_HEADERS, content[0]).encode()
    encoding = pick(properties.ENCODING_CHOICES, content[1])
    crs = pick(properties.CRS_CHOICES, content[2])
    pieces = "".join(pick(properties.LIST_PIECES, byte) for byte in content[3:]).encode()
    for body in (content[3:], pieces):
        with mock.patch("sys.stdin", Replay(header + body)):
            properties.check_list("-", encoding, crs)


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
