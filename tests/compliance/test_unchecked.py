import json
import random

import pytest

import lcx
from layouts.model import Asset, Crossing, RouteRow
from layouts.problems import Unreadable
from layouts.values.form import Notation
from tests.gate import BOARD, SOUND
from tests.support import EXAMPLES, Plan

GB = ["AHBC", "ABCL", "AOCL", "MCB", "MCB-CCTV", "MCG", "TMOB", "TMOG", "OC", "UWC", "FP", "STAFF"]
AU = ["LIGHTS", "BOOMS"]
TEXTS = ("yes", "no", "2", "9", "30", "50", "400", "900", "TF 123 456", "Fen Box")
FIXED = {"id", "name", "type", "tracks", "position", "next_section", "works"}


def readable(column):
    def reads(text):
        try:
            column.form.read(text, "", Notation("m", "mph"))
        except Unreadable:
            return False
        return True

    return [text for text in getattr(column.form, "words", TEXTS) if reads(text)]


CHOICES = {name: texts for name, each in Crossing.columns.items() if name not in FIXED and (texts := readable(each))}


def scheme(kind, facts):
    return Plan(
        Project=f"key,value\nstandards,{'AU' if kind in AU else 'GB'}\npositions,m\nspeeds,mph\ndefault_gradient,level",
        Tracks="id,start,end,direction\nDM,0,9000,increasing",
        Speeds="track,from,to,speed\nDM,0,9000,50",
        Crossings=[{"id": "LC1", "name": "Mill Lane", "type": kind, "tracks": "DM", "position": "5000"} | facts],
        Assets="""id,kind,track,position,speed,aspects
            S1,main,DM,3000,,3
            SI1,strike_in,DM,4000,,
            SB1,speed_board,DM,4500,30,
            DCI1,dci,DM,4990,,""",
    )


def outline(result):
    return [(f.rule, f.subject, f.status, f.message, f.measured, f.limit, f.working) for f in result.findings]


def filled(kind, chance):
    """A crossing with many facts, less any that contradict its type or one another."""
    facts = {name: chance.choice(texts) for name, texts in CHOICES.items() if chance.random() < 0.6}
    for _ in range(len(facts)):
        try:
            return facts, scheme(kind, facts).check(remedies=False)
        except lcx.LayoutError as error:
            facts = {name: text for name, text in facts.items() if name not in str(error)}
    raise AssertionError(f"no facts suit {kind}")


@pytest.mark.parametrize("kind", GB + AU)
def test_changing_an_unchecked_cell_changes_no_finding(kind):
    chance = random.Random(kind)
    facts, result = filled(kind, chance)
    columns = [each.column for each in result.unchecked if each.id == "LC1"]
    before, layout = outline(result), result.layout
    assert columns
    crossing = layout.crossings["LC1"]
    for column in columns:
        text = chance.choice([each for each in CHOICES[column] if each != facts[column]] + [""])
        values = {name: value for name, value in crossing.values.items() if name != column}
        if text:
            values[column] = Crossing.columns[column].form.read(text, "", layout.notation)
        changed = lcx.Layout(
            layout.path, layout.project, layout.tables | {Crossing: [Crossing(values, crossing.origin)]}
        )
        assert outline(lcx.check(changed, remedies=False)) == before, (column, text)


@pytest.mark.parametrize("name", ["route-faulty", "junction-faulty", "branch", "australia"])
def test_each_filled_cell_is_a_source_or_is_listed_and_never_both(name, tmp_path):
    plan = Plan(**{file.stem: file.read_text("utf-8-sig") for file in (EXAMPLES / name).glob("*.csv")})
    layout = lcx.load(plan.write(tmp_path / "layout.xlsx"))
    result = json.loads(lcx.render(lcx.check(layout, remedies=False), "json"))
    sources = {source for finding in result["findings"] for source in finding["sources"]}
    listed = {each["source"] for each in result["unchecked"] if each["column"]}
    whole_rows = {each["id"] for each in result["unchecked"] if each["column"] is None}
    assert sources.isdisjoint(listed)
    assert whole_rows.isdisjoint(each for finding in result["findings"] for each in finding["involves"])
    for row in (row for table in (Crossing, Asset, RouteRow) for row in layout.rows(table) if row.id not in whole_rows):
        assert {row.cell(column).source for column in row.values.keys() - row.labels} <= sources | listed, row


def test_a_csv_row_is_decided_cell_by_cell():
    result = SOUND.set("LC1.island_length = 20").check(remedies=False)
    assert [(each.id, each.column, each.source) for each in result.unchecked] == [
        ("LC1", "island_length", "Crossings.csv:2")
    ]
    assert "ABCL" in result.unchecked[0].why


def test_a_row_that_no_finding_involves_is_one_entry():
    result = SOUND.add(Assets="id,kind,track,position,speed\nWB9,whistle_board,DM,9900,40").check(remedies=False)
    assert [(each.id, each.column) for each in result.unchecked] == [("WB9", None)]


def test_a_fact_that_rules_a_clause_out_was_checked():
    result = SOUND.set("LC1.road_lit = no").check(remedies=False)
    assert not any(each.rule == "RIS-0792-CCS:2.11.2.1" and each.site == "LC1" for each in result.findings)
    assert result.unchecked == []


def test_a_second_check_of_one_layout_lists_the_same():
    layout = lcx.load(EXAMPLES / "junction")
    assert lcx.check(layout, remedies=False).unchecked == lcx.check(layout, remedies=False).unchecked


def test_a_selection_leaves_the_other_rules_cells_unchecked():
    unchecked = SOUND.set("LC1.road_lit = no").check(BOARD).unchecked
    assert [each.why for each in unchecked if each.column == "road_lit"] == [
        "No selected clause uses it at this ABCL crossing."
    ]
