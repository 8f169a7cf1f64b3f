import pytest

from compliance.subjects.survey import Survey
from compliance.trains.braking import Braking
from layouts.model import BrakingRow
from layouts.trace import Unknown, tracing
from layouts.track.graph import Leg
from layouts.track.path import Path
from layouts.units import metres, mph, si
from layouts.values.speeds import Speed
from tests.support import MPH, Plan

# Invented figures.
PLAN = Plan(
    Tracks="id,start,end,direction\nT,0,5000,both",
    Assets="id,kind,track,position,direction,aspects\nS1,main,T,10,increasing,3",
    Braking="""
    table,speed,gradient,distance,to_speed,source
    all,40,level,600,,Company table
    all,40,-1%,700
    all,40,1%,500
    all,60,level,1000
    all,60,level,800,20
    all,60,level,500,40
    all,100,level,2000
    passenger,60,level,550
    passenger,100,level,1400
    freight,40,level,900
    """,
)
UNIT = "id,deceleration,brake_delay\nunit,0.5,2"


def needs(speed, to=None, gradient="level", plan=PLAN):
    """The distance in metres, or the `Unknown`."""
    survey = Survey(plan.set(f"default_gradient.value = {gradient}").load())
    path = Path(survey.network, (Leg(("T", 0.0, 1), ("T", 1000.0, 1), 1000.0),), 1000.0)
    braking = survey.per_layout(Braking)
    start, end = (Speed(*(mph(float(each)) for each in text.split("/"))) for text in (speed, to or "0"))
    try:
        return si(braking.slowing(start, end, path) if to else braking.stopping(start, path))
    except Unknown as unknown:
        return unknown


def named(basis):
    return PLAN.add(Trains=UNIT, Project=f"key,value\nbraking,{basis}")


@pytest.mark.parametrize(
    ("speed", "gradient", "distance"),
    [
        ("40", "level", 600),
        ("25", "level", 600),
        ("40.1", "level", 1000),
        ("40", "-0.01%", 700),
        ("40", "-1%", 700),
        ("40", "0.99%", 600),
        ("40", "1%", 500),
        ("40", "3%", 500),
    ],
)
def test_the_next_higher_speed_then_the_next_more_falling_gradient(speed, gradient, distance):
    assert needs(speed, gradient=gradient) == distance


@pytest.mark.parametrize(
    ("speed", "gradient", "row"),
    [
        ("101", "level", "101 mph, level"),
        ("40", "-1.01%", "40 mph, 1 in 99 falling"),
        ("60", "1 in 237 F", "60 mph, 1 in 230 falling"),
        ("60", "1 in 5000 F", "60 mph, 1 in 1000 falling"),
        ("110", "1 in 237 R", "110 mph, 1 in 240 rising"),
        ("110", "1 in 200 R", "110 mph, 1 in 200 rising"),
        ("110", "1 in 5000 R", "110 mph, level"),
    ],
)
def test_off_the_table_it_asks_for_a_row_that_would_serve(speed, gradient, row):
    (lack,) = needs(speed, gradient=gradient).lacks
    assert lack.todo == f"Add to Braking table 'all' the distance from {row}."


def test_both_figures_of_a_differential_must_hold():
    assert needs("40/60") == 600
    assert needs("40/100") == 1400
    unknown = needs("40/110")
    assert (si(unknown.low), unknown.high) == (600, None)
    assert "'passenger'" in unknown.lacks[0].todo


def test_every_named_table_must_hold():
    assert needs("40", plan=named("freight")) == 900
    assert needs("40", plan=PLAN.add(Project='key,value\nbraking,"all; freight"')) == 900


def test_the_longer_of_two_rows_is_used():
    layout = PLAN.load()
    rows = layout.rows(BrakingRow)
    rows.insert(0, rows[0].changed({"distance": metres(650.0)}))
    assert si(Braking(layout).stopping_on(Speed(mph(40.0)), 0.0)) == 650


def test_slowing_takes_the_next_lower_to_speed():
    assert needs("60", "40") == 500
    assert needs("55", "35") == 800
    assert needs("40", "40") == 0


@pytest.mark.parametrize(("speed", "to", "least", "most"), [("100", "50", 1500, 2000), ("40", "20", 450, 600)])
def test_slowing_with_no_row_is_bounded_by_the_stopping_distance(speed, to, least, most):
    # d x (1 - 0.5^2). The 60 to 20 mph row asks more than a stop from 40 mph, so it is no guide.
    unknown = needs(speed, to)
    assert (si(unknown.low), si(unknown.high)) == pytest.approx((least, most))


def test_slowing_is_figure_by_figure():
    # All trains are already at 40 mph. Passenger trains slow from 100 to 50 mph: 1400 x 0.75 at least.
    unknown = needs("40/100", "40/50")
    assert (si(unknown.low), si(unknown.high)) == pytest.approx((1050, 1400))


def test_a_named_train():
    v, w = 60 * MPH, 20 * MPH
    assert needs("60", plan=named("unit")) == pytest.approx(2 * v + v**2 / 1.0)
    assert needs("60", gradient="-1%", plan=named("unit")) == pytest.approx(2 * v + v**2 / (2 * (0.5 - 0.0980665)))
    assert needs("60", "20", plan=named("unit")) == pytest.approx(2 * v + (v**2 - w**2) / 1.0)
    assert "cannot stop" in needs("60", gradient="-6%", plan=named("unit")).lacks[0].todo


def test_the_working_names_the_row_and_its_source():
    with tracing() as trace:
        needs("35", gradient="1 in 500 R")
    assert (
        "MSBD from 35 mph, mean gradient 1 in 500 rising = 600 m: table 'all', row 40 mph, level (Company table)"
        in trace.entries
    )
    assert "Table 'all' (Company table)" in trace.entries
