cimport cython

from convroute.graph.sights cimport Sights
from convroute.guidance.kernels.arms cimport Arms, Surveyor
from convroute.primitives.types cimport i64
from convroute.search.path cimport Path, Traversal

@cython.locals(surveyor=Surveyor, at=i64, step=i64, start=i64, stop=i64, passed=list, found=list, with_signs=list)
cpdef tuple crossroads_of(Sights sights, Path path, list starts)
@cython.locals(i=i64, j=i64, bearings=list, entry=list, back=i64, out=i64)
cdef dict _intersection(Surveyor surveyor, Arms* arms, i64 arriving, i64 leaving)
