import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from convroute.places.parsing import parse_place
from tests.inputs import properties

seeded = settings(
    derandomize=True, max_examples=200, deadline=None, suppress_health_check=list(HealthCheck)
)
any_crs = st.sampled_from(properties.CRS_CHOICES)
degrees = st.integers(-3, 3) | st.sampled_from([0.5, 200, float("nan")])
rings = st.lists(st.tuples(degrees, degrees), max_size=7)
json_values = st.recursive(st.none() | degrees | st.text(max_size=2), st.lists, max_leaves=12)


def joined(pieces):
    return st.lists(st.sampled_from(pieces), max_size=20).map("".join)


@seeded
@given(st.text() | joined(properties.PLACE_PIECES), any_crs)
def test_any_place(text, crs):
    properties.check_place(text, crs)


@seeded
@given(st.floats(-90, 90), st.floats(-180, 180))
def test_spellings_agree(lat, lon):
    lettered = f"{abs(lon):.9f}{'EW'[lon < 0]} {abs(lat):.9f}{'NS'[lat < 0]}"
    for text in (f"{lat},{lon}", f"({lat} {lon})", f"{lat};{lon}".replace(".", ","), lettered):
        assert parse_place(text) == pytest.approx((lat, lon), abs=1e-9)


@seeded
@given(
    header=st.sampled_from(properties.LIST_HEADERS),
    body=st.binary() | joined(properties.LIST_PIECES).map(str.encode),
    encoding=st.sampled_from(properties.ENCODING_CHOICES),
    crs=any_crs,
)
def test_any_list(save, header, body, encoding, crs):
    properties.check_list(save(header.encode() + body), encoding, crs)


@seeded
@given(
    st.sampled_from(["Polygon", "MultiPolygon", "Point", "Feature", "GeometryCollection"]),
    st.lists(rings, max_size=3) | json_values,
)
def test_any_geojson(kind, coordinates):
    properties.check_area({"type": kind, "coordinates": coordinates})


@seeded
@given(sections=st.lists(st.tuples(st.sampled_from(["1", "!1"]), rings), max_size=3))
def test_any_poly_file(save, sections):
    text = "".join(
        f"{title}\n" + "".join(f"{x} {y}\n" for x, y in ring) + "END\n" for title, ring in sections
    )
    properties.check_area(save(f"area\n{text}END\n"))
