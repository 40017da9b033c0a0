"""Fuzz the server's request parser: `python -m tests.fuzz.fuzz_requests -max_total_time=60`."""

import json
import sys

import atheris

with atheris.instrument_imports(include=["convroute.server"]):
    from tests.server.cases import PAIRS
    from tests.server.properties import NAMES, PIECES, STARTS, check_parsing

SERVICES = ("route", "table", "nearest", "trip", "match")


def fuzz(content):
    if len(content) < 2:
        return
    start, rest = STARTS[content[0] % len(STARTS)], content[1:]
    check_parsing(start + rest.decode(errors="replace"))
    # Coverage cannot see inside a regular expression, so the bytes also pick whole pieces.
    check_parsing(start + "".join(PIECES[byte % len(PIECES)] for byte in rest))
    url, name = f"/{SERVICES[content[0] % len(SERVICES)]}/v1/car", NAMES[rest[0] % len(NAMES)]
    check_parsing(url, rest)
    check_parsing(url, b'{"coordinates":%b}' % rest)
    check_parsing(url, f'{{"coordinates":{json.dumps(PAIRS)},"{name}":'.encode() + rest[1:] + b"}")


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
