"""Every rule is described, and every computed rule is shown both ways."""

from pathlib import Path

import pytest

from compliance.engine.catalogue import installed, rules_of
from compliance.engine.standard import Method
from tests.support import CONFIRMED

RULES = rules_of(installed())
# They only report cells that contradict each other, which is never a pass or a fail.
ONLY_NO_DATA = {"GERT8000-TW8:1.2/type", "AS-7658:2.3/type"}


def test_every_rule_has_a_title_and_a_paraphrase():
    assert [rule.id for rule in RULES if len(rule.title) < 3 or len(rule.paraphrase.split()) < 3] == []


def test_every_computed_rule_was_seen_to_pass_and_to_fail(request):
    ran = {item.path for item in request.session.items}
    if request.config.option.keyword or not ran >= set(Path(__file__).parent.rglob("test_*.py")):
        pytest.skip("it needs all of tests/rules to have run")
    computed = [rule.id for rule in RULES if rule.method is Method.COMPUTED and rule.id not in ONLY_NO_DATA]
    assert {(rule, "no-data") for rule in ONLY_NO_DATA} <= CONFIRMED
    never_passed = [rule for rule in computed if (rule, "pass") not in CONFIRMED]
    never_failed = [rule for rule in computed if not {(rule, "fail"), (rule, "advisory")} & CONFIRMED]
    assert (never_passed, never_failed) == ([], [])
