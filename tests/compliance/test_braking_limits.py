import pytest

from compliance.trains.braking import Braking
from layouts.trace import Unknown
from layouts.units import mph, si
from layouts.values.speeds import Speed
from tests.compliance.test_braking import PLAN, named, needs
from tests.support import MPH

ROW = "table,speed,gradient,distance,to_speed\n"


def test_gravity_is_the_standard_figure():
    speed = 60 * MPH
    distance = 2 * speed + speed**2 / (2 * (0.5 - 9.80665 * 0.05))
    assert needs("60", gradient="-5%", plan=named("unit")) == pytest.approx(distance, rel=1e-9)


def test_a_train_whose_brakes_only_balance_the_gradient_cannot_stop():
    plan = named("unit").set("unit.deceleration = 2.4516625")
    assert "cannot stop" in needs("60", gradient="-25%", plan=plan).lacks[0].todo


def test_a_slowing_row_may_ask_as_much_as_a_stop():
    assert needs("100", "50", plan=PLAN.add(Braking=ROW + "all,100,level,2000,50")) == 2000
    assert isinstance(needs("100", "50", plan=PLAN.add(Braking=ROW + "all,100,level,2001,50")), Unknown)


def test_a_row_for_slowing_to_a_crawl_is_no_stopping_row():
    assert needs("100", "1", plan=PLAN.add(Braking=ROW + "all,100,level,1999,1")) == 1999


@pytest.mark.parametrize(("gradient", "row"), [("1 in 1000 R", "1 in 1000 rising"), ("1 in 1001 R", "level")])
def test_a_rise_gentler_than_1_in_1000_asks_for_the_level_row(gradient, row):
    assert needs("110", gradient=gradient).lacks[0].todo.endswith(f"110 mph, {row}.")


def test_one_differential_makes_both_tables_hold():
    # All trains slow from 60 to 20 mph, in 800 m. Passenger trains are already at their 60 mph.
    assert needs("60", "20/60") == 800
    unknown = needs("40/100", "40")
    assert "'passenger'" in unknown.lacks[0].todo


def test_a_named_train_stands_in_only_for_a_table_that_is_missing():
    assert needs("40/100", plan=named("unit")) == 1400
    speed = 100 * MPH
    assert needs("40/100", plan=named("unit").replace(Braking="")) == pytest.approx(2 * speed + speed**2)


def test_a_table_is_found_whatever_its_case():
    assert needs("40", plan=named("Freight")) == 900


@pytest.mark.parametrize("run", [110, 130, 170, 230, 290, 490, 990])
@pytest.mark.parametrize("way", ["rising", "falling"])
def test_a_gradient_of_two_figures_asks_for_its_own_row(run, way):
    assert needs("110", gradient=f"1 in {run} {way}").lacks[0].todo.endswith(f"1 in {run} {way}.")


def stopping_on(speed, gradient):
    return si(Braking(PLAN.load()).stopping_on(Speed(mph(speed)), gradient))


@pytest.mark.parametrize(("gradient", "distance"), [(-0.5e-9, 600), (-1.5e-9, 700)])
def test_only_rounding_error_is_forgiven_in_a_gradient(gradient, distance):
    assert stopping_on(40.0, gradient) == distance


def test_a_gradient_that_the_level_row_would_serve_asks_for_that_row():
    assert stopping_on(40.0, -1e-9) == 600
    with pytest.raises(Unknown) as raised:
        stopping_on(110.0, -1e-9)
    assert raised.value.lacks[0].todo.endswith("110 mph, level.")


def test_a_train_that_cannot_stop_needs_a_million_kilometres():
    unknown = needs("60", gradient="-6%", plan=named("unit"))
    assert (si(unknown.low) / 1000, unknown.high) == (1_000_000, None)


def test_a_row_with_no_distance_does_not_hide_one_that_has():
    assert needs("40", plan=PLAN.add(Braking=ROW + "all,40,level,")) == 600


def test_one_speed_in_two_units_is_one_row_of_the_table():
    # 60 mph is 96.56064 km/h.
    plan = PLAN.add(Braking=ROW + "all,96.56064 km/h,-1%,1200")
    assert (needs("60", plan=plan), needs("60", gradient="-1%", plan=plan)) == (1000, 1200)


def test_no_slowing_needs_no_gradient():
    assert needs("40", "60", gradient="") == 0


def test_slowing_from_off_the_table_may_take_any_distance():
    unknown = needs("110", "40")
    assert (si(unknown.low), unknown.high) == (0, None)
