"""Evidence and waivers: what engineers have said about findings. A row that does nothing is always reported."""

import datetime
from collections.abc import Iterator
from functools import cached_property

from compliance.engine import catalogue
from compliance.engine.findings import Finding
from compliance.engine.standard import Rule
from compliance.engine.status import RANK, Status
from compliance.results import basis, question_text
from compliance.results.result import Result
from compliance.results.waiver_terms import Lapse, gap_from_accepted, lapse_of
from layouts.grouping import grouped
from layouts.model import Connection, Evidence, RouteRow, Waiver
from layouts.model.signoff import NOT_APPLICABLE
from layouts.problems import LayoutError, Problem, problem_at
from layouts.trace import Lack, Working
from layouts.words import listed, suggestion

Row = Evidence | Waiver

WAIVABLE = (Status.FAIL, Status.ADVISORY)
# The columns that narrow what a row covers. If one could not be read, the row covers nothing.
_TERMS = ("expires", "accepted", "agreed_limit", "basis", "question")
_ANSWERS: dict[bool | str, str] = {
    True: "it complies",
    False: "it does not comply",
    NOT_APPLICABLE: "the clause does not apply",
}


def sign_off(result: Result) -> None:
    """Changes the status of each finding that a row answers. Raises `LayoutError`."""
    rows: list[Row] = [*result.layout.rows(Evidence), *result.layout.rows(Waiver)]
    if not rows:
        return
    # By content, so that the order of the rows decides nothing.
    rows.sort(key=lambda row: sorted(map(str, row.values.items())))
    signing = _Signing(result)
    matched = list(signing.match(rows))
    signing.weigh_evidence([(row, rule, found) for row, rule, found in matched if isinstance(row, Evidence)])
    signing.apply_waivers([(row, found) for row, _, found in matched if isinstance(row, Waiver)])
    if signing.errors:
        raise LayoutError(sorted(signing.errors))
    result.notes += sorted(signing.notes)


def describe(row: Row) -> str:
    """The row, in a sentence."""
    values = row.values
    open_ended = "" if row.tied else " It is open-ended: not tied to this design."
    if isinstance(row, Evidence):
        given = ", ".join(str(values[column]) for column in ("reference", "by", "date") if column in values)
        return f"Evidence that {_ANSWERS[row.outcome]}: {given}.{'' if row.rejects else open_ended}"
    wording = {"reference": "", "accepted": "accepts ", "agreed_limit": "against ", "expires": "until "}
    terms = [f"{words}{values[column]}" for column, words in wording.items() if column in values]
    return f"Waived: {row.reason.rstrip('.')}{' (' + ', '.join(terms) + ')' if terms else ''}.{open_ended}"


def is_open_ended(finding: Finding) -> bool:
    """Whether all that covers it is sign-off that is tied to no design."""
    return bool(finding.covered_by) and not finding.signoff.tied


def rule_spelling(rule_id: str) -> str:
    return rule_id.replace(" ", "").casefold()


def withdraw_cover(finding: Finding, why: str) -> Problem:
    """Puts a waived or attested finding back as it was, and gives the note. `why` ends a sentence about its row."""
    assert finding.uncovered
    row = finding.signoff
    finding.status, finding.uncovered = finding.uncovered, None
    finding.signoff, finding.covered_by = None, ()
    return _record_lapse(row, finding, Lapse("subject", why))


