"""What to change so that a failing finding passes."""

from dataclasses import replace

import pytest

import lcx
from compliance.aid.remedies import add_remedies, remedies_for
from compliance.aid.windows import runner_for, window
from compliance.engine.verdicts import ask, at_least, at_most
from layouts.units import mph, seconds
from tests import gb_plans as gb
from tests.compliance.aid.house import (
    EMPTY,
    HOME,
    LINE,
    between,
    holds,
    house,
    lacking,
    least,
    missing,
    most,
    needs,
    on_a,
    with_marks,
)
from tests.compliance.aid.plans import ABCL, AHBC, BARE, HELD, SIGNALS, STRIKE_IN
from tests.gb_plans import RIS
from tests.support import EXAMPLES, expect, found, run


def remedies(plan, rule, ids=""):
    return found(plan.check(), rule, ids)[0].remedies


def edits(plan, rule, ids=""):
    return [(each.id, each.column, each.value, each.also) for each in remedies(plan, rule, ids)]


def test_a_strike_in_is_moved_out_to_the_next_whole_metre():
    # 27 s at 60 mph is 724.2 m, so 4275.8 m.
    assert edits(AHBC, STRIKE_IN) == [("SI1", "position", "4275 m", {})]


@pytest.mark.parametrize(
    ("notation", "value"),
    # 4275.8 m is 212.55 chains, 4676.07 yards and 2.6569 miles.
    [
        ("km", "4.275 km"),
        ("miles.chains", "2m 52ch"),
        ("miles.yards", "2m 1156y"),
        ("yards", "4676 yd"),
        ("miles", "2.65 miles"),
    ],
)
def test_a_remedy_is_in_the_layouts_units_and_rounded_to_the_safe_side(notation, value):
    plan = AHBC.set(f"positions.value = {notation}")
    for row in (row for rows in plan.tables.values() for row in rows):
        row |= {name: f"{row[name]} metres" for name in ("start", "end", "from", "to", "position") if name in row}
    assert edits(plan, STRIKE_IN) == [("SI1", "position", value, {})]


def test_a_limit_on_a_whole_metre_is_met_exactly():
    assert edits(ABCL.set("SB1.position = 4390", "SI1.position = 4300"), "RIS-0792-CCS:2.6.5.1") == [
        ("SB1", "position", "4396 m", {})
    ]


def test_across_a_change_of_mileage_the_track_and_direction_change_too():
    # 600 m on DM, so 124.2 m more on A, whose mileage falls towards the join.
    plan = AHBC.set("DM.start = 4400").replace(Speeds="track,from,to,speed\nDM,4400,9000,60\nA,100,3000,60")
    plan = plan.add(
        Tracks="id,start,end,direction\nA,100,3000,decreasing",
        Connections="id,track,position,direction,to_track,to_position,to_direction\nJ1,A,100,decreasing,DM,4400,increasing",
    )
    assert edits(plan, STRIKE_IN) == [("SI1", "position", "225 m", {"track": "A", "direction": "decreasing"})]


def test_the_remedy_that_breaks_nothing_comes_first():
    # 40 mph needs 650 m and the board has 491 m. No board may stand 650 m out, but 30 mph needs only 400 m.
    first, *others = remedies(ABCL.set("SB1.speed = 40"), "RIS-0792-CCS:2.6.6.1")
    assert (first.id, first.column, first.value, first.breaks) == ("SB1", "speed", "30 mph", ())
    assert "RIS-0792-CCS:2.6.5.1" in next(each for each in others if each.id == "SB1").breaks


def test_only_the_figure_at_fault_is_lowered():
    assert ("SB1", "speed", "30/55 mph", {}) in edits(ABCL.set("SB1.speed = 30/60"), "RIS-0792-CCS:2.6.7.1")


def test_a_signal_is_moved_where_its_other_section_has_room():
    # S3 to S5 lacks 100 m. S1 to S3 has 300 m to spare.
    moves = remedies(SIGNALS, "RIS-0703-CCS:2.7.3.1", "S3 S5")
    assert {(each.id, each.value, each.breaks) for each in moves} == {("S3", "2200 m", ()), ("S5", "3300 m", ())}


