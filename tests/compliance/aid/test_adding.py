"""Where to add a missing asset, under rules made up for each case. Distances are metres before the crossing."""

import pytest

from compliance.aid.adding import add
from compliance.aid.windows import runner_for
from compliance.engine.verdicts import ask, at_least
from layouts.units import mph
from layouts.values.speeds import Speed
from tests.compliance.aid.house import (
    EMPTY,
    awaiting,
    between,
    given,
    holds,
    house,
    lacking,
    least,
    missing,
    most,
    needs,
)


def added(plan=EMPTY, *, speed=None, cure=True, despite="", **rules):
    result = house(plan, **rules)
    gap = next(each for each in result.findings if each.missing)
    return add(
        runner_for(result), gap, speed=speed and Speed(mph(speed)), **({} if cure else {"cure": False}), despite=despite
    )


def distance(addition):
    return round(20000 - addition.asset.at, 3)


def unasked(judge):
    """A rule whose finding does not involve the new asset. `judge` is given its distance, or None."""

    def rule(site):
        new = site.survey.trial_assets
        return judge(20000 - new[0].at if new else None)

    return rule


@pytest.mark.parametrize(
    ("kind", "near", "far", "at"),
    [
        ("strike_in", 500, 800, 500),
        ("strike_in", 500.2, 800, 501),
        ("strike_in", 500.25, 500.6, 500.3),
        ("strike_in", 500.22, 500.26, 500.22),
        ("dci", 500, 800, 650),
        ("dci", 500, 801, 651),
        ("mini_speed_board", 100, 120, 110),
        ("aws", 10, 800, 190),
        ("aws", 10, 150, 150),
        ("aws", 10, 150.45, 150),
    ],
)
def test_where_in_its_window_each_kind_goes(kind, near, far, at):
    addition = added(a=needs(kind, between(near, far)))
    assert (distance(addition), addition.measured, addition.sound) == (at, True, True)


@pytest.mark.parametrize(("far", "at"), [(3000, 210), (110, 60)])
def test_what_no_clause_measures_is_shown_in_the_middle_of_400_m(far, at):
    addition = added(a=needs("strike_in", lambda distance, _: holds(10 <= distance <= far)))
    assert (distance(addition), addition.measured) == (at, False)


@pytest.mark.parametrize("near", [10.05, 10.95])
def test_an_example_is_to_the_nearest_metre_further_out(near):
    assert distance(added(a=needs("strike_in", lambda distance, _: holds(distance >= near)))) == 211


def test_what_stands_by_another_asset_needs_no_other_measure():
    assert added(a=needs("aws")).measured


@pytest.mark.parametrize(("far", "reach", "at"), [(800, 3000, 800), (9000, 9000, 500)])
def test_where_a_clause_lacks_data_it_gets_all_the_room_that_a_clause_allows(far, reach, at):
    doubt = needs("strike_in", lambda *_: lacking(), reach)
    addition = added(a=needs("strike_in", between(500, far), reach), b=doubt)
    assert (distance(addition), [each.rule for each in addition.lacking], addition.sound) == (at, ["H:b"], False)


def test_a_fact_that_is_only_awaited_does_not_move_it():
    addition = added(a=needs("strike_in", between(500, 800)), b=given("strike_in", lambda *_: awaiting()))
    assert (distance(addition), addition.sound) == (500, True)


def test_a_round_place_that_fails_is_passed_over():
    assert distance(added(a=needs("dci", between(500, 801)), b=given("dci", lambda at, _: holds(at != 651)))) == 650.5


@pytest.mark.parametrize(("reach", "at"), [(3000, 30), (20, 0)])
def test_with_no_window_it_stays_where_it_was_first_tried(reach, at):
    addition = added(a=needs("strike_in", lambda *_: holds(False), reach))
    assert (distance(addition), addition.window.conflict, addition.sound) == (at, ("H:a",), False)


def test_it_is_tried_at_the_start_of_its_path_if_nothing_sees_it_nearer():
    assert distance(added(a=needs("strike_in", lambda at, _: least(at, 2900) if at > 2800 else None))) == 2900


def test_there_is_no_addition_if_nothing_sees_it_anywhere():
    assert added(a=needs("strike_in", lambda *_: None)) is None


def asking_until(served):
    """Its finding keeps one subject. It stands for another line, which the asset serves from that distance in."""

    def rule(site):
        verdict = next(needs("strike_in", lambda at, _: holds(True) if at <= served else missing("strike_in"))(site))
        verdict.about = ()
        return verdict

    return rule


@pytest.mark.parametrize(("cure", "conflict"), [(True, True), (False, False)])
def test_a_cure_must_stand_on_every_path_of_its_finding(cure, conflict):
    addition = added(cure=cure, a=asking_until(400), b=given("strike_in", between(500, 800)))
    assert bool(addition.window.conflict) == conflict


@pytest.mark.parametrize(("cure", "at"), [(True, 0), (False, 30)])
def test_a_cure_is_first_tried_where_it_cures(cure, at):
    assert distance(added(cure=cure, a=asking_until(10), b=given("strike_in", lambda *_: holds(False)))) == at


def test_an_asset_that_is_missing_from_another_line_can_be_added_in_its_turn():
    addition = added(a=needs("strike_in", between(500, 800)), b=asking_until(400))
    assert (distance(addition), addition.sound) == (500, True)


def test_it_may_not_leave_another_line_without_one():
    stranded = unasked(lambda at: missing("strike_in") if at and at > 400 else None)
    assert not added(a=needs("strike_in", between(500, 800)), b=stranded).sound


