import pytest

from tests.rules.ris_0703.lines import clause, line

SIGNALS = line("S1@1000:3 S3@2200:3")
ALWAYS = {"2.1.1.1", "2.1.2.1", "2.2.1.1", "2.7.1.1", "2.7.4.1"}


def asked_once(plan):
    parts = [clause(part) for part in ("2.1", "2.2.1", "2.7", "2.8", "2.9", "4", "5")]
    findings = plan.check(*parts).findings
    return {finding.rule.partition(":")[2] for finding in findings if finding.subject == "Project"}


@pytest.mark.parametrize(
    ("edits", "more"),
    [
        ((), {"2.8.2.1"}),
        (("S1.aspects = 4", "S3.aspects = 4"), {"2.8.3.1/aspects"}),
        (("DM.block = AB", "S1.kind = distant"), {"2.9.2.1/controls"}),
        (("S1.indicators = OFF; CD",), {"2.8.2.1", "4.1.1.1", "5.2.1.1", "5.2.1.3", "5.2.1.4"}),
        (("S1.indicators = RA",), {"2.8.2.1", "5.2.1.1", "5.2.1.2", "5.2.1.3", "5.2.1.4"}),
        (("S1.indicators = trip cock; loading",), {"2.8.2.1", "4.7.1.1", "5.3.1.1", "5.3.2.1"}),
    ],
)
def test_a_question_is_asked_only_of_a_layout_that_has_its_subject(edits, more):
    assert asked_once(SIGNALS.set(*edits)) == ALWAYS | more


def test_locally_monitored_sites():
    plan = line("PI@1000:points_indicator")
    assert asked_once(plan) == {"4.3.1.1"}
    crossing = "id,type,tracks,position\nLC,AOCL,DM,5000"
    assert asked_once(plan.add(Crossings=crossing)) == {"4.2.2.1", "4.3.1.1", "4.4.1"}


def test_each_stop_board_s_wording_is_shown():
    plan = line("B1@1000:stop_board").set("B1.wording = Obtain token")
    (finding,) = plan.check(clause("5.1.1.1")).findings
    assert finding.status == "review"
    assert "Obtain token" in finding.message
