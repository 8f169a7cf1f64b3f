import pytest

import lcx
from compliance.results.baseline import apply_baseline
from compliance.results.basis import basis_of
from compliance.results.question_text import change_since, question_of
from compliance.results.state import state_of
from compliance.results.waiver_terms import tied_terms
from layouts.model import Waiver
from tests.gate import BOARD, FAULTY, REVIEW, SOUND, SPEED, answered, waived
from tests.support import EXAMPLES, Plan, found

DCI = "RIS-0792-CCS:2.6.2.1"
ALARM = "RIS-0792-CCS:B.1.1"
STOPPING = "AS-7658:5.14.1"
# DCI1 is 4996 - 4989 = 7 m out.
NEAR = SOUND.add(Assets="id,kind,track,position,serves\nDCI1,dci,DM,4989,LC1")
AUSTRALIAN = Plan(
    Project="key,value\nstandards,AU\npositions,m\nspeeds,km/h",
    Tracks="id,start,end,direction\nM,0,9000,increasing",
    Speeds="track,from,to,speed\nM,0,9000,100",
    Crossings="id,name,type,tracks,position,crossing_length\nLX1,Silo Road,LIGHTS,M,5000,15",
    Assets="id,kind,track,position,aspects\nA,strike_in,M,4250,\nS1,main,M,4400,3",
)


def one(plan, rule, ids="LC1", **options):
    return found(plan.check(rule, remedies=False, **options), rule, ids)[0]


def evidence(plan, rule, ids="LC1", outcome="complies", tie="basis"):
    """The row that the matrix would offer, filled in."""
    result = plan.check(rule, remedies=False)
    finding = found(result, rule, ids)[0]
    text = basis_of(finding, result) if tie == "basis" else question_of(finding)
    return {"rule": rule, "subject": finding.subject, "outcome": outcome, "reference": "Form 7", tie: text}


@pytest.mark.parametrize("tie", ["basis", "question"])
@pytest.mark.parametrize(
    ("rule", "edit", "status"),
    [
        (DCI, "DCI1.position = 4988", "review"),
        (DCI, "LC1.road_width = 6", "review"),
        (DCI, "SB1.position = 4400", "attested"),
        (DCI, "LC1.name = Mill Road", "attested"),
        (DCI, "LC1.crossing_length = 14", "attested"),
        (DCI, "DCI1.works = existing", "attested"),
        (DCI, "DCI1.position = 4.989 km", "attested"),
        (REVIEW, "SB1.position = 4400", "review"),
        (REVIEW, "SB2.position = 7400", "attested"),
    ],
)
def test_an_answer_holds_until_what_it_rested_on_changes(tie, rule, edit, status):
    finding = one(NEAR.replace(Evidence=[evidence(NEAR, rule, tie=tie)]).set(edit), rule)
    assert (finding.status, bool(finding.reopened)) == (status, status == "review")


@pytest.mark.parametrize("tie", ["basis", "question"])
def test_an_added_signal_reopens_a_question_and_is_named(tie):
    signed = AUSTRALIAN.replace(Evidence=[evidence(AUSTRALIAN, STOPPING, "LX1", tie=tie)])
    assert one(signed, STOPPING, "LX1").status == "attested"
    finding = one(signed.add(Assets="id,kind,track,position,aspects\nS3,main,M,4700,3"), STOPPING, "LX1")
    assert (finding.status, "signal S3" in finding.reopened) == ("review", True)


@pytest.mark.parametrize(("figure", "holds"), [("7 m", True), ("6 m", False)])
def test_a_reworded_question_is_compared_by_its_figures(figure, holds):
    result = NEAR.check(DCI)
    stored = f"Will {figure} do for DCI1, where 5 m is wanted?"
    assert (change_since(stored, found(result, DCI, "DCI1")[0], result.layout) is None) == holds


@pytest.mark.parametrize("name", ["route-faulty", "junction-faulty", "australia"])
def test_a_basis_does_not_depend_on_which_other_rules_were_run(name):
    layout = lcx.load(EXAMPLES / name)
    whole = lcx.check(layout, remedies=False)
    wanted = [each for each in whole.findings if each.status in ("fail", "review") and each.site != "Project"][::4]
    for finding in wanted:
        alone = lcx.check(layout, select=finding.rule, remedies=False)
        (same,) = (each for each in alone.findings if (each.rule, each.subject) == (finding.rule, finding.subject))
        assert basis_of(same, alone) == basis_of(finding, whole), finding.rule
    assert wanted


@pytest.mark.parametrize("name", ["route-faulty", "junction-faulty"])
def test_the_terms_offered_for_each_fail_cover_it_in_any_order_of_rows(name):
    plan = Plan(**{file.stem: file.read_text("utf-8-sig") for file in (EXAMPLES / name).glob("*.csv")})
    result = plan.replace(Waivers="").check(remedies=False)
    breaches = [each for each in result.findings if each.status in ("fail", "advisory")]
    rows = [{"rule": f.rule, "subject": f.subject, "reason": "Agreed"} | tied_terms(f, result) for f in breaches]
    backwards = Plan(**{table: cells[::-1] for table, cells in plan.replace(Waivers=rows).tables.items()})
    summary = backwards.check(remedies=False, strict_sign_off=True).summary
    assert (summary["waived"], summary.get("fail")) == (len(breaches), None)