def test_a_remedy_says_what_it_would_break():
    move = next(
        each for each in remedies(SIGNALS.set("S1.position = 1250"), "RIS-0703-CCS:2.7.3.1", "S3 S5") if each.id == "S3"
    )
    assert move.breaks == ("RIS-0703-CCS:2.7.3.1",)
    assert "would break RIS-0703-CCS:2.7.3.1" in move.text


def test_a_time_is_raised():
    # 84.5 m from rest at 1 m/s² takes 13 s, which leaves 14 s of the 27 s.
    assert ("S1", "regulation_delay", "14 s", {}) in edits(HELD, "RIS-0792-CCS:A.5.1")


def test_a_missing_asset_gets_its_range():
    (remedy,) = remedies(ABCL.drop("DCI1"), "RIS-0792-CCS:2.6.1.1")
    # 5 m, give or take 20 %.
    assert (remedy.adds, remedy.value, remedy.also["kind"], remedy.also["track"]) == (True, "4991 m", "dci", "DM")
    assert "from 4990 m (RIS-0792-CCS:2.6.2.1) to 4992 m (RIS-0792-CCS:2.6.2.1)" in remedy.text


def test_a_narrowed_check_still_minds_the_other_rules():
    result = SIGNALS.set("S1.position = 1250").check("RIS-0703-CCS:2.7.3.1")
    assert [each.id for each in found(result, "RIS-0703-CCS:2.7.3.1", "S3 S5")[0].remedies] == ["S5", "S3"]


def test_where_paths_are_too_many_a_note_says_that_remedies_were_left_out(monkeypatch):
    for name in ("LEAST_EFFORT", "EFFORT_FOR_EACH_CHECK", "EFFORT_FOR_EACH_TASK"):
        monkeypatch.setattr(f"compliance.aid.trials.{name}", 0)
    result = AHBC.add(
        Tracks="id,start,end,direction\nL,4600,4800,increasing",
        Speeds="track,from,to,speed\nL,4600,4800,20",
        Connections="id,track,position,direction,to_track\nP1,DM,4600,increasing,L\nP2,L,4800,increasing,DM",
    ).check()
    assert expect(result, STRIKE_IN, "SI1", "fail", 500).remedies == ()
    assert "too many paths at LC1" in result.notes[-1].message
    assert (window(result, "SI1").stretches, window(result, "SI1").conflict) == ([], ())


def test_remedies_can_be_skipped(tmp_path):
    done = run("check", AHBC.write(tmp_path / "line"), "--no-report", "--no-remedies")
    assert (done.exit_code, "Remedy" in done.stdout) == (1, False)


def test_two_missing_assets_are_offered_different_ids():
    gaps = found(BARE.set("DM.direction = both").check(), STRIKE_IN)
    assert sorted(each.remedies[0].id for each in gaps) == ["LC1-SI1", "LC1-SI2"]


def test_a_remedy_says_which_way():
    plan = gb.ABCL.set("LC.reset_time = 200", "LC.white_light_timeout = 180")
    remedies = found(plan.check("2.6.12.1"), RIS + "2.6.12.1")[0].remedies
    assert {each.text.partition(".")[0] for each in remedies} == {
        "Raise the reset time of LC to 210 s",
        "Lower the white light timeout of LC to 170 s",
    }
    (move,) = found(gb.AHBC.set("SI.position = 4800").check(STRIKE_IN), STRIKE_IN)[0].remedies
    assert move.text == "Move SI to 4792 m, 8 m further back."


def offered(plan=LINE, **rules):
    """The remedies of the first rule's finding."""
    return house(plan, remedies=True, **rules).findings[0].remedies


