import io

import openpyxl
import pytest

from convroute.errors import InputError, UsageError
from convroute.inputs.lists import TripRow, open_trips, read_points
from convroute.limits import MAX_LINE_CHARS

HEADER = "from_lat,from_lon,to_lat,to_lon\n"
ROW = "41.15,-8.61,41.35,-8.74\n"
PLAIN = HEADER + ROW
ENDS = ((41.15, -8.61), (41.35, -8.74))


def read_trips(path, **options):
    with open_trips(path, **options) as trips:
        return [row for chunk in trips.chunks(100) for row in chunk]


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.rstrip(),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\n") + "\x1a",
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " | "),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Trips from Porto to Maia\n\n" + PLAIN + ",,,\n \n",
        PLAIN + "\ufeff" + HEADER,
        HEADER + ROW.replace("\n", ",,\n"),
        "Origin Latitude,ORIGIN-LNG, destLat ,Dest. Long (°)\n" + ROW,
        "lat1,lon1,lat2,lon2\n" + ROW,
        '"from\nlat",from lon,to lat,to lon\n' + ROW,
        "to_lon,to_lat,from_lon,from_lat\n-8.74,41.35,-8.61,41.15\n",
        "from,to," + HEADER + "Porto,Maia," + ROW,
        HEADER + '"41,15","-8,61", "41,35","-8,74"\n',
        HEADER + '41.15 N,−8.61°,\'41.35,="-8.74"\n',
    ],
)
def test_forms_of_one_trip(save, text):
    assert [row[2:] for row in read_trips(save(text))] == [(*ENDS, None)]


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(save, encoding, mark):
    path = save(f"{mark}from,to\nSé,台北\n", encoding)
    assert read_trips(path, warn=pytest.fail) == [TripRow(2, ["Sé", "台北"], "Sé", "台北", None)]


def test_a_guessed_code_page_warns_once(save):
    warnings = []
    rows = read_trips(save("from,to\nSé,Maia\nPóvoa,Maia\n", "cp1252"), warn=warnings.append)
    assert [row.origin for row in rows] == ["Sé", "Póvoa"]
    assert len(warnings) == 1
    assert "row 2" in warnings[0]


def test_named_encoding(save):
    path = save("from,to\nМосква,Тверь\n", "cp1251")
    assert read_trips(path, encoding="cp1251", warn=pytest.fail)[0].origin == "Москва"
    with pytest.raises(InputError, match="row 2: this is not valid utf-8"):
        read_trips(path, encoding="utf8")
    for encoding in ("klingon", "base64", ""):
        with pytest.raises(UsageError, match="not a known encoding"):
            read_trips(path, encoding=encoding)


def test_cells_are_kept_and_padded(save):
    text = ' From ,to,Note\n"Rua do Sol, Porto", node:5 ,"a ""b""\nc"\nMaia,Porto\n'
    with open_trips(save(text)) as trips:
        assert trips.columns == [" From ", "to", "Note"]
        first, second = next(trips.chunks(5))
    assert first.cells == ["Rua do Sol, Porto", " node:5 ", 'a "b"\nc']
    assert first.destination == "node:5"
    assert second == TripRow(4, ["Maia", "Porto", ""], "Maia", "Porto", None)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("41.15,,41,8", "from_lon is empty"),
        ("41.15,-8.61", "to_lat is empty"),
        ("41,15,-8,61,41,35,-8,74", "8 cells"),
        ("n/a,1,2,3", "from_lat 'n/a'"),
        ("4_1,1,2,3", "from_lat '4_1'"),
        ("8.61W,41.15N,2,3", "from_lat '8.61W'"),
        ("1,2,inf,3", "finite"),
        ("1,2,151.2,-33.9", "swap"),
        ('"1,2,3,4', "from_lat"),
    ],
)
def test_a_bad_row_spares_the_rest(save, row, message):
    bad, good = read_trips(save(f"{HEADER}{row}\n{ROW}"))
    assert message in bad.error
    assert (bad.number, len(bad.cells)) == (2, 4)
    assert good[2:] == (*ENDS, None)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (ROW, "no header"),
        ("from_lat,from_lon,to_lat\n1,2,3\n", "row 1: the header has no column to_lon"),
        ("from,to,from_lat\n", "no column from_lon"),
        ("from_x,from_y,to_x,to_y\n", "--crs"),
        ("from_lat," + HEADER, "could both be from_lat"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"PK\x03\x04 cut short", "damaged"),
        (PLAIN + "a\0", "row 3: this is not text"),
        pytest.param(HEADER + "1" * (MAX_LINE_CHARS + 1), "row 2: the line is longer", id="long"),
    ],
)
def test_bad_files(save, content, message):
    with pytest.raises(InputError, match=message):
        read_trips(save(content))


def test_missing_file(tmp_path):
    with pytest.raises(InputError, match="Cannot read"):
        open_trips(str(tmp_path / "none.csv"))


@pytest.mark.parametrize("x", ["500000", "500 000", "500.000,0", "500,000.0", "500000,0", "5e5"])
def test_projected_columns(save, x):
    (row,) = read_trips(save(f"from_x;from_y;to_lat;to_lon\n{x};0;1;2\n"), crs="EPSG:32629")
    assert row.origin == pytest.approx((0, -9))
    assert row.destination == (1, 2)


def test_a_comma_that_may_mark_thousands_is_refused(save):
    with pytest.raises(InputError, match=r"row 2: x '500,000' may have"):
        read_points(save("x;y\n500,000;0\n"), crs="EPSG:32629")


def test_workbook(save):
    rows = [["Trips"], [], ["n", *HEADER.strip().split(",")], [7, 41.15, -8.61, "41,35", -8.74]]
    warnings = []
    path = save(workbook([["Notes"]], [*rows, [None] * 6 + ["aside"]], rows))
    assert read_trips(path, warn=warnings.append) == [
        TripRow(4, ["7", "41.15", "-8.61", "41,35", "-8.74"], *ENDS, None)
    ]
    assert "2 sheets" in warnings[0]
    assert "row 5" in warnings[1]


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("lng,lat\n2,1\n\n4,3\n", [(2, "1", (1, 2)), (4, "2", (3, 4))]),
        ("ID;Place\n007;Maia\n", [(2, "007", "Maia")]),
        ('place\n41.15,-8.61\n"Sol, Porto"\n', [(2, "1", "41.15,-8.61"), (3, "2", "Sol, Porto")]),
    ],
)
def test_points(save, text, points):
    assert [point[:3] for point in read_points(save(text))] == points


@pytest.mark.parametrize(
    ("text", "message"), [("lat,lon\n1,2\n1,x\n", "row 3: lon 'x'"), ("lat,lon\n", "no points")]
)
def test_bad_points(save, text, message):
    with pytest.raises(InputError, match=message):
        read_points(save(text))
