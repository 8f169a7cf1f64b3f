import pytest

from compliance.checking import check
from compliance.engine.status import Status
from compliance.engine.verdicts import Sense
from compliance.results.baseline import apply_baseline
from compliance.results.compare import compare
from compliance.results.compare_rows import changed_rows
from compliance.results.result import exit_status
from compliance.results.state import Standing, State, shortfall, state_of
from layouts.problems import LayoutError
from layouts.units import mph
from layouts.values.speeds import Speed
from tests.gate import BOARD, FAULTY, SOUND, SPEED, TODAY, waived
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
    baseline = apply_baseline(result, old, "old.json")
    known, new = expect(result, BOARD, "SB1", "fail"), expect(result, SPEED, "SB1", "fail")
    assert (baseline.word_for(known), baseline.word_for(new), baseline.closed) == ("unchanged", "new", 1)
    assert (result.is_known(known), result.is_known(new), result.exit_status()) == (True, False, 1)
    # A rule that was not checked closes nothing.
    result = checked(FAULTY, BOARD)
    assert not result.is_known(result.findings[0])
    apply_baseline(result, old, "old.json")
    assert (result.baseline.closed, result.exit_status()) == (0, 0)
    assert apply_baseline(checked(SOUND, BOARD, SPEED), old, "old.json").closed == 2


@pytest.mark.parametrize(
    ("amber", "accepted", "status"),
    [
        (7, 7, "waived"),
        (7, 8, "waived"),
        (7, 6.9, "fail"),
        (1, 0.5, "waived"),
        (1, 1, "waived"),
        (1, 7, "fail"),
        (1, 1.1, "fail"),
    ],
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


def diff(old, new, *rules):
    return compare(*(state_of(checked(plan, *(rules or [BOARD]))) for plan in (old, new)), ("old", "new"))


def test_a_diff_fails_only_for_a_setback():
    assert (diff(SOUND, FAULTY).exit_status("fail"), diff(FAULTY, SOUND).exit_status("fail")) == (1, 0)
    assert diff(FAULTY, FAULTY.set("SB1.position = 4390")).exit_status("fail") == 0


def test_a_baseline_knows_a_fault_that_has_got_better():
    baseline = apply_baseline(
        checked(FAULTY.set("SB1.position = 4390"), BOARD), state_of(checked(FAULTY, BOARD)), "old"
    )
    assert ([*baseline.known.values()], baseline.setbacks) == (["better"], {})


def test_a_missing_asset_is_cured_only_if_all_that_takes_its_place_is_sound():
    def state(*statuses):
        findings = {("R", subject): Standing(Status(status), None, "", ()) for subject, status in statuses}
        return State("A", "a", findings)

    old = state(("LC", "fail"))
    assert compare(old, state(("LC/A", "pass"), ("LC/B", "pass")), ("", "")).summary == {"cured": 1}
    assert compare(old, state(("LC/A", "pass"), ("LC/B", "fail")), ("", "")).summary == {"new": 1, "gone": 1}
    assert compare(old, state(), ("", "")).summary == {"gone": 1}
    # One that was there before takes no place.
    assert compare(state(("LC", "fail"), ("LC/A", "pass")), state(("LC/A", "pass")), ("", "")).summary == {"gone": 1}
    assert compare(old, state_of(checked(SOUND, BOARD)), ("", "")).rows is None


def test_rows_are_added_removed_or_changed():
    old = {
        "Assets": [{"id": "A", "x": "1", "y": "2"}, {"id": "B"}, {"id": "C"}],
        "Speeds": [{"track": "T", "from": "0"}],
    }
    new = {"Assets": [{"id": "D"}, {"id": "C"}, {"id": "A", "x": "1", "z": "3"}]}
    assert list(changed_rows(old, new)) == [
        ("Assets", "A", "changed", {"y": ("2", ""), "z": ("", "3")}),
        ("Assets", "B", "removed", {"id": ("B", "")}),
        ("Assets", "D", "added", {"id": ("", "D")}),
        ("Speeds", "T, 0", "removed", {"track": ("T", ""), "from": ("0", "")}),
    ]


def test_a_check_keeps_its_date_and_line_speed_and_offers_remedies_for_fails_alone():
    result = check(FAULTY.load(), select=[BOARD], date=TODAY, line_speed=Speed(mph(70.0)))
    assert (result.date, state_of(result).line_speed) == (TODAY, "70 mph")
    assert [(each.status, bool(each.remedies)) for each in result.findings] == [("fail", True), ("pass", False)]


def test_a_layout_that_no_clause_applies_to_is_an_error_unless_the_rules_were_narrowed():
    layout = line(50, "FP", "S,main,100").replace(Crossings="").add(Project="key,value\nstandards,GB-PRACTICE").load()
    assert check(layout, select=["strike-in"]).findings == []
    with pytest.raises(LayoutError, match="No clause"):
        check(layout)
    assert check(SOUND.load(), remedies=False).findings
