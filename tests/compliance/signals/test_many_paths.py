"""Braking where several paths run between two signals. The shortest is not always the worst."""

import pytest

from compliance.subjects.signals.rear import further_back, rear
from compliance.subjects.signals.sections import Section
from compliance.subjects.survey import Survey
from compliance.trains.braking import Braking
from layouts.trace import Unknown
from layouts.track.path import Path
from layouts.units import mph, si
from layouts.values.speeds import Speed
from tests.rules.ris_0703.lines import holds, line


def with_bypass(plan, name, at, length, gradient="level"):
    """A way round 100 m of DM."""
    return plan.add(
        Tracks=f"id,start,end,direction\n{name},0,{length},increasing",
        Gradients=f"track,from,to,gradient\n{name},0,{length},{gradient}",
        Connections=f"""id,track,position,direction,to_track,to_position
            {name}in,DM,{at},increasing,{name},0
            {name}out,{name},{length},increasing,DM,{at + 100}""",
    )


@pytest.mark.parametrize(("block", "serves"), [("AB", ""), ("TCB", "N")])
def test_a_longer_path_that_falls_needs_more_room(block, serves):
    # The second distant is an inner one, or is for another signal. Any fall takes the row of 1200 m.
    plan = line("D@1000:distant D2@1700:distant M@2000:2 N@9000:2", block=block).set(f"D2.serves = {serves}")
    holds(with_bypass(plan, "L", 1200, 110), "2.7.3.1", "D M", "pass", 1000, 1000)
    holds(with_bypass(plan, "L", 1200, 110, "-1%"), "2.7.3.1", "D M", "fail", 1010, 1200)


@pytest.mark.parametrize(("ways", "so_far", "kept"), [(2, 72, 2), (5, 29, 1)])
def test_beyond_144_paths_a_signal_keeps_only_its_shortest(ways, so_far, kept):
    plan = line("A@1000:3 B@2000:3 Z@3000:3")
    for n in range(1, ways):
        plan = with_bypass(plan, f"L{n}", 1200, 100 + n)
    survey = Survey(plan.load())
    (nearest,) = rear(survey, survey.asset("Z"), 1).signals
    assert [each.among for each in further_back(survey, nearest).signals] == [ways] * ways
    found = further_back(survey, nearest._replace(among=so_far)).signals
    assert sorted(each.path.length for each in found) == [2000, 2001][:kept]


@pytest.mark.parametrize(("gradient", "fall"), [("level", 0), ("1%", 0), ("-1%", 1.1), ("TBC", 110)])
def test_the_path_that_it_keeps_stands_for_one_that_falls_further(gradient, fall):
    plan = with_bypass(line("A@1000:3 B@2000:3 Z@3000:3"), "L", 1200, 110, gradient)
    survey = Survey(plan.load())
    (nearest,) = rear(survey, survey.asset("Z"), 1).signals
    (kept,) = further_back(survey, nearest._replace(among=144)).signals
    assert (kept.path.length, kept.path.lowest_gradient(0.0)) == pytest.approx((2000, -fall / 2010))


def test_it_does_not_stand_for_a_path_from_another_signal():
    plan = with_bypass(line("A@1000:3 B@2000:3 Z@3000:3"), "L", 1200, 110, "-1%")
    survey = Survey(plan.add(Assets="id,kind,track,position,direction,aspects\nC,main,L,0,increasing,3").load())
    (nearest,) = rear(survey, survey.asset("Z"), 1).signals
    found = further_back(survey, nearest._replace(among=144)).signals
    assert [each.path.lowest_gradient(0.0) for each in found] == [0, 0]


def sixteen_paths(*rows):
    """Path k is 2000 + 10k m long and falls k m. The search keeps the even ones, and the last.

    So path 10, at 1 in 210, stands for path 11, which is 2110 m at 1 in 192.
    """
    plan = line("A@1000:3 Z@3000:3").replace(Braking="\n".join(["speed,gradient,distance,to_speed", *rows]))
    for n in range(4):
        length = 100 + 10 * 2**n
        plan = with_bypass(plan, f"L{n}", 1100 + 200 * n, length, f"1 in {length / 2**n} F")
    return plan


def test_a_path_that_is_not_followed_may_not_hide_a_fail():
    plan = sixteen_paths("60,1 in 200 F,1000", "60,-5%,2115")
    assert "1 in 191.8 falling" in holds(plan, "2.7.3.1", "A Z", "no-data", 2100).message


def path_ten(*rows):
    survey = Survey(sixteen_paths(*rows).load())
    (path,) = (each.run for each in Section.at(survey.signal("Z")) if each.run.length == 2100)
    return survey.per_layout(Braking), path


SIXTY = Speed(mph(60.0))


@pytest.mark.parametrize(("own", "steeper"), [(1000, 2100), (2101, 3000)])
def test_the_figure_is_the_path_s_own_where_the_steeper_one_changes_nothing(own, steeper):
    braking, path = path_ten(f"60,1 in 200 F,{own}", f"60,-5%,{steeper}")
    assert si(braking.stopping(SIXTY, path)) == own


@pytest.mark.parametrize("own", [1000, 2100])
def test_otherwise_it_lies_between_the_two(own):
    braking, path = path_ten(f"60,1 in 200 F,{own}", "60,-5%,2101")
    with pytest.raises(Unknown) as raised:
        braking.stopping(SIXTY, path)
    assert (si(raised.value.low), si(raised.value.high)) == (own, 2101)


def test_a_row_for_the_steeper_path_is_asked_for():
    braking, path = path_ten("60,1 in 200 F,1000")
    with pytest.raises(Unknown) as raised:
        braking.stopping(SIXTY, path)
    assert raised.value.high is None
    assert raised.value.lacks[-1].todo.endswith("60 mph, 1 in 190 falling.")


@pytest.mark.parametrize(("steeper", "most"), [(2100, 1000), (2101, 2101)])
def test_the_bounds_on_slowing_allow_for_the_steeper_path(steeper, most):
    braking, path = path_ten("60,1 in 200 F,1000", f"60,-5%,{steeper}")
    with pytest.raises(Unknown) as raised:
        braking.slowing(SIXTY, Speed(mph(30.0)), path)
    # 1000 x (1 - 0.5^2)
    assert (si(raised.value.low), si(raised.value.high)) == pytest.approx((750, most))


@pytest.mark.parametrize(("fall", "topic"), [(1e-9, "Braking: rows"), (2e-9, "Connections: paths")])
def test_a_path_that_is_steeper_only_by_rounding_error_raises_no_doubt(fall, topic):
    braking, path = path_ten("40,level,600")
    one_metre = Path(path.network, path.part(0, 1).legs, 1.0, ((0.0, -fall),))
    with pytest.raises(Unknown) as raised:
        braking.stopping(SIXTY, one_metre)
    assert raised.value.lacks[0].topic == topic