def test_an_asset_that_it_calls_for_can_be_added_in_its_turn():
    assert added(a=needs("warning_board", between(500, 800)), b=given("warning_board", lambda *_: missing("aws"))).sound


@pytest.mark.parametrize(("despite", "at"), [("", 600), ("H:b", 500)])
def test_it_can_be_placed_despite_one_rule(despite, at):
    assert (
        distance(
            added(despite=despite, a=needs("dci", between(400, 600)), b=given("dci", lambda at, _: least(at, 600)))
        )
        == at
    )


@pytest.mark.parametrize(
    ("before", "after", "sound"),
    [
        (lambda: None, lambda: holds(False), False),
        (lambda: holds(True), lacking, False),
        (lambda: None, lacking, True),
        (lambda: holds(True), lambda: ask("Is it?"), True),
        (lambda: holds(False), lambda: holds(False), True),
    ],
)
def test_it_must_fail_nothing_and_spoil_nothing(before, after, sound):
    bystander = unasked(lambda at: before() if at is None else after())
    assert added(a=needs("strike_in", between(500, 800)), b=bystander).sound == sound


def test_what_it_spoils_further_on_narrows_its_window():
    bystander = unasked(lambda at: None if at is None else least(at, 600))
    assert distance(added(a=needs("strike_in", between(500, 800)), b=bystander)) == 600


def test_a_place_that_only_a_fresh_start_finds_is_sought_unless_there_are_speeds_to_try():
    def judge(at, _):
        return holds(True) if abs(at - 1030) < 1 else least(-1 - abs(at - 30), 0)

    assert added(a=needs("strike_in", judge)).sound
    assert not added(speed=20, a=needs("speed_board", judge)).sound


def ten_metres_a_mile(at, board):
    return least(at, 10 * board.speed.high.magnitude)


def speed(addition):
    return addition.asset.values.get("speed") and addition.asset.speed.high.magnitude


@pytest.mark.parametrize(("room", "figure", "sound"), [(900, 50, True), (360, 35, True), (60, 5, True), (40, 5, False)])
def test_a_board_gets_the_highest_speed_that_leaves_it_a_window(room, figure, sound):
    addition = added(a=needs("speed_board", ten_metres_a_mile), b=given("speed_board", lambda at, _: most(at, room)))
    assert (speed(addition), addition.sound) == (figure, sound)


def test_where_the_lowest_speed_has_no_room_no_other_is_tried():
    tried = set()

    def judge(at, board):
        tried.add(str(board.speed))
        return holds(False)

    added(a=needs("speed_board", judge))
    assert tried == {"5 mph"}


def test_a_board_with_a_speed_is_checked_first_where_it_was_put():
    tried = set()
    added(speed=20, a=needs("speed_board", lambda at, _: least(-1 - abs(at - 30), 0)), b=unasked(tried.add))
    assert tried == {None, 30}


def test_a_board_gets_no_speed_for_which_more_data_is_lacking():
    def judge(at, board):
        return lacking() if board.speed.high.magnitude > 30 else holds(True)

    assert speed(added(a=needs("speed_board", ten_metres_a_mile), b=given("speed_board", judge))) == 30


def test_a_board_gets_no_speed_at_which_nothing_sees_it():
    assert (
        speed(added(a=needs("speed_board", lambda at, board: board.speed.high.magnitude <= 20 and holds(True)))) == 20
    )


@pytest.mark.parametrize(("lowest", "figure"), [(20, 35), (40, 5)])
def test_a_clause_on_the_figure_itself_can_want_a_higher_one(lowest, figure):
    def on_figure(at, board):
        return at_least(board.speed.high, mph(lowest), "it").at(board.cell("speed"))

    room = given("speed_board", lambda at, _: most(at, 360))
    never = given("speed_board", lambda at, board: holds(board.values["speed"].high.magnitude > 5))
    addition = added(a=needs("speed_board", ten_metres_a_mile), b=room, c=given("speed_board", on_figure), d=never)
    assert speed(addition) == figure


@pytest.mark.parametrize(
    ("kind", "asked", "line", "figure"),
    [
        ("speed_board", 22, "50", 22),
        ("wrong_direction_board", 22, "50", 50),
        ("strike_in", 22, "50", None),
        ("speed_board", None, "4", None),
        ("speed_board", None, None, None),
    ],
)
def test_the_speed_that_is_asked_for_is_that_of_speed_boards(kind, asked, line, figure):
    plan = EMPTY.replace(Speeds=f"track,from,to,speed\nDN,0,30000,{line}" if line else "")
    assert speed(added(plan, speed=asked, a=needs(kind))) == figure


def test_a_miniature_board_repeats_the_speed_board():
    plan = EMPTY.add(Assets="id,kind,track,position,speed\nSB,speed_board,DN,19000,35")
    assert speed(added(plan, a=needs("mini_speed_board"))) == 35


@pytest.mark.parametrize(
    ("kind", "name", "serves"),
    [("strike_in", "LC-SI1", ("LC",)), ("warning_board", "LC-WB2", ("LC",)), ("aws", "LC-AWS1", ())],
)
def test_it_is_named_for_its_site_and_serves_it(kind, name, serves):
    asset = added(EMPTY.add(Assets="id,kind,track,position\nLC-WB1,aws,DN,100"), a=needs(kind)).asset
    assert (asset.id, asset.serves, asset.direction) == (name, serves, "increasing")
