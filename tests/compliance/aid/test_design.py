"""Proposing a crossing's approaches."""

import json
from copy import copy

import pytest

import lcx
from compliance.aid.design import design
from compliance.aid.margins import Margin
from compliance.engine.errors import CannotCheck
from compliance.engine.verdicts import at_least
from layouts.units import mph, seconds
from layouts.values.speeds import Speed
from tests import gb_plans as gb
from tests.compliance.aid.house import EMPTY, awaiting, between, given, holds, lacking, least, missing, needs, only
from tests.compliance.aid.plans import ABCL, AHBC, BARE, HELD
from tests.support import expect, run


def placed(proposed):
    return [(each.asset.kind, each.asset.at, str(each.asset.values.get("speed", ""))) for each in proposed.proposals]


def test_a_whole_approach_is_designed():
    # 30 mph is the highest that stops within 595 m: its board is 400 m before the DCI, with the strike-in no nearer.
    # With no row for slowing, the warning board is a whole stop from 60 mph before that, and AWS is 180 m before it.
    assert placed(design(ABCL.replace(Assets="").load(), "LC1")) == [
        ("dci", 4991, ""),
        ("speed_board", 4591, "30 mph"),
        ("strike_in", 4591, ""),
        ("warning_board", 3591, ""),
        ("aws", 3411, ""),
    ]


def test_wrong_direction_controls_get_a_board_at_50_mph():
    # 27 s at 50 mph is 603.5 m.
    assert sorted(placed(design(BARE.set("LC1.type = AHBC-X").load(), "LC1"))) == [
        ("strike_in", 4275, ""),
        ("strike_in", 5604, ""),
        ("wrong_direction_board", 5604, "50 mph"),
    ]


def test_an_australian_crossing_is_designed_each_way():
    # The booms need 8 + 13 + 5 = 26 s, which is 780 m at 108 km/h.
    plan = BARE.add(Project="key,value\nstandards,AU").replace(Speeds="track,from,to,speed\nDM,0,9000,108 km/h")
    plan = plan.set("DM.direction = both", "LC1.type = BOOMS", "LC1.crossing_length = 12", "LC1.boom_delay = 8")
    assert sorted(placed(design(plan.set("LC1.boom_descent = 13").load(), "LC1"))) == [
        ("strike_in", 4220, ""),
        ("strike_in", 5780, ""),
    ]
    undecided = design(plan.load(), "LC1")
    assert (undecided.exit_status, undecided.proposals) == (3, [])
    assert "boom_descent" in undecided.unmet[0].reason


def test_a_signal_inside_the_strike_in_is_held_at_red():
    proposed = design(HELD.drop("SI1").load(), "LC1")
    assert [(each.id, each.column, each.value) for each in proposed.changes] == [("S1", "regulation_delay", "14 s")]
    expect(lcx.check(proposed.layout), "RIS-0792-CCS:A.5.1", "S1", "pass", 27, 27)


def test_assets_are_kept_unless_asked():
    kept, afresh = (design(AHBC.load(), "fen drove", afresh=afresh) for afresh in (False, True))
    assert (placed(kept), kept.exit_status) == ([], 1)
    assert (placed(afresh), afresh.exit_status) == ([("strike_in", 4275, "")], 0)


def test_design_writes_a_new_layout_and_leaves_the_old(tmp_path):
    layout = ABCL.replace(Assets="").write(tmp_path / "bare.xlsx")
    before = layout.read_bytes()
    done = run("design", layout, "LC1", "--output", tmp_path / "new.xlsx")
    assert (done.exit_code, layout.read_bytes()) == (0, before)
    assert "400 m ≥ 400 m" in done.stdout
    expect(lcx.check(lcx.load(tmp_path / "new.xlsx")), "RIS-0792-CCS:2.6.6.1", "LC1", "pass", 400, 400)
    assert run("design", layout, "LC1", "--output", layout).exit_code == 2


def test_design_says_why_nothing_can_comply(tmp_path):
    done = run("design", ABCL.replace(Assets="").write(tmp_path / "bare"), "LC1", "--speed", "40", "--format", "json")
    reason = next(each["reason"] for each in json.loads(done.stdout)["unmet"] if each["rule"].endswith("2.6.4.2"))
    assert done.exit_code == 1
    assert "2.6.5.1" in reason
    assert "2.6.6.1" in reason


