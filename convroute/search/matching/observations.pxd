cimport cython

from convroute.graph.network cimport Span
from convroute.primitives.containers cimport Vector
from convroute.primitives.ellipsoid cimport Cartesian
from convroute.primitives.types cimport i64
from convroute.search.matching.roads cimport Weights

cdef double MERGE_ERRORS, STRAY_ERRORS, SHARED_VARIANCE, REACH_ERRORS, LEAST_REACH_M
cdef double TOWN_M_PER_S, FAST_M_PER_S, MAX_OUTLIER_SPAN_S, MAX_WEIGHED_STEP_S
cdef double LEAST_GAP_S, MOST_GAP_S, LEAST_GAP_M, MOST_GAP_M, GAP_STEPS, JUMP_M, JUMP_M_PER_S
cdef i64 MAX_STRAYS

cdef struct Fix:
    Cartesian point  # where it is
    double time_s  # when; 0 throughout a trace without times
    double error_m  # its standard deviation along each axis

cdef struct Observation:
    Span fixes  # the run of fixes that it stands for
    Cartesian point  # their mean
    double error_m  # the mean of their errors
    double first_s, last_s  # the times of the first and the last
    double step_m, step_s  # from the observation before
    double usual_step_m, usual_step_s  # the median of the five steps around that one
    double nat_s  # the cost of a match that makes it e times less likely
    double allowed_m  # how far a car can have driven since the trace began, at a stretch
    double outliers_s  # the cost of leaving out every observation up to this one, inclusive

cdef double reach_m(double error_m) noexcept nogil
cdef double _median(double* values, i64 count) noexcept nogil

@cython.final
cdef class Observations:
    cdef Vector fixes  # of Fix
    cdef Vector observations  # of Observation
    cdef bint is_timed  # whether the fixes have times

    cdef inline Fix* fix(self, i64 number) noexcept nogil:
        return <Fix*> self.fixes.items + number

    cdef inline Observation* at(self, i64 number) noexcept nogil:
        return <Observation*> self.observations.items + number

    cdef inline i64 count(self) noexcept nogil:
        return self.observations.size

    cdef int read(
        self,
        const double[::1] lats,
        const double[::1] lons,
        const double[::1] times_s,
        const double[::1] errors_m,
    ) except -1 nogil
    cdef int group(self, const Weights* weights) except -1 nogil
    @cython.locals(strays=i64)
    cdef bint _merge_last(self) noexcept nogil
    @cython.locals(share=double)
    cdef void _merge_from(self, i64 first) noexcept nogil
    @cython.locals(first=i64, stop=i64)
    cdef void _measure_steps(self) noexcept nogil
    cdef void _add_up(self, const Weights* weights) noexcept nogil
    cdef double deviation_m(self, i64 number) noexcept nogil
    cdef double outliers_between_s(self, i64 earlier, i64 later) noexcept nogil
    cdef double elapsed_s(self, i64 earlier, i64 later) noexcept nogil
    cdef bint is_pause(self, i64 earlier, i64 later) noexcept nogil
    cdef bint is_jump(self, i64 earlier, i64 later) noexcept nogil
