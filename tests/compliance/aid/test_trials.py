"""Checking a changed copy of a layout."""

import pytest

from compliance.aid.trials import BudgetSpent, TrialRunner, awaits_facts, cured, finding_after, key_of
from compliance.aid.windows import runner_for
from compliance.engine.catalogue import installed, rules_of
from compliance.engine.verdicts import ask
from compliance.subjects.survey import Survey
from layouts.units import metres
from tests import gb_plans as gb
from tests.compliance.aid.house import HOME, LINE, holds, house, lacking, least, on_a, only
from tests.gb_plans import STRIKE_IN, checked, put


def findings(plan, *select):
    return {key_of(each): each for each in checked(plan, *select).findings}


def test_a_change_breaks_what_it_makes_worse():
    runner = TrialRunner(Survey(gb.AHBC.set("SI.position = 4800").load()), rules_of(installed()))
    for position, broken in ((4700, 0), (4799, 0), (4800, 0), (4800.01, 1)):
        assert len(runner.broken(findings(gb.AHBC.set(f"SI.position = {position}"), STRIKE_IN), ["LC"])) == broken
    assert runner.broken(findings(gb.AHBC.replace(Speeds=""), STRIKE_IN), ["LC"]) == []


def test_a_finding_whose_subject_changes_stands_as_the_worst_on_that_row():
    (old,) = findings(gb.AHBC, STRIKE_IN).values()
    two = gb.AHBC.add(Crossings="id,type,tracks,position\nL2,AHBC,DN,5800\nL3,AHBC,DN,6200").drop("LC")
    after = findings(two.set("SI.serves = L2; L3"), STRIKE_IN)
    assert finding_after(old, after, "SI").subject == "L2/DN/increasing/SI"
    assert finding_after(old, after, "S9") is None
    assert finding_after(old, findings(gb.ABCL, "G2.6.4.6"), "SI") is None


def test_a_fact_that_no_move_supplies_is_only_awaited():
    assert all(map(awaits_facts, findings(gb.ABCL, "2.6.4.3").values()))
    for plan, rule in (
        (put(gb.ABCL, "B2,speed_board,5300"), "2.6.4.1"),
        (gb.ABCL.replace(Braking=""), "2.6.6.1"),
        (gb.ABCL, "2.6.5.1"),
    ):
        assert not any(map(awaits_facts, findings(plan, rule).values()))


@pytest.mark.parametrize(("at", "sites"), [(900, {"LC"}), (899, set())])
def test_an_asset_matters_to_a_crossing_within_5100_m(at, sites):
    survey = Survey(put(gb.AHBC, f"A,aws,{at}").load())
    assert TrialRunner(survey, []).sites_around(survey.asset("A"), survey) == sites


def test_a_signal_matters_to_its_neighbours_and_the_crossing_behind():
    survey = Survey(put(gb.AHBC, "R,main,6500 S,main,7000 T,main,8000 U,main,9000").load())
    assert TrialRunner(survey, []).sites_around(survey.asset("S"), survey) == {"LC", "R", "S", "T"}


@pytest.mark.parametrize(
    ("plan", "rule"),
    [
        (gb.AHBC.set("LC.road_width = ?"), STRIKE_IN),
        (gb.STAFF.set("LC.response_time = ?"), "2.4.7.1"),
    ],
)
def test_a_fact_that_distances_rest_on_is_not_merely_awaited(plan, rule):
    found = findings(plan, rule).values()
    assert {(each.status, each.measured, awaits_facts(each)) for each in found} == {("no-data", None, False)}


def test_a_table_of_trains_is_awaited_and_a_table_of_braking_is_not():
    assert all(map(awaits_facts, findings(gb.ABCL, "G2.6.12.3").values()))
    assert not awaits_facts(house(a=lambda site: lacking()).findings[0])


def moved(runner, offset):
    asset = runner.survey.asset("A")
    return runner.trial(asset, asset.changed({"position": metres(HOME + offset)}))


VERDICTS = {
    "pass": lambda: holds(True),
    "review": lambda: ask("Is it?"),
    "no-data": lacking,
    "fail": lambda: holds(False),
}