def texts(plan=LINE, **rules):
    return [each.text for each in offered(plan, **rules)]


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        (lambda at: least(at, 0.3), "Move A to 10001 m, 1 m further on."),
        (lambda at: most(at, -0.3), "Move A to 9999 m, 1 m further back."),
        # The next whole metre is too far.
        (lambda at: least(at, 20.25) if at < 20.5 else most(at, 20.9), "Move A to 10020.3 m, 20.3 m further on."),
    ],
)
def test_a_move_is_to_the_roundest_place_that_cures(rule, text):
    assert texts(a=on_a(rule)) == [text]


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
        (lambda: holds(False), "That would break H:b."),
        (lacking, "That would leave undecided H:b."),
        (lambda: ask("Is it?"), "That would put in question H:b."),
    ],
)
def test_a_remedy_owns_up_to_each_sort_of_harm(verdict, text):
    (remedy,) = offered(a=on_a(lambda at: least(at, 50)), b=on_a(lambda at: verdict() if at else holds(True)))
    assert (remedy.text, remedy.breaks) == (f"Move A to 10050 m, 50 m further on. {text}", ("H:b",))


def test_where_the_nearest_place_does_harm_one_further_on_is_offered_instead():
    harm = on_a(lambda at: least(at, 80) if at > 10 else None)
    assert texts(a=on_a(lambda at: least(at, 50)), b=harm) == ["Move A to 10080 m, 80 m further on."]


def gap(site):
    """From A to M0."""
    return site.survey.asset("M0").at - site.survey.asset("A").at


def apart(site):
    return least(gap(site), 150).involving("A", "M0")


def test_no_further_place_is_sought_once_a_remedy_does_no_harm():
    harm = on_a(lambda at: most(at, -80) if at < -10 else None)
    assert [(each.id, each.value) for each in offered(with_marks(100), a=apart, b=harm)] == [
        ("M0", "10150 m"),
        ("A", "9950 m"),
    ]


def test_the_least_harm_comes_first_and_then_the_fewest_breaks():
    def spoiling(name, verdict):
        return lambda site: verdict() if name in [each.id for each in site.survey.trial_assets] else holds(True)

    def order(**rules):
        return [each.id for each in offered(with_marks(100), a=apart, **rules)]

    fail = lambda: holds(False)  # noqa: E731
    assert order(b=spoiling("A", fail), c=spoiling("M0", lacking), d=spoiling("M0", lacking)) == ["M0", "A"]
    assert order(b=spoiling("A", fail), c=spoiling("A", fail), d=spoiling("M0", fail)) == ["M0", "A"]
    assert order(
        b=spoiling("A", fail), c=spoiling("A", lacking), d=spoiling("M0", lacking), e=spoiling("M0", lacking)
    ) == ["M0", "A"]


def test_at_most_four_assets_are_moved_and_those_that_it_cites_come_first():
    names = ["A", "M0", "M1", "M2", "M3"]

    def rule(site):
        assets = [*map(site.survey.asset, names)]
        cited = (assets[index].cell("position") for index in (4, 3))
        return least(sum(each.at - HOME for each in assets), 1010).involving(*names).at(assets[2].cell("kind"), *cited)

    assert [each.id for each in offered(with_marks(100, 200, 300, 400), a=rule)] == ["M3", "M2", "A", "M0"]


@pytest.mark.parametrize("kind", ["buffer_stop", "platform_end"])
def test_what_is_built_is_not_moved(kind):
    assert [each.id for each in offered(with_marks(100, kind=kind), a=apart)] == ["A"]


def test_what_is_marked_fixed_is_not_moved():
    assert [each.id for each in offered(with_marks(100).set("A.fixed = yes"), a=apart)] == ["M0"]


@pytest.mark.parametrize(
    ("outer", "text"),
    [
        # 600 m at 60 mph takes 22.4 s. The other 4.6 s are 165.6 m at 80 mph, and 82.8 m at 40 mph.
        (80, "It crosses a change of speed, from 60 mph to 80 mph, which is why it goes so far."),
        (40, "It crosses a change of speed, from 60 mph to 40 mph, which is why it goes no further."),
        (60, "further back."),
    ],
)
def test_a_move_across_a_change_of_speed_says_so(outer, text):
    plan = AHBC.replace(Speeds=f"track,from,to,speed\nDM,0,4400,{outer}\nDM,4400,9000,60")
    assert remedies(plan, STRIKE_IN)[0].text.endswith(text)


def test_an_asset_with_no_place_is_not_moved():
    plan = LINE.add(Assets="id,kind,serves\nT,telephone,LC")
    assert [each.id for each in offered(plan, a=on_a(lambda at: least(at, 50).involving("T")))] == ["A"]


