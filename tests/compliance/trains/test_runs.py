"""Running times, at 36, 72 and 108 km/h, which are 10, 20 and 30 m/s."""

from math import sqrt

import pytest

from compliance.engine.bounds import settle
from compliance.trains.fleet import Fleet
from compliance.trains.phases import Cap, Stop
from compliance.trains.runs import quickest_run
from layouts.trace import Assumption, Cell, Unknown, Working, tracing
from layouts.track.network import Network
from layouts.track.search import search
from layouts.units import Q, seconds, si
from tests.support import Plan

HALF = 0.5


def plan(speeds):
    """A line from 0 to 1000 m. Each speed is `from,to,km/h`."""
    rows = "".join(f"\nA,{row} km/h" for row in speeds.split())
    return Plan(
        Tracks="id,start,end,direction\nA,0,1000,increasing",
        Speeds=f"track,from,to,speed{rows}",
        Assets="id,kind,track,position\nS,main,A,1000",
    )


def run(speeds, *caps, acceleration=None, length=1000, stops=(), gradients=None):
    """With an `acceleration` and no `stops`, it starts from rest."""
    layout = plan(speeds).replace(Trains=f"id,acceleration\nT,{acceleration or ''}")
    if gradients is not None:
        rows = "".join(f"\nA,{row}" for row in gradients.split())
        layout = layout.drop("default_gradient").replace(Gradients=f"track,from,to,gradient{rows}")
    layout = layout.load()
    (end,) = search(Network(layout), ("A", 1000, 1), lambda _: False, ahead=False, reach=length).ends
    return quickest_run(end.path, caps, stops or ([Stop(length, "S")] if acceleration else []), Fleet(layout))


def bounds(work_out):
    unknown = settle(work_out)
    assert isinstance(unknown, Unknown)
    return tuple(None if each is None else pytest.approx(si(each)) for each in (unknown.low, unknown.high))


def traced(kind, work_out):
    with tracing() as trace:
        work_out()
    return [entry for entry in trace.entries if type(entry) is kind]


def test_each_stretch_is_run_at_its_own_speed():
    flying = run("0,600,108 600,1000,36")
    # 600 / 30 + 400 / 10
    assert si(flying.time()) == pytest.approx(60)
    assert si(flying.time(700)) == pytest.approx(50)
    assert flying.seconds(100) == pytest.approx(10)
    assert len(traced(Cell, flying.time)) == 2
    assert len(traced(Cell, lambda: flying.time(400))) == 1


def test_the_working_joins_neighbours_at_one_speed():
    assert traced(Working, run("0,300,108 300,600,108 600,900,36 900,1000,36").time) == [
        "Running time = 600 m at 108 km/h (20 s) + 400 m at 36 km/h (40 s) = 60 s"
    ]
    assert traced(Working, run("0,1000,72", acceleration=HALF).time) == [
        "Best acceleration = 0.5 m/s² on the level, for train T",
        "Running time = 400 m from 0 km/h to 72 km/h (40 s) + 600 m at 72 km/h (30 s) = 70 s",
    ]
    assert traced(Working, run("0,300,108 300,400,72 400,700,36 700,1000,36").time) == [
        "Running time = 300 m at 108 km/h (10 s) + 100 m at 72 km/h (5 s) + 600 m at 36 km/h (60 s) = 75 s"
    ]


def test_a_cap_only_ever_slows_a_train():
    # 400 / 30 + 400 / 20 + 200 / 10
    caps = Cap(200, Q("36 kph")), Cap(600, Q("72 kph"))
    assert run("0,1000,108", *caps).seconds() == pytest.approx(400 / 30 + 40)
    assert run("0,1000,36", Cap(600, Q("72 kph"))).seconds() == pytest.approx(100)


def test_a_cap_that_starts_at_a_change_of_speed_adds_no_phase():
    for length in (400, 400 - 1e-9, 400 + 1e-9):
        capped = run("0,600,108 600,1000,72", Cap(length, Q("36 kph")))
        assert [(phase.length, round(phase.last)) for phase in capped.phases] == [(600, 30), (400, 10)]


def test_a_gap_in_the_speeds_is_unknown_only_to_a_time_that_crosses_it():
    gap = run("0,200,36 600,1000,36")
    assert si(gap.time(400)) == pytest.approx(40)
    assert gap.seconds() == pytest.approx(60)
    assert gap.seconds(500) == pytest.approx(40)
    with pytest.raises(Unknown):
        gap.time(401)


def test_only_a_cap_that_holds_alone_fills_a_gap():
    assert si(run("0,600,108", Cap(400, Q("36 kph"), alone=True)).time()) == pytest.approx(60)
    with pytest.raises(Unknown):
        run("0,600,108", Cap(400, Q("36 kph"))).time()


def test_from_rest():
    # At 0.5 m/s², s metres take 2√s seconds, and 20 m/s takes 400 m.
    assert run("0,1000,72", acceleration=HALF, length=100).seconds() == pytest.approx(20)
    starting = run("0,1000,72", acceleration=HALF)
    assert starting.seconds() == pytest.approx(40 + 30)
    assert starting.seconds(900) == pytest.approx(70 - 20)
    assert starting.seconds(999.75) == pytest.approx(70 - 1)
    assert si(starting.length_lasting(seconds(50), 1000)) == pytest.approx(900)


