cimport cython

from convroute.primitives.containers cimport Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64

cdef extern from *:
    """
    /* From 3.14 a count of one no longer proves that nobody else has an object. */
    #if CYTHON_COMPILING_IN_CPYTHON && PY_VERSION_HEX < 0x030E0000 && !defined(Py_GIL_DISABLED)
    #define convroute_is_spare(pair) (Py_REFCNT(pair) == 1 \\
        && Py_REFCNT(PyTuple_GET_ITEM(pair, 0)) == 1 && Py_REFCNT(PyTuple_GET_ITEM(pair, 1)) == 1)
    #define convroute_refill(pair, at, value) \\
        (((PyFloatObject*) PyTuple_GET_ITEM(pair, at))->ob_fval = (value))
    #else
    #define convroute_is_spare(pair) 0
    #define convroute_refill(pair, at, value) ((void) 0)
    #endif
    """
    # Whether a pair of floats has one owner, and each float none but the pair.
    bint is_spare "convroute_is_spare" (void* pair)
    # Overwrites one float of a spare pair.
    void refill "convroute_refill" (void* pair, int at, double value)
    # A list's item, without becoming one of its owners. The position is not checked.
    void* borrowed "PyList_GET_ITEM" (list items, Py_ssize_t at)
    # Hides an object from the garbage collector. A pair of floats can be in no cycle.
    void untrack "PyObject_GC_UnTrack" (void* container)

cdef i64 MAX_POOLED_PAIRS, UNITS_PER_DEGREE, MAX_PAIR_BYTES

@cython.final
cdef class PairPool:
    cdef list pairs  # every one has been handed out in a line
    cdef i64 used  # how many of them, from the first, the latest lines may still hold
    @cython.locals(result=list, pair=tuple, at=i64)
    cpdef list in_degrees(self, Vector line, bint lon_first)

@cython.locals(text=bytearray, start="char*", at="char*")
cpdef str json_pairs(Vector line, i64 first)
@cython.locals(whole=i64, fraction=i64, place=i64)
cdef char* _write_degrees(char* at, i64 units) noexcept