def test_a_fail_with_no_figure_is_cured_by_a_move_only_if_it_lies_on_a_path():
    assert offered(a=on_a(lambda at: holds(at >= 50))) == ()

    def on_a_path(site):
        return on_a(lambda at: holds(at >= 50).over(next(needs("aws")(site)).path))(site)

    assert [each.value for each in offered(a=on_a_path)] == ["10050 m"]


def test_only_a_failing_requirement_has_remedies():
    result = house(a=on_a(lambda at: least(at, 50).else_review("Will it do?")), G1=on_a(lambda at: least(at, 50)))
    findings = [
        *result.findings,
        *(replace(f, status=result.findings[0].status.FAIL) for f in result.findings if "G1" in f.rule),
    ]
    assert [remedies_for(runner_for(result), each) for each in findings] == [(), (), ()]


BOARD = LINE.set("A.kind = speed_board", "A.speed = 50")


def figure(site):
    return site.survey.asset("A").speed.high


def at_most_40(site):
    return at_most(figure(site), mph(40), "it")


@pytest.mark.parametrize(("harmless", "value"), [(40, "40 mph"), (25, "25 mph"), (20, "40 mph")])
def test_four_values_of_a_setting_are_tried_for_one_that_does_no_harm(harmless, value):
    (remedy,) = offered(BOARD, a=at_most_40, b=lambda site: holds(figure(site).magnitude in (50, harmless, 5)))
    assert remedy.value == value


def test_of_values_that_all_do_harm_the_mildest_is_offered():
    def harm(site):
        return {50: holds(True), 35: lacking(), 30: lacking()}.get(figure(site).magnitude, holds(False))

    assert [each.value for each in offered(BOARD, a=at_most_40, b=harm)] == ["35 mph"]


def test_a_setting_is_proved_at_the_other_sites_that_its_asset_bears_on():
    def harm(site):
        return holds(False) if site.id == "L2" and figure(site).magnitude < 50 else None

    plan = BOARD.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,11000")
    result = house(plan, remedies=True, a=lambda site: (site.id == "LC" and at_most_40(site)) or None, b=harm)
    assert result.findings[0].remedies[0].breaks == ("H:b",)


def test_a_setting_of_an_asset_with_no_place_is_changed():
    plan = EMPTY.add(Assets="id,kind,serves,regulation_delay\nT,telephone,LC,5")
    assert texts(plan, a=lambda site: at_least(site.survey.asset("T").regulation_delay, seconds(9), "it")) == [
        "Raise the regulation delay of T to 9 s."
    ]


def test_a_differential_the_wrong_way_up_is_changed_and_not_lowered():
    def rule(site):
        speed = site.survey.asset("A").speed
        return holds(speed.figures[0] is speed.low)

    assert texts(BOARD.set("A.speed = 50/20"), a=rule) == ["Change the speed of A to 20/50 mph."]
    assert texts(BOARD, a=at_most_40) == ["Lower the speed of A to 40 mph."]


def test_on_a_map_a_move_gives_the_point():
    result = lcx.check(lcx.load(EXAMPLES / "curve-faulty.geojson"))
    moves = [each for finding in result.findings for each in finding.remedies if each.text.startswith("Move")]
    assert moves
    assert all("On the map, that is longitude" in each.text for each in moves)


def test_an_addition_is_a_whole_row():
    (remedy,) = offered(EMPTY, a=needs("speed_board", between(500, 800)))
    assert remedy.also == {
        "kind": "speed_board",
        "track": "DN",
        "direction": "increasing",
        "serves": "LC",
        "speed": "50 mph",
    }
    assert (
        remedy.text == "Add the speed board of 50 mph from 19200 m (H:a) to 19500 m (H:a) on DN: say, at 19500 m on DN."
    )


def test_an_addition_that_no_clause_measures_says_so():
    assert "for you to choose" in texts(EMPTY, a=needs("strike_in"))[0]


