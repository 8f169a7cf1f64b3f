import pytest

import lcx
from compliance.results.signoff import sign_off
from layouts.units import unit
from tests.gate import BOARD, FAULTY, REVIEW, SOUND, SPEED, TODAY, answered, waived
from tests.support import EXAMPLES, Plan, found


def outcome(plan, rule=BOARD, ids="LC1"):
    """The worst status, and the notes on evidence and waivers."""
    result = plan.check(rule, date=TODAY)
    notes = [str(note) for note in result.notes if note.place.file in ("Waivers.csv", "Evidence.csv")]
    return found(result, rule, ids)[0].status, " ".join(notes)


@pytest.mark.parametrize("subject", ["SB1", "LC1", "DM", "LC1/DM/increasing/SB1"])
def test_a_waiver_names_the_subject_or_an_id_that_it_involves(subject):
    assert outcome(waived(FAULTY, subject=subject)) == ("waived", "")


def test_a_waiver_holds_on_its_last_day_and_not_after():
    assert outcome(waived(FAULTY, expires="2030-01-01")) == ("waived", "")
    status, notes = outcome(waived(FAULTY, expires="2029-12-31"))
    assert status == "fail"
    assert "expired on 2029-12-31" in notes


# The board is 610 m out. 667 yd is 609.9 m, and 668 yd is 610.8 m.
@pytest.mark.parametrize(
    ("accepted", "status"),
    [("610 m", "waived"), ("610", "waived"), ("609.99 m", "fail"), ("668 yd", "waived"), ("667 yd", "fail")],
)
def test_a_waiver_covers_no_worse_than_it_accepted(accepted, status):
    assert outcome(waived(FAULTY, accepted=accepted))[0] == status


def test_accepted_takes_its_headings_unit():
    plan = FAULTY.add(Waivers=f"rule,subject,reason,accepted (yd)\n{BOARD},SB1,Underbridge,667")
    assert outcome(plan)[0] == "fail"


# 96 km/h is 59.7 mph.
@pytest.mark.parametrize(("accepted", "status"), [("60", "waived"), ("59 mph", "fail"), ("96 km/h", "fail")])
def test_a_bare_accepted_speed_is_in_the_projects_unit(accepted, status):
    assert outcome(waived(SOUND.set("SB1.speed = 60"), rule=SPEED, accepted=accepted), SPEED)[0] == status


# 60 mph is 26.8224 m/s, so 402.336 m gives 15 s, against 20 s.
@pytest.mark.parametrize(("accepted", "status"), [("15 s", "waived"), ("14", "waived"), ("15.1 s", "fail")])
def test_worse_is_lower_for_a_least_value(accepted, status):
    rule = "RIS-0792-CCS:2.4.7.1"
    plan = Plan(
        Tracks="id,start,end,direction\nDM,0,9000,increasing",
        Speeds="track,from,to,speed\nDM,0,9000,60",
        Crossings="id,type,tracks,position,lights,vehicles,traverse_time\nLC1,STAFF,DM,5000,white,no,8",
        Assets="id,kind,track,position\nSI1,strike_in,DM,4597.664",
    )
    assert outcome(waived(plan, rule=rule, subject="SI1", accepted=accepted), rule)[0] == status


def test_an_accepted_value_does_not_cover_what_is_missing_altogether():
    rule, bare = "RIS-0792-CCS:2.6.4.2", SOUND.drop("SB1")
    assert outcome(waived(bare, rule=rule, subject="LC1"), rule)[0] == "waived"
    assert outcome(waived(bare, rule=rule, subject="LC1", accepted="615 m"), rule)[0] == "fail"


def test_a_renewed_waiver_covers_what_the_old_one_no_longer_does():
    assert outcome(waived(waived(FAULTY, expires="2020-01-01"), expires="2040-01-01"))[0] == "waived"


def test_a_waiver_does_not_cover_missing_data():
    status, notes = outcome(waived(SOUND.set("SB1.speed = "), rule=SPEED), SPEED)
    assert status == "no-data"
    assert "Unused waiver" in notes


@pytest.mark.parametrize(("subject", "says"), [("SB9", "matches no finding"), ("SB2", "is 'pass'")])
def test_a_waiver_that_does_nothing_is_reported(subject, says):
    status, notes = outcome(waived(FAULTY, subject=subject))
    assert status == "fail"
    assert notes.startswith("Waivers.csv:2: Unused waiver")
    assert says in notes


