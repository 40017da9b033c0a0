"""The build's own measure of short steps, against pyproj."""

import numpy as np
import pyproj

from convroute.build.ground import earth_centred_m, steps_m

GEOD = pyproj.Geod(ellps="WGS84")


def test_steps_of_any_length_anywhere_are_geodesics():
    random = np.random.default_rng(0)
    lat, lon = random.uniform(-90, 90, 40_000), random.uniform(-180, 180, 40_000)
    lon[:100], lat[100:200] = 179.9999, 89.9999
    bearing, wanted_m = random.uniform(0, 360, len(lat)), 10 ** random.uniform(-2, 7, len(lat))
    next_lon, next_lat, _ = GEOD.fwd(lon, lat, bearing, wanted_m)
    pairs = np.rint(np.column_stack([lat, lon, next_lat, next_lon]) * 1e7).astype(np.int32)
    found_m = steps_m(pairs.reshape(-1, 2), np.tile([True, False], len(pairs)))
    expected_m = GEOD.inv(*(pairs[:, [1, 0, 3, 2]].T / 1e7))[2]
    np.testing.assert_allclose(found_m[::2], expected_m, rtol=0, atol=1e-6)
    assert not found_m[1::2].any()


def test_earth_centred_positions_are_those_of_proj():
    position = np.array([[0, 0], [411_500_000, -86_100_000], [-900_000_000, 1_800_000_000]])
    to_centred = pyproj.Transformer.from_pipeline("+proj=cart +ellps=WGS84")
    expected_m = to_centred.transform(*position.T[::-1] / 1e7, np.zeros(3))
    np.testing.assert_allclose(earth_centred_m(position).T, expected_m, rtol=0, atol=1e-6)
