"""What the server refuses to do for one request."""

from typing import NamedTuple

MAX_HEAD_BYTES = 100_000  # the URL and the headers
MAX_BODY_BYTES = 1_000_000
MAX_ROUTE_COORDINATES = 500
MAX_NEAREST_COORDINATES = 10
MAX_NEAREST_RESULTS = 100
MAX_ROUTE_ALTERNATIVES = 3
MAX_FIND_RESULTS = 100


class Limits(NamedTuple):
    """Those that whoever starts the server may choose."""

    table_size: int = 1000  # coordinates; and its square, cells
    trip_size: int = 100  # coordinates
    matching_size: int = 2000  # coordinates
    time_s: float = 30  # from a request's arrival to the end of its searches
