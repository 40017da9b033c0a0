"""Fuzz the graph reader and all that rests on it: `python -m tests.fuzz.fuzz_graph`."""

import sys
import tempfile
from pathlib import Path

import atheris

# Only the readers: tracing the rest, which rests on kernels, would take most of the time.
with atheris.instrument_imports(include=["convroute.graph"]):
    from tests.faults.damage import USES, section_spans, use_in_every_way
    from tests.full_sample import build_full_sample


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "damaged"
        kinds = {"index": False}, {}, {"profile": "drive"}
        wholes = [build_full_sample(folder, **kind).read_bytes() for kind in kinds]
        use_in_every_way(build_full_sample(folder))  # so that no run pays for an import

        def damage_and_use(data):
            choices = atheris.FuzzedDataProvider(data)
            whole, use = choices.PickValueInList(wholes), choices.PickValueInList(USES)
            changed, spans = bytearray(whole), section_spans(whole)
            while choices.remaining_bytes():
                offset, size = spans[choices.ConsumeIntInRange(0, len(spans) - 1)]
                at = offset + choices.ConsumeIntInRange(0, size - 1)
                patch = choices.ConsumeBytes(min(4, len(whole) - at))
                changed[at : at + len(patch)] = patch
            path.unlink(missing_ok=True)  # the last file may still be mapped
            path.write_bytes(changed)
            use_in_every_way(path, [use])

        atheris.Setup(sys.argv, damage_and_use)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
