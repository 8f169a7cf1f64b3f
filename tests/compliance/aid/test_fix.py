"""Curing faults together. The line is level at 60 mph, so signals need 1000 m and an AHBC's strike-in 724.2 m."""

import pytest

from compliance.aid.margins import Margin
from compliance.fix import fix
from tests.compliance.aid.house import LINE, holds, lacking, least, on_a, only
from tests.compliance.aid.plans import ABCL, AHBC, HELD, SIGNALS

SPACING = "RIS-0703-CCS:2.7.3.1"
# An AHBC with no telephone fails clauses that no place cures.
TELEPHONE_RULES = ("RIS-0792-CCS:2.9", "GERT8000-TS9", "GERT8000-TW8")


def fixed(plan, **options):
    return fix(plan.load(), ignore=TELEPHONE_RULES, **options)


def places(done):
    return {each.new.id: each.new.at for each in done.rows if "position" in each.columns}


def cured(plan, **options):
    done = fixed(plan, **options)
    assert not done.uncured
    return places(done)


def signals(*at):
    rows = "".join(f"\nS{number},main,DM,{each},3" for number, each in enumerate(at))
    return SIGNALS.replace(Assets=f"id,kind,track,position,aspects{rows}")


def test_a_sound_layout_is_left_alone():
    assert fixed(signals(1000, 2000), margin=Margin(50, "m")).rows == []


def test_crowded_signals_spread_out_from_the_middle_one():
    assert cured(signals(3400, 3700, 4000, 4300, 4600)) == {"S0": 2000, "S1": 3000, "S3": 5000, "S4": 6000}


def test_one_move_is_preferred_to_two_of_the_same_length():
    assert len(cured(signals(3000, 3900))) == 1


def test_what_is_fixed_stays_and_the_rest_make_way():
    assert cured(signals(3000, 3900, 4950, 6100).set("S0.fixed = yes")) == {"S1": 4000, "S2": 5000}


def test_where_there_is_no_room_it_cures_the_rest_and_names_the_conflict():
    done = fixed(signals(1000, 1900, 2900, 3800).set("S0.fixed = yes", "S2.fixed = yes"))
    ((finding, conflicts, reason),) = done.uncured
    assert (places(done), finding.subject, [each.subject for each in conflicts]) == ({"S3": 3900}, "S0/S1", ["S1/S2"])
    assert reason == f"It conflicts with {SPACING} at S1/S2. S0 and S2 may not move."


def test_the_end_of_the_line_is_named_as_an_obstacle():
    (uncured,) = fixed(signals(100, 900).set("S1.fixed = yes")).uncured
    assert uncured.reason == "S1 may not move. Points or the end of the line stop S0 going further."


@pytest.mark.parametrize("follower", ["aws,DM,3720,", "banner,DM,3720,S1"])
def test_an_aws_or_a_banner_moves_with_its_signal(follower):
    plan = signals(3000, 3900).set("S0.fixed = yes").add(Assets=f"id,kind,track,position,serves\nF,{follower}")
    assert cured(plan) == {"S1": 4000, "F": 3820}


def test_a_fixed_aws_holds_its_signal():
    plan = signals(3000, 3900).add(Assets="id,kind,track,position,fixed\nF,aws,DM,3720,yes")
    assert cured(plan) == {"S0": 2900}
    assert "S1 stays with F, which may not move." in fixed(plan.set("S0.fixed = yes")).uncured[0].reason


FOOTPATH = "id,type,tracks,position,road_width\nFP,FP,DM,{},10"


def test_nothing_lands_in_the_road():
    # The path covers 4270 m to 4280 m, and a metre is left each side.
    assert cured(AHBC.add(Crossings=FOOTPATH.format(4275))) == {"SI1": 4269}


def test_an_aws_that_would_land_in_the_road_goes_just_clear_of_it():
    plan = signals(3000, 3900).set("S0.fixed = yes").add(Assets="id,kind,track,position\nF,aws,DM,3720")
    assert cured(plan.add(Crossings=FOOTPATH.format(3822))) == {"S1": 4000, "F": 3816}


def test_nothing_lands_on_points():
    plan = AHBC.add(
        Tracks="id,start,end,direction\nB,0,500,increasing",
        Connections="id,track,position,direction,to_track,to_position,length\nP1,DM,4260,increasing,B,0,30",
    )
    assert cured(plan) == {"SI1": 4259}


def test_a_board_in_the_road_is_moved_out_of_it():
    done = fixed(ABCL.add(Crossings=FOOTPATH.format(3402)))
    assert (places(done), done.uncured) == ({"WB1": 3396, "AWS1": 3216}, [])


def test_a_signal_stops_short_of_a_higher_speed_and_the_next_makes_up_the_rest():
    # At 80 mph, before 2950 m, S0 would need 1500 m. S1 costs more to move, as its AWS goes with it.
    plan = signals(3000, 3800).replace(Speeds="track,from,to,speed\nDM,0,2950,80\nDM,2950,9000,60")
    moves = cured(plan.add(Assets="id,kind,track,position\nF,aws,DM,3620"))
    assert (moves["S0"], moves["S1"]) in ((2950, 3950), (2951, 3951))


