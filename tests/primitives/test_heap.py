"""The heap, by example."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from convroute.primitives.containers import Heap


def test_items_come_out_in_the_order_of_their_keys():
    heap = Heap()
    for time_ms, node in [(30, 3), (10, 1), (20, 2)]:
        heap.push(time_ms, node)
    assert heap.pop() == 1
    heap.push(5, 4)
    assert [heap.pop() for _ in range(heap.size)] == [4, 2, 3]


def test_an_empty_heap_has_nothing_to_pop():
    with pytest.raises(IndexError):
        Heap().pop()


@given(st.lists(st.integers(0, 50), max_size=200))
def test_it_sorts(keys):
    heap = Heap()
    for key in keys:
        heap.push(key, key)
    assert [heap.pop() for _ in keys] == sorted(keys)
