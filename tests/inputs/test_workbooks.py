import datetime
import io
import zipfile

import pytest
import xlwt

from convroute.errors import InputError
from convroute.inputs.lists import read_points
from tests.inputs.test_lists import read_trips, workbook

ODS = "application/vnd.oasis.opendocument.spreadsheet"


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_cells_as_text(save):
    values = [1234567890123456, 0.1 + 0.2, True, datetime.datetime(2026, 1, 2), "a_x000D_b", "#N/A"]
    rows = [[], [None, "from", "to", *"abcdef"], [None, "A", "B", *values]]
    (row,) = read_trips(save(workbook(rows)))
    assert row.number == 3
    assert row.cells == [
        "",
        "A",
        "B",
        "1234567890123456",
        "0.3",
        "TRUE",
        "2026-01-02",
        "a\rb",
        "#N/A",
    ]


def test_a_formula_with_no_saved_value(save):
    rows = [["from", "to", "note"], ["A", "=A2"], ["A", "B", "=A2"], ["A", None, "=A2"]]
    unsaved, good, empty = read_trips(save(workbook(rows)))
    assert "to is a formula with no saved value" in unsaved.error
    assert good[1:] == (["A", "B", ""], "A", "B", None)
    assert "to is empty" in empty.error


def test_a_sheet_with_plain_names_counts_first(save):
    path = save(workbook([["city"], ["Porto"]], [["place"], ["Maia"]]))
    assert [point.place for point in read_points(path)] == ["Maia"]


def test_xls(save):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Shops")
    for column, (name, value) in enumerate({"id": 7, "lat": 1.5, "lon": 2}.items()):
        sheet.write(1, column, name)
        sheet.write(2, column, value)
    book.save(file)
    assert read_points(save(file.getvalue()))[0][:3] == (3, "7", (1.5, 2))


def test_ods(save):
    rows = "".join(
        '<table:table-row><table:table-cell office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
        for text in ("place", "Sé")
    )
    content = (
        f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>'
    )
    files = {"mimetype": ODS, "META-INF/manifest.xml": "<manifest/>", "content.xml": content}
    assert read_points(save(zipped(files)))[0][:3] == (2, "1", "Sé")


@pytest.mark.parametrize("content", [b"\xd0\xcf\x11\xe0" + bytes(600), zipped({"a.txt": "a"})])
def test_not_a_workbook(save, content):
    with pytest.raises(InputError, match="not a workbook"):
        read_points(save(content))
