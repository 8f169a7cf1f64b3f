from company import STANDARD
from lcx.plugin import Caution, Kind, Q, Route, SignalSite, at_least, at_most, work


@STANDARD.rule("2.1", "Signals are easy to read", scope={Kind.MAIN})
def readable(site: SignalSite):
    """From 350 m."""
    return at_least(site.asset.readable_distance, Q("350 m"), f"the readable distance of {site.asset.title}")


@STANDARD.rule("2.2", "Braking has a tenth in hand")
def braking(caution: Caution):
    """The first caution is 110 % of MSBD from its signal."""
    work(f"{caution.signal.title} is the caution for {caution.stop.title}")
    return at_least(caution.path.distance, lambda: 1.1 * caution.msbd, caution.span)


@STANDARD.rule("2.3", "Routes are short")
def short_route(route: Route):
    """At most 1.5 km."""
    return at_most(route.path.distance, Q("1.5 km"), "the route's length")