@pytest.mark.parametrize(
    ("edit", "name", "says"),
    [
        ("LC1.type = MCB", "LC1", "MCB"),
        ("LC1.type = AHBC or ABCL", "LC1", "is of type"),
        ("LC1.type = AHBC", "LC2", "LC1"),
    ],
)
def test_design_refuses_what_it_cannot_do(tmp_path, edit, name, says):
    done = run("design", BARE.set(edit).write(tmp_path / "bare"), name)
    assert done.exit_code == 2
    assert says in done.stderr


def test_a_design_is_refused_for_a_crossing_that_is_not_one_thing():
    twins = gb.AHBC.add(Crossings="id,name,type,tracks,position\nL2,Carr Lane,AHBC,DN,9000")
    with pytest.raises(CannotCheck, match="not one crossing"):
        design(twins.load(), "Carr Lane")
    with pytest.raises(CannotCheck, match="is of type"):
        design(gb.AHBC.set("LC.type = unknown", "LC.lights = white").load(), "LC")


@pytest.mark.parametrize("column", ["road_width", "response_time"])
def test_nothing_is_placed_by_a_fact_that_is_marked_as_not_known(column):
    plan = gb.STAFF.set(f"LC.{column} = ?")
    for layout in (plan, plan.drop("SI")):
        proposed = design(layout.load(), "LC")
        assert (proposed.exit_status, proposed.proposals) == (3, [])


def test_a_clause_that_lacks_its_limit_leaves_a_design_undecided_and_not_impossible():
    proposed = design(gb.STAFF.set("LC.crossing_length = ").drop("SI").load(), "LC")
    assert proposed.exit_status == 3
    assert "Fill in crossing_length for LC." in proposed.unmet[0].reason


def designed(plan=EMPTY, *, afresh=False, **rules):
    with only(**rules):
        return design(plan.load(), "LC", **({"afresh": True} if afresh else {}))


def distances(proposed):
    return [20000 - each.asset.at for each in proposed.proposals]


STRIKE = needs("strike_in", between(500, 800))


@pytest.mark.parametrize(("advised", "at"), [(600, 600), (900, 500)])
def test_guidance_is_met_where_it_can_be(advised, at):
    proposed = designed(a=STRIKE, G1=given("strike_in", lambda at, _: least(at, advised)))
    assert (distances(proposed), proposed.exit_status) == ([at], 0)
    assert {each.rule for each in proposed.proposals[0].findings} == {"H:a", "H:G1"}


def test_guidance_that_lacks_data_does_not_stop_it():
    assert distances(designed(a=STRIKE, G1=given("strike_in", lambda *_: lacking()))) == [500]


def test_kinds_are_placed_in_order_and_each_has_the_findings_that_measure_it():
    def after_the_board(at, aws):
        return least(at, 510).involving("LC-WB1")

    proposed = designed(a=needs("aws", after_the_board), b=needs("warning_board", between(500, 800)), c=needs("aws"))
    board, aws = proposed.proposals
    assert ([each.rule for each in board.findings], [each.rule for each in aws.findings]) == (["H:b"], ["H:a"])
    assert ("our assumption" in board.window, "180 m is our assumption" in aws.window) == (False, True)
    assert list(proposed.layout.assets) == ["LC-WB1", "LC-AWS1"]


@pytest.mark.parametrize(
    ("judge", "status", "reason"),
    [
        (lambda *_: None, 1, "There is no place on that line where it would count."),
        (lambda *_: holds(False), 1, "No place on its line lets strike-in LC-SI1 meet H:a."),
        (lambda *_: lacking(), 3, "H:a would place it, but lacks data. Add a row."),
    ],
)
def test_it_says_why_an_asset_was_not_placed(judge, status, reason):
    proposed = designed(a=needs("strike_in", judge))
    assert (proposed.exit_status, [each.reason for each in proposed.unmet], proposed.proposals) == (
        status,
        [reason],
        [],
    )


def test_the_first_clause_that_lacks_data_is_named():
    doubt = given("strike_in", lambda *_: lacking())
    assert designed(a=STRIKE, b=doubt, c=doubt).unmet[0].reason.startswith("H:b would place it")


KEPT = EMPTY.add(
    Assets="id,kind,track,position,serves\nSI,strike_in,DN,19400\nWB,warning_board,DN,9000,LC\nS,main,DN,100,LC"
)


