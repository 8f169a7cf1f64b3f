"""What an operating sheet says of each sort of crossing."""

import pytest

from compliance.engine.standard import Standard
from layouts.model.crossing import Lights
from layouts.values.crossing_types import Designation, family
from rules.common.duties import list_duties
from rules.ts9.regime import Regime
from tests.gb_plans import at_crossing, checked, line, put, unrecorded
from tests.support import expect


def schedule(plan, key="operating_sheets"):
    found = checked(plan, "GERT8000-TS9").schedules
    return next(((each, [row.values for row in rows]) for each, rows in found.items() if each.key == key), (None, []))


def sheet(plan):
    return {row["item"]: row["text"] for row in schedule(plan)[1]}


def regime(kind, lights=None, keeper=False):
    return Regime(Designation(family(kind)), lights and Lights(lights), keeper)


@pytest.mark.parametrize(
    ("kind", "facts", "sections"),
    [
        ("MCG", {}, "TS9 5"),
        ("MCG", {"keeper": True}, "TW8 8; TS9 6"),
        ("UWC", {"lights": "none"}, "TW8 10; TS9 7"),
        ("UWC", {"lights": "red_green"}, "TW8 7; TS9 4"),
        ("FP", {"lights": "white"}, "TW8 11; TS9 8"),
        ("OC", {"lights": "white"}, "TW8 6"),
    ],
)
def test_the_sections_that_apply(kind, facts, sections):
    assert regime(kind, **facts).sections_that_apply.sections == f"TW8 1; TW8 2; {sections}; TS9 9"


@pytest.mark.parametrize(
    ("kind", "facts", "warned"), [("FP", {}, True), ("FP", {"lights": "none"}, False), ("OC", {}, False)]
)
def test_a_sheet_says_if_unrecorded_lights_would_change_it(kind, facts, warned):
    assert ("not recorded" in regime(kind, **facts).sections_that_apply.text) is warned


def test_wrong_direction_controls_show_in_the_entry_though_the_type_leaves_them_out():
    plan = put(line(50, "AHBC"), "SI,strike_in,6700", direction="decreasing").set("SI.serves = LC")
    result = plan.check("GERT8000-TS9", "RIS-0792-CCS:3.2.1.1", remedies=False)
    texts = {str(value) for rows in result.schedules.values() for row in rows for value in row.values.values()}
    assert "Carr Lane LC (AHBC-X)" in texts
    assert "Carr Lane LC (AHBC)" not in texts
    assert "AHBC-X" in expect(result, "RIS-0792-CCS:3.2.1.1", "LC", "review").message


def test_a_sheet_for_one_of_two_types_says_no_more():
    _, sections = sheet(line(50, "MCB or MCG")).values()
    assert "leaves open" in sections


@pytest.mark.parametrize("column", ["keeper", "road_width"])
def test_an_undecided_fact_cuts_a_sheet_short_and_takes_nothing_from_the_list(column):
    plan = line(50, "MCB", "S1,main,5800", **{column: "TBC"})
    assert sheet(plan) == {
        "Sectional Appendix entry": "Carr Lane LC (MCB)",
        "The rest of this sheet": f"Fill in {column} for LC.",
    }
    assert [row["crossing"] for row in schedule(plan, "signallers_list")[1]] == ["LC"]


def test_each_british_crossing_has_a_sheet_of_its_own():
    plan = line(50, "OC").add(
        Crossings="id,type,tracks,position\nL2,PASSIVE,DN,100", Project="key,value\nstandards,GB; AU"
    )
    sheets, rows = schedule(plan)
    assert sheets.by_site
    assert [row["text"] for row in rows if row["item"] == "Sectional Appendix entry"] == ["Carr Lane LC (OC)"]


def test_a_crossing_that_trains_work_has_limits_to_its_controls():
    assert (regime("ABCL").worked_by_trains, regime("MCB").worked_by_trains) == (True, False)
    limits = sheet(line(50, "ABCL", "SI,strike_in,5000"))["Limits of its controls"]
    assert limits == "DN (increasing): strike-in SI on DN at 5000 m, 1000 m out."


def test_the_telephone():
    plan = line(50, "AHBC")
    assert sheet(plan)["Telephone"] == "None."
    assert sheet(unrecorded(plan, "telephone"))["Telephone"] == "Not recorded."
    assert sheet(at_crossing(plan, "telephone", "up"))["Telephone"].startswith("E0.")


def test_wrong_direction_moves_have_a_board_and_no_protecting_signal():
    plan = put(line(50, "AHBC-X", "S1,main,5000"), "XB,wrong_direction_board,6700", direction="decreasing")
    assert "behind the wrong-direction board (XB)" in sheet(plan)["A wrong-direction move"]
    assert sheet(plan)["Protecting signals"] == "DN (increasing): signal S1 on DN at 5000 m, 1000 m out."


def test_a_wrong_direction_move_is_possible_if_any_line_is_one_way():
    plan = line(50, "AHBC").set("LC.tracks = DN; UP").add(Tracks="id,start,end,direction\nUP,0,12000,both")
    assert "local control" in sheet(plan)["A wrong-direction move"]


def test_each_instruction_is_a_heading_and_a_paraphrase():
    standard = Standard("BOOK", "A book", "Issue 1")
    list_duties(standard, "\n1.1 Stopping here\n    Drivers stop.\n1.2 Going on\n    Drivers go on.\n")
    listed = [(rule.clause, rule.title, rule.paraphrase) for rule in standard.rules.values()]
    assert listed == [("1.1", "Stopping here", "Drivers stop."), ("1.2", "Going on", "Drivers go on.")]
    with pytest.raises(ValueError, match="has no paraphrase"):
        list_duties(standard, "1.3 A heading alone")
