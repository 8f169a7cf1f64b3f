"""The table of routes."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.findings import Finding
from compliance.results.row_status import WorstOf
from compliance.subjects.junctions.routes import Route, only_exit, routes_from
from compliance.subjects.signals.site import SignalSite
from layouts.model.kinds import ENTRANCES
from layouts.trace import if_known
from layouts.values.speeds import Speed
from rules.ris_0703 import STANDARD

PART_3 = (f"{STANDARD.id}:3.", f"{STANDARD.id}:G3.")
COLUMNS = {
    "route": "Route",
    "entrance": "Entrance",
    "exit": "Exit",
    "class": "Class",
    "points": "Facing points",
    "junction_speed": "Junction speed",
    "role": "Principal or diverging",
    "sequence": "Sequence",
    "indication": "Indication",
    "status": "Status",
    "rule": "Under",
}
_BLANK: dict[str, Any] = dict.fromkeys(COLUMNS, "")


@STANDARD.schedule("routes", "Routes", COLUMNS, scope=ENTRANCES)
def routes(site: SignalSite, findings: list[Finding]) -> Iterator[dict[str, Any]]:
    """Empty text is a figure that does not apply. The status is the worst of the route's findings."""
    if exit := site.view(only_exit):
        yield _BLANK | {"entrance": site.id, "exit": exit.id, "class": "main", "points": []}
        return
    found = routes_from(site)
    for route in found.all:
        if route.exit is None and found.plain:
            continue
        role = _role(route)
        needed = None if role in (None, "diverging") else ""
        yield {
            "route": route.id,
            "entrance": site.id,
            "exit": route.exit.id if route.exit else f"end of {route.way.end}",
            "class": route.route_class.value,
            "points": [str(points) for points in route.facing],
            "junction_speed": _junction_speed(route),
            "role": role,
            "sequence": route.sequence.value if route.states("sequence") else needed,
            "indication": str(route.indication) if route.states("indication") else needed,
            "status": WorstOf([] if found.plain else _own(route, findings), route.id),
        }


def _role(route: Route) -> str | None:
    if not (route.is_main and route.routes.is_junction):
        return ""
    return if_known(lambda: "diverging" if route.diverges else "principal")


def _junction_speed(route: Route) -> Speed | str | None:
    return if_known(lambda: route.junction_speed if route.facing else "")


def _own(route: Route, findings: list[Finding]) -> list[Finding]:
    """The findings on junction signalling that are about it, whether or not it has an id."""
    own = "/".join(route.key)

    def concerns(finding: Finding) -> bool:
        if not finding.rule.startswith(PART_3):
            return False
        return route.is_main if finding.subject == route.entrance.id else finding.subject == own

    return list(filter(concerns, findings))
