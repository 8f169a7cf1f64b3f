"""Finding where a verdict changes, and how many trials that takes."""

from math import exp, inf

import pytest

from compliance.aid.root_finding import (
    Sample,
    either_side,
    find_boundary,
    nearby_value,
    nearest_good,
    sign_of,
    whole_step,
    zero_of_margin,
)


class Rule:
    """Good from `start` to `end`. With `slope`, it gives a margin. It counts how often it is asked."""

    def __init__(self, start=-inf, end=inf, slope=None):
        self.start, self.end, self.slope, self.asked = start, end, slope, []

    def __call__(self, at):
        self.asked.append(at)
        room = min(at - self.start, self.end - at)
        return Sample(at, room >= -1e-9, self.slope(room) if self.slope else inf)


def straight(room):
    return room / 20


def test_only_a_rise_is_the_way_ahead():
    assert [sign_of(change) for change in (0.5, 0, -0.5)] == [1, -1, -1]


@pytest.mark.parametrize(
    ("value", "step", "down", "up"),
    [(10.5, 1, 10, 11), (10 + 1e-9, 1, 10, 10), (10 - 1e-9, 1, 10, 10), (0.31, 0.1, 0.3, 0.4)],
)
def test_a_value_is_rounded_to_a_whole_step_either_way(value, step, down, up):
    assert (whole_step(value, step, -1), whole_step(value, step, 1)) == (down, up)


def test_the_two_sides_of_a_value_are_half_a_millimetre_apart():
    assert either_side([10, 0]) == pytest.approx([9.99975, 10.00025, -0.00025, 0.00025], abs=1e-9)


@pytest.mark.parametrize(("low", "high", "near"), [(0, 20, 11), (0, 10.5, 9), (9.8, 10.5, 10.5), (9.5, 10, 9.5)])
def test_a_nudge_is_a_metre_or_as_much_as_there_is_room_for(low, high, near):
    assert nearby_value(10, low, high) == near


def test_two_margins_say_where_there_would_be_none():
    assert zero_of_margin(Sample(10, True, 8), Sample(14, True, 6)) == 26
    for one, other in ((5, 5), (5, inf), (inf, 5), (inf, inf)):
        assert zero_of_margin(Sample(10, True, one), Sample(14, True, other)) is None


