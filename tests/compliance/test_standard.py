"""Declaring a standard, as a plug-in does."""

import pytest

from compliance.engine.standard import Standard
from compliance.subjects import scheme as subjects
from compliance.subjects.scheme import Scheme


def declared(check, clause="1", **options):
    standard = Standard("OURS-1", "Our rules", "1")
    standard.rule(clause, "A rule", **options)(check)
    (rule,) = standard.rules.values()
    return rule


def nothing(scheme: Scheme):
    """A scheme has
    a name."""


def test_a_rule_s_paraphrase_is_its_docstring_on_one_line():
    assert declared(nothing).paraphrase == "A scheme has a name."


@pytest.mark.parametrize(
    ("clause", "guidance", "level"),
    [
        ("G1.2", None, "guidance"),
        ("G.1", None, "requirement"),
        ("G1.2", False, "requirement"),
        ("1.2", True, "guidance"),
    ],
)
def test_a_clause_is_guidance_by_its_number_unless_it_says_otherwise(clause, guidance, level):
    assert declared(nothing, clause, guidance=guidance).level == level


def test_the_subject_may_be_annotated_in_text():
    def by_name(scheme: "Scheme") -> "NotImportedAtRunTime": ...  # noqa: F821

    def by_module(scheme: "subjects.Scheme"): ...

    assert declared(by_name).subject_type is declared(by_module).subject_type is Scheme


def test_a_rule_must_be_about_a_kind_of_subject():
    def check(number: int): ...

    with pytest.raises(TypeError, match="first parameter of check must be annotated with a kind of subject"):
        _ = declared(check).subject_type


def test_unless_it_says_otherwise_a_standard_is_no_draft_and_a_schedule_is_one_table():
    standard = Standard("OURS-1", "Our rules", "1")
    standard.schedule("names", "Names", {})(nothing)
    assert (standard.draft, standard.schedules[0].by_site) == (False, False)
