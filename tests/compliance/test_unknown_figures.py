"""A rule writes the plain sum, and a blank figure never passes for a known one."""

import pytest

from compliance.engine.runner import Engine
from compliance.subjects.survey import Survey
from layouts.trace import Unknown
from lcx.plugin import CrossingSite, Q, Standard, at_least, may_be_unknown, passed
from tests.gb_plans import AHBC

LIMIT = Q("30 s")


def finding(check):
    standard = Standard("OWN", "Rules", "1")
    check.__annotations__ = {"site": CrossingSite}
    standard.rule("1", "A rule")(check)
    (found,) = Engine(standard.rules.values()).findings_at(Survey(AHBC.load()).crossing("LC"))
    return found


def test_a_blank_figure_does_not_hide_the_other():
    found = finding(lambda site: at_least(site.crossing.reset_time, LIMIT, "it"))
    assert (found.status, found.limit, found.lacks[0].cell.column) == ("no-data", LIMIT, "reset_time")


def test_nor_does_a_sum_that_needs_one():
    twice = may_be_unknown(lambda site: 2 * site.crossing.reset_time)
    found = finding(lambda site: at_least(LIMIT, twice(site), "it"))
    assert (found.status, found.measured) == ("no-data", LIMIT)


@pytest.mark.parametrize(
    "use",
    [
        lambda blank: None,
        lambda blank: blank is not None,
        lambda blank: blank > LIMIT,
        lambda blank: LIMIT.__gt__(blank),
        lambda blank: LIMIT + blank,
        lambda blank: blank.magnitude,
        lambda blank: f"{blank}",
        lambda blank: max(LIMIT, blank),
        bool,
    ],
)
def test_any_other_use_or_none_at_all_is_no_data(use):
    def check(site):
        use(site.crossing.reset_time)
        return passed("It is fine.")

    assert finding(check).status == "no-data"


def test_a_rule_that_reads_a_blank_and_says_nothing_is_no_data():
    assert finding(lambda site: [site.crossing.reset_time].clear()).status == "no-data"


def test_a_figure_s_bounds_are_not_taken_for_those_of_a_sum_on_it():
    @may_be_unknown
    def over_a_minute(site):
        raise Unknown(site.crossing.lack("reset_time"), low=Q("60 s"))

    assert finding(lambda site: at_least(over_a_minute(site), LIMIT, "it")).status == "pass"
    assert finding(lambda site: at_least(lambda: over_a_minute(site) / 10, LIMIT, "it")).status == "no-data"


def test_outside_a_rule_a_blank_raises():
    with pytest.raises(Unknown):
        assert AHBC.load().crossings["LC"].reset_time is not None