def test_a_selection_does_not_make_other_rows_look_unused():
    assert outcome(answered(waived(FAULTY)), SPEED) == ("pass", "")


@pytest.mark.parametrize(
    ("plan", "says"),
    [
        (waived(FAULTY, rule="2.6.5.1"), f"Did you mean '{BOARD}'?"),
        (waived(FAULTY, rule="RIS-0729-CCS:2.6.5.1"), f"Did you mean '{BOARD}'?"),
        (answered(SOUND, rule="RIS-0792-CCS"), "Evidence.csv:2: rule: 'RIS-0792-CCS' is not a rule's whole id"),
        (waived(FAULTY, accepted="615 s"), "Waivers.csv:2: accepted: 's' is not a unit of a length"),
        (waived(FAULTY, expires="TBC"), "Waivers.csv:2: expires: 'TBC'"),
        (waived(FAULTY, accepted="TBC"), "Waivers.csv:2: accepted: 'TBC'"),
        (waived(FAULTY, accepted="a little"), "Waivers.csv:2: accepted: 'a little' cannot be read"),
    ],
)
def test_a_row_that_makes_no_sense_is_an_error(plan, says):
    with pytest.raises(lcx.LayoutError) as raised:
        plan.check(BOARD)
    assert says in str(raised.value)


def test_evidence_answers_only_the_review_that_it_names():
    assert outcome(answered(SOUND), REVIEW) == ("attested", "")
    assert outcome(answered(SOUND), REVIEW, "LC2") == ("review", "")


def test_evidence_against_fails_a_review_whatever_else_is_said():
    assert outcome(answered(SOUND, "does not comply"), REVIEW) == ("fail", "")
    status, notes = outcome(answered(answered(SOUND), "does not comply"), REVIEW)
    assert status == "fail"
    assert "does not comply, which stands" in notes


def test_a_failed_review_can_be_waived():
    assert outcome(waived(answered(SOUND, "does not comply"), rule=REVIEW, subject="LC1"), REVIEW) == ("waived", "")


@pytest.mark.parametrize(("plan", "says", "status"), [(FAULTY, "complies", "fail"), (SOUND, "does not comply", "pass")])
def test_evidence_never_overrules_a_measurement(plan, says, status):
    seen, notes = outcome(answered(plan, says, rule=BOARD))
    assert seen == status
    assert "Unused evidence" in notes


def test_an_accepted_figure_needs_a_unit_that_can_follow_it(tmp_path):
    (tmp_path / "Waivers.csv").write_text("rule,subject,reason,accepted (1 in)\nRIS-0792-CCS:2.6.5.1,SB41,Bridge,3")
    with pytest.raises(lcx.LayoutError, match=r"Waivers\.csv:2"):
        lcx.load(EXAMPLES / "route", tmp_path / "Waivers.csv")


def test_only_evidence_against_rewrites_the_message():
    def message(plan):
        return found(plan.check(REVIEW), REVIEW, "LC1")[0].message

    question = message(SOUND)
    assert message(answered(SOUND)) == question
    against = "Evidence that it does not comply: Form 7."
    assert message(answered(SOUND, "does not comply")) == f"{against} The review was: {question}"


def signed_off(accepted, **figures):
    """SB1's fail, as if its rule had given those figures."""
    result = FAULTY.check(BOARD)
    finding = found(result, BOARD, "SB1")[0]
    for name, figure in figures.items():
        setattr(finding, name, figure)
    result.layout = waived(FAULTY, accepted=accepted).load()
    sign_off(result)
    return finding.status


@pytest.mark.parametrize("missing", ["measured", "limit"])
def test_an_accepted_value_needs_both_figures(missing):
    assert signed_off("615", **{missing: None}) == "fail"


def test_an_accepted_share_is_bare_or_in_its_own_unit():
    share = {"measured": unit("percent")(140.0), "limit": unit("percent")(133.0)}
    assert [signed_off(text, **share) for text in ("140", "139", "140 %")] == ["waived", "fail", "waived"]
    with pytest.raises(lcx.LayoutError, match="not in the finding's unit"):
        signed_off("140 m", **share)
