"""How far an asset can slide, under rules made up for each case. Offsets are metres past where it stands."""

import pytest

from compliance.aid.feasible_range import RangeFinder
from compliance.aid.move_asset import AssetMover
from compliance.aid.windows import runner_for
from compliance.engine.verdicts import approximately, ask, at_least, passed
from layouts.trace import Lack, Unknown
from layouts.units import metres
from tests.compliance.aid.house import (
    HOME,
    LINE,
    awaiting,
    holds,
    house,
    lacking,
    least,
    missing,
    most,
    mover_in,
    on_a,
    with_marks,
)

BOTH_WAYS = pytest.mark.parametrize("way", [1, -1])
OPEN = (6000, "")


def anywhere(at):
    return holds(True)


def finder(plan=LINE, **rules):
    return RangeFinder(mover_in(house(plan, **{name: on_a(rule) for name, rule in rules.items()})))


def end(span, way=1, inside=0):
    """How far that way, to the centimetre, and the clause."""
    offset, rule = span.end(inside, way)
    return round(way * offset, 2), rule.removeprefix("H:")


def ends(span, inside=0):
    return end(span, -1, inside), end(span, 1, inside)


def clauses(findings):
    return [each.rule.removeprefix("H:") for each in findings]


def test_the_nearest_limit_sets_each_end():
    span = finder(a=lambda at: least(at, -300), b=lambda at: most(at, 2500), c=lambda at: most(at, 40.5))
    assert ends(span) == ((300, "a"), (40.5, "c"))


def test_with_no_limit_it_runs_to_the_ends_of_the_line():
    assert ends(finder(a=anywhere)) == (OPEN, OPEN)


@BOTH_WAYS
def test_a_straight_margin_takes_three_quick_trials_and_one_check_by_all_the_rules(way):
    limit, bystander = on_a(lambda at: most(way * at, 500)), on_a(lambda at: None)
    assert end(RangeFinder(mover_in(house(limit=limit, bystander=bystander))), way) == (500, "limit")
    assert [way * at for at in limit.asked] == pytest.approx([100, 500.00025, 500, 500], abs=1e-5)
    assert bystander.asked == pytest.approx([way * 500])


@BOTH_WAYS
@pytest.mark.parametrize("distance", [100, 1000])
def test_trouble_with_no_margin_is_looked_for_on_the_way(way, distance):
    span = finder(a=lambda at: holds(abs(way * at - 30 - distance) >= 0.5))
    assert end(span, way, 30 * way) == (30 + distance - 0.5, "a")


@BOTH_WAYS
def test_a_limit_that_steps_down_does_not_hide_the_stretch_that_fails_before_it(way):
    # As where a shorter section is on an easier gradient: it fails from 550 m to 750 m, and again from 1100 m.
    assert end(finder(a=lambda at: most(way * at, 550 if way * at < 750 else 1100)), way) == (550, "a")


@BOTH_WAYS
def test_trouble_that_starts_on_passing_something_ends_it_there(way):
    passing = on_a(lambda at: holds(False) if 70 < way * at < 80 else None)
    plan = with_marks(way * 200, way * 70, way * 20, way * -10)
    assert end(RangeFinder(mover_in(house(plan, a=on_a(anywhere), passing=passing))), way) == (70, "passing")
    # Past each mark in turn, and at the end.
    assert [way * at for at in passing.asked] == pytest.approx([20.00025, 70.00025, 69.99975], abs=1e-5)


@BOTH_WAYS
def test_trouble_that_clears_on_passing_something_is_not_missed(way):
    # As a signal that has passed a strike-in comes too near the crossing, and then passes that too.
    span = finder(
        with_marks(way * 10, way * 80), a=anywhere, b=lambda at: most(way * at, 60) if 10 < way * at < 80 else None
    )
    assert end(span, way) == (60, "b")


@BOTH_WAYS
def test_it_may_be_unable_to_pass_what_it_is_level_with(way):
    span = finder(with_marks(0), a=anywhere, b=lambda at: holds(False) if 0 < way * at < 5 else None)
    assert span.end(0, way) == (0, "H:b")


@BOTH_WAYS
def test_marks_are_counted_from_inside_the_span(way):
    span = finder(
        with_marks(way * 50, way * 300), a=anywhere, b=lambda at: holds(False) if way * at // 10 in (5, 30) else None
    )
    assert end(span, way, way * 200) == (300, "b")


