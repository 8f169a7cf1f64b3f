import datetime
import struct
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from layouts import limits
from layouts.load import load
from layouts.model import SpeedRow, Track
from tests.layouts.saved import contents, errors, folder, notes, resaved, workbook


def formatted(book):
    book["Gradients"]["D2"] = -0.005
    book["Gradients"]["D2"].number_format = "0.0%"
    book["Tracks"]["C2"] = 9
    book["Tracks"]["C2"].number_format = '0 "km"'
    book["Speeds"].merge_cells("A2:A3")
    book["Speeds"]["D2"].number_format = "000"
    book["Assets"].row_dimensions[2].hidden = True
    book["Assets"]["A3"].font = Font(strike=True)


def calculated(book):
    formatted(book)
    book["Crossings"]["E2"] = "=2*3000"
    book["Assets"]["E3"] = '=""'
    book["Gradients"]["D2"] = 200
    book["Gradients"]["D2"].number_format = '"1 in "0" F"'


def broken(book):
    book["Crossings"]["F2"] = "=1/0"
    book["Speeds"]["D3"] = datetime.date(2030, 5, 30)
    book["Gradients"]["D2"] = datetime.timedelta(hours=1, minutes=200)


def assert_formatting_is_read(path, tmp_path):
    assert contents(path) == contents(folder(tmp_path / "clean"))
    assert "Hidden rows were read: 2." in notes(path)
    assert "Struck-through rows were read: 3." in notes(path)


def test_formatting_is_read(tmp_path):
    assert_formatting_is_read(workbook(tmp_path, formatted), tmp_path)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_as_a_spreadsheet_saves_it(ending, tmp_path):
    paths = [workbook(tmp_path, change).rename(tmp_path / f"{change.__name__}.xlsx") for change in (calculated, broken)]
    good, bad = resaved(paths, ending, tmp_path)
    assert_formatting_is_read(good, tmp_path)
    error, time, date = errors(bad)
    assert "Crossings!F2: road_width: The cell holds the error value #" in error
    assert "Gradients!D2" in time and "Format the cell as Text" in time
    assert "Speeds!D3" in date and "Format the cell as Text" in date


@pytest.mark.parametrize(("value", "says"), [("=2*4", "no saved value"), ("#REF!", "error value #REF!")])
def test_a_cell_with_no_value_is_not_a_blank(value, says, tmp_path):
    (error,) = errors(workbook(tmp_path, lambda book: book["Crossings"].cell(2, 6, value)))
    assert error.startswith("layout.xlsx:Crossings!F2") and says in error


@pytest.mark.parametrize("ending", ["", "xlsx", "ods"])
def test_a_figure_struck_out_beside_its_successor(ending, tmp_path):
    def change(book):
        book["Speeds"]["D2"] = CellRichText(TextBlock(InlineFont(strike=True), "60"), "40")

    path = workbook(tmp_path, change)
    (error,) = errors(resaved([path], ending, tmp_path)[0] if ending else path)
    assert "Speeds!D2: speed: Part of the cell's text is struck through" in error


def test_an_error_in_a_column_that_is_not_read_does_no_harm(tmp_path):
    assert load(workbook(tmp_path, lambda book: book["Crossings"].cell(2, 9, "#REF!"))).crossings


def test_a_sheet_formatted_to_its_last_cell_is_ordinary(tmp_path):
    def change(book):
        book["Assets"]["XFD1048576"].number_format = "0%"

    assert len(load(workbook(tmp_path, change)).assets) == 2


def test_a_stray_value_in_the_last_cell_is_noted(tmp_path):
    def change(book):
        formatted(book)
        book["Speeds"]["XFD1048576"] = "x"

    path = workbook(tmp_path, change)
    layout = load(path)
    assert [row.track for row in layout.rows(SpeedRow)] == ["DM", "DM"]
    assert "Rows with cells past the headings: 1048576." in "".join(map(str, layout.notes))


