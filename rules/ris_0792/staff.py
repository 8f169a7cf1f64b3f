"""2.4: crossings for railway staff."""

from collections.abc import Iterator
from functools import partial

from compliance.crossings.site import Approach
from compliance.crossings.timing import StrikeIn, each_strike_in
from compliance.crossings.users import has_lights, warning_for_users
from compliance.verdicts import Verdict, at_least
from layouts.values.crossing_types import family
from rules.ris_0792 import rule

STAFF = family("STAFF")


@rule(
    "2.4.7.1",
    "The lights warn for long enough",
    scope=STAFF,
    see="G 2.4.7.5",
    reading="The 40 s with vehicles comes from guidance. We treat it as required.",
)
def warning_time(approach: Approach) -> Iterator[Verdict]:
    """The warning suits the crossing's use, lets a user get clear 5 s before the train, and lasts at least 20 s."""
    needed = partial(warning_for_users, approach.site)

    def judge(strike_in: StrikeIn) -> Verdict:
        what = f"the warning that {strike_in.asset.title} gives at {approach.site.title}"
        return at_least(lambda: strike_in.warning_time, needed, what)

    if has_lights(approach.site):
        yield from each_strike_in(approach, judge, needed)
