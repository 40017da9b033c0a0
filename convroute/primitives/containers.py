"""The containers that every search is made of. None of them needs the GIL."""

import cython
from cython.cimports.convroute.primitives.containers import HeapEntry, Parent
from cython.cimports.convroute.primitives.types import check_index, i64
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdlib import calloc, free, realloc

from convroute.deadline import check_deadline
from convroute.model import NEVER, NONE

SETTLED_PER_SIGNAL_CHECK = 1 << 16  # so that a long search hears Ctrl-C, and its deadline


def resized(memory: object, size_bytes: int) -> object:
    grown = realloc(memory, size_bytes)
    if grown == cython.NULL:
        with cython.gil:
            raise MemoryError
    return grown


class Vector:
    """A list of C structs of one type."""

    def __init__(self, item_bytes: int) -> None:
        self.items = cython.NULL
        self.size = self.capacity = 0
        self.item_bytes = item_bytes

    def __dealloc__(self) -> None:
        free(self.items)

    def grow(self) -> int:
        capacity = 2 * self.capacity + 16
        self.items = resized(self.items, capacity * self.item_bytes)
        self.capacity = capacity
        return 0

    def to_bytes(self) -> bytes:
        """The records as they lie in memory, for numpy or `struct` to read."""
        size_bytes = self.size * self.item_bytes
        return cython.cast("char*", self.items)[:size_bytes] if size_bytes else b""


class IntVector:
    """A list of integers."""

    def __init__(self) -> None:
        self.items = cython.cast("i64*", cython.NULL)
        self.size = self.capacity = 0

    def __dealloc__(self) -> None:
        free(self.items)

    def grow(self) -> int:
        capacity = 2 * self.capacity + 16
        self.items = cython.cast("i64*", resized(self.items, capacity * cython.sizeof(i64)))
        self.capacity = capacity
        return 0

    def reverse(self) -> None:
        for low in range(self.size // 2):
            high = self.size - 1 - low
            self.items[low], self.items[high] = self.items[high], self.items[low]

    def to_list(self) -> list[int]:
        return [self.items[i] for i in range(self.size)]


def addresses_of(objects: list[object], kind: type) -> Vector:
    """For a loop over a list without the GIL. The caller must keep the list, and leave it as it is.

    Threads that took the GIL back after each short search would spend their time waking each other.
    """
    addresses = Vector(cython.sizeof(cython.p_void))
    for each in objects:
        if not isinstance(each, kind):
            raise TypeError(each)
        cython.cast("void**", addresses.append())[0] = cython.cast(cython.p_void, each)
    return addresses


class Heap:
    """A priority queue. Each entry has four children, which makes the tree shallow."""

    def __init__(self) -> None:
        self.entries = cython.cast("HeapEntry*", cython.NULL)
        self.size = self.capacity = 0

    def __dealloc__(self) -> None:
        free(self.entries)

    def push(self, key: int, item: int) -> int:
        if self.size == self.capacity:
            capacity = 2 * self.capacity + 64
            grown = resized(self.entries, capacity * cython.sizeof(HeapEntry))
            self.entries, self.capacity = cython.cast("HeapEntry*", grown), capacity
        # Open a hole at the end, and let it rise past every parent with a greater key.
        entries, hole = self.entries, self.size
        self.size += 1
        while hole > 0 and entries[(hole - 1) >> 2].key > key:
            entries[hole] = entries[(hole - 1) >> 2]
            hole = (hole - 1) >> 2
        entries[hole] = HeapEntry(key=key, item=item)
        return 0

    def pop(self) -> int:
        """Remove the entry with the least key, and return its item."""
        check_index(0, self.size)
        self.size -= 1
        entries, size = self.entries, self.size
        item, last = entries[0].item, entries[size]
        # The root leaves a hole, which sinks until the last entry fits into it.
        hole, first_child = 0, 1
        while first_child < size:
            least, least_key = first_child, entries[first_child].key
            for child in range(first_child + 1, min(first_child + 4, size)):
                key = entries[child].key
                least = child if key < least_key else least
                least_key = min(least_key, key)
            if least_key >= last.key:
                break
            entries[hole] = entries[least]
            hole, first_child = least, 4 * least + 1
        entries[hole] = last
        return item


class Labels:
    """Dijkstra's bookkeeping: the best cost of each state so far, its parent, and the queue.

    With it, the whole of Dijkstra's algorithm reads:

        labels.reset(state_count)
        labels.relax(source, 0, NONE, NONE)
        while labels.radius < NEVER:
            cost, state = labels.radius, labels.settle()
            for arc in the arcs that leave state:
                labels.relax(arc.head, cost + arc.cost, state, arc)

    A short trip does not pay for the size of the map. Costs are stored inverted, so that zeroed
    memory means "not reached"; the system hands out zeroed pages only as they are touched; and
    `reset` clears only what was reached.
    """

    def __init__(self) -> None:
        self.inverted_costs = cython.cast("i64*", cython.NULL)
        self.parents = cython.cast("Parent*", cython.NULL)
        self.state_count = self.capacity = self.settled_count = 0
        self.radius = NEVER
        self.reached = IntVector()
        self.queue = Heap()

    def __dealloc__(self) -> None:
        free(self.inverted_costs)

    def reset(self, state_count: int) -> int:
        inverted_costs, reached = self.inverted_costs, self.reached.items
        for i in range(self.reached.size):
            inverted_costs[reached[i]] = 0
        self.reached.size = 0
        self.queue.size, self.radius = 0, NEVER
        if state_count > self.capacity:
            free(self.inverted_costs)
            self.inverted_costs = cython.NULL
            self.state_count = self.capacity = 0
            if state_count < NONE:  # parents are kept in 32 bits
                state_bytes = cython.sizeof(i64) + cython.sizeof(Parent)
                self.inverted_costs = cython.cast("i64*", calloc(state_count, state_bytes))
            if self.inverted_costs == cython.NULL:
                with cython.gil:
                    raise MemoryError
            self.parents = cython.cast("Parent*", self.inverted_costs + state_count)
            self.capacity = state_count
        self.state_count = state_count
        return 0

    def cost(self, state: int) -> int:
        check_index(state, self.state_count)
        return self.unchecked_cost(state)

    def relax(self, state: int, cost: int, parent: int, arc: int) -> bool:
        """Label and queue the state, if the cost beats the one that it has."""
        if cost >= self.cost(state):
            return False
        self.label(state, cost, parent, arc)
        self.enqueue(state, cost)
        return True

    def settle(self) -> int:
        """Take the cheapest state off the queue. Call it only while `radius` is below NEVER."""
        state = self.queue.pop()
        self.radius = NEVER
        while self.queue.size:
            top = self.queue.entries[0]
            if top.key == self.unchecked_cost(top.item):
                self.radius = top.key
                break
            self.queue.pop()  # stale: its state has been queued again at less
        self.settled_count += 1
        if self.settled_count & (SETTLED_PER_SIGNAL_CHECK - 1) == 0:
            with cython.gil:
                PyErr_CheckSignals()
                check_deadline()
        return state

    def trace(self, state: int, arcs: IntVector) -> int:
        """Append the arcs from the state back to its seed, and return the seed."""
        while True:
            parent = self.parents[state]
            if parent.arc != NONE:
                arcs.push(parent.arc)
            if parent.state == NONE:
                return state
            state = parent.state