def test_many_values_far_from_the_table_are_refused(tmp_path):
    def change(book):
        for row in range(2000, 2200):
            book["Assets"].cell(row, 16_384, "x")

    (error,) = errors(workbook(tmp_path, change))
    assert "row 2,199 and column 16,384: the limit is 30,000,000 cells" in error


def test_a_sheet_that_declares_entities_is_refused(tmp_path):
    with zipfile.ZipFile(workbook(tmp_path)) as old, zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new:
        for name in old.namelist():
            declaration = b'<!DOCTYPE x [<!ENTITY a "1">]>' if name.endswith("sheet2.xml") else b""
            new.writestr(name, declaration + old.read(name))
    assert "declares a document type" in errors(tmp_path / "new.xlsx")[0]


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_SIZE", 1000)
    assert "once unpacked" in errors(workbook(tmp_path))[0]


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda data: b"", "is empty"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"id,start,end\n", "It is text"),
        (lambda data: b"%PDF-1.7", "It is a PDF"),
        (lambda data: b"PK\x05\x06" + bytes(18), "zip file"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (lambda data: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    ],
)
def test_files_that_are_no_workbook(spoil, says, tmp_path):
    path = workbook(tmp_path)
    path.write_bytes(spoil(path.read_bytes()))
    (error,) = errors(path)
    assert error.split(": ")[0].endswith("layout.xlsx") and says in error


def test_a_missing_file_and_an_unknown_kind(tmp_path):
    assert "no such file" in errors(tmp_path / "layout.xlsx")[0]
    (tmp_path / "plan.dwg").write_text("x")
    assert "a file that ends .xlsx" in errors(tmp_path / "plan.dwg")[0]


def record(kind, body=b""):
    return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def binary_workbook(path, end):
    """One sheet, Tracks, whose second row is hidden and shows its numbers in km."""

    def cell(column, value):
        if isinstance(value, str):
            return record(6, struct.pack("<II", column, 0) + wide(value))
        return (
            record(3, struct.pack("<IIB", column, 0, 23))
            if value is None
            else record(5, struct.pack("<IId", column, 1, value))
        )

    sheet = record(129) + record(148, struct.pack("<4I", 0, 1, 0, 2)) + record(145)
    for index, row in enumerate([("id", "start", "end"), ("UM", 1, end)]):
        sheet += record(0, struct.pack("<IIHBBBI", index, 0, 300, 0, 0x10 * index, 0, 0))
        sheet += b"".join(cell(column, value) for column, value in enumerate(row))
    formats = record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + wide('0 "km"')) + record(616)
    styles = b"".join(record(47, struct.pack("<3H", 0, number, 0) + bytes(10)) for number in (0, 164))
    links = '<Relationship Id="s" Type="x/worksheet" Target="worksheets/sheet1.bin"/>'
    links += '<Relationship Id="t" Type="x/styles" Target="styles.bin"/>'
    root = '<Relationship Id="w" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.bin"/>'  # noqa: E501
    with zipfile.ZipFile(path, "w") as package:
        listed = record(156, struct.pack("<II", 0, 1) + wide("s") + wide("Tracks"))
        package.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
        package.writestr("xl/workbook.bin", record(131) + record(143) + listed + record(144) + record(132))
        package.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
        package.writestr("xl/styles.bin", formats + record(617, struct.pack("<I", 2)) + styles + record(618))
        package.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return path


def test_a_binary_workbook(tmp_path):
    clean = folder(tmp_path / "clean")
    layout = load(clean, [binary_workbook(tmp_path / "more.xlsb", 3)])
    assert layout.rows(Track)[-1].end.magnitude == 3000
    assert "Hidden rows were read: 2." in str(layout.notes[0])
    (error,) = errors(clean, [binary_workbook(tmp_path / "more.xlsb", None)])
    assert error.startswith("more.xlsb:Tracks!C2: end: The cell holds the error value #REF!")
