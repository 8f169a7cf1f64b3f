import pytest

import lcx
from tests.gb_plans import AHBC, trains
from tests.reports.html.reading import by_id, of_class, read, words
from tests.support import EXAMPLES, MPH

TIMED = AHBC.set("LC.amber_time = 3", "LC.boom_delay = 8", "LC.boom_descent = 7")


def timeline(plan):
    return of_class(by_id(read(plan.check(remedies=False)), "findings"), "timeline")[0]


def test_each_step_and_arrival_stands_at_its_time():
    svg = timeline(trains(TIMED, slowest_speed="60"))
    amber, reds, falling, down = (float(each.get("x")) for each in svg.iter("rect"))
    slowest, fastest = (float(each.get("cx")) for each in svg.iter("circle"))
    times = [(x - amber) * 15 / (down - amber) for x in (reds, falling, fastest, slowest)]
    assert times == pytest.approx([3, 8, 1300 / (100 * MPH), 1300 / (60 * MPH)], abs=0.05)
    assert "27 s needed" in words(svg)


def test_what_is_not_known_is_said_and_not_drawn():
    svg = timeline(TIMED.set("LC.boom_descent = "))
    assert "slowest train: not known" in words(svg)
    assert "down" not in words(svg)
    assert len(list(svg.iter("circle"))) == 1


def test_a_very_slow_train_is_drawn_beyond_a_break():
    assert {"not to scale", "slowest 290.8 s"} <= {words(each) for each in timeline(trains(TIMED, slowest_speed="10"))}


def test_the_example_shows_four_views_for_each_crossing_with_no_lights():
    report = by_id(read(lcx.check(lcx.load(EXAMPLES / "fen"), remedies=False)), "findings")
    tables = [each for each in of_class(report, "sheet") if words(each).startswith("Views along the line")]
    assert [len(each.findall(".//tbody/tr")) for each in tables] == [4, 4]
    # 100 m at 50 mph take 4.47 s of the 9 s, less the path's half width, and the rest is at 70 mph.
    needed = 99 + (9 - 99 / (50 * MPH)) * 70 * MPH
    assert f"the left 190 m {needed:.0f} m" in words(tables[0]) + words(tables[1])