@pytest.mark.parametrize(
    ("verdicts", "status", "to_confirm"),
    [([holds(True)], 0, 0), ([awaiting()], 0, 1), ([lacking()], 3, 0), ([lacking(), holds(False)], 1, 0)],
)
def test_the_exit_status_is_that_of_the_clauses_on_its_assets(verdicts, status, to_confirm):
    proposed = designed(
        KEPT,
        a=lambda site: [each.of(str(number)).involving("SI") for number, each in enumerate(map(copy, verdicts))],
        # Neither of these is for a design to meet.
        b=lambda site: holds(False).involving("S"),
        c=lambda site: missing("telephone"),
    )
    assert (proposed.exit_status, len(proposed.to_confirm)) == (status, to_confirm)


def test_a_missing_asset_with_no_path_is_unmet():
    proposed = designed(a=lambda site: missing("strike_in"))
    assert (proposed.exit_status, proposed.unmet[0].reason) == (1, "")


def names(assets):
    return [each.id for each in assets]


def test_afresh_takes_away_only_the_assets_of_its_approach():
    kept, afresh = (designed(KEPT, afresh=afresh, a=STRIKE) for afresh in (False, True))
    assert (names(kept.kept), kept.removed, list(kept.layout.assets)) == (["SI", "WB"], [], ["SI", "WB", "S"])
    assert (afresh.kept, names(afresh.removed), list(afresh.layout.assets)) == ([], ["SI", "WB"], ["S", "LC-SI1"])


@pytest.mark.parametrize(("serves", "needed", "kept"), [("LC", "SI", ["SI"]), ("LC; L2", "S", ["WB"])])
def test_afresh_keeps_what_another_crossing_needs(serves, needed, kept):
    plan = KEPT.set(f"WB.serves = {serves}").add(Crossings="id,type,tracks,position\nL2,AHBC,DN,19800")
    proposed = designed(plan, afresh=True, a=lambda site: holds(True).involving("SI" if site.id == "LC" else needed))
    assert names(proposed.kept) == kept


SIGNAL = EMPTY.add(Assets="id,kind,track,position\nS,main,DN,19900")


def held(*kinds, each=10):
    """S must be held for so long for each of those kinds that the design adds."""

    def rule(site):
        count = sum(asset.kind in kinds for asset in site.survey.trial_assets)
        return at_least(site.survey.asset("S").regulation_delay, seconds(each * count), "it").involving("S")

    return rule


def test_a_setting_makes_up_for_the_one_rule_that_it_breaks():
    proposed = designed(
        SIGNAL, a=STRIKE, b=needs("warning_board", between(900, 990)), c=held("strike_in", "warning_board")
    )
    assert (distances(proposed), [(each.id, each.value) for each in proposed.changes]) == ([500, 900], [("S", "20 s")])
    assert (proposed.layout.assets["S"].regulation_delay, proposed.exit_status) == (seconds(20), 0)


@pytest.mark.parametrize("verdict", [lambda: missing("telephone"), awaiting])
def test_what_it_calls_for_or_awaits_needs_no_setting(verdict):
    assert distances(designed(SIGNAL, a=STRIKE, b=given("strike_in", lambda *_: verdict()), c=held("strike_in"))) == [
        500
    ]


@pytest.mark.parametrize("rules", [{}, {"c": held("strike_in")}])
def test_where_one_asset_cannot_serve_two_lines_each_gets_its_own(rules):
    def both_lines(site):
        (gap,) = needs("dci")(site)
        gap.missing = "strike_in"
        return holds(True) if site.survey.has_asset("LC-SI2") else gap

    def apart(site):
        boards = (each for each in site.survey.trial_assets if each.kind == "strike_in")
        return [between(500, 800)(20000 - each.at, each).of(each.id) for each in boards]

    assert distances(designed(SIGNAL, a=both_lines, b=apart, **rules)) == [500, 500]


@pytest.mark.parametrize(
    "rule",
    [
        lambda site, new: at_least(site.crossing.reset_time, seconds(20 * new), "it"),
        lambda site, new: least(19901 - site.survey.asset("S").at, 50 * new).involving("S"),
        lambda site, new: holds(site.survey.asset("S").speed.high.magnitude < 50 or not new),
    ],
)
def test_no_place_or_speed_or_fact_of_the_crossing_is_changed_to_make_room(rule):
    plan = SIGNAL.set("LC.reset_time = 10", "S.speed = 50")
    proposed = designed(plan, a=STRIKE, b=lambda site: rule(site, site.survey.has_asset("LC-SI1")))
    assert (proposed.proposals, proposed.changes, proposed.exit_status) == ([], [], 1)


