"""Each job's starter passes as it stands, and whatever is blanked in it is asked for in one round."""

import csv
import random

import openpyxl
import pytest

from compliance.engine.catalogue import countries
from layouts.describe import choices_of
from layouts.model import TABLES
from tests.layouts.saved import contents
from tests.support import Plan, run

JOBS = ["ahb", "locally-monitored", "controlled", "footpath", "user-worked", "staff", "signals", "passive", "active"]
COLUMNS = {table.table: table.columns for table in TABLES}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jobs")
    for job in JOBS:
        assert run("new", folder / job, "--job", job).exit_code == 0
    return folder


def plan_of(path):
    return Plan(**{file.stem: list(csv.DictReader(file.read_text().splitlines())) for file in path.glob("*.csv")})


def test_these_are_the_jobs():
    assert [job.name for code in ("GB", "AU") for job in countries()[code].jobs] == JOBS


@pytest.mark.parametrize("job", JOBS)
def test_it_passes_as_it_stands(job, folder):
    assert run("check", folder / job, "--no-report").exit_code == 0
    plan = plan_of(folder / job)
    result = plan.check()
    assert {finding.status for finding in result.findings} == {"pass", "review"}
    reviews = [finding.review for finding in result.findings]
    assert reviews.count("site") <= 8
    assert "shortfall" not in reviews
    assert not result.notes
    assert not result.unchecked
    assert all(row["source"].startswith("Illustrative") for row in plan.tables.get("Braking", ()))
    assert not plan.tables.get("Limits")


@pytest.mark.parametrize("job", JOBS)
def test_its_workbook_helps_with_typing(job, folder, tmp_path):
    path = tmp_path / "layout.xlsx"
    run("new", path, "--job", job)
    assert contents(path) == contents(folder / job)
    book = openpyxl.load_workbook(path)
    assert "Crossings" in book
    for sheet in (sheet for sheet in book if sheet.title in COLUMNS and sheet.title != "Project"):
        assert sheet.max_column <= 15
        lists = sheet.data_validations.dataValidation
        for heading in sheet[1]:
            assert heading.comment.text
            if choices_of(COLUMNS[sheet.title][heading.value], ()):
                assert any(f"{heading.column_letter}2" in each.sqref for each in lists), heading.value


def test_a_drop_down_offers_the_directions_that_the_starter_uses(tmp_path):
    run("new", tmp_path / "layout.xlsx", "--job", "ahb")
    book = openpyxl.load_workbook(tmp_path / "layout.xlsx")
    (source,) = (each.formula1 for each in book["Assets"].data_validations.dataValidation if "E2" in each.sqref)
    offered = [cell.value for (cell,) in book["Lists"][source.partition("!")[2].replace("$", "")]]
    assert offered == ["down", "up", "increasing", "decreasing", "both"]


def test_blank_leaves_the_headings_and_the_settings(folder, tmp_path):
    run("new", tmp_path / "layout", "--job", "ahb", "--blank")
    lines = {path: (path / "Crossings.csv").read_text().splitlines() for path in (tmp_path / "layout", folder / "ahb")}
    assert lines[tmp_path / "layout"] == lines[folder / "ahb"][:1]
    project = {row["key"]: row["value"] for row in plan_of(tmp_path / "layout").tables["Project"]}
    assert (project["standards"], project["name"], project["default_gradient"]) == ("GB", "", "")


def test_another_country_s_job_is_refused(tmp_path):
    outcome = run("new", tmp_path / "layout", "--job", "ahb", "--standards", "AU")
    assert outcome.exit_code == 2
    assert "passive or active" in outcome.stderr
    assert not (tmp_path / "layout").exists()


def facts_of(plan):
    """Each filled cell that may be left blank, as (table, row number, heading)."""
    for table, rows in plan.tables.items():
        for number, row in enumerate(rows):
            cells = [("value", row["key"])] if table == "Project" else zip(row, row, strict=True)
            for heading, column in cells:
                if row[heading] and COLUMNS[table][column].fact:
                    yield table, number, heading


def blanked(plan, facts):
    plan = plan.replace()
    for table, number, heading in facts:
        plan.tables[table][number][heading] = ""
    return plan


def lacks_of(plan):
    return [lack for finding in plan.check(remedies=False).findings for lack in finding.lacks]


def is_asked_for(fact, lack, plan):
    table, number, heading = fact
    row = plan.tables[table][number]
    if table == "Project":
        return (row["key"], lack.topic) == ("default_gradient", "Gradients: rows")
    in_its_cell = lack.cell and fact == (lack.cell.record.table, lack.cell.place.row - 2, lack.cell.column)
    return in_its_cell or f"or {heading} for {row.get('id')}." in lack.todo


@pytest.mark.parametrize("job", ["locally-monitored", "controlled", "signals"])
def test_empty_tables_are_asked_for_together(job, folder):
    starter = plan_of(folder / job)
    bare = blanked(starter, facts_of(starter)).replace(Speeds="", Braking="", Trains="")
    assert {"Speeds: rows", "Gradients: rows", "Braking: rows"} <= {lack.topic for lack in lacks_of(bare)}


@pytest.mark.parametrize("job", JOBS)
def test_answering_one_round_uncovers_nothing_more(job, folder):
    starter = plan_of(folder / job)
    facts = sorted(facts_of(starter))
    chance = random.Random(job)
    asked_in_all = set()
    for share in (1, 0.8, 0.6, 0.4, 0.2):
        blanks = set(chance.sample(facts, round(share * len(facts))))
        lacks = lacks_of(blanked(starter, blanks))
        asked = {fact for fact in blanks if any(is_asked_for(fact, lack, starter) for lack in lacks)}
        asked_in_all |= asked
        left = blanks - asked
        assert not [lack.todo for lack in lacks_of(blanked(starter, left))], (
            f"Blanked: {sorted(blanks)}. Not asked for: {sorted(left)}"
        )
    assert asked_in_all
