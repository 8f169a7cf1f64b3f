"""Changes that seem to cure or excuse a fault and do not, and sound ones that must not be stopped."""

import json
from pathlib import Path

import pytest

import lcx
from compliance.engine.status import Status
from compliance.results.baseline import apply_baseline
from compliance.results.basis import basis_of
from compliance.results.compare import Change, change_of, compare
from compliance.results.state import Standing, state_of
from compliance.results.waiver_terms import tied_terms
from tests.gate import BOARD, FAULTY, REVIEW, SOUND, SPEED, check, waived
from tests.gb_plans import AHBC, STRIKE_IN
from tests.support import Plan, found, run

WARNING = "AS-7658:B.1"
SPACING = "RIS-0703-CCS:2.7.3.1"
# 750 m at 108 km/h is 25 s, which is enough only without the extra 30 s.
SLOW_ROAD = Plan(
    Project="key,value\nstandards,AU\npositions,m\nspeeds,km/h",
    Tracks="id,start,end,direction\nM,0,9000,increasing",
    Speeds="track,from,to,speed\nM,0,9000,108",
    Crossings="id,name,type,tracks,position,crossing_length,extra_time\nLX1,Silo Road,LIGHTS,M,5000,15,30",
    Assets="id,kind,track,position\nA,strike_in,M,4250",
)
# S1 and S3 are 1000 m apart, against 1100 m.
SIGNALS = Plan(
    Tracks="id,start,end,direction\nDM,0,9000,increasing",
    Speeds="track,from,to,speed\nDM,0,9000,60",
    Assets="id,kind,track,position,aspects\nS1,main,DM,1000,3\nS3,main,DM,2000,3",
    Braking="table,speed,gradient,distance\nall,60,level,1100",
)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def against(old, new, rule):
    result = new.check(rule, remedies=False)
    apply_baseline(result, state_of(old.check(rule, remedies=False)), "old")
    return result


def blocking(result):
    return [(each.status, change) for each, change in result.baseline.setbacks.items() if each.status != "review"]


@pytest.mark.parametrize("renaming", [["LX1.id = LX01"], ["A.id = SI1"], ["LX1.id = LX01", "A.id = SI1"]])
def test_a_new_id_does_not_hide_an_emptied_cell(renaming):
    result = against(SLOW_ROAD, SLOW_ROAD.set("LX1.extra_time = ", *renaming), WARNING)
    assert (result.exit_status(), blocking(result)) == (3, [("no-data", "undecided")])
    assert all(lcx.render(result, form) for form in ("html", "json", "sarif", "junit", "matrix"))


def test_a_new_id_beside_a_cure_is_a_cure():
    assert against(SLOW_ROAD, SLOW_ROAD.set("LX1.extra_time = 0", "LX1.id = LX01"), WARNING).exit_status() == 0


def test_a_deleted_limit_is_no_cure():
    # 1300 m at 100 mph is 29.1 s.
    rule = "GB-PRACTICE:longest-warning"
    plan = AHBC.replace(Trains="id,slowest_speed\nT,100")
    result = against(plan.add(Limits="name,value,source\nlongest_warning,28,House rules"), plan, rule)
    assert blocking(result) == [("no-data", "undecided")]
    assert "Fill in value for longest_warning" in found(result, rule)[0].message


@pytest.mark.parametrize(
    ("edits", "status"), [(["SB1.position = 4396", "SB2.position = 7391"], 1), (["SB1.position = 4390"], 0)]
)
def test_a_tied_waiver_does_not_pass_to_another_fault(edits, status):
    plan = FAULTY.add(Waivers=f"rule,subject,reason,accepted,agreed_limit\n{BOARD},DM,Bridge,610,600")
    check(plan.write("design"), "--report", "old.json")
    assert against(plan, plan.set(*edits), BOARD).exit_status() == status
    assert check(plan.set(*edits).write("design"), "--no-report", "--baseline", "old.json").exit_code == status


def test_a_waiver_whose_design_has_improved_says_how_to_keep_it():
    result = FAULTY.check(BOARD)
    row = {"rule": BOARD, "subject": "SB1", "reason": "Bridge"} | tied_terms(found(result, BOARD, "SB1")[0], result)
    better = FAULTY.set("SB1.position = 4390")
    assert "clear the basis" in better.replace(Waivers=[row]).check(BOARD).notes[-1].message
    assert better.replace(Waivers=[row | {"basis": ""}]).check(BOARD).exit_status() == 0


def test_a_question_that_becomes_a_shortfall_is_worse():
    assert change_of(Standing(Status.REVIEW, None, "", ()), Standing(Status.REVIEW, 2.0, "", ())) is Change.WORSE


def test_an_undecided_finding_that_loses_its_figure_is_worse():
    measured = Standing(Status.NO_DATA, None, "", (), measured=25.0, sense="at least")
    assert change_of(measured, measured._replace(measured=None)) is Change.WORSE


@pytest.mark.parametrize(
    ("speed", "between", "status"),
    [("110", ("9000", "9500"), "waived"), ("100", None, "waived"), ("101", ("4000", "6000"), "fail")],
)
def test_a_tried_speed_ends_only_the_sign_off_that_it_touches(speed, between, status):
    plan = AHBC.set("SI.position = 5000")
    result = plan.check(STRIKE_IN)
    row = {"rule": STRIKE_IN, "subject": "SI", "reason": "Bridge", "basis": basis_of(result.findings[0], result)}
    (finding,) = plan.replace(Waivers=[row]).check(STRIKE_IN, line_speed=speed, between=between).findings
    assert finding.status == status


