from math import inf
from types import SimpleNamespace

import pytest

from compliance.engine.bounds import greatest, monotonic
from compliance.engine.verdicts import (
    approximately,
    at_least,
    at_most,
    each,
    failed,
    no_data,
    passed,
    require,
    show_apart,
)
from layouts.trace import Lack, Unknown
from layouts.units import Q, metres, si

WIDTH, SPEED = Lack("width", "Fill in the width."), Lack("speed", "Fill in the speed.")


def between(low=None, high=None, lack=WIDTH):
    """A figure that is unknown, but for those bounds in metres."""

    def figure():
        raise Unknown(lack, low=low and metres(low), high=high and metres(high))

    return figure


def bounds_of(function, *arguments):
    with pytest.raises(Unknown) as raised:
        function(*arguments)
    return [bound and si(bound) for bound in (raised.value.low, raised.value.high)], list(raised.value.lacks)


@pytest.mark.parametrize(
    ("measured", "least", "most"),
    [
        (599.999, "fail", "pass"),
        (600 - 1e-9, "pass", "pass"),
        (600, "pass", "pass"),
        (600 + 1e-9, "pass", "pass"),
        (600.001, "pass", "fail"),
    ],
)
def test_a_limit_allows_rounding_error_and_no_more(measured, least, most):
    assert at_least(metres(measured), Q("600 m"), "it").status == least
    assert at_most(metres(measured), Q("600 m"), "it").status == most


def test_the_message_gives_both_figures():
    assert at_least(Q("612 m"), Q("700 m"), "the gap").message == "The gap is 612 m; the least allowed is 700 m."
    assert at_most(Q("612 m"), Q("700 m"), "the gap").message == "The gap is 612 m; the most allowed is 700 m."
    # 100 yd is 91.44 m.
    assert at_most(Q("100 yd"), Q("700 m"), "it").message == "It is 91.4 m (100 yd); the most allowed is 700 m."


def test_figures_look_different_only_where_the_difference_fails():
    assert "is 600.004 m" in at_most(Q("600.004 m"), Q("600 m"), "it").message
    assert "is 600 m" in at_least(Q("600.004 m"), Q("600 m"), "it").message
    assert "is 600 m (" in at_least(Q("0.600004 km"), Q("600 m"), "it").message
    assert show_apart(Q("600.04 m"), Q("600 m")) == ("600.04 m", "600 m")
    assert show_apart(Q("600.000002 m"), Q("600 m")) == ("600.000002 m", "600 m")
    # 1000 m is 1093.61 yd.
    assert show_apart(Q("1000 m"), Q("1000 yd")) == ("1093.6 yd (1000 m)", "1000 yd")
    assert show_apart(Q("600.26 m"), Q("600 m")) == ("600.3 m", "600 m")
    assert show_apart(metres(600 + 1e-7), Q("600 m")) == ("600 m", "600 m")


def test_unlike_quantities_cannot_be_compared():
    with pytest.raises(TypeError):
        at_least(Q("30 s"), Q("20 m"), "it")


def test_the_margin_is_the_room_left():
    assert at_least(Q("610 m"), Q("600 m"), "it").margin == 10
    assert at_most(Q("610 m"), Q("600 m"), "it").margin == -10
    assert approximately(Q("110 m"), Q("100 m"), "it").margin == -10
    assert approximately(Q("90 m"), Q("100 m"), "it").margin == -10
    assert passed("Yes.").margin == inf
    assert at_least(between(), Q("600 m"), "it").margin == at_least(Q("600 m"), between(), "it").margin == inf


@pytest.mark.parametrize(
    ("status", "figures"), [("pass", (80, 100, 120)), ("review", (50, 79.9, 120.1, 200)), ("fail", (49.9, 200.1))]
)
def test_approximately(status, figures):
    assert {approximately(metres(figure), Q("100 m"), "it").status for figure in figures} == {status}


