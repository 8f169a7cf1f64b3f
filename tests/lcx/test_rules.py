import json

import pytest

from compliance.engine import catalogue
from tests.gate import BOARD
from tests.support import run
from tools import clause_page

RULES = catalogue.rules_of(catalogue.installed())


def test_rules_lists_every_rule():
    listed = {rule["id"]: rule for rule in json.loads(run("rules", "--format", "json").stdout)}
    assert list(listed) == [rule.id for rule in RULES]
    assert (listed[BOARD]["method"], listed[BOARD]["level"]) == ("computed", "requirement")
    assert "1 rule: 1 computed" in run("rules", BOARD).stdout


@pytest.mark.parametrize("words", [[BOARD], ["2.6.5.1"], ["RIS-0792-CCS", "2.6.5.1"], ["ris-0792-ccs:2.6.5"]])
def test_explain_gives_the_paraphrase_and_the_edition(words):
    text = " ".join(run("explain", *words).stdout.split())
    assert "no more than 600 m" in text
    assert "Issue 1, December 2016" in text


def test_explain_suggests_the_nearest_rule():
    outcome = run("explain", "RIS-0729-CCS:2.6.5.1")
    assert outcome.exit_code == 2
    assert f"Did you mean '{BOARD}'?" in outcome.stderr


def test_the_clause_page_has_every_rule_and_marks_drafts():
    page, own = clause_page.render(), clause_page.own_standards()
    assert all(f"| `{rule.id}` | {rule.method} | {rule.level} |" in page for rule in catalogue.rules_of(own))
    assert page.count("This edition is a draft") == sum(standard.draft for standard in own) > 0
