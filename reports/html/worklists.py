"""The work that findings leave, with like gathered to like: data to fill in, and questions to answer."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from compliance.findings import Finding
from compliance.standard import Rule, Standard
from layouts.trace import Cell
from reports.html.wording import naturally

# The most rows listed for one topic or clause. The filters reach the findings behind the rest.
MOST_TODOS = 500
MOST_QUESTIONS = 25


@dataclass(slots=True)
class Todo:
    text: str
    cell: Cell | None
    # The rule of each check that waits on it.
    rules: list[str] = field(default_factory=list)

    @property
    def checks(self) -> dict[str, int]:
        return Counter(self.rules)

    @property
    def in_short(self) -> str:
        """The rules, with each standard named once."""
        clauses: dict[str, list[str]] = {}
        for standard, _, clause in (rule.partition(":") for rule in self.checks):
            clauses.setdefault(standard, []).append(clause)
        return "; ".join(f"{standard} {', '.join(each)}" for standard, each in clauses.items())


@dataclass
class Topic:
    name: str
    checks: int = 0
    todos: dict[tuple[str, Cell | None], Todo] = field(default_factory=dict)

    @property
    def listed(self) -> list[Todo]:
        """Those that most checks wait on, in their natural order."""
        most = sorted(self.todos.values(), key=lambda todo: -len(todo.rules))[:MOST_TODOS]
        return sorted(most, key=lambda todo: naturally(todo.text))


def missing_data(undecided: list[Finding]) -> list[Topic]:
    """Each thing to add, once, under its topic. The topic that most checks wait on comes first."""
    topics: dict[str, Topic] = {}
    for finding in undecided:
        seen: set[object] = set()
        for name, text, cell, _ in finding.lacks:
            topic = topics.get(name) or topics.setdefault(name, Topic(name))
            topic.checks += name not in seen
            # Two crossings may share a name, and so the words.
            key = (text, cell)
            if key not in seen:
                todo = topic.todos.get(key) or topic.todos.setdefault(key, Todo(text, cell))
                todo.rules.append(finding.rule)
            seen.update((name, key))
    return sorted(topics.values(), key=lambda topic: (-topic.checks, topic.name))


class Reviews(NamedTuple):
    """One clause's open reviews. `questions` holds the first of them, by the question asked."""

    rule: Rule
    total: int
    questions: dict[str, list[Finding]]

    @property
    def unlisted(self) -> int:
        return max(self.total - MOST_QUESTIONS, 0)


def reviews(open_reviews: list[Finding], rules: dict[str, Rule]) -> dict[Standard, list[Reviews]]:
    by_rule: dict[str, list[Finding]] = {rule_id: [] for rule_id in rules}
    for finding in open_reviews:
        by_rule[finding.rule].append(finding)
    groups: dict[Standard, list[Reviews]] = {}
    for rule_id, findings in by_rule.items():
        questions: dict[str, list[Finding]] = {}
        for finding in findings[:MOST_QUESTIONS]:
            questions.setdefault(finding.message, []).append(finding)
        if findings:
            groups.setdefault(rules[rule_id].standard, []).append(Reviews(rules[rule_id], len(findings), questions))
    return groups
