"""Stand-in values show what else would be read. They never reach a verdict or a figure."""

import pytest

from compliance import look_ahead
from compliance.engine import catalogue
from lcx.plugin import CrossingSite, Q, Standard, at_least, passed
from tests.gb_plans import AHBC

LIMIT = Q("30 s")


@pytest.fixture
def check_with(monkeypatch):
    def check_with(rule, plan=AHBC):
        standard = Standard("OWN", "Rules", "1")
        rule.__annotations__ = {"site": CrossingSite}
        standard.rule("1", "A rule")(rule)
        monkeypatch.setattr(catalogue, "rules_of", lambda _: list(standard.rules.values()))
        (finding,) = plan.check().findings
        return finding

    return check_with


def one_after_another(site):
    for column in ("reset_time", "boom_raise", "amber_time"):
        float(getattr(site.crossing, column).magnitude)
    return passed("All are known.")


def test_each_blank_that_would_be_read_is_asked_for(check_with):
    finding = check_with(one_after_another)
    assert (finding.status, finding.measured) == ("no-data", None)
    assert finding.message == "Fill in reset_time for LC. Fill in amber_time for LC. Fill in boom_raise for LC."
    assert {"reset_time", "amber_time", "boom_raise"} <= {cell.column for cell in finding.cells}


def test_no_stand_in_is_left_in_the_layout(check_with):
    crossing = check_with(one_after_another).lacks[0].cell.record
    assert not {"reset_time", "boom_raise", "amber_time"} & crossing.values.keys()


def test_a_fact_that_only_some_answers_need_says_so(check_with):
    def rule(site):
        if site.crossing.reset_time > LIMIT:
            return at_least(site.crossing.boom_raise, LIMIT, "it")
        return passed("It is short.")

    assert [lack.todo for lack in check_with(rule).lacks] == [
        "Fill in reset_time for LC.",
        "Depending on the other answers: Fill in boom_raise for LC.",
    ]


def test_a_stand_in_that_breaks_a_rule_does_not_break_the_check(check_with):
    finding = check_with(lambda site: at_least(LIMIT / (site.crossing.barriers - 1), LIMIT, "it"))
    assert finding.message == "Fill in barriers for LC."


def test_a_large_survey_is_not_checked_again(check_with, monkeypatch):
    monkeypatch.setattr(look_ahead, "MOST_ROWS_AND_FINDINGS", 1)
    assert check_with(one_after_another).message == "Fill in reset_time for LC."
