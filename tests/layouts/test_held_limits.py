import pytest

import lcx
from layouts.problems import LayoutError
from layouts.units import si
from rules.gb.columns import FURTHEST_WHISTLE_BOARD, LONGEST_WARNING
from tests.gb_plans import AHBC
from tests.support import run


def with_limits(*rows):
    return AHBC.add(Limits="\n".join(["name,value,source", *rows]))


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("longest_warning,75,", "source is blank"),
        ("longest_warnin,75,Guide", "Did you mean 'longest_warning'"),
        ("longest_warning,75 m,Guide", "longest_warning is a time"),
        ("furthest_whistle_board,40 s,Guide", "furthest_whistle_board is a length"),
        ("longest_warning,0,Guide", "more than 0"),
        ("longest_warning,75 mph,Guide", "not a unit of length or time"),
        ("longest_warning,75,Guide\nLongest warning,80,Another", "already given at"),
    ],
)
def test_a_bad_row_is_refused_with_its_place(row, error):
    with pytest.raises(LayoutError, match=rf"Limits\.csv.*{error}"):
        with_limits(row).load()


@pytest.mark.parametrize("name", ["copy", "copy.xlsx"])
def test_a_bare_figure_takes_its_names_unit_and_survives_conversion(tmp_path, name):
    layout = with_limits("longest_warning,75,Guide", "furthest_whistle_board,20 ch,Guide").write(tmp_path / "layout")
    assert run("convert", layout, tmp_path / name).exit_code == 0
    limits = lcx.load(tmp_path / name).limits
    assert str(limits[LONGEST_WARNING].limit.units) in ("s", "second")
    assert [si(limits[each].limit) for each in (LONGEST_WARNING, FURTHEST_WHISTLE_BOARD)] == pytest.approx(
        [75, 402.336]
    )


@pytest.mark.parametrize(
    "sheet",
    [
        {"Limits": "name,value\nLimit of works,3m 20ch"},
        {"Limits": "Line,From,To\nDN,0,900"},
        {"Assumptions": "name,value,source\nTraffic,200 a day,Census"},
    ],
)
def test_an_older_layouts_own_sheet_is_left_alone_with_a_note(sheet):
    layout = AHBC.add(**sheet).load()
    assert layout.limits == {}
    assert any("not read" in note.message for note in layout.notes)


def test_a_sheet_that_names_a_limit_is_never_passed_over():
    with pytest.raises(LayoutError, match="source"):
        AHBC.add(Limits="name,value\nlongest_warning,75").load()
    with pytest.raises(LayoutError, match="Did you mean 'Limits'"):
        AHBC.add(Figures="name,value,source\nlongest_warning,75,Guide").load()
