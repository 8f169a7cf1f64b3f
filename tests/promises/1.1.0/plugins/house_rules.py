"""An invented company's own standard."""

from lcx.plugin import AUTOMATIC, CrossingSite, Q, Standard, StrikeIn, Verdict, ask, at_most

STANDARD = Standard("HOUSE", "House rules for level crossings", "Issue 1", region="GB")

LONGEST_WARNING = Q("35 s")


@STANDARD.rule("1.1", "Road users do not wait too long", scope=AUTOMATIC)
def longest_warning(strike_in: StrikeIn) -> Verdict:
    """The fastest train arrives no more than 35 s after the warning starts."""
    return at_most(strike_in.warning_time, LONGEST_WARNING, f"the warning from {strike_in.asset.title}")


@STANDARD.review("1.2", "The highway authority has been consulted", scope=AUTOMATIC)
def consulted(site: CrossingSite) -> Verdict:
    """The highway authority sees the design of each automatic crossing."""
    return ask(f"Has the highway authority seen the design of {site.title}?")