@BOTH_WAYS
def test_it_goes_right_up_to_a_buffer_stop_and_looks_no_further(way):
    rule = on_a(anywhere)
    plan = with_marks(way * 60, plan=with_marks(way * 50, kind="buffer_stop").set("M0.id = B"))
    assert end(RangeFinder(mover_in(house(plan, a=rule))), way) == (50, "")
    assert rule.asked == [way * 50] * 2


def test_a_mark_a_hair_short_of_the_end_of_the_line_is_passed():
    assert end(finder(with_marks(5999.9999), a=anywhere)) == OPEN


def test_rules_that_do_not_see_it_at_first_are_found_at_the_end():
    span = finder(
        a=lambda at: most(at, 900),
        b=lambda at: holds(False) if at > 700 else None,
        c=lambda at: holds(False) if 600 < at < 800 else None,
    )
    assert end(span) == (600, "c")


def test_the_worse_trouble_names_an_end():
    span = finder(a=lambda at: lacking() if at > 50 else holds(True), b=lambda at: holds(at <= 50))
    assert end(span) == (50, "b")
    assert end(finder(with_marks(50), a=lambda at: most(at, 50), b=lambda at: most(9 * at, 450))) == (50, "b")


@pytest.mark.parametrize("marks", [(), (300,), (100,)])
def test_it_ends_where_no_rule_sees_it_any_more(marks):
    assert end(finder(with_marks(*marks), a=lambda at: holds(True) if at <= 300 else None)) == (300, "a")


def test_one_rule_may_hand_it_on_to_another():
    span = finder(
        with_marks(300),
        a=lambda at: holds(True) if at <= 300 else None,
        b=lambda at: most(at, 450) if at > 300 else None,
    )
    assert end(span) == (450, "b")


def test_it_may_not_spoil_what_it_is_no_part_of():
    result = house(a=on_a(anywhere), b=lambda site: most(site.survey.asset("A").at - HOME, 250))
    assert end(RangeFinder(mover_in(result))) == (250, "b")


def test_a_site_that_saw_it_is_still_checked_further_on():
    # L2 comes into it as the asset passes M0, and objects between M1 and M2.
    def far(site):
        at = site.survey.asset("A").at - HOME
        if site.id == "LC":
            return passed("Yes.").involving("A")
        return holds(not 250 < at < 300).involving("M0", *["A"] * (at > 100))

    plan = with_marks(100, 200, 300).add(Crossings="id,type,tracks,position\nL2,AHBC,DN,29000")
    assert end(RangeFinder(mover_in(house(plan, far=far)))) == (250, "far")


@pytest.mark.parametrize(
    "standing", [lambda: holds(False), lambda: least(1, 2), lacking, awaiting, lambda: ask("Is it?")]
)
def test_trouble_that_it_has_wherever_it_stands_does_not_bound_it(standing):
    span = finder(a=lambda at: most(at, 500), b=lambda at: standing())
    assert (span.feasible_point().offset, end(span)) == (0, (500, "a"))


def test_standing_trouble_bounds_it_where_it_gets_worse():
    assert end(finder(a=lambda at: ask("Is it?") if at <= 500 else holds(False))) == (500, "a")


@pytest.mark.parametrize(
    ("verdict", "bound"), [(lacking, (500, "a")), (lambda: ask("Is it?"), (500, "a")), (awaiting, OPEN)]
)
def test_new_doubt_bounds_it_unless_a_fact_is_only_awaited(verdict, bound):
    assert end(finder(a=lambda at: holds(True) if at <= 500 else verdict())) == bound


def test_excused_trouble_does_not_bound_it():
    mover = mover_in(house(a=on_a(lambda at: most(at, 200)), b=on_a(lambda at: most(at, 500))))
    assert end(RangeFinder(mover, excused=lambda finding: finding.rule == "H:a")) == (500, "b")


def feasible_point(plan=LINE, **rules):
    found = finder(plan, **rules).feasible_point()
    return clauses(found.conflict) if found.offset is None else round(found.offset, 2)