def test_no_setting_is_changed_if_that_breaks_something_else():
    def unheld(site):
        return holds(True) if site.survey.asset("S").regulation_delay == seconds(0) else lacking()

    assert designed(SIGNAL, a=STRIKE, b=held("strike_in"), c=unheld).proposals == []


def test_a_setting_does_not_make_up_for_a_lack_of_data():
    assert designed(SIGNAL, a=STRIKE, b=held("strike_in"), c=given("strike_in", lambda *_: lacking())).proposals == []


def test_an_asset_is_not_placed_where_it_leaves_something_undecided():
    def spoiled(site):
        return lacking() if site.survey.has_asset("LC-SI1") else holds(True)

    proposed = designed(a=STRIKE, b=spoiled)
    assert (proposed.proposals, proposed.exit_status) == ([], 3)


def test_a_rule_that_is_never_satisfied_gets_200_assets_and_no_more():
    def insatiable(site):
        (gap,) = needs("dci", reach=0)(site)
        gap.missing = "strike_in"
        return gap.involving(*names(site.survey.trial_assets[-1:]))

    proposed = designed(EMPTY.set("DN.start = 20000", "DN.end = 20001").replace(Speeds=""), a=insatiable)
    assert (len(proposed.proposals), proposed.exit_status) == (200, 1)


def with_stop_board(kind, distance):
    plan = ABCL.replace(Assets=f"id,kind,track,position\nSTB,stop_board,DM,{4996 - distance}")
    return plan.set(f"LC1.type = {kind}").add(Trains="id,acceleration\nunit,1")


@pytest.mark.parametrize("kind", ["AOCL", "ABCL"])
@pytest.mark.parametrize(("distance", "strike_in"), [(15, 4403), (50, 4490)])
def test_at_a_stop_board_the_dci_is_at_the_board_and_a_start_from_rest_gets_its_warning(kind, distance, strike_in):
    # From rest at 1 m/s², 15 m takes 5.48 s and 50 m takes 10 s. The rest of 27 s at 60 mph is 577.3 m and 456 m.
    proposed = design(with_stop_board(kind, distance).load(), "LC1")
    assert (placed(proposed)[:2], proposed.exit_status) == (
        [("dci", 4996 - distance, ""), ("strike_in", strike_in, "")],
        0,
    )
    result = lcx.check(proposed.layout)
    expect(result, "RIS-0792-CCS:A.5.1", "STB", "pass")
    expect(result, "RIS-0792-CCS:2.6.2.1", "STB", "pass", 0)


def test_a_standing_start_that_the_design_leaves_short_is_not_a_success():
    plan = with_stop_board("AOCL", 15).add(Assets="id,kind,track,position\nSI,strike_in,DM,4800")
    proposed = design(plan.load(), "LC1")
    assert (proposed.exit_status, [each.finding.rule for each in proposed.unmet]) == (1, ["RIS-0792-CCS:A.5.1"])


def test_afresh_keeps_what_is_fixed():
    proposed = design(AHBC.set("SI1.fixed = yes").load(), "LC1", afresh=True)
    assert (names(proposed.kept), proposed.proposals, proposed.exit_status) == (["SI1"], [], 1)


# 27 s at 60 mph is 724.2 m, and 2 s more is 53.6 m.
@pytest.mark.parametrize(("margin", "at"), [("20", 4255), ("20 m", 4255), ("1 ch", 4255), ("2 s", 4222), ("10%", 4203)])
def test_a_margin_leaves_room_to_spare(tmp_path, margin, at):
    done = run("design", BARE.write(tmp_path / "bare"), "LC1", "--margin", margin, "--format", "json")
    assert [each["row"]["position"] for each in json.loads(done.stdout)["assets"]] == [f"{at} m"]


def test_a_margin_lowers_a_crossing_speed_that_would_leave_none():
    # 30 mph needs 400 m of the 595 m. With 100 m to spare at each end, only 20 mph and its 200 m will do.
    proposed = design(ABCL.replace(Assets="").load(), "LC1", margin=Margin(100, "m"))
    assert (placed(proposed)[1], proposed.short_of_margin) == (("speed_board", 4691, "20 mph"), [])


def test_where_there_is_no_room_for_the_margin_it_is_halved_and_the_design_says_so():
    proposed = design(ABCL.replace(Assets="").load(), "LC1", speed=Speed(mph(30)), margin=Margin(100, "m"))
    assert placed(proposed)[1] == ("speed_board", 4541, "30 mph")
    assert [each.rule for each in proposed.short_of_margin] == ["RIS-0792-CCS:2.6.6.1"]
