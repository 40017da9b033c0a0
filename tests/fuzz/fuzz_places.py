"""Fuzz the place parser: `python -m tests.fuzz.fuzz_places -max_total_time=60`."""

import sys

import atheris

with atheris.instrument_imports(include=["convroute"]):
    # Otherwise these are loaded too late to be instrumented.
    from convroute.places import grid_references, links, plus_codes  # noqa: F401
    from tests.inputs.properties import CRS_CHOICES, PLACE_PIECES, check_place


def fuzz(content):
    if not content:
        return
    crs, body = CRS_CHOICES[content[0] % len(CRS_CHOICES)], content[1:]
    check_place(body.decode(errors="surrogateescape"), crs)
    # Coverage cannot see inside a regular expression, so the bytes also pick whole pieces.
    check_place("".join(PLACE_PIECES[byte % len(PLACE_PIECES)] for byte in body), crs)


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
