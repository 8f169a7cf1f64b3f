import pytest

import lcx
from compliance.engine.errors import RuleCrashed
from compliance.engine.runner import Engine
from compliance.subjects.survey import Survey
from layouts.trace import Lack, Unknown
from lcx.plugin import Grounds, Q, Scheme, Standard, at_least, exception
from tests.support import EXAMPLES


@exception("Extra sighting", "G 1.2")
def extra_sighting(extra):
    """The signal can be read from further off than it need be."""
    if extra == "unknown":
        raise Unknown(Lack("Assets: readable_distance", "Fill it in."))
    return Grounds("It can be read early.", "Is that enough?", Q(extra)) if extra else None


def judged(measured, extra):
    return at_least(Q(measured), Q("100 m"), "the distance").unless(extra_sighting, extra)


@pytest.mark.parametrize(
    ("measured", "extra", "status"),
    [
        ("100 m", "unknown", "pass"),
        ("70 m", "30 m", "review"),
        ("69.9 m", "30 m", "fail"),
        ("99 m", None, "fail"),
        ("99 m", "unknown", "no-data"),
    ],
)
def test_only_an_exception_that_is_shown_and_could_close_the_gap_gives_a_review(measured, extra, status):
    assert judged(measured, extra).status == status


def test_the_review_names_the_exception_the_facts_and_the_question():
    verdict = judged("80 m", "30 m")
    assert verdict.message == (
        "The distance is 80 m; the least allowed is 100 m. Exception: Extra sighting (G 1.2). It can be read early. "
        "That could excuse 30 m at most. Is that enough?"
    )
    assert verdict.margin == -20


def test_a_rule_must_list_the_exceptions_that_it_uses():
    standard = Standard("OWN", "Rules", "1")

    @standard.rule("1", "A rule")
    def check(scheme: Scheme):
        return judged("80 m", "30 m")

    survey = Survey(lcx.load(EXAMPLES / "branch"))
    with pytest.raises(RuleCrashed, match="Extra sighting"):
        Engine(standard.rules.values()).findings_at(Scheme(survey))