def test_a_rejection_outlives_a_change_until_it_is_answered_again():
    moved, rejection = NEAR.set("DCI1.position = 4988"), evidence(NEAR, DCI, outcome="no")
    assert one(moved.replace(Evidence=[rejection]), DCI).status == "fail"
    assert one(answered(moved.replace(Evidence=[rejection]), rule=DCI), DCI).status == "fail"
    assert one(moved.replace(Evidence=[rejection, evidence(moved, DCI)]), DCI).status == "attested"


def test_a_rejection_whose_subject_has_gone_is_undecided():
    result = answered(SOUND, "does not comply", subject="LC9").check(REVIEW)
    assert (found(result, REVIEW, "LC9")[0].status, result.exit_status()) == ("no-data", 3)
    assert all(lcx.render(result, form) for form in ("html", "json", "sarif", "junit", "matrix"))


@pytest.mark.parametrize(("outcome", "status"), [("yes", "attested"), ("not applicable", "attested"), ("no", "fail")])
def test_other_outcomes(outcome, status):
    assert one(answered(SOUND, outcome), REVIEW).status == status


def test_strict_sign_off_drops_open_ended_cover_and_keeps_a_rejection():
    assert one(waived(FAULTY, accepted="615"), BOARD, strict_sign_off=True).status == "fail"
    assert one(answered(SOUND), REVIEW, strict_sign_off=True).status == "review"
    assert one(answered(SOUND, "no"), REVIEW, strict_sign_off=True).status == "fail"


@pytest.mark.parametrize("form", ["html", "json", "sarif", "junit"])
def test_every_report_marks_open_ended_sign_off(form):
    assert b"open-ended" in lcx.render(waived(FAULTY).check(BOARD), form)


def tied(plan, rule=BOARD, subject="SB1", accepted="615", agreed="600"):
    return plan.add(Waivers=f"rule,subject,reason,accepted,agreed_limit\n{rule},{subject},Bridge,{accepted},{agreed}")


# The limit is at most 600 m, so one that was agreed against more has become harder.
@pytest.mark.parametrize(("agreed", "status"), [("600", "waived"), ("590", "waived"), ("600.1", "fail")])
def test_a_harder_limit_ends_the_cover(agreed, status):
    assert one(tied(FAULTY, agreed=agreed), BOARD, strict_sign_off=True).status == status


def test_an_agreed_limit_in_the_wrong_unit_is_an_error():
    with pytest.raises(lcx.LayoutError, match="agreed_limit: 's' is not a unit"):
        tied(FAULTY, agreed="600 s").check(BOARD)


def test_a_waiver_tied_by_its_figures_covers_one_finding():
    # SB2 is 7996 - 7391 = 605 m out, which is within what was accepted for SB1.
    plan = tied(FAULTY.set("SB2.position = 7391"), subject="DM", accepted="610")
    assert [one(plan, BOARD, board).status for board in ("SB1", "SB2")] == ["waived", "fail"]


@pytest.mark.parametrize("heading", ["acepted", "expirs", "agreed_limt", "bassis"])
def test_a_term_that_could_not_be_read_gives_no_cover(heading):
    value = {"expirs": "2020-01-01", "bassis": "b-0123456789"}.get(heading, "605 m")
    assert one(FAULTY.add(Waivers=f"rule,subject,reason,{heading}\n{BOARD},SB1,Bridge,{value}"), BOARD).status == "fail"


def test_an_offered_waiver_that_nobody_agreed_is_left_out():
    plan = FAULTY.add(Waivers=f"rule,subject,reason,accepted,basis\n{SPEED},SB1,,610 m,b-0123456789")
    assert plan.load().rows(Waiver) == []


def test_a_companys_answer_to_a_standing_question_serves_every_scheme():
    answer = evidence(SOUND, ALARM, "Project")
    other = SOUND.drop("LC2", "SB2").set("LC1.name = Hill Road", "LC1.position = 4900").replace(Evidence=[answer])
    finding = one(other, ALARM, "Project", strict_sign_off=True)
    assert (finding.status, finding.review) == ("attested", "standing")
    # A scheme that does not raise the question hears nothing of the spare row.
    assert [note for note in AUSTRALIAN.replace(Evidence=[answer]).check().notes if "Unused" in note.message] == []


def test_a_second_reason_is_worse_and_ends_a_tied_waiver():
    rule = "RIS-0792-CCS:2.6.11.1"
    # Wrong-direction trains have a speed board and a warning board, but no DCI.
    plan = (
        SOUND.drop("LC2", "SB2")
        .set("LC1.type = ABCL-X")
        .add(
            Assets="""id,kind,track,position,direction,speed,serves
            SB9,speed_board,DM,5500,decreasing,30,LC1
            WB9,warning_board,DM,6500,decreasing,,LC1""",
            Braking="table,speed,gradient,distance\nall,60,level,900",
        )
    )
    before = plan.check(rule)
    (fault,) = before.findings
    row = {"rule": rule, "subject": fault.subject, "reason": "Agreed"} | tied_terms(fault, before)
    assert [one(each.replace(Waivers=[row]), rule).status for each in (plan, plan.drop("WB9"))] == ["waived", "fail"]
    after = plan.drop("WB9").check(rule)
    assert ([*apply_baseline(after, state_of(before), "old").setbacks.values()], after.exit_status()) == (["worse"], 1)
    assert apply_baseline(before, state_of(after), "old").setbacks == {}
