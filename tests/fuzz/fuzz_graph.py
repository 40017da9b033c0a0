"""Fuzz the graph reader and all that rests on it: `python -m tests.fuzz.fuzz_graph`."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["convroute"]):
    import convroute
    from tests.faults.damage import section_spans, use_in_every_way

SAMPLE_MAP = Path(__file__).parents[2] / "fixtures" / "sample.osm"


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "damaged"
        wholes = [
            convroute.build_graph(SAMPLE_MAP, path, index=index).read_bytes()
            for index in (False, True)
        ]

        def damage_and_use(data):
            choices = atheris.FuzzedDataProvider(data)
            whole = wholes[choices.ConsumeBool()]
            changed, spans = bytearray(whole), section_spans(whole)
            while choices.remaining_bytes():
                offset, size = spans[choices.ConsumeIntInRange(0, len(spans) - 1)]
                at = offset + choices.ConsumeIntInRange(0, size - 1)
                patch = choices.ConsumeBytes(min(4, len(whole) - at))
                changed[at : at + len(patch)] = patch
            path.unlink()  # the last file may still be mapped
            path.write_bytes(changed)
            use_in_every_way(path)

        atheris.Setup(sys.argv, damage_and_use)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
