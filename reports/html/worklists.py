"""The work that findings leave, with like gathered to like: data to fill in, questions to answer, cells to check."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.standard import Rule
from compliance.engine.status import ReviewKind
from compliance.results.result import Result, Unchecked
from layouts.grouping import grouped
from layouts.model import Asset, RouteRow
from layouts.trace import Cell
from reports.html.wording import naturally
from reports.wording import site_title

# The most rows listed for one topic or clause. The filters reach the findings behind the rest.
MOST_TODOS = 500
MOST_QUESTIONS = 25
MOST_UNCHECKED = 1000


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
        clauses = grouped((standard, clause) for standard, _, clause in (rule.partition(":") for rule in self.checks))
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


def reviews(open_reviews: list[Finding], rules: dict[str, Rule]) -> dict[ReviewKind, list[Reviews]]:
    """By kind, shortfalls first, and then in the order of the clauses."""
    by_kind = grouped((finding.review, finding) for finding in open_reviews)
    return {
        kind: [_of_clause(rule, by_rule[rule.id]) for rule in rules.values() if rule.id in by_rule]
        for kind in ReviewKind
        if (by_rule := grouped((finding.rule, finding) for finding in by_kind.get(kind, ())))
    }


def _of_clause(rule: Rule, findings: list[Finding]) -> Reviews:
    first = sorted(findings, key=lambda each: not each.reopened)[:MOST_QUESTIONS]
    return Reviews(rule, len(findings), grouped((finding.message, finding) for finding in first))


def unchecked(result: Result) -> dict[str, list[Unchecked]]:
    """The first of them, under the title of each crossing. Assets that serve no one crossing, and routes, come last."""
    crossings = result.layout.crossings
    crossing_of = {row: each.site for each in result.findings if each.site in crossings for row in each.involves}
    groups: dict[tuple[int, str], list[Unchecked]] = {}
    for each in result.unchecked[:MOST_UNCHECKED]:
        record = each.cell.record
        served = record.serves if isinstance(record, Asset) else ()
        ids = (each.id, *served, crossing_of.get(each.id, ""))
        if isinstance(record, RouteRow):
            group = 2, "Routes"
        elif crossing := next(filter(None, map(crossings.get, ids)), None):
            group = 0, site_title(result.layout, crossing.id)
        else:
            group = 1, "Signals and other assets"
        groups.setdefault(group, []).append(each)
    return {title: groups[rank, title] for rank, title in sorted(groups, key=lambda key: (key[0], naturally(key[1])))}