class _Signing:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.errors: list[Problem] = []
        self.notes: list[Problem] = []
        self._connections = {row.id for row in result.layout.rows(Connection)}

    def match(self, rows: list[Row]) -> Iterator[tuple[Row, Rule, list[Finding]]]:
        """Each row with its rule and the findings that it names. A row for a rule that was not selected is left out."""
        result = self.result
        standards = (*catalogue.installed(), *result.standards)
        known = {rule_spelling(rule.id): rule for rule in catalogue.rules_of(dict.fromkeys(standards))}
        named: dict[tuple[str, str], list[Finding]] = {}
        wanted: dict[Row, Rule] = {}
        for row in rows:
            rule = known.get(rule_spelling(row.rule))
            if rule is None:
                message = f"rule: '{row.rule}' is not a rule's whole id. {_advice(row, known)}"
                self.errors.append(problem_at(row, "rule", message))
            elif rule.id in result.rules or rule.standard not in result.standards:
                wanted[row] = rule
                named[rule.id, row.subject] = []
        ids, names = {rule_id for rule_id, _ in named}, {name for _, name in named}
        for finding in result.findings:
            if finding.rule in ids:
                for name in names.intersection((finding.subject, *finding.involves)):
                    named.setdefault((finding.rule, name), []).append(finding)
        for row, rule in wanted.items():
            findings = named[rule.id, row.subject]
            if "question" in row.values or "basis" in row.values:
                # A row of the compliance matrix is for its own finding, and not a neighbour that involves the same id.
                own = [each for each in findings if each.subject == row.subject]
                findings = own if own or "basis" not in row.values else findings
            yield row, rule, findings or self._by_another_path(row, rule)

    def _by_another_path(self, row: Row, rule: Rule) -> list[Finding]:
        """The finding on the same row of Routes, where that has no `via`.

        Such a row stands for any of several paths that are equally direct, and release 1.0.0 may have taken another.
        """
        if "basis" in row.values or "/" not in row.subject:
            return []
        return self._on_routes_with_no_via.get((rule.id, self._without_path(row.subject)), [])

    @cached_property
    def _on_routes_with_no_via(self) -> dict[tuple[str, tuple[str, ...]], list[Finding]]:
        routes = {row.id for row in self.result.layout.rows(RouteRow) if not row.values.get("via")}
        on_routes = (each for each in self.result.findings if not routes.isdisjoint(each.involves))
        return grouped(((each.rule, self._without_path(each.subject)), each) for each in on_routes)

    def _without_path(self, subject: str) -> tuple[str, ...]:
        """Its ids, with a blank for each connection, so that only paths through equally many are alike."""
        return tuple("" if each in self._connections else each for each in subject.split("/"))

    def weigh_evidence(self, matched: list[tuple[Evidence, Rule, list[Finding]]]) -> None:
        answers: dict[Finding, list[Evidence]] = {}
        vanished: dict[tuple[str, str], Finding] = {}
        for row, rule, findings in matched:
            reviews = [finding for finding in findings if finding.status is Status.REVIEW]
            for finding in reviews:
                answers.setdefault(finding, []).append(row)
            # A company's file answers standing questions that this scheme may not raise.
            spare = not findings and rule.asks_standing_question and row.subject == "Project"
            if row.rejects and not findings and not spare and rule.check and rule.id in self.result.rules:
                vanished.setdefault((rule.id, row.subject), _vanished(row, rule))
            elif not reviews and (row.rejects or not spare):
                self.notes.append(_unused(row, findings, "evidence answers only a review"))
        for finding, rows in answers.items():
            self._answer(finding, rows)
        self.result.findings[:0] = vanished.values()

    def _answer(self, finding: Finding, rows: list[Evidence]) -> None:
        changes = {row: self._change_since(row, finding) for row in rows}
        lapses = {row: self._unusable(row) or changes[row] for row in rows if not row.rejects}
        current = [row for row, lapse in lapses.items() if not lapse]
        # A change to the design does not cure a rejection. Only an answer for the design as it now is does.
        superseded = any(row.tied for row in current)
        rejections = [row for row in rows if row.rejects and not (changes[row] and superseded)]
        if rejections:
            self._reject(finding, rejections[0], changes[rejections[0]], list(lapses))
        elif current:
            _cover(finding, Status.ATTESTED, sorted(current, key=lambda row: not row.tied))
            for row in (row for row in rows if changes[row]):
                message = f"Unused evidence: a later answer to {finding.rule} for {finding.subject} takes its place."
                self.notes.append(problem_at(row, "subject", message))
        else:
            for row, lapse in lapses.items():
                assert lapse
                self.notes.append(_record_lapse(row, finding, lapse))
            if change := next(filter(None, changes.values()), None):
                finding.reopened = f"It is open again, because the answer {change.why}."

    def _reject(self, finding: Finding, row: Evidence, change: Lapse | None, others: list[Evidence]) -> None:
        finding.status, finding.signoff = Status.FAIL, row
        finding.trace += (row.cell("rule"),)
        finding.message = f"{describe(row)} The review was: {finding.message}"
        if change:
            why = f"{change.why}. It stands until the question is answered again"
            self.notes.append(_record_lapse(row, finding, Lapse(change.column, why)))
        for other in others:
            message = f"Evidence at {row.cell('outcome')} says that {finding.subject} does not comply, which stands."
            self.notes.append(problem_at(other, "outcome", message))

    def _change_since(self, row: Evidence, finding: Finding) -> Lapse | None:
        if "basis" in row.values:
            column, change = "basis", basis.change_since(row.basis, finding, self.result)
        elif "question" in row.values:
            column, change = "question", question_text.change_since(row.question, finding, self.result.layout)
        else:
            return None
        return Lapse(column, f"was given for another design: {change}") if change else None

    def _unusable(self, row: Row) -> Lapse | None:
        """Why a row covers nothing, whatever the finding."""
        if unread := [column for column in _TERMS if column in row.undecided]:
            return Lapse(unread[0], f"gives no cover, because its {unread[0]} could not be read")
        if self.result.strict_sign_off and not row.tied:
            return Lapse("subject", "is open-ended, so strict sign-off gives it no cover")
        return None

    def apply_waivers(self, matched: list[tuple[Waiver, list[Finding]]]) -> None:
        covering: dict[Finding, list[Waiver]] = {}
        lapsed: list[tuple[Waiver, Finding, Lapse]] = []
        for row, findings in matched:
            breaches = [finding for finding in findings if finding.status in WAIVABLE]
            if not breaches:
                self.notes.append(_unused(row, findings, "a waiver covers only a fail or an advisory"))
            try:
                for finding in breaches:
                    lapse = self._unusable(row) or lapse_of(row, finding, self.result)
                    if lapse := lapse or self._for_another(row, finding, breaches):
                        lapsed.append((row, finding, lapse))
                    else:
                        covering.setdefault(finding, []).append(row)
            except LayoutError as error:
                self.errors += error.problems
        self.notes += (_record_lapse(*each) for each in lapsed)
        for finding, rows in covering.items():
            rows.sort(key=lambda row: (row.tied, row.values.get("expires", datetime.date.max)), reverse=True)
            _cover(finding, Status.WAIVED, rows)

    def _for_another(self, row: Waiver, finding: Finding, breaches: list[Finding]) -> Lapse | None:
        """A waiver that is tied by its figures was agreed for one finding: the one that is nearest to them."""
        if len(breaches) == 1 or not row.tied or "basis" in row.values:
            return None
        notation = self.result.layout.notation
        own = min(breaches, key=lambda each: (each.subject != row.subject, gap_from_accepted(row, each, notation)))
        if own is finding:
            return None
        return Lapse("subject", f"is tied to {own.subject} alone. Give each finding a row, with its whole subject")


