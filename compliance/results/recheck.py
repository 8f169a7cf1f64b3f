"""Running single rules again on a layout of which only the rows' text is to hand, as in a saved result."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from compliance.engine import catalogue
from compliance.engine.errors import RuleCrashed
from compliance.engine.findings import Finding
from compliance.engine.runner import Engine
from compliance.results.compare_rows import Tables
from compliance.subjects.survey import Survey
from layouts.build import build
from layouts.model import TABLES, Layout
from layouts.model.geometry import Geometry
from layouts.origin import FixedOrigin, Place
from layouts.problems import LayoutError, Unreadable
from layouts.reading import RawRow, Reading
from layouts.values.proposed_speeds import ProposedSpeed

_NAME = "saved rows"


class Recheck:
    def __init__(self, layout: Layout, line_speed: str) -> None:
        standards = catalogue.standards_for(layout)
        self._rules = {rule.id: rule for rule in catalogue.rules_of(standards)}
        self._found: dict[tuple[str, str], dict[str, Finding]] = {}
        speed = ProposedSpeed.from_text(line_speed, layout.notation) if line_speed else None
        self._survey = Survey.under(standards, layout, speed)

    @classmethod
    def of(cls, tables: Tables, line_speed: str = "", geometry: Geometry | None = None) -> Recheck | None:
        """None if the rows do not make a layout."""
        origin = FixedOrigin(Place(_NAME))
        rows = [
            RawRow(table, {column: text for column, text in cells.items() if column in table.columns}, origin)
            for table in TABLES
            for cells in tables.get(table.table, ())
        ]
        try:
            return cls(build(Path(_NAME), Reading(rows, geometry=geometry)), line_speed)
        except (LayoutError, Unreadable):
            return None

    def finding(self, rule: str, subject: str, site: str) -> Finding | None:
        """What one rule finds, before sign-off. None if that cannot be had."""
        if (rule, site) not in self._found:
            self._found[rule, site] = {}
            if rule in self._rules and (site == "Project" or self._survey.has_site(site)):
                with suppress(RuleCrashed):
                    findings = Engine([self._rules[rule]]).findings_at(self._survey.site(site))
                    self._found[rule, site] = {each.subject: each for each in findings}
        return self._found[rule, site].get(subject)
