"""A number is read as all that its format shows, or is refused."""

import pytest

from layouts.load import load
from layouts.model import GradientRow
from layouts.readers.formatting.codes import number_format
from layouts.reading import Fault
from layouts.units import si
from tests.layouts.saved import errors, resaved, workbook

SENSES = '"1 in "0" R";"1 in "0" F";"level"'
ACCOUNTS = '_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-'


@pytest.mark.parametrize(
    ("code", "held", "shown"),
    [
        ("0.00%", 0.007, "0.7%"),
        ('0.0"%"', 0.7, "0.7%"),
        ('"1 in "0', -200, "-1 in 200"),
        ('"1 in "0', 0, 0),
        ("0\\ \\k\\m\\/\\h", 80, "80 km/h"),
        ("0\\+000", 12045, "12+045"),
        ("0\\+000.0", 45.25, "0+045.25"),
        ('0"m "00"ch"', 1204, "12m 04ch"),
        ('0"m".00"ch"', 12.3, "12m.30ch"),
        ('00"/"00', 3055, "30/55"),
        ('"1 in "#,##0" (F)"', 1200, "1 in 1200 (F)"),
        ('"F "0', 200, "F 200"),
        ('"-1 in "0', 200, "-1 in 200"),
        (SENSES, -200, "1 in 200 F"),
        (SENSES, 0, "level"),
        ('"1 in "0" F";"1 in "0" R"', -200, "1 in 200 R"),
        ('"1 in "0;[Red]"1 in "0', -200, "-1 in 200"),
        ('[<0]"F "0;"R "0', -200, "F 200"),
        ('0" m";\\(0" m"\\)', -5, "-5 m"),
        ("0000", 7, "0007"),
        ('"S"0', 12, "S12"),
        ("0\\'", 30, "30'"),
        ('0.000," km"', 250, "0.25 km"),
        ('#,##0.0,," km"', 2_500_000, "2.5 km"),
        ('[>=1000]0.0," km";0" m"', 1250, "1.25 km"),
        ('[>=1000]0.0," km";0" m"', 999, "999 m"),
        ('[=0]"TBC";0', 0, "TBC"),
        ('[=0]"TBC";0', 4, 4),
        ('"Yes";;"No"', 0, "No"),
        ("0\\ [$km/h]", 80, "80 km/h"),
        ('General" yd"', 7.5, "7.5 yd"),
        ('# ?/?" miles"', 7.75, "7.75 miles"),
        ('0.0E+00" m"', 1200, "1200 m"),
        ('@" km"', "5", "5 km"),
        ('0" km"', "5", "5"),
    ],
)
def test_what_a_format_shows(code, held, shown):
    assert number_format(code).shown(held) == shown


@pytest.mark.parametrize(
    "code", ["General", "0.00", "#,##0;[Red]-#,##0", "0;(0)", "0.00E+00", "dd/mm/yyyy", '"£"0', "@", "# ?/?", ACCOUNTS]
)
def test_formats_that_change_nothing(code):
    assert number_format(code) is None


@pytest.mark.parametrize(
    ("code", "held", "says"),
    [
        ("0.000,", 250, "shows 0.25 with no unit"),
        ("0;0", -200, "hides its sign"),
        ("?/??", 55 / 30, "shows another figure"),
        ('0"m".00"ch"', 12.045, "shows another figure"),
    ],
)
def test_a_format_that_leaves_two_readings_is_refused(code, held, says):
    fault = number_format(code).shown(held)
    assert isinstance(fault, Fault) and says in fault.message


def formatted(sheet, column, cells):
    def change(book):
        for row, (code, held) in enumerate(cells, 2):
            book[sheet].cell(row, column, held).number_format = code

    return change


def test_words_that_are_no_unit_are_refused(tmp_path):
    (error,) = errors(workbook(tmp_path, formatted("Crossings", 6, [('0" each side"', 4)])))
    assert "Crossings!F2" in error and "'each side' is not a unit" in error


WIDTHS = [
    ('0.000," km"', 250, 250),
    ('[>=1000]0.0," km";0" yd"', 1250, 1250),
    ('[>=1000]0.0," km";0" yd"', 100, 91.44),
    ("0\\'", 30, 9.144),
    ('0"."0', 75, 7.5),
    ('# ?/?" yd"', 7.5, 6.858),
    (ACCOUNTS, 0, 0),
    (ACCOUNTS, 1200.5, 1200.5),
    ("[$£-809]0.00", 7.5, 7.5),
]
SLOPES = [
    ('"1 in "0" (F)"', 200, -0.005),
    ('"-1 in "0', 200, -0.005),
    (SENSES, -250, -0.004),
    (SENSES, 250, 0.004),
    (SENSES, 0, 0),
    ('"1 in "0;[Red]"1 in "0', -100, -0.01),
    ("0.0%", -0.005, -0.005),
    ('"1:"0', 400, 0.0025),
]


@pytest.mark.parametrize("ending", ["", "xlsx", "xls", "ods"])
def test_as_each_kind_of_workbook_holds_them(ending, tmp_path):
    def change(book):
        formatted("Crossings", 5, [each[:2] for each in WIDTHS])(book)
        formatted("Gradients", 4, [each[:2] for each in SLOPES])(book)
        formatted("Assets", 4, [("0\\+000", 5500.5), ('0"m "00"ch"', 209)])(book)

    crossings = "id,type,tracks,position,road_width" + "".join(f"\nX{n},FP,DM,{n}00" for n in range(len(WIDTHS)))
    gradients = "track,from,to,gradient" + "".join(f"\nDM,{n},{n + 1}" for n in range(len(SLOPES)))
    path = workbook(tmp_path, change, Crossings=crossings, Gradients=gradients)
    layout = load(resaved([path], ending, tmp_path)[0] if ending else path)
    assert [si(each.road_width) for each in layout.crossings.values()] == pytest.approx([each[2] for each in WIDTHS])
    assert [row.gradient for row in layout.rows(GradientRow)] == pytest.approx([each[2] for each in SLOPES])
    assert [asset.at for asset in layout.assets.values()] == pytest.approx([5500.5, 169 * 20.1168])
