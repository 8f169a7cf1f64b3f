"""Headroom, for the terminal and as JSON."""

from collections.abc import Iterator
from typing import Any

from compliance.aid.headroom import Headroom
from compliance.engine.status import Status
from layouts.words import listed
from reports.columns import aligned


def _speed(row: Headroom) -> str:
    undecided = row.stopped_by is None or row.stopped_by.status is not Status.FAIL
    if row.speed is None:
        return "unknown" if undecided else "none"
    return f"{row.speed} or more" if undecided else str(row.speed)


def _why(row: Headroom) -> str:
    stop = row.stopped_by
    if stop is None:
        if row.speed is None:
            return "No clause that depends on speed was decided here, so lcx cannot say what speed it would allow."
        return "No clause stops it at any speed tried."
    others = dict.fromkeys(each.rule for each in row.regardless if each is not stop)
    unmet = f" Also failing or lacking data: {listed(others)}." if others else ""
    when = "At any speed" if stop in row.regardless else f"At {row.next_speed}"
    return f"{when}: {stop.message}{unmet}"


def lines(name: str, rows: list[Headroom]) -> Iterator[str]:
    yield f"Headroom of {name}: the highest speed on all running lines at which each still complies"
    yield ""
    table = [(row.subject, _speed(row), row.stopped_by.rule if row.stopped_by else "", _why(row)) for row in rows]
    yield from aligned([("Subject", "Line speed", "Stopped by", "Why"), *table])


def as_json(name: str, rows: list[Headroom]) -> dict[str, Any]:
    return {
        "format": 1,
        "layout": {"name": name},
        "headroom": [
            {
                "subject": row.subject,
                "speed": row.speed and {"value": row.speed.fastest, "unit": "m/s"},
                "text": _speed(row),
                "rule": row.stopped_by and row.stopped_by.rule,
                "status": row.stopped_by and row.stopped_by.status,
                "message": _why(row),
                "regardless": sorted({each.rule for each in row.regardless}),
            }
            for row in rows
        ],
    }