@pytest.mark.parametrize("judge", [lambda *_: None, lambda *_: holds(False)])
def test_an_asset_that_has_nowhere_to_stand_is_not_offered(judge):
    assert offered(EMPTY, a=needs("strike_in", judge)) == ()


def test_clauses_that_ask_for_one_asset_share_its_remedy_if_it_cures_them():
    def unmoved(site):
        return next(needs("strike_in")(site)) if not site.survey.trial_assets else missing("strike_in")

    result = house(EMPTY, remedies=True, a=needs("strike_in", between(500, 800)), b=needs("strike_in"), c=unmoved)
    assert [[remedy.id for remedy in each.remedies] for each in result.findings] == [["LC-SI1"], ["LC-SI1"], []]


def test_a_missing_asset_with_no_path_has_no_remedy():
    assert offered(a=lambda site: missing("telephone")) == ()


def laborious(effort):
    efforts = [effort]

    def rule(site):
        if efforts and site.survey.trial_assets:
            site.survey.network.graph.effort += efforts.pop()
        return on_a(lambda at: least(at, 50))(site)

    return rule


@pytest.mark.parametrize(("effort", "count"), [(6150, 1), (6151, 0)])
def test_the_work_at_one_site_is_capped(effort, count):
    result = house(remedies=True, a=laborious(effort))
    assert (len(result.findings[0].remedies), len(result.notes)) == (count, 1 - count)


def test_moves_are_proved_before_additions():
    def dense(site):
        site.survey.network.graph.effort += 10**6 * site.survey.has_asset("LC-SI1")
        return needs("strike_in")(site)

    result = house(remedies=True, a=dense, b=on_a(lambda at: least(at, 50)))
    assert [len(each.remedies) for each in result.findings] == [0, 1]


def test_a_rule_that_crashes_on_a_trial_costs_only_the_remedy():
    result = house(remedies=True, a=on_a(lambda at: 1 / 0 if at else least(at, 50)))
    assert (result.findings[0].status, result.findings[0].remedies) == ("fail", ())
    assert result.notes[-1].message == "Rule H:a crashed on a trial change, so LC has no remedy."


def crowded(result, count, **facts):
    """With that many more fails, of a rule that has no remedies."""
    result.findings += (replace(result.findings[0], rule="other", subject=str(n), **facts) for n in range(count))
    return result


@pytest.mark.parametrize(("fails", "moved"), [(500, ["A", "M0"]), (501, ["A"])])
def test_past_500_fails_each_gets_only_its_first_harmless_remedy(fails, moved):
    result = crowded(house(with_marks(100), a=apart), fails - 1)
    add_remedies(result)
    assert [each.id for each in result.findings[0].remedies] == moved


def test_a_single_remedy_is_one_that_does_no_harm():
    result = house(with_marks(100), a=apart, b=on_a(lambda at: holds(at == 0)))
    assert [each.id for each in remedies_for(runner_for(result), result.findings[0], others=False)] == ["M0"]
    assert [each.id for each in remedies_for(runner_for(result), result.findings[0])] == ["M0", "A"]


@pytest.mark.parametrize(("gaps", "count"), [(500, 1), (501, 0)])
def test_only_the_first_500_missing_assets_are_placed(gaps, count):
    result = crowded(house(a=needs("strike_in"), b=on_a(lambda at: least(at, 50))), gaps - 1)
    result.findings.reverse()
    add_remedies(result)
    assert [len(each.remedies) for each in result.findings[-2:]] == [1, count]
    assert [each.message for each in result.notes] == [
        "501 assets are missing. Where to add them is worked out for the first 500."
    ][count:]


def test_an_added_asset_may_stand_before_another_crossing():
    plan = LINE.replace(
        Crossings="id,type,tracks,position\nLC1,AHBC,DN,5000\nLC2,AOCL,DN,6400",
        Assets="id,kind,track,position,speed,serves\nWB,warning_board,DN,5200,,LC2\nSB,speed_board,DN,6050,30,LC2",
    )
    (remedy,) = expect(plan.check("2.10.1.1"), f"{RIS}2.10.1.1", "WB", "fail").remedies
    # An AWS is a board's from up to 600 m before it, and LC1 is only 200 m before WB.
    assert "from 4600 m" in remedy.text