@pytest.mark.parametrize(
    ("low", "high", "least", "most"),
    [
        (None, None, "no-data", "no-data"),
        (599, 601, "no-data", "no-data"),
        (600, None, "pass", "no-data"),
        (601, None, "pass", "fail"),
        (None, 600, "no-data", "pass"),
        (None, 599, "fail", "pass"),
    ],
)
def test_a_verdict_stands_only_if_it_holds_between_the_bounds(low, high, least, most):
    assert at_least(between(low, high), Q("600 m"), "it").status == least
    assert at_most(between(low, high), Q("600 m"), "it").status == most
    assert at_most(Q("600 m"), between(low, high), "it").status == least
    assert at_least(Q("600 m"), between(low, high), "it").status == most


def test_a_bound_is_marked_as_one():
    assert at_least(between(700), Q("600 m"), "it").bounded
    assert not at_least(Q("700 m"), between(None, 600), "it").bounded
    assert not at_least(Q("700 m"), Q("600 m"), "it").bounded


def test_no_data_keeps_the_figure_that_is_known():
    verdict = at_least(Q("700 m"), between(), "the gap")
    assert (verdict.measured, verdict.limit, verdict.lacks) == (Q("700 m"), None, (WIDTH,))
    assert verdict.message == "The gap is 700 m. Fill in the width."
    verdict = at_least(between(), lambda: Q("600 m"), "the gap")
    assert (verdict.measured, verdict.limit) == (None, Q("600 m"))
    assert at_least(between(), between(lack=SPEED), "it").lacks == (WIDTH, SPEED)


def test_only_a_fail_is_softened():
    assert failed("No.").else_review("Why?").message == "No. Why?"
    for verdict, review, advisory in (
        (require(False, "Yes.", "No."), "review", "advisory"),
        (require(True, "Yes.", "No."), "pass", "pass"),
        (no_data(WIDTH), "no-data", "no-data"),
    ):
        assert (verdict.else_review("Why?").status, verdict.else_advisory().status) == (review, advisory)


def test_an_undecided_verdict_keeps_its_figures_and_gathers_what_is_lacking():
    verdict = at_least(Q("700 m"), Q("600 m"), "it").undecided(WIDTH)
    assert (verdict.status, verdict.measured, verdict.lacks) == ("no-data", Q("700 m"), (WIDTH,))
    assert "700 m" in verdict.message
    assert verdict.undecided(SPEED, WIDTH).lacks == (WIDTH, SPEED)
    assert passed("Yes.").undecided(WIDTH).message == WIDTH.todo


def test_a_blank_in_one_item_does_not_hide_the_next():
    judges = {"A": between(), "B": lambda: None, "C": lambda: failed("No.")}
    verdicts = each([SimpleNamespace(id=name) for name in judges], lambda item: judges[item.id]())
    assert [(verdict.about, verdict.status) for verdict in verdicts] == [(("A",), "no-data"), (("C",), "fail")]


def test_the_greatest_is_bounded_by_what_is_known():
    assert greatest(Q("20 m"), lambda: Q("1 km"), Q("30 m")) == Q("1 km")
    assert bounds_of(greatest, Q("20 m"), between()) == ([20, None], [WIDTH])
    assert bounds_of(greatest, Q("20 m"), between(25, 40), between(5, 30, SPEED)) == ([25, 40], [WIDTH, SPEED])
    assert bounds_of(greatest, between()) == ([None, None], [WIDTH])


def test_bounds_are_carried_through_a_rising_function():
    def twice(length):
        return metres(2 * si(length))

    def roughly(length):
        return between(si(length) - 1, si(length) + 1, SPEED)()

    assert monotonic(twice, Q("20 m")) == Q("40 m")
    assert bounds_of(monotonic, twice, between(5, 30)) == ([10, 60], [WIDTH])
    assert bounds_of(monotonic, twice, between(5)) == ([10, None], [WIDTH])
    assert bounds_of(monotonic, roughly, between(5, 30)) == ([4, 31], [WIDTH, SPEED])
