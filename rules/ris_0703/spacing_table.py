"""The signal spacing table: a row for each first caution and stop signal, on its tightest path."""

from collections.abc import Iterator
from typing import Any

from compliance.engine.findings import Finding
from compliance.results.row_status import WorstOf
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.sections import LIMITS_OF_AUTHORITY
from compliance.subjects.signals.site import SignalSite
from layouts.trace import if_known
from layouts.units import si, unit
from layouts.values.gradients import show_gradient
from rules.ris_0703 import STANDARD

SPACING_RULE = f"{STANDARD.id}:2.7.3.1"
_percent = unit("percent")
COLUMNS = {
    "first_caution": "First caution",
    "stop_signal": "Stop signal",
    "distance": "Distance",
    "speed": "Speed",
    "gradient": "Mean gradient",
    "msbd": "MSBD",
    "percent": "% of MSBD",
    "status": "Status",
    "rule": "Under",
}


@STANDARD.schedule("signal_spacing", "Signal spacing", COLUMNS, scope=LIMITS_OF_AUTHORITY)
def signal_spacing(site: SignalSite, findings: list[Finding]) -> Iterator[dict[str, Any]]:
    """A row's status is the worst of the stop signal's findings that involve its first caution too."""
    cautions = {caution.path: caution for caution in Caution.at(site)}
    for finding in findings:
        if finding.rule != SPACING_RULE:
            continue
        if caution := cautions.get(finding.path):
            both = {caution.signal.id, site.id}
            between = [each for each in findings if both.issubset(each.involves)]
            yield _row(caution, finding) | {"status": WorstOf(between)}
        elif finding.path:
            yield dict.fromkeys(COLUMNS) | {"stop_signal": site.id, "status": WorstOf([finding])}


def _row(caution: Caution, finding: Finding) -> dict[str, Any]:
    gradient, needed = if_known(lambda: caution.gradient), finding.limit
    return {
        "first_caution": caution.signal.id,
        "stop_signal": caution.stop.id,
        "distance": caution.run.distance,
        "speed": if_known(lambda: caution.speed),
        "gradient": None if gradient is None else show_gradient(gradient),
        "msbd": needed,
        "percent": _percent(100 * caution.run.length / si(needed)) if needed is not None and si(needed) else None,
    }
