"""The result for a person at a terminal: the worst first, and never more than a few screens of it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, filterfalse, zip_longest

import click

from compliance.engine.findings import Finding
from compliance.engine.status import ReviewKind, Status
from compliance.results.result import Result
from layouts.grouping import grouped
from layouts.model.works import Works
from layouts.trace import Lack
from layouts.units import figure, si
from layouts.words import printable
from reports.wording import (
    NEVER_CHECKED_TEXT,
    NOTHING_APPLIED,
    REVIEW_TITLES,
    by_status,
    caveats,
    counted,
    edition,
    first_place,
    follow_up,
    totals,
    unchecked_count,
    works_totals,
)

_COLOURS = {
    Status.FAIL: "red",
    Status.NO_DATA: "magenta",
    Status.REVIEW: "cyan",
    Status.ADVISORY: "yellow",
    Status.WAIVED: "blue",
    Status.ATTESTED: "green",
    Status.PASS: "green",
}
# How many of each are listed, unless all are asked for.
_MOST_FAILS = 40
_MOST_OTHERS = 10
_MOST_TOPICS = 15
_MOST_TODOS = 3
_MOST_NOTES = 20


def write(results: Sequence[Result], *, in_full: bool = False) -> Iterator[str]:
    """Lines with colour in them, for `click.echo`, which takes it out unless it writes to a terminal."""
    for index, result in enumerate(results):
        yield "\n" if index else ""
        yield from (f"{line}\n" for line in _Page(result, in_full).lines())


def styled(text: str, colour: str | None = None) -> str:
    return click.style(printable(text), fg=colour, bold=True)


class _Page:
    def __init__(self, result: Result, in_full: bool) -> None:
        self.result = result
        self.in_full = in_full
        self.by_status = by_status(result.findings)
        self.summary = {status.value: len(findings) for status, findings in self.by_status.items() if findings}
        if result.baseline and not in_full:
            # Waived findings stay in view, whatever a baseline holds.
            for status in set(Status) - {Status.WAIVED}:
                self.by_status[status] = list(filterfalse(result.is_known, self.by_status[status]))

    def lines(self) -> Iterator[str]:
        layout = self.result.layout
        counts = [counted(count, noun.removesuffix("s")) for noun, count in layout.counts.items()]
        length = figure(si(layout.track_length) / 1000)
        yield styled(layout.name) + printable(f" ({layout.path}): {', '.join(counts)}, {length} km")
        yield from (styled(line, "yellow") for line in caveats(self.result) if line != NOTHING_APPLIED)
        sections = (
            *self._by_works(self.by_status[Status.FAIL], _MOST_FAILS, "with the status fail"),
            self._to_do(),
            *self._reviews(),
            *self._by_works(self.by_status[Status.ADVISORY], _MOST_OTHERS, "with the status advisory"),
            *self._by_works(self.by_status[Status.WAIVED], _MOST_OTHERS, "with the status waived"),
            self._unchecked(),
            self._notes(),
            self._verdict(),
        )
        for section in map(list, sections):
            yield from ["", *section] if section else ()

    def _most(self, most: int) -> int | None:
        return None if self.in_full else most

    def _rest(self, count: int, most: int, what: str, indent: str = "") -> Iterator[str]:
        if count > most and not self.in_full:
            yield f"{indent}... and {count - most:,} more {what}; --all lists them."

    def _by_works(self, findings: list[Finding], most: int, what: str) -> Iterator[Iterable[str]]:
        """A section of what the works touch, and one of what was already there."""
        yield self._findings([each for each in findings if each.works is not Works.EXISTING], most, what)
        if existing := [each for each in findings if each.works is Works.EXISTING]:
            yield [styled("Already there, and not touched by the works:"), *self._findings(existing, most, what)]

    def _findings(self, findings: list[Finding], most: int, what: str) -> Iterator[str]:
        by_rule = grouped((finding.rule, finding) for finding in findings)
        # Some of each rule's, so that one common fault does not crowd out a rare one.
        in_turn = [finding for finding in chain.from_iterable(zip_longest(*by_rule.values())) if finding]
        chosen = set(in_turn[: self._most(most)])
        for finding in findings:
            if finding in chosen:
                yield from self._finding(finding)
        yield from self._rest(len(findings), most, what)

    def _finding(self, finding: Finding) -> Iterator[str]:
        baseline = self.result.baseline
        since = f" ({baseline.word_for(finding)})" if baseline else ""
        status = styled(finding.status.upper(), _COLOURS[finding.status])
        kind = f" ({finding.review})" if finding.status is Status.REVIEW else ""
        yield f"{status}{kind}{since} {styled(finding.rule)} {printable(finding.subject)}"
        for line in (
            finding.message,
            *finding.other_reasons,
            follow_up(finding),
            f"at {first_place(finding, self.result)}",
        ):
            if line:
                yield f"    {printable(line)}"

    def _to_do(self) -> Iterator[str]:
        findings = self.by_status[Status.NO_DATA]
        if not findings:
            return
        waiting: Counter[str] = Counter()
        todos: dict[str, dict[str, tuple[Lack, Finding]]] = {}
        # Many findings lack the same things.
        alike = grouped((finding.lacks or (Lack(finding.rule, finding.message),), finding) for finding in findings)
        for lacks, same in alike.items():
            waiting.update({lack.topic: len(same) for lack in lacks})
            for lack in lacks:
                todos.setdefault(lack.topic, {}).setdefault(lack.todo, (lack, same[0]))
        yield f"{styled('NO-DATA', _COLOURS[Status.NO_DATA])} {counted(len(findings), 'check')} undecided. To do:"
        for topic, count in waiting.most_common(self._most(_MOST_TOPICS)):
            yield f"  {styled(topic)} ({counted(count, 'check')})"
            for lack, finding in list(todos[topic].values())[: self._most(_MOST_TODOS)]:
                place = lack.cell or first_place(finding, self.result)
                yield printable(f"    {lack.todo} ({place}, for {finding.rule})")
            yield from self._rest(len(todos[topic]), _MOST_TODOS, "like these", "    ")
        yield from self._rest(len(waiting), _MOST_TOPICS, "kinds of missing data", "  ")

    def _reviews(self) -> Iterator[Iterable[str]]:
        """Shortfalls, and answers that no longer hold, each in full. Other questions are counted by clause."""
        findings = self.by_status[Status.REVIEW]
        shortfalls = [each for each in findings if each.review is ReviewKind.SHORTFALL]
        yield from self._by_works(shortfalls, _MOST_FAILS, "shortfalls")
        rest = [each for each in findings if each.review is not ReviewKind.SHORTFALL]
        if self.in_full:
            yield from self._by_works(rest, 0, "reviews")
            return
        yield self._findings([each for each in rest if each.reopened], _MOST_OTHERS, "that are open again")
        yield self._questions([each for each in rest if not each.reopened])

    def _questions(self, findings: list[Finding]) -> Iterator[str]:
        if not findings:
            return
        yield f"{styled('REVIEW', _COLOURS[Status.REVIEW])} {counted(len(findings), 'question')} for an engineer:"
        for kind, title in REVIEW_TITLES.items():
            counts = Counter(finding.rule for finding in findings if finding.review is kind)
            if counts:
                yield f"  {styled(title)} ({counts.total():,})"
            if kind is not ReviewKind.STANDING:
                for rule, count in counts.most_common(_MOST_OTHERS):
                    yield printable(f"    {rule} {self.result.rules[rule].title} ({count:,})")
                yield from self._rest(len(counts), _MOST_OTHERS, "clauses", "    ")

    def _unchecked(self) -> Iterator[str]:
        unchecked = self.result.unchecked
        if not unchecked or not self.result.findings:
            return
        where = "" if self.in_full else " --all lists them."
        yield f"{styled('NOT CHECKED')} {unchecked_count(self.result)}{where}"
        if self.in_full:
            for each in unchecked:
                yield printable(f"  {each.id} {each.column or '(whole row)'}: {each.why} ({each.source})")
            yield f"  {NEVER_CHECKED_TEXT}"

    def _notes(self) -> Iterator[str]:
        # Those on evidence and waivers come last in the list, and matter most.
        notes = sorted(self.result.notes, key=set(self.result.layout.notes).__contains__)
        for note in notes[: self._most(_MOST_NOTES)]:
            yield f"{styled('note:')} {printable(str(note))}"
        yield from self._rest(len(notes), _MOST_NOTES, "notes")

    def _verdict(self) -> Iterator[str]:
        result, baseline = self.result, self.result.baseline
        if not result.findings:
            yield styled(NOTHING_APPLIED, "yellow")
            return
        for standard in result.standards:
            if standard.draft and any(result.rules[each.rule].standard is standard for each in result.findings):
                yield printable(f"{standard.id} was checked against a draft: {edition(standard)}.")
        worst = Status(next(iter(self.summary)))
        yield styled(f"{counted(len(result.findings), 'finding')}: {totals(self.summary)}", _COLOURS[worst])
        if line := works_totals(result.findings):
            yield line
        if baseline:
            closed = f" {baseline.closed:,} of its findings are closed: save it again." if baseline.closed else ""
            counts = f"{len(baseline.setbacks):,} new or worse, {len(baseline.known):,} known"
            yield printable(f"Since {baseline.name}: {counts}.{closed}")
