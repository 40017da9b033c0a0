import os
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

from convroute.errors import InputError
from convroute.inputs import tables
from convroute.inputs.lists import open_trips

HEADER = "from_lat,from_lon,to_lat,to_lon\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_pipe_is_answered_row_by_row(monkeypatch, line_end, encoding):
    read_end, write_end = os.pipe()
    # The pipe closes first, which frees a reader that is wrongly still waiting.
    with os.fdopen(read_end) as stdin, ThreadPoolExecutor(1) as pool:
        monkeypatch.setattr(sys, "stdin", stdin)
        with os.fdopen(write_end, "wb", buffering=0) as pipe:
            pipe.write(f"from,to{line_end}".encode(encoding))
            chunks = pool.submit(open_trips, "-").result(10).chunks(100)
            for number, line in enumerate(["a,b", '"a",b', "a,b"], start=2):
                pipe.write(f"{line}{line_end}".encode(encoding))
                (row,) = pool.submit(next, chunks).result(10)
                assert (row.number, row.cells) == (number, ["a", "b"])
        assert list(chunks) == []


@pytest.mark.parametrize("block_bytes", [1, 2, 3, 7])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_rows_may_straddle_blocks(save, monkeypatch, block_bytes, encoding):
    monkeypatch.setattr(tables, "_BLOCK_BYTES", block_bytes)
    with open_trips(save('Title\r\nfrom,to\r\n"S\r\né",台\r\n\r\na,b', encoding)) as trips:
        assert [row[:2] for row in next(trips.chunks(9))] == [(3, ["S\né", "台"]), (6, ["a", "b"])]


def test_a_file_gives_full_chunks_in_constant_memory(save):
    path = save(HEADER + "41.150001,-8.610001,41.350001,-8.740001\n" * 30_500)
    tracemalloc.start()
    try:
        with open_trips(path) as trips:
            sizes = [len(chunk) for chunk in trips.chunks(1000)]
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert sizes == [1000] * 30 + [500]
    assert peak_bytes < 6_000_000


def test_rows_above_a_fault_are_delivered(save):
    with open_trips(save(HEADER + "1,2,3,4\n\0\n")) as trips:
        chunks = trips.chunks(100)
        assert len(next(chunks)) == 1
        with pytest.raises(InputError, match="row 3"):
            next(chunks)
