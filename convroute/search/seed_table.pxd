cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.seeds cimport Seed, Seeds
from convroute.search.trip cimport Endpoint

cdef i64 NONE

cdef struct MeasuredSeed:
    Seed seed  # as a search takes it
    double length_cm  # between it and its endpoint, or NaN if ways of different lengths tie

@cython.final
cdef class SeedTable:
    cdef IntVector first  # by endpoint: where its seeds begin; then where the last one's end
    cdef Vector seeds  # of MeasuredSeed
    cdef int add(self, Seed seed, double length_cm) except -1 nogil
    cdef int end_endpoint(self) except -1 nogil
    cdef int copy_to(self, Seeds seeds, i64 endpoint) except -1 nogil

    cdef inline i64 count(self) noexcept nogil:
        return self.first.size - 1

    cdef inline Seed at(self, i64 position) noexcept nogil:
        return (<MeasuredSeed*> self.seeds.items)[position].seed

    cdef inline double length_cm(self, i64 position) noexcept nogil:
        return (<MeasuredSeed*> self.seeds.items)[position].length_cm

cdef i64 _length_cm(Network network, Endpoint endpoint, i64 arc, bint arriving) except -1