def test_a_board_is_moved_before_its_speed_is_lowered():
    # 30 mph needs 400 m before the DCI.
    assert cured(ABCL.set("SB1.position = 4600")) == {"SB1": 4591}


@pytest.mark.parametrize(("edit", "speed"), [("SB1.speed = 40", "30 mph"), ("SB1.fixed = yes", "20 mph")])
def test_a_speed_is_lowered_where_no_move_will_do(edit, speed):
    done = fixed(ABCL.set("SB1.position = 4600", edit))
    assert (str(done.after.layout.assets["SB1"].speed), done.uncured) == (speed, [])


def test_a_miniature_board_keeps_to_the_figure_of_its_speed_board():
    inside = "id,kind,track,position,speed\nS,shunt,DM,4700\nM,mini_speed_board,DM,4700,40"
    done = fixed(ABCL.set("SB1.speed = 40").add(Assets=inside, Trains="id,acceleration\nunit,0.3"))
    assert [str(done.after.layout.assets[each].speed) for each in ("SB1", "M")] == ["30 mph", "30 mph"]


def test_a_dci_goes_to_its_set_place():
    assert cured(ABCL.set("DCI1.position = 4970")) == {"DCI1": 4991}


def test_boards_in_the_wrong_order_are_put_right():
    # With no row for slowing, the warning board is a whole stop from 60 mph before the speed board.
    plan = ABCL.set("WB1.position = 4550", "AWS1.position = 4370", "SB1.fixed = yes")
    assert cured(plan) == {"WB1": 3500, "AWS1": 3320}


def test_a_timer_is_set():
    # 84.5 m from rest at 1 m/s² takes 13 s, which leaves 14 s of the 27 s.
    ((_, new, columns, *_),) = fixed(HELD).rows
    assert (new.id, columns, new.regulation_delay.magnitude) == ("S1", ["regulation_delay"], 14)


def test_what_is_missing_is_added_with_what_it_calls_for():
    plan = ABCL.set("WB1.position = 8000", "AWS1.position = 7820")
    assert cured(plan) == {"LC1-WB1": 3500, "LC1-AWS1": 3320}


@pytest.mark.parametrize(("margin", "at"), [(None, 4275), (Margin(20, "m"), 4255), (Margin(2, "s"), 4222)])
def test_a_margin_leaves_room_to_spare(margin, at):
    assert cured(AHBC, margin=margin) == {"SI1": at}


@pytest.mark.parametrize(("last", "at", "short"), [(3100, 2050, 0), (3060, 2025, 2), (3010, 2000, 2)])
def test_where_there_is_no_room_for_the_margin_it_is_halved_and_then_dropped(last, at, short):
    done = fixed(signals(1000, 1900, last).set("S0.fixed = yes", "S2.fixed = yes"), margin=Margin(50, "m"))
    assert (places(done), len(done.short_of_margin)) == ({"S1": at}, short)


def test_a_position_is_a_whole_chain_unless_only_a_finer_step_will_do():
    def in_chains(plan):
        plan = plan.set("positions.value = miles.chains")
        for row in (row for rows in plan.tables.values() for row in rows):
            row |= {name: f"{row[name]} metres" for name in ("start", "end", "from", "to", "position") if name in row}
        return [round(at / 20.1168, 6) for at in cured(plan).values()]

    # 4275.8 m is 212.55 chains, and 2000 m to 2005 m is 99.42 to 99.67.
    assert in_chains(AHBC) == [212]
    assert in_chains(signals(1000, 1900, 3005).set("S0.fixed = yes", "S2.fixed = yes")) == [99.5]


def test_a_waived_fail_is_left_alone_and_made_no_worse():
    waiver = f"rule,subject,reason\n{SPACING},S1/S2,It is agreed."
    done = fixed(signals(1000, 1900, 2800).set("S0.fixed = yes").add(Waivers=waiver))
    assert (places(done), done.after.summary["waived"]) == ({"S1": 2000, "S2": 2900}, 1)


@pytest.mark.parametrize("verdict", [lacking, lambda: least(0, 1).else_review("Will it do?")])
def test_a_fail_is_not_turned_into_a_review_or_a_lack_of_data(verdict):
    with only(a=on_a(lambda at: verdict() if at > 10 else least(at, 50))):
        done = fix(LINE.load())
    assert (done.rows, len(done.uncured)) == ([], 1)


def test_a_fail_is_not_cured_by_moving_its_asset_out_of_the_rules_sight():
    with only(a=on_a(lambda at: None if at > 10 else least(at, 50))):
        assert fix(LINE.load()).rows == []


def test_nothing_that_passes_is_broken():
    with only(a=on_a(lambda at: least(at, 50)), b=on_a(lambda at: holds(at < 20))):
        done = fix(LINE.load())
    assert (done.rows, [each.rule for each in done.uncured[0].conflicts]) == ([], ["H:b"])


def test_a_rule_that_crashes_on_a_trial_costs_only_that_cure():
    with only(a=on_a(lambda at: 1 / 0 if at else least(at, 50))):
        assert fix(LINE.load()).uncured[0].reason == "Rule H:a crashed on a trial change."