@pytest.mark.parametrize(
    ("slope", "most_trials"),
    [
        # Halving 1000 m down to 1 mm takes 20.
        (None, 20),
        # One on the edge, and one just past it.
        (straight, 2),
        (lambda room: room if room > -1e-9 else inf, 2),
        # Misleading margins waste at most 8.
        (lambda room: room**3, 28),
        (lambda room: 1 if room >= 0 else -1000, 28),
        (lambda room: 5000 if room >= 0 else inf, 20),
        (lambda room: -abs(room - 300), 20),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_an_edge_is_found_to_a_millimetre(slope, most_trials, way):
    rule = Rule(end=123.4567, slope=slope) if way > 0 else Rule(start=-123.4567, slope=slope)
    good, bad = find_boundary(rule, rule(-100 * way), rule(900 * way))
    assert way * good.at <= 123.4567 + 1e-6
    assert 123.4567 < way * bad.at <= way * good.at + 0.001
    assert len(rule.asked) - 2 <= most_trials
    assert all(-100 < way * at < 900 for at in rule.asked[2:])


@pytest.mark.parametrize(("gap", "trials"), [(0.001, 0), (0.0011, 1)])
def test_a_gap_of_a_millimetre_is_left_alone(gap, trials):
    rule = Rule(end=0)
    find_boundary(rule, Sample(0, True), Sample(gap, False))
    assert len(rule.asked) == trials


def test_a_margin_that_never_runs_out_is_followed_eight_times():
    rule = Rule(end=700, slope=lambda room: 1 if room >= 0 else inf)
    find_boundary(rule, Sample(0, True, 1), Sample(1000, False))
    assert rule.asked[:9] == [1, 2, 3, 4, 5, 6, 7, 8, 504]


@pytest.mark.parametrize(("good", "bad", "end"), [(1000, 900, 950), (-100, 100, 30)])
def test_it_is_the_gap_that_counts_and_not_where_it_lies(good, bad, end):
    rule = Rule(start=end, slope=straight) if good > bad else Rule(end=end, slope=straight)
    assert find_boundary(rule, rule(good), rule(bad))[0].at == pytest.approx(end)
    assert len(rule.asked) - 2 == 2


def test_a_value_known_to_be_bad_is_not_tried_again():
    rule = Rule(end=60)
    find_boundary(rule, Sample(0, True, 100), Sample(100, False, 0))
    assert rule.asked[0] == 50


def test_the_slope_is_that_of_the_latest_two_margins():
    # Steep far off, and a tenth as steep within 100 m of the edge.
    rule = Rule(end=500, slope=lambda room: room if room > -100 else 10 * room + 900)
    good, _ = find_boundary(rule, rule(0), rule(1000))
    assert (good.at, len(rule.asked) - 2) == (pytest.approx(500), 3)


@pytest.mark.parametrize(("start", "end", "nearest"), [(500, inf, 500), (-inf, -300, -300), (-inf, 99.5, 99.5)])
def test_a_straight_margin_leads_to_the_nearest_good_value_in_two_trials(start, end, nearest):
    rule = Rule(start, end, straight)
    good = nearest_good(rule, rule(100), -1000, 1000)
    assert start < good.at < end
    assert good.at == pytest.approx(nearest, abs=0.001)
    assert len(rule.asked) - 1 == 2


@pytest.mark.parametrize(
    "slope", [straight, lambda room: 1 if room >= 0 else -1, lambda room: inf if room >= 0 else -1]
)
def test_a_first_trial_that_goes_too_far_is_drawn_back(slope):
    rule = Rule(start=100.5, slope=slope)
    assert 100.5 - 1e-9 <= nearest_good(rule, rule(100), 0, 1000).at <= 100.501


def test_a_trial_a_millimetre_past_the_edge_is_near_enough():
    rule = Rule(start=0.001, slope=lambda room: room)
    assert nearest_good(rule, rule(0), 0, 0.002).at == 0.002


@pytest.mark.parametrize("target", [1, 50])
def test_a_figure_that_need_only_be_near_another_is_moved_no_further_than_that(target):
    def about(at):
        return Sample(at, abs(at - target) <= 0.5, -abs(at - target))

    assert nearest_good(about, about(0), -100, 100).at == pytest.approx(target - 0.5, abs=0.001)


def test_a_slope_that_never_arrives_is_followed_eight_times():
    rule = Rule(start=1000, slope=lambda room: -exp(-(room + 1000) / 10))
    assert nearest_good(rule, rule(0), 0, 900) is None
    assert len(rule.asked) - 1 == 8


@pytest.mark.parametrize(("slope", "trials"), [(None, 0), (lambda room: -1, 1)])
def test_a_margin_with_no_slope_is_not_followed(slope, trials):
    rule = Rule(start=500, slope=slope)
    assert nearest_good(rule, rule(0), 0, 900) is None
    assert len(rule.asked) - 1 == trials


@pytest.mark.parametrize(("low", "high", "at"), [(0, 499, 100), (0, 100, 100), (99.9, 100.1, 100), (501, 900, 700)])
def test_nothing_is_tried_out_of_range(low, high, at):
    rule = Rule(500, 500, straight)
    assert nearest_good(rule, rule(at), low, high, [500, -1]) is None
    assert low <= min(rule.asked) <= max(rule.asked) <= high
    assert len(rule.asked) <= 4


@pytest.mark.parametrize("slope", [None, lambda room: -1])
@pytest.mark.parametrize(("start", "nearest"), [(100, 200), (480, 400)])
def test_with_no_slope_other_values_are_tried_nearest_first(slope, start, nearest):
    rule = Rule(200, 400, slope)
    good = nearest_good(rule, rule(start), 0, 1000, [0, 150, 250, 390, 450, 1000])
    assert good.at == pytest.approx(nearest, abs=0.001)


@pytest.mark.parametrize("limit", [0, 1000])
def test_the_ends_of_the_range_are_tried(limit):
    assert nearest_good(Rule(limit, limit), Sample(500, False), 0, 1000, [0, 1000]).at == limit


def test_a_bad_value_on_the_other_side_does_not_widen_the_search():
    rule = Rule(start=100.0005)
    assert nearest_good(rule, Sample(100, False), 0, 200, [99.9995, 100.0008]).at == 100.0008
    assert len(rule.asked) == 2


@pytest.mark.parametrize("way", [1, -1])
def test_an_edge_between_two_of_the_other_values_is_sought_only_there(way):
    rule = Rule(start=300) if way > 0 else Rule(end=-300)
    others = [100 + way * 0.5, *either_side([300 * way]), 100 - way * 0.7]
    assert nearest_good(rule, Sample(100, False), -900, 900, others).at == pytest.approx(300 * way, abs=0.001)
    assert len(rule.asked) == 4
