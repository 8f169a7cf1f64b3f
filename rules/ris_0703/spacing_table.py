"""The signal spacing table: a row for each first caution and stop signal, on its tightest path."""

from collections.abc import Iterator
from typing import Any

from compliance.findings import Finding
from compliance.signals.cautions import Caution
from compliance.signals.sections import LIMITS_OF_AUTHORITY
from compliance.signals.site import SignalSite
from layouts.trace import Unknown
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
}


@STANDARD.schedule("signal_spacing", "Signal spacing", COLUMNS, scope=LIMITS_OF_AUTHORITY)
def signal_spacing(site: SignalSite, findings: list[Finding]) -> Iterator[dict[str, Any]]:
    cautions = {caution.path: caution for caution in Caution.at(site)}
    for finding in findings:
        if finding.rule != SPACING_RULE or (path := finding.path) is None:
            continue
        row: dict[str, Any] = dict.fromkeys(COLUMNS)
        row.update(stop_signal=site.id, status=finding.status)
        if caution := cautions.get(path):
            gradient, needed = _known(caution, "gradient"), finding.limit
            row["first_caution"] = caution.signal.id
            row["distance"] = path.distance
            row["speed"] = _known(caution, "speed")
            row["gradient"] = None if gradient is None else show_gradient(gradient)
            row["msbd"] = needed
            if needed is not None and si(needed):
                row["percent"] = _percent(100 * path.length / si(needed))
        yield row


def _known(caution: Caution, fact: str) -> Any:
    try:
        return getattr(caution, fact)
    except Unknown:
        return None