@pytest.mark.parametrize("before", [*VERDICTS, None])
@pytest.mark.parametrize("after", VERDICTS)
def test_only_a_worse_status_or_new_trouble_is_broken(before, after):
    rule = on_a(lambda at: VERDICTS[after]() if at else before and VERDICTS[before]())
    runner = runner_for(house(a=rule, b=lambda site: holds(True)))
    worse = [*VERDICTS].index(after) > [*VERDICTS].index(before or "pass")
    assert len(runner.broken(moved(runner, 5).before(["LC"]), ["LC"])) == worse


def test_an_advisory_is_broken_only_where_guidance_counts():
    runner = runner_for(house(a=on_a(lambda at: least(-at, 0).else_advisory()), G1=on_a(lambda at: least(-at, 0))))
    for each, rules in ((runner, []), (runner.with_guidance(), ["H:G1", "H:a"])):
        assert sorted(f.rule for f in each.broken(moved(each, 5).before(["LC"]), ["LC"])) == rules


@pytest.mark.parametrize(("at", "is_cured"), [(5, False), (10, True), (20, False)])
def test_a_finding_is_cured_only_if_it_passes(at, is_cured):
    result = house(a=on_a(lambda at: least(at, 10) if at < 20 else None))
    assert cured(result.findings[0], moved(runner_for(result), at).before(["LC"]), "A") == is_cured


def counting():
    def rule(site):
        rule.runs += 1
        return holds(False)

    rule.runs = 0
    return rule


def test_what_a_whole_check_found_is_not_found_again():
    rule = counting()
    runner = runner_for(house(a=rule))
    assert len(runner.before(["LC"])) == len(runner.before(["LC"])) == rule.runs == 1


def test_a_waiver_does_not_hide_a_fail_from_a_trial():
    waivers = "rule,subject,reason\nH:a,LC,It is agreed."
    result = house(LINE.add(Waivers=waivers), a=counting(), b=counting())
    assert [each.status for each in result.findings] == ["waived", "fail"]
    assert [each.status for each in runner_for(result).before(["LC"]).values()] == ["fail", "fail"]


def test_a_narrowed_check_does_not_hide_the_other_rules_from_a_trial():
    with only(a=counting(), b=counting()):
        assert len(runner_for(LINE.check("H:a", remedies=False)).before(["LC"])) == 2


def test_a_trial_can_be_of_some_rules_only():
    runner = runner_for(house(a=counting(), b=counting()))
    assert list(runner.outcome(runner.survey, ["LC"], ["H:b"])) == [("H:b", "LC")]


def test_a_site_that_is_not_there_has_no_findings():
    assert runner_for(house(a=counting())).before(["S9"]) == {}


def spend(runner, effort, purpose="remedies", site="LC"):
    """Whether a trial can still be run, once that much effort has gone on a new task."""
    try:
        with runner.budget(purpose, site):
            runner.survey.network.graph.effort += effort
            return bool(runner.outcome(runner.survey, ["LC"]))
    except BudgetSpent:
        return False


def test_a_site_may_have_half_of_its_purposes_budget_and_each_task_adds_150():
    runner = runner_for(house(a=counting()))
    assert [spend(runner, effort) for effort in (6150, 150, 151)] == [True, True, False]
    assert spend(runner, 6000, "windows")
    assert spend(runner, 6149, site="L2")
    assert not spend(runner, 151, site="L3")
    assert runner.outcome(runner.survey, ["LC"])


@pytest.mark.parametrize(("effort", "allowed"), [(150_150, True), (150_151, False)])
def test_the_budget_grows_with_the_effort_of_the_check(effort, allowed):
    result = house(a=counting())
    result.survey.network.graph.effort = 100_000
    assert spend(runner_for(result), effort) == allowed


def test_a_board_does_not_matter_to_the_crossing_behind_it():
    survey = Survey(put(gb.AHBC, "A,aws,6500").load())
    assert TrialRunner(survey, []).sites_around(survey.asset("A"), survey) == set()


def test_a_signal_matters_to_those_beyond_one_that_it_is_level_with():
    survey = Survey(put(gb.AHBC, "R,main,6500 D,distant,7000 S,main,7000 T,main,8000").load())
    assert TrialRunner(survey, []).sites_around(survey.asset("S"), survey) >= {"R", "T"}
