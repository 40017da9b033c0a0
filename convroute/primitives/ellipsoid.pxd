# Positions on the WGS 84 ellipsoid. Earth-centred metres have no seam at longitude 180 and no poles.

from libc.math cimport atan2, cos, llround, sin, sqrt

from convroute.primitives.types cimport i32

cdef extern from *:
    """
    #define CONVROUTE_EQUATOR_M 6378137.0
    #define CONVROUTE_ECCENTRICITY_SQUARED 6.69437999014e-3
    #define CONVROUTE_RADIANS_PER_DEGREE 0.017453292519943295
    """
    const double EQUATOR_M "CONVROUTE_EQUATOR_M"
    const double ECCENTRICITY_SQUARED "CONVROUTE_ECCENTRICITY_SQUARED"
    const double RADIANS_PER_DEGREE "CONVROUTE_RADIANS_PER_DEGREE"

cdef struct Coordinate:
    i32 lat  # in units of 1e-7 degree, as OSM stores it
    i32 lon  # likewise

cdef struct Cartesian:
    double x_m  # from the Earth's centre towards longitude 0
    double y_m  # towards longitude 90 east
    double z_m  # towards the north pole

cdef inline double degrees_of(double units) noexcept nogil:
    return units / 1e7

cdef inline Cartesian cartesian_by(
    double lat_sine, double lat_cosine, double lon_sine, double lon_cosine
) noexcept nogil:
    cdef double normal_m = EQUATOR_M / sqrt(1 - ECCENTRICITY_SQUARED * lat_sine * lat_sine)
    return Cartesian(
        x_m=normal_m * lat_cosine * lon_cosine,
        y_m=normal_m * lat_cosine * lon_sine,
        z_m=normal_m * (1 - ECCENTRICITY_SQUARED) * lat_sine,
    )

cdef inline Cartesian cartesian_at(double lat, double lon) noexcept nogil:
    cdef double north = lat * RADIANS_PER_DEGREE, east = lon * RADIANS_PER_DEGREE
    return cartesian_by(sin(north), cos(north), sin(east), cos(east))

cdef inline Cartesian cartesian_of(Coordinate coordinate) noexcept nogil:
    return cartesian_at(degrees_of(coordinate.lat), degrees_of(coordinate.lon))

cdef inline Coordinate coordinate_of(Cartesian point) noexcept nogil:
    cdef double axis_m = sqrt(point.x_m * point.x_m + point.y_m * point.y_m)
    cdef double lat = atan2(point.z_m, (1 - ECCENTRICITY_SQUARED) * axis_m) / RADIANS_PER_DEGREE
    cdef double lon = atan2(point.y_m, point.x_m) / RADIANS_PER_DEGREE
    return Coordinate(lat=<i32> llround(lat * 1e7), lon=<i32> llround(lon * 1e7))

cdef inline Cartesian difference(Cartesian head, Cartesian tail) noexcept nogil:
    return Cartesian(x_m=head.x_m - tail.x_m, y_m=head.y_m - tail.y_m, z_m=head.z_m - tail.z_m)

cdef inline double dot(Cartesian one, Cartesian other) noexcept nogil:
    return one.x_m * other.x_m + one.y_m * other.y_m + one.z_m * other.z_m

cdef inline double chord_m(Cartesian one, Cartesian other) noexcept nogil:
    """The straight line through the Earth, which no road can beat."""
    cdef Cartesian step = difference(one, other)
    return sqrt(dot(step, step))
