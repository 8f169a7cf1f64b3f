"""What a plug-in written for release 1.0.0 may lean on."""

import inspect
import json
from pathlib import Path

import pytest

import lcx
import lcx.plugin
from compliance.engine.runner import Engine
from compliance.subjects.survey import Survey
from layouts.model import TABLES
from layouts.trace import Unknown
from lcx.plugin import Approach, Kind, Placement, Q, Standard, at_most, family, passed

RELEASE = Path(__file__).parent / "1.0.0"
ON_AN_APPROACH = ["asset", "crossing", "distance", "span"]
ATTRIBUTES = {
    "Scheme": ["layout"],
    "CrossingSite": ["title", "approaches", "crossing"],
    "Approach": ["title", "wrong_direction", "crossing", "find"],
    "SpeedBoard": ON_AN_APPROACH,
    "WarningBoard": ON_AN_APPROACH,
    "Indicator": ON_AN_APPROACH,
    "StrikeIn": [*ON_AN_APPROACH, "warning_time"],
    "SignalSite": ["asset"],
    "Caution": ["signal", "stop", "path.distance", "msbd", "span"],
    "Route": ["path.distance"],
}
# Columns whose attribute has another name, as the heading is a keyword or has another use.
RENAMED = {"from": "start", "to": "end", "class": "route_class", "table": "curve"}


@pytest.fixture(scope="module")
def survey():
    return Survey(lcx.load(RELEASE / "route.xlsx"), ["GB"])


def findings(survey, subject_type, check):
    standard = Standard("OLD", "A plug-in", "Issue 1", region="GB", draft=False)
    check.__annotations__ = {"subject": subject_type}
    standard.rule("1", "A rule", scope=None, guidance=False, see="", reading="")(check)
    engine = Engine(standard.rules.values())
    sites = map(survey.site, ["Project", *survey.site_ids()])
    return [finding for site in sites for finding in engine.findings_at(site)]


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_each_subject_has_its_documented_attributes(survey, name):
    def check(subject):
        for path in ATTRIBUTES[name]:
            value = subject
            for attribute in path.split("."):
                value = getattr(value, attribute)
        return passed("It has them.")

    assert "pass" in {finding.status for finding in findings(survey, getattr(lcx.plugin, name), check)}


def test_a_placement_of_any_kind_can_be_measured_with_a_function_for_a_figure(survey):
    class Board(Placement):
        kinds = (Kind.WARNING_BOARD,)

    found = findings(survey, Board, lambda subject: at_most(lambda: subject.distance, Q("1 m"), subject.span))
    assert {finding.status for finding in found} == {"fail"}


def test_an_approach_can_require_an_asset(survey):
    found = findings(survey, Approach, lambda subject: subject.find(Kind.PREDICTOR_SIGN).verdicts(room=Q("1 m")))
    assert {finding.status for finding in found} == {"fail"}


def test_the_ways_of_declaring_a_rule_keep_their_arguments():
    def parameters(function):
        return list(inspect.signature(function).parameters)

    assert parameters(Standard)[:5] == ["id", "title", "edition", "region", "draft"]
    assert parameters(Standard.rule)[:3] == parameters(Standard.review)[:3] == ["self", "clause", "title"]
    assert {"scope", "guidance", "see", "reading", "method"} <= set(parameters(Standard.rule))
    assert parameters(Standard.process)[:5] == ["self", "clause", "title", "paraphrase", "guidance"]
    assert parameters(Standard.schedule)[:6] == ["self", "key", "title", "columns", "scope", "by_site"]
    assert {str(each) for each in family("BOOMS AHBC")} == {"BOOMS", "AHBC"}


def test_a_verdict_keeps_its_methods():
    verdict = at_most(Q("2 m"), Q("1 m"), "it").of("A").involving("B").at()
    assert (verdict.else_review("Why?").status, verdict.else_advisory().status) == ("review", "advisory")


@pytest.mark.parametrize("table", ["Crossings", "Assets", "Routes", "Tracks", "Connections", "Trains", "Speeds"])
def test_a_row_has_an_attribute_for_each_column(survey, table):
    row = survey.layout.rows(next(each for each in TABLES if each.table == table))[0]
    for column in json.loads((RELEASE / "names.json").read_text("utf-8"))[table]:
        if " = " not in column:
            try:
                assert getattr(row, RENAMED.get(column, column)) is not None
            except Unknown as blank:
                assert blank.lacks
