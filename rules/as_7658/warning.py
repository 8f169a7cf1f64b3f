"""Appendix B: the warning time."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from compliance.engine.findings import Finding
from compliance.engine.verdicts import Verdict, ask, at_least, at_most
from compliance.subjects.crossings.closing import SEQUENCE_COLUMNS, SEQUENCE_TITLE, sequence_rows
from compliance.subjects.crossings.site import Approach, CrossingSite
from compliance.subjects.crossings.warning_range import COLUMNS, warning_row
from layouts.trace import work
from layouts.units import Q, show, si
from rules.as_7658 import STANDARD, review, rule
from rules.as_7658.required_warning import each_start, each_warning, least_warning, preempts, warning_needed
from rules.au.types import AU_ACTIVE

LONGEST_WARNING = Q("50 s")


@rule(
    "B.1",
    "The warning is long enough for the crossing's length",
    scope=AU_ACTIVE,
    reading="The width that the clause speaks of is crossing_length. "
    "A train from rest is timed as under RIS-0792-CCS A.5.1, where its signal states a regulation_delay.",
)
def warning_time(approach: Approach) -> Iterator[Verdict]:
    """The fastest train gives 20 s of warning, a second more for each 3 m begun beyond 15 m, and any extra time."""
    each = each_start if approach.crossing.predictor else each_warning
    return each(approach, lambda warning, words: at_least(warning, least_warning(approach.crossing), words))


@rule(
    "B.1/predictor",
    "A predictor is set to a long enough warning",
    scope=AU_ACTIVE,
    see="5.4",
    reading="The set time, in warning_time, is the warning in every clause. Clause 5.3.1 checks the approach's length.",
)
def set_time(site: CrossingSite) -> Verdict | None:
    """A predictor gives much the same warning at any speed, and that must be no less than the calculated time."""
    crossing = site.crossing
    if not crossing.predictor:
        return None
    what = f"the predictor's set time at {site.title}"
    return at_least(crossing.warning_time, least_warning(crossing), what)


@rule("B.1/longest", "The warning is 50 s at most", scope=AU_ACTIVE, guidance=True)
def longest_warning(approach: Approach) -> Iterator[Verdict]:
    """Where it is reasonably practicable, the warning as designed lasts no more than 50 s."""
    return each_warning(approach, lambda warning, words: at_most(warning, LONGEST_WARNING, words))


@review("B.1/allowances", "The warning allows for the site", scope=AU_ACTIVE)
def allowances(site: CrossingSite) -> Verdict:
    """Time is added for equipment, queues, short stacking, long or slow road vehicles and variations in running.

    A site whose warning could be too long, too short or erratic has a risk assessment.
    """
    for column in ("response_time", "extra_time"):
        if (time := site.crossing.values.get(column)) is not None:
            work(f"{column} = {show(time)}")
    return ask(f"Does the warning at {site.title} allow for its road traffic, and for variations in its timing?")


@STANDARD.schedule("au_closing_sequence", SEQUENCE_TITLE, SEQUENCE_COLUMNS, scope=AU_ACTIVE, by_site=True)
def closing_sequence(site: CrossingSite, _: list[Finding]) -> Iterator[dict[str, Any]]:
    # There is no amber, so the reds start with the warning.
    return sequence_rows(site, reds=Q("0 s"))


@STANDARD.schedule("au_warning_times", "Warning times", COLUMNS, scope=AU_ACTIVE, by_site=True)
def warning_times(approach: Approach, _: list[Finding]) -> Iterator[dict[str, Any]]:
    preemption = si(approach.crossing.preemption_time) if preempts(approach.crossing) else 0.0
    yield warning_row(approach, partial(warning_needed, approach.site), f"{STANDARD.id}:5.3.1", preemption)
