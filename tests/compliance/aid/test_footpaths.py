"""Whistle boards and a walker's warning, from remedies, fixes and designs."""

import lcx
from compliance.aid.design import design
from tests.gb_plans import checked, line, put
from tests.support import expect, run

SIGHTING, WHISTLE = "GB-PRACTICE:sighting", "GB-PRACTICE:whistle"
SHORT = line(60, "FP", lights="none", crossing_length="9", vehicles="no", audible_needed="no", sighting_distance="100")
# 7.5 s of warning takes 7.5 / (1 / 26.8224 − 1 / 330) = 218.97 m.
BOARD = 5781


def remedies(plan, rule):
    return expect(plan.check(), rule, "LC", "fail").remedies


def test_a_remedy_adds_the_board_that_makes_up_for_a_short_view():
    (remedy,) = remedies(SHORT, SIGHTING)
    assert (remedy.value, remedy.also["kind"], remedy.breaks) == (f"{BOARD} m", "whistle_board", ())
    assert "stay as a review" in remedy.text
    expect(checked(put(SHORT, f"W,whistle_board,{BOARD}")), SIGHTING, "LC", "review")


def test_a_board_that_an_audible_warning_needs_is_placed_by_the_horns_time():
    plan = SHORT.set("LC.audible_needed = yes", "LC.audible_device = no", "LC.sighting_distance = 300")
    assert remedies(plan, "RIS-0792-CCS:2.3.1.1")[0].value == f"{BOARD} m"


def test_a_remedy_moves_a_board_that_is_too_near():
    assert remedies(put(SHORT, "W,whistle_board,5900"), WHISTLE)[0].value == f"{BOARD} m"


def test_no_board_is_offered_where_it_would_make_up_for_nothing():
    assert remedies(SHORT.set("LC.vehicles = yes", "LC.traverse_time = 20"), SIGHTING) == ()
    assert remedies(SHORT.add(Limits="name,value,source\nfurthest_whistle_board,200,Invented"), SIGHTING) == ()


def test_a_fix_adds_the_board_and_shows_the_review_that_is_left(tmp_path):
    layout = SHORT.set("LC.audible_needed = yes", "LC.audible_device = no").write(tmp_path / "layout")
    outcome = run("fix", layout, "--output", tmp_path / "fixed")
    assert f"at {BOARD} m" in outcome.stdout
    assert f"{SIGHTING} (review)" in outcome.stdout


def test_a_design_gives_a_footpath_a_walkers_warning_and_says_so(tmp_path):
    plan = line(60, "FP", lights="red_green", crossing_length="9")
    assert run("design", plan.write(tmp_path / "layout"), "LC", "--output", tmp_path / "designed").exit_code == 0
    designed = lcx.load(tmp_path / "designed")
    assert designed.crossings["LC"].vehicles is False
    # 20 s at 60 mph.
    expect(lcx.check(designed), "GB-PRACTICE:strike-in", "LC", "pass", 537, 536.448)
    expect(checked(put(plan, "SI,strike_in,5463")), "GB-PRACTICE:strike-in", "LC", "no-data")


def test_a_design_leaves_other_users_as_they_are_given():
    for facts in ({"kind": "FP", "vehicles": "yes"}, {"kind": "FP", "vehicles": "TBC"}, {"kind": "UWC"}):
        assert design(line(60, lights="red_green", crossing_length="9", **facts).load(), "LC").changes == []


def test_a_design_places_whistle_boards_where_a_view_is_short():
    proposed = design(SHORT.set("LC.vehicles = ", "DN.direction = both").load(), "LC")
    assert sorted(each.asset.at for each in proposed.proposals) == [BOARD, 12000 - BOARD]
    assert proposed.exit_status == 0
    assert design(SHORT.set("LC.sighting_distance = 300").load(), "LC").proposals == []


def test_a_design_does_not_pass_over_a_view_that_it_cannot_settle():
    assert design(SHORT.set("LC.sighting_distance = ", "LC.crossing_length = ").load(), "LC").exit_status == 3
    farm = SHORT.set("LC.type = UWC", "LC.vehicles = yes", "LC.traverse_time = 30")
    assert design(farm.load(), "LC").exit_status == 1