@pytest.mark.parametrize(
    ("rule", "offset"),
    [
        (lambda at: least(at, 250), 250),
        (lambda at: holds(at >= 250), 250),
        (lambda at: holds(True) if at >= 250 else lacking(), 250),
        (lambda at: awaiting() if at >= 250 else holds(False), 250),
        # 70 m is for review, and 80 m is near enough.
        (lambda at: approximately(metres(70 + at), metres(100), "it"), 10),
        # A question with no figure is left for the engineer.
        (lambda at: holds(True) if at >= 250 else ask("Is it?"), 0),
    ],
)
def test_a_feasible_point_cures_what_a_move_can(rule, offset):
    assert feasible_point(a=rule) == offset


def test_a_margin_that_a_move_cannot_change_costs_one_trial():
    rule = on_a(lambda at: least(1, 2))
    RangeFinder(mover_in(house(a=rule)))
    assert rule.asked == [1]


def test_a_fail_that_goes_away_as_soon_as_the_asset_moves_is_to_be_cured():
    assert feasible_point(a=anywhere, b=lambda at: None if at else least(1, 2)) == -1000


@pytest.mark.parametrize(("guidance", "offset"), [(False, 0), (True, 250)])
def test_guidance_counts_only_if_asked(guidance, offset):
    result = house(a=on_a(anywhere), G1=on_a(lambda at: least(at, 250)))
    runner = runner_for(result).with_guidance() if guidance else runner_for(result)
    span = RangeFinder(AssetMover(runner, result.layout.assets["A"], []))
    assert span.feasible_point().offset == pytest.approx(offset, abs=0.01)


def test_it_can_be_told_what_to_cure():
    result = house(a=on_a(lambda at: least(at, 100)), b=on_a(lambda at: least(at, 300)), c=on_a(lambda at: least(1, 2)))
    a, _, c = result.findings
    assert RangeFinder(mover_in(result), only=a).feasible_point().offset == pytest.approx(100, abs=0.01)
    assert "c" in clauses(RangeFinder(mover_in(result), also=[c]).feasible_point().conflict)


@BOTH_WAYS
def test_clauses_that_pull_opposite_ways_conflict_at_once(way):
    bystander = on_a(lambda at: None)
    result = house(a=on_a(lambda at: least(way * at, 300)), b=on_a(lambda at: most(way * at, 299.5)), c=bystander)
    found = RangeFinder(mover_in(result)).feasible_point_from(0)
    assert (found.offset, clauses(found.conflict), len(bystander.asked)) == (None, ["a", "b"], 1)


@pytest.mark.parametrize(("pull", "found"), [(0.5, True), (0, True), (-0.5, False)])
def test_a_feasible_point_is_sought_only_the_way_that_it_is_pulled(pull, found):
    assert (finder(a=lambda at: least(at, 100.5)).feasible_point_from(100, pull).offset is not None) == found


@BOTH_WAYS
def test_after_a_cure_with_no_margin_it_may_turn_back(way):
    # `a` is first cured 99 m on, but also 75 m on, which `b` demands.
    found = finder(
        a=lambda at: holds(way * at >= 99 or 70 <= way * at <= 80),
        b=lambda at: most(way * at, 75) if way * at > 50 else None,
    )
    assert found.feasible_point_from(0).offset == pytest.approx(way * 75, abs=0.01)


@BOTH_WAYS
def test_after_passing_something_it_may_go_either_way(way):
    rules = {
        "a": anywhere,
        "b": lambda at: holds(False) if way * at < 70 else None,
        "c": lambda at: least(way * at, 90) if way * at > 70 else None,
    }
    result = house(with_marks(way * 70), **{name: on_a(rule) for name, rule in rules.items()})
    found = RangeFinder(mover_in(result), only=result.findings[1]).feasible_point_from(0)
    assert found.offset == pytest.approx(way * 90, abs=0.01)


def test_it_goes_on_the_way_that_the_last_cure_took_it():
    span = finder(
        a=lambda at: least(at, -300) if at else least(-1, 0), b=lambda at: least(at, -200) if at > -400 else None
    )
    assert span.feasible_point_from(-500).offset == pytest.approx(-200, abs=0.01)


def test_of_two_troubles_the_one_that_starts_sooner_leads_to_the_edge():
    early = on_a(lambda at: most(at, 40))
    assert end(RangeFinder(mover_in(house(a=early, b=on_a(lambda at: most(at, 70)))))) == (40, "a")
    # A stride, the edge, just past it, and a check by all the rules.
    assert len(early.asked) == 4


