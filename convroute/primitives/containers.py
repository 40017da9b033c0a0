"""The containers that every search is made of. None of them needs the GIL."""

import cython
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdlib import calloc, free, realloc

from convroute.model import NEVER, NONE

POPS_PER_SIGNAL_CHECK = 1 << 18


def resized(memory: object, size_bytes: int) -> object:
    grown = realloc(memory, size_bytes)
    if grown == cython.NULL:
        with cython.gil:
            raise MemoryError
    return grown


class Vector:
    """A list of integers."""

    def __init__(self) -> None:
        self.items = cython.cast("i64*", cython.NULL)
        self.size = self.capacity = 0

    def __dealloc__(self) -> None:
        free(self.items)

    def push(self, value: int) -> int:
        if self.size == self.capacity:
            capacity = 2 * self.capacity + 16
            self.items = cython.cast("i64*", resized(self.items, capacity * 8))
            self.capacity = capacity
        self.items[self.size] = value
        self.size += 1
        return 0

    def push2(self, first: int, second: int) -> int:
        self.push(first)
        return self.push(second)

    def push3(self, first: int, second: int, third: int) -> int:
        self.push2(first, second)
        return self.push(third)

    def reverse(self) -> None:
        for low in range(self.size // 2):
            high = self.size - 1 - low
            self.items[low], self.items[high] = self.items[high], self.items[low]

    def to_list(self) -> list[int]:
        return [self.items[i] for i in range(self.size)]

    def to_bytes(self) -> bytes:
        """Native 64-bit integers, as numpy.frombuffer reads them."""
        return cython.cast("char*", self.items)[: self.size * 8] if self.size else b""


class Heap:
    """A four-way heap: the entry with the least key is `entries[0]`."""

    def __init__(self) -> None:
        self.entries = cython.cast("Entry*", cython.NULL)
        self.size = self.capacity = 0

    def __dealloc__(self) -> None:
        free(self.entries)

    def push(self, key: int, item: int) -> int:
        if self.size == self.capacity:
            capacity = 2 * self.capacity + 64
            self.entries = cython.cast("Entry*", resized(self.entries, capacity * 16))
            self.capacity = capacity
        entries = self.entries
        hole = self.size
        self.size += 1
        while hole > 0 and entries[(hole - 1) >> 2].key > key:
            entries[hole] = entries[(hole - 1) >> 2]
            hole = (hole - 1) >> 2
        entries[hole].key = key
        entries[hole].item = item
        return 0

    def pop(self) -> int:
        entries = self.entries
        item = entries[0].item
        self.size -= 1
        size = self.size
        last = entries[size]
        hole, child = 0, 1
        while child < size:
            least = child
            least_key = entries[child].key
            for other in range(child + 1, min(child + 4, size)):
                key = entries[other].key
                least = other if key < least_key else least
                least_key = min(least_key, key)
            if least_key >= last.key:
                break
            entries[hole] = entries[least]
            hole, child = least, 4 * least + 1
        entries[hole] = last
        return item


class Labels:
    """Dijkstra's bookkeeping: the best cost of each state, how it was reached, and the queue.

    A label is kept as a gain, NEVER - cost, so that zeroed memory means "not reached". The system
    hands out zeroed pages only as they are touched, and `reset` clears only what was reached: a
    short trip does not pay for the size of the map.
    """

    def __init__(self) -> None:
        self.gains = cython.cast("i64*", cython.NULL)
        self.trails = cython.cast("Trail*", cython.NULL)  # apart, since they are rarely read
        self.state_count = self.capacity = self.settled = 0
        self.radius = NEVER  # the least cost still queued; labels up to it are final
        self.reached = Vector()
        self.heap = Heap()

    def __dealloc__(self) -> None:
        free(self.gains)

    def reset(self, state_count: int) -> int:
        gains, reached = self.gains, self.reached.items
        for i in range(self.reached.size):
            gains[reached[i]] = 0
        self.reached.size = 0
        self.heap.size, self.radius = 0, NEVER
        if state_count > self.capacity:
            free(self.gains)
            self.gains = cython.NULL
            self.state_count = self.capacity = 0
            if state_count < NONE:  # parents are kept in 32 bits
                self.gains = cython.cast("i64*", calloc(state_count, 16))
            if self.gains == cython.NULL:
                with cython.gil:
                    raise MemoryError
            self.trails = cython.cast("Trail*", self.gains + state_count)
            self.capacity = state_count
        self.state_count = state_count
        return 0

    def cost(self, state: int) -> int:
        if state < 0 or state >= self.state_count:
            with cython.gil:
                raise IndexError
        return NEVER - self.gains[state]

    def offer(self, state: int, cost: int, parent: int, arc: int) -> bool:
        """Label and queue the state if the cost beats the one it has."""
        if cost >= self.cost(state):
            return False
        self.label(state, cost, parent, arc)
        self.heap.push(cost, state)
        self.radius = min(self.radius, cost)
        return True

    def label(self, state: int, cost: int, parent: int, arc: int) -> int:
        """Lower a state's cost without queueing it. The state must be known to be in range."""
        if self.gains[state] == 0:
            self.reached.push(state)
        self.gains[state] = NEVER - cost
        self.trails[state].parent = parent
        self.trails[state].arc = arc
        return 0

    def settle(self) -> int:
        """Take the cheapest state off the queue. Call it only while `radius` is below NEVER."""
        state = self.heap.pop()
        self.radius = NEVER
        while self.heap.size:
            top = self.heap.entries[0]
            if top.key == NEVER - self.gains[top.item]:
                self.radius = top.key
                break
            self.heap.pop()  # it has been offered again at less
        self.settled += 1
        if self.settled & (POPS_PER_SIGNAL_CHECK - 1) == 0:
            with cython.gil:
                PyErr_CheckSignals()
        return state

    def trace(self, state: int, arcs: Vector) -> int:
        """Append the arcs from the state back to its seed, and return the seed."""
        while True:
            trail = self.trails[state]
            if trail.arc != NONE:
                arcs.push(trail.arc)
            if trail.parent == NONE:
                return state
            state = trail.parent
