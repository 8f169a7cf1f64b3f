import pytest

from compliance.compare import State, against, shortfall, state_of
from compliance.result import exit_status
from compliance.status import Status
from compliance.verdicts import Sense
from tests.gate import BOARD, FAULTY, SOUND, SPEED, waived
from tests.gb_plans import RIS, checked, line
from tests.support import expect


@pytest.mark.parametrize(
    ("sense", "under", "over"), [(Sense.AT_LEAST, 3, 0), (Sense.AT_MOST, 0, 2), (Sense.ABOUT, 3, 2)]
)
def test_a_shortfall_is_on_the_wrong_side_only(sense, under, over):
    assert (shortfall(7, 10, sense), shortfall(12, 10, sense)) == (under, over)


def test_a_saved_result_is_matched_by_file_and_name_then_by_either():
    both, file, name, neither = (State(*words.split(), {}) for words in ("A a", "B a", "A b", "B b"))
    assert both.among([neither, name, file, both]) == [both]
    assert both.among([neither, name, file]) == [file]
    assert both.among([neither, name]) == [name]
    assert both.among([neither]) == []


@pytest.mark.parametrize(
    ("status", "fail_on", "code"),
    [
        ("fail", "fail", 1),
        ("fail", "review", 1),
        ("no-data", "fail", 0),
        ("no-data", "no-data", 3),
        ("review", "no-data", 0),
        ("no-data", "review", 3),
    ],
)
def test_exit_status(status, fail_on, code):
    assert exit_status({Status(status), Status.PASS}, fail_on) == code


def test_a_baseline_knows_old_faults_and_counts_those_that_are_closed():
    old = state_of(checked(FAULTY.set("SB2.speed = 60"), BOARD, SPEED))
    result = checked(FAULTY.set("SB1.speed = 60"), BOARD, SPEED)
    result.baseline = baseline = against(result, old, "old.json")
    known, new = expect(result, BOARD, "SB1", "fail"), expect(result, SPEED, "SB1", "fail")
    assert (baseline.word_for(known), baseline.word_for(new), baseline.closed) == ("unchanged", "new", 1)
    assert (result.is_known(known), result.is_known(new), result.exit_status()) == (True, False, 1)
    # A rule that was not checked closes nothing.
    result = checked(FAULTY, BOARD)
    assert not result.is_known(result.findings[0])
    result.baseline = against(result, old, "old.json")
    assert (result.baseline.closed, result.exit_status()) == (0, 0)
    assert against(checked(SOUND, BOARD, SPEED), old, "old.json").closed == 2


@pytest.mark.parametrize(
    ("amber", "accepted", "status"),
    [(7, 7, "waived"), (7, 8, "waived"), (7, 6.9, "fail"), (1, 0.5, "waived"), (1, 1.1, "fail")],
)
def test_a_waiver_of_an_approximate_figure_holds_on_the_side_that_it_fails(amber, accepted, status):
    rule = RIS + "2.1.6.1/amber"
    plan = waived(line(25, "TMOB", amber_time=amber), rule=rule, subject="LC", accepted=accepted)
    expect(checked(plan, rule), rule, "LC", status)


def test_of_two_waivers_the_longer_lasting_is_named():
    plan = waived(waived(FAULTY, expires="2998-01-01"), expires="2999-01-01")
    assert expect(checked(plan, BOARD), BOARD, "SB1", "waived").signoff.expires.year == 2999


def test_an_unused_waiver_is_told_the_worst_status_that_it_names():
    plan = waived(SOUND.set("SB2.speed = "), rule=SPEED, subject="DM")
    assert any("is 'no-data'" in note.message for note in checked(plan, SPEED).notes)


def test_an_answer_to_a_question_is_for_its_own_subject_alone():
    rule = RIS + "2.6.3.1"
    plan = line(50, "ABCL", "SB,speed_board,5500 DCI,dci,5995 S1,main,5800 S3,main,6100")
    row = "rule,subject,outcome,reference,question\n" + rule + ",{},complies,Form 7,Is it?"
    result = checked(plan.add(Evidence=row.format("LC/DN/increasing/S1")), rule)
    expect(result, rule, "S1", "attested")
    expect(checked(plan.add(Evidence=row.format("S1")), rule), rule, "S1", "review")