def _advice(row: Row, known: dict[str, Rule]) -> str:
    start = rule_spelling(row.rule)
    near = [rule.id for key, rule in known.items() if key.startswith(f"{start}/") or key.endswith(f":{start}")]
    if near:
        return f"Did you mean {listed((repr(each) for each in near[:6]), 'or')}?"
    return suggestion(row.rule, (rule.id for rule in known.values()), "'lcx rules' lists them.")


def _noun(row: Row) -> str:
    return "evidence" if isinstance(row, Evidence) else "waiver"


def _unused(row: Row, findings: list[Finding], acts_on: str) -> Problem:
    what = f"Unused {_noun(row)}: {row.rule} for {row.subject}"
    if not findings:
        return problem_at(row, "subject", f"{what} matches no finding. Mend or delete it.")
    worst = min((finding.status for finding in findings), key=RANK.__getitem__)
    return problem_at(row, "subject", f"{what} is '{worst}', and {acts_on}.")


def _vanished(row: Evidence, rule: Rule) -> Finding:
    """An engineer found a fault, and the layout no longer shows where it is."""
    cell = row.cell("subject")
    todo = (
        f"Evidence says that {row.subject} does not comply ({row.reference}), but no finding has that subject now. "
        "If it was renamed, mend the row. If the fault has gone, delete the row."
    )
    involves = tuple(row.subject.split("/"))
    finding = Finding(rule.id, row.subject, involves, Status.NO_DATA, todo, None, None, None, "Project")
    finding.lacks, finding.trace, finding.signoff = (Lack("Evidence: subject", todo, cell),), (cell,), row
    return finding


def _record_lapse(row: Row, finding: Finding, lapse: Lapse) -> Problem:
    """Says why in the finding's working, and gives the note."""
    finding.trace += (Working(f"The {_noun(row)} at {row.cell(lapse.column)} {lapse.why}."),)
    of = "on" if isinstance(row, Evidence) else "of"
    return problem_at(row, lapse.column, f"The {_noun(row)} {of} {finding.rule} for {finding.subject} {lapse.why}.")


def _cover(finding: Finding, status: Status, rows: list[Evidence] | list[Waiver]) -> None:
    """The first of `rows` is the one that reports name."""
    finding.status, finding.uncovered = status, finding.status
    finding.signoff, finding.covered_by = rows[0], tuple(rows)
    finding.trace += (rows[0].cell("rule"),)
