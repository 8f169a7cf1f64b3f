"""Remedies and windows are the same with workers as without."""

import sys
from functools import partial
from pathlib import Path

import pytest

import lcx
from compliance.aid import remedies
from compliance.aid.tasks import within_budget
from compliance.aid.trials import BudgetSpent, TrialRunner
from compliance.subjects.survey import Survey
from compliance.workers import using_processes
from tests.reports.html.schemes import JUNCTION

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Workers are forked only on Linux.")

EXAMPLE = Path(__file__).parents[3] / "examples" / "route-faulty.xlsx"


def test_a_report_is_the_same_bytes():
    pages = []
    for jobs in (1, 2):
        with using_processes(jobs):
            pages.append(lcx.render(lcx.check(lcx.load(EXAMPLE))))
    assert pages[0] == pages[1]


@pytest.mark.parametrize("jobs", [1, 3])
def test_the_budget_runs_out_at_the_same_task(jobs):
    runner = TrialRunner(Survey(lcx.load(EXAMPLE)), [])

    def spend(effort):
        runner.survey.network.graph.effort += effort
        runner.outcome(runner.survey, ["LC1"])
        return effort

    # Of 12,000, and 150 for each task, the first two leave 2,450 to the third, and that leaves 100 to the fourth.
    efforts = [5000, 5000, 2500, 100, 151, 1000]
    tasks = [(f"site {index}", partial(spend, effort)) for index, effort in enumerate(efforts)]
    with using_processes(jobs):
        answers = list(within_budget(runner, "test", tasks))
    assert [None if isinstance(each, BudgetSpent) else each for each in answers] == [5000, 5000, None, 100, None, None]


def test_a_remedy_costs_as_much_when_it_is_proved_again(monkeypatch):
    """A process that helps its workers may do a task in advance, and then again in its turn."""
    rounds = []

    def twice(runner, purpose, tasks):
        graph = runner.survey.network.graph
        for _ in range(2):
            start = graph.effort
            answers = list(within_budget(runner, purpose, tasks))
            rounds.append(graph.effort - start)
        return answers

    monkeypatch.setattr(remedies, "within_budget", twice)
    result = JUNCTION.check("2.10.1.1")
    assert any(remedy.adds for finding in result.findings for remedy in finding.remedies)
    assert rounds[0] == rounds[1] > 0
