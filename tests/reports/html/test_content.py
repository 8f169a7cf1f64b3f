import dataclasses
from collections import Counter

import pytest

import lcx
from compliance.engine.standard import Method
from compliance.engine.status import Status
from layouts.units import mph
from layouts.values.speeds import Speed
from reports.html import tables, worklists
from reports.html.headline import headline
from reports.html.wording import anchor, link
from tests.reports.html.reading import by_id, of_class, read, words
from tests.reports.html.schemes import (
    BOARD_LINK,
    BOARD_RULE,
    DATE,
    JUNCTION,
    MARKUP,
    ODD_TEXT,
    checked,
    pack_all_but_one,
)


@pytest.fixture(scope="module")
def result():
    return JUNCTION.check(date=DATE)


@pytest.fixture(scope="module")
def report(result):
    return read(result)


def test_the_top_has_the_verdict_and_what_qualifies_it(result, report):
    top = words(by_id(report, "top"))
    assert f"Does not comply: {result.summary['fail']} checks fail" in top
    for said in ("Mill Junction", "Revision C", "2026-03-01", "Illustrative braking", "does not replace it"):
        assert said in top
    assert "RIS-0703-CCS (Issue 2 draft 0.5, June 2022) is a draft" in top


@pytest.mark.parametrize(
    ("counts", "title"),
    [
        ({"fail": 1, "no-data": 2, "pass": 9}, "Does not comply: 1 check fails"),
        ({"no-data": 2, "waived": 1, "pass": 9}, "Undecided: 2 checks lack data"),
        ({"review": 1, "pass": 9}, "No check fails, and reviews are open"),
        ({"advisory": 1, "pass": 9}, "No check fails, but some guidance is not met"),
        ({"waived": 1, "pass": 9}, "No check fails, but for those waived"),
        ({"attested": 1, "pass": 9}, "Every check that applies is met"),
        ({}, "Nothing was checked"),
    ],
)
def test_the_verdict_claims_no_more_than_the_findings_show(counts, title):
    assert headline(Counter({Status(word): count for word, count in counts.items()}), False).title == title


def test_a_what_if_and_a_selection_are_said_before_the_verdict():
    top = words(by_id(read(dataclasses.replace(checked(), line_speed=Speed(mph(90)))), "top"))
    assert top.index("90 mph") < top.index("2.6.5.1") < top.index("selected checks fail")


def test_a_finding_has_all_that_is_needed_to_redo_its_sum(report):
    said = words(by_id(report, BOARD_LINK))
    for part in ("RIS-0792-CCS 2.6.5.1", "Issue 1, December 2016", "612 m > 600 m", "SB1 position: 4388 m"):
        assert part in said
    # SB1 is the eighth asset, under a row of headings.
    assert "Assets.csv:9" in said
    assert "Remedy Move SB1" in said


def test_each_finding_is_there_once_and_every_link_leads_somewhere(result, report):
    assert sorted(each.get("id") for each in of_class(report, "finding")) == sorted(map(link, result.findings))
    ids = [each.get("id") for each in report.iter() if each.get("id")]
    assert len(ids) == len(set(ids))
    assert {each.get("href")[1:] for each in report.iterfind(".//a[@href]")} <= set(ids)


def test_what_is_not_met_is_listed_in_the_natural_order_of_its_sites():
    rows = by_id(read(checked(JUNCTION.set("LC1.id = LC10"))), "departures").findall(".//tbody/tr")
    assert list(dict.fromkeys(words(row[1]) for row in rows))[:2] == ["Fen Road (LC2)", "Mill Lane (LC10)"]


def test_a_large_reports_basis_holds_what_its_packed_findings_leant_on(result, report, monkeypatch):
    pack_all_but_one(monkeypatch)
    packed = read(result)
    assert len(of_class(packed, "finding")) == 1
    for part in ("top", "basis", "clauses"):
        assert words(by_id(packed, part)) == words(by_id(report, part))


def test_a_total_of_none_is_not_a_link():
    (total,) = [each for each in by_id(read(JUNCTION.check("2.6.7.1")), "totals") if "Fail" in words(each)]
    assert words(total).startswith("0 ")
    assert total.find("a").get("href") is None


