"""Traces made by driving along the letters of a drawn map."""

import math
import random
from itertools import pairwise

DEGREES_PER_M = 1 / 111_000


def moved(point, north_m=0.0, east_m=0.0):
    lon = point[1] + east_m * DEGREES_PER_M / math.cos(math.radians(point[0]))
    return point[0] + north_m * DEGREES_PER_M, math.remainder(lon, 360)


def along(line, step_m):
    """A point every so many metres, and the last one."""
    points, ahead_m = [], 0.0
    for (lat, lon), (next_lat, next_lon) in pairwise(line):
        north, east = next_lat - lat, math.remainder(next_lon - lon, 360)
        length_m = math.hypot(north, east * math.cos(math.radians(lat))) / DEGREES_PER_M
        while ahead_m < length_m - 0.1:
            share = ahead_m / length_m
            points.append((lat + share * north, math.remainder(lon + share * east, 360)))
            ahead_m += step_m
        ahead_m -= length_m
    return [*points, line[-1]]


def noisy(points, noise_m, seed=0):
    rng = random.Random(seed)
    return [moved(point, rng.gauss(0, noise_m), rng.gauss(0, noise_m)) for point in points]


def drive(drawn, letters, every_s=1, noise_m=0, seed=0, m_per_s=10):
    """Points and times. The two ends have no noise, so that the match ends on their letters."""
    points = along([drawn.at[letter] for letter in letters], every_s * m_per_s)
    points[1:-1] = noisy(points[1:-1], noise_m, seed)
    return points, [every_s * number for number in range(len(points))]


def matched(drawn, points, times=None, **options):
    """The letters of each part."""
    return [drawn.letters(part) for part in drawn.router.match(points, times, **options)]