def test_from_rest_over_changes_of_speed():
    # Still gaining at the change: 30 m/s takes 900 m and 60 s.
    assert run("0,100,72 100,1000,108", acceleration=HALF).seconds() == pytest.approx(60 + 100 / 30)
    # 20 s to 10 m/s in 100 m, 100 m at that, then 20 s to 20 m/s in 300 m, and 500 m at that.
    assert run("0,200,36 200,1000,72", acceleration=HALF).seconds() == pytest.approx(20 + 10 + 20 + 25)
    # It drops at once to a lower speed.
    assert run("0,400,72 400,1000,36", acceleration=HALF).seconds() == pytest.approx(40 + 60)
    assert [phase.length for phase in run("0,400,72 400,1000,36", acceleration=HALF).phases] == [0, 400, 600]
    assert run("0,1000,72", acceleration=HALF, length=0.25).seconds() == pytest.approx(2 * sqrt(0.25))
    with pytest.raises(Unknown):
        run("100,1000,72", acceleration=HALF).time()


@pytest.mark.parametrize(("time", "length"), [(10, 100), (40, 400), (40.5, 415), (60, 1000), (60.5, 1015), (70, 1300)])
def test_the_length_run_in_a_time(time, length):
    flying = run("0,600,108 600,1000,36")
    assert si(flying.length_lasting(seconds(time), 1000)) == pytest.approx(length)
    # Past the drawing the last speed is carried on, and the finding says so.
    assert bool(traced(Assumption, lambda: flying.length_lasting(seconds(time), 1000))) == (time > 60)


def test_a_length_needs_the_speeds_only_where_they_decide():
    gap = run("0,200,108 600,1000,36")
    assert si(gap.length_lasting(seconds(50), 400)) == pytest.approx(500)
    assert si(gap.length_lasting(seconds(40), 1000)) == pytest.approx(400)
    with pytest.raises(Unknown):
        gap.length_lasting(seconds(50), 401)
    with pytest.raises(Unknown):
        run("0,600,108").length_lasting(seconds(50), 0)


def test_the_best_acceleration_needs_every_train():
    def best(trains):
        train, lacks = Fleet(plan("0,1000,72").replace(Trains=trains).load()).quickest
        return train and train.id, len(lacks)

    assert best("id,acceleration\nT1,0.5\nT2,0.9\nT3,0.7") == ("T2", 0)
    assert best("id,acceleration\nT1,0.5\nT2,") == ("T1", 1)
    assert best("") == (None, 1)


def test_a_falling_gradient_adds_to_the_acceleration_and_a_rising_one_takes_nothing_off():
    falling = run("0,1000,72", acceleration=HALF, length=100, gradients="0,1000,-1%")
    assert si(falling.time()) == pytest.approx(sqrt(200 / 0.5980665))
    assert si(run("0,1000,72", acceleration=HALF, length=100, gradients="0,1000,1%").time()) == pytest.approx(20)


def test_an_unknown_gradient_leaves_the_time_on_the_level_as_the_longest():
    assert bounds(run("0,1000,108", acceleration=HALF, length=25, gradients="").time) == (sqrt(50 / 10.30665), 10)
    # At 20 m/s after 400 m, the train gains nothing from the rest.
    assert si(run("0,1000,72", acceleration=HALF, gradients="0,400,0").time()) == pytest.approx(70)


def test_with_no_acceleration_a_train_is_no_quicker_than_at_full_speed():
    assert bounds(run("0,1000,72", stops=[Stop(400, "S", dwell=5)]).time) == (55, None)


def test_a_stop_counts_only_inside_the_time_and_its_delay_runs_from_the_start_of_that():
    # 100 m from rest take 20 s.
    stopping = run("0,1000,72", acceleration=HALF, stops=[Stop(100, "S", dwell=5, delay=30)])
    assert si(stopping.time(900)) == pytest.approx(40 + 5 + 20)
    assert si(stopping.time(300)) == pytest.approx(30 + 20)
    assert si(stopping.time(75)) == pytest.approx(10)
    assert si(stopping.time(900, until=500)) == pytest.approx(20)
    assert si(stopping.length_lasting(seconds(24), 1000)) == pytest.approx(100)
    assert si(stopping.length_lasting(seconds(26), 1000)) == pytest.approx(120)


def test_a_cap_may_end_before_the_path_does():
    assert run("0,1000,72", Cap(600, Q("36 kph"), until=200)).seconds() == pytest.approx(20 + 40 + 10)


def test_a_speed_for_one_class_alone_gives_only_the_longest_time():
    assert bounds(run("0,1000,HST72").time) == (0, 50)


def test_a_length_is_shown_as_time_by_speed():
    assert traced(Working, lambda: run("0,600,108 600,1000,36").length_lasting(seconds(50), 1000)) == [
        "Length run in 50 s = 400 m at 36 km/h (40 s) + 10 s × 108 km/h (30 m/s) = 700 m"
    ]


def test_the_lowest_cap_fills_a_gap():
    caps = Cap(400, Q("72 kph"), alone=True), Cap(200, Q("36 kph"))
    # 600 / 30 + 200 / 20 + 200 / 10
    assert si(run("0,600,108", *caps).time()) == pytest.approx(50)


def test_each_cap_starts_a_phase_in_its_own_stretch():
    caps = Cap(700, Q("72 kph")), Cap(100, Q("36 kph"))
    assert [phase.length for phase in run("0,500,108 500,1000,108", *caps).phases] == [300, 200, 400, 100]


def test_a_train_still_gaining_carries_its_speed_into_the_next_stretch():
    # At 2 m/s², 25 m gives 10 m/s, 100 m gives 20 m/s, and 225 m gives 30 m/s in 15 s.
    gaining = run("0,25,108 25,100,108 100,1000,108", acceleration=2)
    assert [phase.last for phase in gaining.phases] == pytest.approx([0, 10, 20, 30, 30])
    assert gaining.seconds() == pytest.approx(15 + 775 / 30)