def test_a_lesser_trouble_is_cured_where_the_worst_cannot_be():
    assert (
        feasible_point(
            a=lambda at: None if at > 40 else least(-500 - at, 0),
            b=lambda at: least(at, 50),
            plan=LINE.set("DN.start = 9900").replace(Speeds=""),
        )
        == 50
    )


@pytest.mark.parametrize(("troubles", "offset"), [(5, 50), (6, None)])
def test_it_cures_at_most_five_troubles_in_turn(troubles, offset):
    def step(number):
        return lambda at: least(at, 10 * number + 10) if at >= 10 * number else None

    found = finder(**{f"r{number}": step(number) for number in range(troubles)}).feasible_point_from(0)
    assert found.offset == pytest.approx(offset, abs=0.01)


@pytest.mark.parametrize("place", [-1000, -3000])
def test_with_no_feasible_point_near_it_starts_again_further_out(place):
    assert feasible_point(a=lambda at: holds(True) if abs(at - place) < 0.5 else least(-1 - abs(at), 0)) == place


def test_it_starts_again_no_further_out_than_the_line_goes():
    bystander = on_a(lambda at: None)
    result = house(
        LINE.set("DN.start = 9300").replace(Speeds=""), a=on_a(lambda at: least(-1 - abs(at), 0)), b=bystander
    )
    assert clauses(RangeFinder(mover_in(result)).feasible_point().conflict) == ["a"]
    assert bystander.asked == [-700]


def test_where_the_asset_stands_is_not_checked_again():
    asked = []
    assert finder(a=lambda at: asked.append(at) or holds(True)).feasible_point().offset == 0
    assert asked == [0]


def test_a_fail_that_nothing_cures_is_tried_once_at_each_place():
    rule = on_a(lambda at: holds(False))
    result = house(a=rule)
    assert RangeFinder(mover_in(result), only=result.findings[0]).feasible_point_from(0).offset is None
    # Four distances each way, and the two ends of the rail.
    assert len(rule.asked) == 10


@BOTH_WAYS
@pytest.mark.parametrize("mark", [70, 0])
def test_trouble_that_goes_away_on_passing_something_is_left_behind(way, mark):
    result = house(
        with_marks(way * mark, way * 500),
        a=on_a(anywhere),
        b=on_a(lambda at: None if way * at > mark else holds(False)),
    )
    found = RangeFinder(mover_in(result), only=result.findings[1]).feasible_point_from(0)
    assert found.offset == pytest.approx(way * mark, abs=0.001)


def test_trouble_with_a_margin_is_not_tried_beside_marks():
    result = house(with_marks(70), a=on_a(anywhere), b=on_a(lambda at: None if at > 70 else least(1, 2)))
    assert RangeFinder(mover_in(result), only=result.findings[1]).feasible_point_from(0).offset is None


def test_no_cure_is_sought_for_an_asset_that_is_missing():
    result = house(a=on_a(lambda at: holds(True) if at > 20 else missing("aws")))
    assert RangeFinder(mover_in(result), only=result.findings[0]).feasible_point_from(0).offset is None


def test_a_feasible_point_lists_the_assets_findings_that_lack_data():
    result = house(a=on_a(anywhere), b=on_a(lambda at: lacking()), c=lambda site: lacking())
    assert clauses(RangeFinder(mover_in(result)).feasible_point().undecided) == ["b"]


def test_a_fail_that_elsewhere_only_lacks_data_is_undecided_and_no_conflict():
    def needed():
        raise Unknown(Lack("Braking: rows", "Add a row."), low=metres(200))

    found = finder(a=lambda at: at_least(metres(at), needed, "it")).feasible_point()
    assert (found.offset, [each.status for each in found.conflict]) == (None, ["no-data"])


def test_a_real_conflict_is_not_hidden_by_a_lack_of_data():
    found = finder(
        a=lambda at: least(at, 300), b=lambda at: most(at, 200), c=lambda at: lacking() if at else holds(True)
    )
    assert sorted(clauses(found.feasible_point().conflict)) == ["a", "b", "c"]


def test_an_asset_is_measured_if_any_finding_has_either_figure():
    def unknown():
        raise Unknown(Lack("Braking: rows", "Add a row."))

    assert not finder(a=anywhere).measured
    assert finder(a=anywhere, b=lambda at: at_least(metres(at), unknown, "it")).measured
    assert finder(a=anywhere, b=lambda at: at_least(unknown, metres(1), "it")).measured
