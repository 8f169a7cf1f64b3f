"""The junction station in examples/."""

import pytest

import lcx
from tests.support import EXAMPLES, MPH, expect, run


@pytest.fixture(scope="module")
def faulty():
    return lcx.check(lcx.load(EXAMPLES / "junction-faulty"))


@pytest.mark.parametrize(("folder", "status"), [("junction", 0), ("junction-faulty", 1)])
def test_exit_status(folder, status):
    assert run("check", EXAMPLES / folder, "--no-report").exit_code == status


SEEDED = [
    # OX201 is at 5600, and 90 mph needs 1800 m.
    ("2.7.3.1", "OX107 OX201", "fail", 1650, 1800),
    ("2.8.1.2", "OX107 OX201", "fail", 1650, 1800),
    # OX111 is at 6700: 33 % of 7400 − 5100 is 759 m.
    ("2.8.3.1", "OX111 OX113", "fail", 700, 759),
    # The outer PRI is left out.
    ("3.5.1.2", "OX107", "fail", None, None),
    # The inner PRI is at 2900: 4 s at 90 mph is 160.93 m.
    ("3.5.1.3/a", "PRI107B", "fail", 100, 160.93),
    # The route into the loop has no indication.
    ("3.1.1.1", "107C(M)", "fail", None, None),
    ("3.4.2.1", "107C(M)", "fail", None, None),
    ("2.5.4.1", "107C(C)", "fail", 150, 100),
    ("3.9.3.1/release", "107A(M)", "fail", 700, 600),
    # L stands for both the loop and the siding.
    ("3.1.2.2", "107C(C) 121B(S)", "fail", None, None),
    # Flashing aspects lead into the bay, past a single banner.
    ("3.4.6.1", "BR204", "fail", None, None),
    ("G3.9.1.9", "204B(M)", "advisory", None, None),
    ("G3.9.1.6", "204B(M)", "advisory", 15 * MPH, 25 * MPH),
]


@pytest.mark.parametrize(("clause", "ids", "status", "measured", "limit"), SEEDED)
def test_each_seeded_fault_is_found(faulty, clause, ids, status, measured, limit):
    expect(faulty, f"RIS-0703-CCS:{clause}", ids, status, measured, limit)


def test_nothing_else_fails(faulty):
    failing = {finding.rule for finding in faulty.findings if finding.status == "fail"}
    assert failing == {f"RIS-0703-CCS:{clause}" for clause, _, status, *_ in SEEDED if status == "fail"}