def test_a_clause_without_findings_is_never_passed(result, report):
    raised = {finding.rule for finding in result.findings}
    idle = [rule for rule in result.rules.values() if rule.id not in raised]
    assert idle
    for rule in idle:
        outcome = "Process: not checked" if rule.method is Method.PROCESS else "Not applicable"
        assert words(report.find(f".//tr[@id='{anchor('clause', rule.id)}']")[-1]) == outcome
    assert "1 fail" in words(by_id(report, anchor("clause", BOARD_RULE)))
    narrowed = read(JUNCTION.check("2.6.7.1"))
    assert words(by_id(narrowed, anchor("clause", BOARD_RULE))[-1]) == "Not selected"


def test_missing_data_is_listed_once_with_the_checks_that_wait_on_it():
    rows = by_id(read(JUNCTION.set("SB1.speed =").check("2.6.7.1", "GB-PRACTICE:strike-in")), "missing").iter("tr")
    (row,) = [words(each) for each in rows if "speed for SB1" in words(each)]
    assert "Assets.csv:9" in row
    assert "RIS-0792-CCS:2.6.7.1" in row
    assert "GB-PRACTICE:strike-in" in row


def test_crossings_of_one_name_each_have_their_cell_listed():
    plan = JUNCTION.set("LC2.name = Depot Path", "LC2.type = STAFF")
    rows = [words(each) for each in by_id(read(plan.check("2.4.7.1")), "missing").iter("tr")]
    assert {"Crossings.csv:3", "Crossings.csv:4"} <= {word for row in rows for word in row.split()}


def test_the_braking_rows_to_look_up_are_listed_once_each():
    rows = [words(each) for each in by_id(read(checked(JUNCTION.replace(Braking=""))), "missing").iter("tr")]
    assert sum("from 60 mph, level" in row for row in rows) == 1


def test_reviews_are_grouped_by_clause(result, report):
    asked = {finding.rule for finding in result.findings if finding.status is Status.REVIEW}
    assert len(by_id(report, "reviews").findall(".//tbody/tr")) == len(asked) > 0


def test_signed_off_findings_stay_in_view_with_their_rows(result):
    review = next(finding for finding in result.findings if finding.status is Status.REVIEW)
    plan = JUNCTION.replace(
        Waivers=f"rule,subject,reason,reference\n{BOARD_RULE},SB1,A bridge is in the way,DEV-7",
        Evidence=f"rule,subject,outcome,reference\n{review.rule},{review.subject},complies,CALC-9",
    )
    report = read(plan.check(BOARD_RULE, review.rule))
    assert "A bridge is in the way" in words(by_id(report, "departures"))
    for name, reference in ((BOARD_LINK, "DEV-7"), (link(review), "CALC-9")):
        assert reference in words(by_id(report, name))
        assert by_id(report, name).get("open") is not None


def test_spacing_is_a_table_with_a_bar_against_msbd(report):
    table = by_id(report, "table-signal_spacing")
    (row,) = [each for each in table.iter("tr") if words(each).startswith("S3 S7")]
    assert words(row) == "S3 S7 800 m 60 mph level 1000 m 80 % × Fail RIS-0703-CCS:2.7.3.1"
    # 80 % on a bar that is full at 250 %.
    assert of_class(row, "gauge")[0][0].get("style") == "width:32%"


def test_a_list_that_is_cut_short_keeps_the_worst_and_says_so(monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 1)
    monkeypatch.setattr(worklists, "MOST_TODOS", 1)
    report = read(checked(JUNCTION.set("SB1.speed =", "SB2.speed =")))
    spacing = words(by_id(report, "table-signal_spacing"))
    assert "S3 S7" in spacing
    assert "The JSON result also has the other" in spacing
    assert "that most checks wait on" in words(by_id(report, "missing"))


def test_the_record_names_the_files_and_leaves_lines_to_sign(result, report):
    said = words(by_id(report, "signatures"))
    assert all(f"{file.sha256} {file.name}" in said for file in result.layout.files)
    for part in (f"lcx {lcx.__version__}", "Prepared by", "Checked by", "Approved by"):
        assert part in said
    assert "A blank road_width is 0 m." in words(by_id(report, "basis"))


def test_notes_on_the_input_are_shown():
    report = read(checked(JUNCTION.set("SB1.colour = red")))
    assert "1 note on the input" in words(by_id(report, "top"))
    assert "colour" in words(by_id(report, "notes"))


def test_users_text_stays_text():
    report = read(checked(ODD_TEXT))
    assert report.find(".//h1").text == MARKUP
    assert report.find(".//img") is None
    assert len(report.findall(".//script")) == 3
    assert not [each for each in report.iter("b") if each.text == "S (1)é%20"]


def test_the_same_layout_gives_the_same_text():
    assert lcx.render(checked()) == lcx.render(checked())