def test_another_schemes_signals_excuse_nothing_though_their_ids_are_alike():
    run("check", SIGNALS.write("one/design"), "--select", SPACING, "--report", "one.json")
    other = SIGNALS.set("S1.position = 6000", "S3.position = 7000").write("two/design")
    assert run("check", other, "--select", SPACING, "--no-report", "--baseline", "one.json").exit_code == 1
    assert run("diff", "one/design", other, "--select", SPACING).exit_code == 1
    moved = SIGNALS.set("S3.position = 2050").write("two/design")
    assert run("check", moved, "--select", SPACING, "--no-report", "--baseline", "one.json").exit_code == 0


@pytest.mark.parametrize("own", ["in the layout", "in its settings"])
def test_the_old_side_keeps_its_own_braking_table(own):
    bare = SIGNALS.replace(Braking="")
    old = bare.write("old/design")
    Path("old/lcx.toml").write_text('with = ["tables/Braking.csv"]' if own == "in its settings" else "")
    Path("old/tables").mkdir()
    folder = Path("old/tables") if own == "in its settings" else old
    (folder / "Braking.csv").write_text("table,speed,gradient,distance\nall,60,level,900")
    Path("Braking.csv").write_text("table,speed,gradient,distance\nall,60,level,1100")
    outcome = run(
        "diff", old, bare.write("new/design"), "--with", "Braking.csv", "--select", SPACING, "--format", "json"
    )
    assert (outcome.exit_code, [each["change"] for each in json.loads(outcome.stdout)["changes"]]) == (1, ["new"])


@pytest.mark.parametrize(
    ("heading", "value", "status"),
    [
        ("acceptance", "605 m", "fail"),
        ("valid to", "2020-06-30", "fail"),
        ("until", "2020-06-30", "fail"),
        ("limit agreed", "650 m", "fail"),
        ("accepted by", "The engineer", "waived"),
        ("date accepted", "2020-06-30", "waived"),
        ("date agreed", "2020-06-30", "waived"),
    ],
)
def test_a_term_under_another_heading_does_not_widen_a_waiver(heading, value, status):
    plan = FAULTY.add(Waivers=f"rule,subject,reason,{heading}\n{BOARD},SB1,Bridge,{value}")
    assert found(plan.check(BOARD), BOARD, "SB1")[0].status == status


def test_shortfalls_come_before_questions_in_junit_and_a_diff():
    # DCI1 is 7 m out, against about 5 m.
    dci = "RIS-0792-CCS:2.6.2.1"
    result = SOUND.add(Assets="id,kind,track,position,serves\nDCI1,dci,DM,4989,LC1").check(REVIEW, dci)
    junit = lcx.render(result, "junit").decode()
    assert junit.index(f'classname="{dci}" name="LC1') < junit.index(f'classname="{REVIEW}"')
    changes = compare(state_of(SOUND.check(BOARD)), state_of(result), ("old", "new")).findings
    assert next(each.rule for each in changes if each.new.status == "review") == dci


@pytest.mark.parametrize(("via", "statuses"), [("", {"attested"}), ("X1", {"review", "attested"})])
def test_an_answer_follows_a_route_whose_row_leaves_its_path_open(via, statuses):
    rule = "RIS-0703-CCS:3.7.2.1"
    plan = Plan(
        Tracks="id,start,end,direction\nA,0,9000,increasing\nB,0,9000,increasing",
        Speeds="track,from,to,speed\nA,0,9000,60\nB,0,9000,60",
        Connections="""id,track,position,direction,to_track,to_position,speed
            X1,A,2100,increasing,B,2150,25
            X2,A,2300,increasing,B,2350,25""",
        Assets="id,kind,track,position,aspects\nS1,main,A,2000,3\nS3,main,A,4000,3\nS5,main,B,4000,3",
        Routes=f"id,signal,exit,sequence,indication,release_distance,via\nR5,S1,S5,MAR,SARI 1,300,{via}",
    )
    question = found(plan.check(rule), rule, "R5")[0].message
    answer = {"rule": rule, "outcome": "complies", "reference": "Form 7", "question": question}
    answers = ([answer | {"subject": f"S1/S5/{path}"}] for path in ("X1", "X2"))
    assert {found(plan.replace(Evidence=each).check(rule), rule, "R5")[0].status for each in answers} == statuses


def test_a_saved_result_as_the_new_side_is_made_strict_and_says_what_it_ignored():
    check(waived(FAULTY).write("design"), "--ignore", SPEED, "--report", "saved.json")
    assert f"ignored, and not checked: {SPEED}" in run("diff", "saved.json", "saved.json").stdout
    assert [run("diff", "saved.json", "saved.json", *flags).exit_code for flags in ([], ["--strict-sign-off"])] == [
        0,
        1,
    ]


@pytest.mark.parametrize(
    ("plan", "edits", "status"),
    [(SIGNALS.replace(Braking=""), [], 0), (SIGNALS.replace(Braking=""), ["S3.position = 1100"], 3), (SIGNALS, [], 1)],
)
def test_a_saved_baseline_outlives_a_change_of_subject_only_for_what_is_undecided(plan, edits, status):
    run("check", plan.write("design"), "--select", SPACING, "--report", "old.json")
    Path("old.json").write_text(Path("old.json").read_text().replace('"S1/S3"', '"S1/S3/X1"'))
    plan.set(*edits).write("design")
    assert run("check", "design", "--select", SPACING, "--no-report", "--baseline", "old.json").exit_code == status
