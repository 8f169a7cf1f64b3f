"""Doing many remedies or windows within one budget, shared between workers if there are any."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from typing import TypeVar

from compliance.aid.trials import BudgetSpent, TrialRunner
from compliance.engine.errors import RuleCrashed
from compliance.workers import in_order, process_count

T = TypeVar("T")

# Starting workers takes about as long as this many tasks.
FEWEST_TO_SHARE = 4


def within_budget(
    runner: TrialRunner, purpose: str, tasks: Sequence[tuple[str, Callable[[], T]]], shared: Iterable[object] = ()
) -> Iterator[T | BudgetSpent | RuleCrashed]:
    """Each task's answer, or what stopped it. A task is a site to charge and a function, and needs no earlier task.

    A worker cannot know how much of the budget the others have spent. So its answer is taken only if the task's effort
    fits what was left at its turn. Otherwise the task is done again here, just as it would be with no workers.
    """
    graph = runner.survey.network.graph

    def in_advance(task: tuple[str, Callable[[], T]]) -> tuple[T, int] | None:
        (site, work), start = task, graph.effort
        try:
            with runner.budget(f"{purpose} in advance", site):
                return work(), graph.effort - start
        except (BudgetSpent, RuleCrashed):
            return None

    sharing = process_count() > 1 and len(tasks) >= FEWEST_TO_SHARE
    advance = in_order(in_advance, tasks, shared, helping=True) if sharing else repeat(None, len(tasks))
    for (site, work), done in zip(tasks, advance, strict=True):
        answer: T | BudgetSpent | RuleCrashed
        try:
            with runner.budget(purpose, site) as left:
                if done and done[1] <= left:
                    answer = done[0]
                    graph.effort += done[1]
                else:
                    answer = work()
        except (BudgetSpent, RuleCrashed) as stop:
            answer = stop
        yield answer
