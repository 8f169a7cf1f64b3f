"""Evidence and waivers: what engineers have said about findings. A row that does nothing is always reported."""

from __future__ import annotations

import datetime
from collections.abc import Iterator

from compliance import catalogue
from compliance.findings import Finding
from compliance.result import Result
from compliance.standard import Rule
from compliance.status import RANK, Status
from compliance.verdicts import Sense, show_apart
from layouts.model import Evidence, Waiver
from layouts.problems import LayoutError, Problem, Unreadable
from layouts.trace import Working
from layouts.units import EPSILON, Quantity, si, unit_of
from layouts.values import measures
from layouts.values.form import Notation, number_and_unit
from layouts.values.speeds import SPEED_OR_REST
from layouts.words import listed, plain, suggestion

Row = Evidence | Waiver

_WAIVABLE = (Status.FAIL, Status.ADVISORY)
_MEASURES = {each.bare.si_symbol: each for each in vars(measures).values() if isinstance(each, measures.Measure)}


def sign_off(result: Result) -> None:
    """Changes the status of each finding that a row answers. Raises `LayoutError`."""
    rows: list[Row] = [*result.layout.rows(Evidence), *result.layout.rows(Waiver)]
    if not rows:
        return
    errors: list[Problem] = []
    matched = dict(_match(rows, result, errors))
    # By content, so that the order of the rows decides nothing.
    ordered = sorted(matched, key=lambda row: sorted(map(str, row.values.items())))
    notes = _weigh_evidence({row: matched[row] for row in ordered if isinstance(row, Evidence)})
    notes += _apply_waivers({row: matched[row] for row in ordered if isinstance(row, Waiver)}, result, errors)
    if errors:
        raise LayoutError(sorted(errors))
    result.notes += sorted(notes)


def describe(row: Row) -> str:
    """The row, in a sentence."""
    values = row.values
    if isinstance(row, Evidence):
        given = ", ".join(str(values[column]) for column in ("reference", "by", "date") if column in values)
        return f"Evidence that it {'complies' if row.outcome else 'does not comply'}: {given}."
    terms = [
        f"{words}{values[column]}"
        for column, words in (("reference", ""), ("accepted", "accepts "), ("expires", "until "))
        if column in values
    ]
    return f"Waived: {row.reason.rstrip('.')}{' (' + ', '.join(terms) + ')' if terms else ''}."


def _match(rows: list[Row], result: Result, errors: list[Problem]) -> Iterator[tuple[Row, list[Finding]]]:
    """Each row with the findings that it names. A row for a rule that was not selected is left out."""
    standards = (*catalogue.installed(), *result.standards)
    known = {_spelling(rule.id): rule for rule in catalogue.rules_of(dict.fromkeys(standards))}
    named: dict[tuple[str, str], list[Finding]] = {}
    wanted: dict[Row, Rule] = {}
    for row in rows:
        rule = known.get(_spelling(row.rule))
        if rule is None:
            errors.append(_about(row, "rule", f"rule: '{row.rule}' is not a rule's whole id. {_advice(row, known)}"))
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
        # A row of the compliance matrix answers its own question, and not a neighbour's that involves the same id.
        yield row, [each for each in findings if each.subject == row.subject] if row.states("question") else findings


def _spelling(rule_id: str) -> str:
    return rule_id.replace(" ", "").casefold()


def _advice(row: Row, known: dict[str, Rule]) -> str:
    start = _spelling(row.rule)
    near = [rule.id for key, rule in known.items() if key.startswith(f"{start}/") or key.endswith(f":{start}")]
    if near:
        return f"Did you mean {listed((repr(each) for each in near[:6]), 'or')}?"
    return suggestion(row.rule, (rule.id for rule in known.values()), "'lcx rules' lists them.")


def _about(row: Row, column: str, message: str) -> Problem:
    return Problem(row.cell(column).place, message)


def _unused(row: Row, findings: list[Finding], acts_on: str) -> Problem:
    what = f"Unused {'evidence' if isinstance(row, Evidence) else 'waiver'}"
    if not findings:
        return _about(row, "subject", f"{what}: {row.rule} for {row.subject} matches no finding. Mend or delete it.")
    worst = min((finding.status for finding in findings), key=RANK.__getitem__)
    return _about(row, "subject", f"{what}: {row.rule} for {row.subject} is '{worst}', and {acts_on}.")


def _weigh_evidence(matched: dict[Evidence, list[Finding]]) -> list[Problem]:
    notes = []
    answers: dict[Finding, list[Evidence]] = {}
    for row, findings in matched.items():
        reviews = [finding for finding in findings if finding.status is Status.REVIEW]
        if not reviews:
            notes.append(_unused(row, findings, "evidence answers only a review"))
        for finding in reviews:
            answers.setdefault(finding, []).append(row)
    for finding, rows in answers.items():
        row = min(rows, key=lambda each: each.outcome)
        _settle(finding, Status.ATTESTED if row.outcome else Status.FAIL, row)
        if not row.outcome:
            finding.message = f"{describe(row)} The review was: {finding.message}"
        for other in rows:
            if other.outcome != row.outcome:
                message = (
                    f"Evidence at {row.cell('outcome')} says that {finding.subject} does not comply, which stands."
                )
                notes.append(_about(other, "outcome", message))
    return notes


def _apply_waivers(matched: dict[Waiver, list[Finding]], result: Result, errors: list[Problem]) -> list[Problem]:
    notes = []
    offered: dict[Finding, list[Waiver]] = {}
    for row, findings in matched.items():
        breaches = [finding for finding in findings if finding.status in _WAIVABLE]
        if not breaches:
            notes.append(_unused(row, findings, "a waiver covers only a fail or an advisory"))
        for finding in breaches:
            offered.setdefault(finding, []).append(row)
    for finding, rows in offered.items():
        covering = []
        for row in rows:
            try:
                lapse = _lapse(row, result.date) or _excess(row, finding, result.layout.notation)
            except Unreadable as error:
                errors.append(_about(row, "accepted", f"accepted: {error}"))
                continue
            if lapse:
                column, why = lapse
                notes.append(_about(row, column, f"The waiver of {finding.rule} for {finding.subject} {why}."))
                finding.trace += (Working(f"The waiver at {row.cell(column)} {why}."),)
            else:
                covering.append(row)
        if covering:
            _settle(finding, Status.WAIVED, max(covering, key=lambda row: row.values.get("expires", datetime.date.max)))
    return notes


def _settle(finding: Finding, status: Status, row: Row) -> None:
    finding.status = status
    finding.signoff = row
    finding.trace += (row.cell("rule"),)


def _lapse(waiver: Waiver, today: datetime.date) -> tuple[str, str] | None:
    """The column that keeps it from being in force, and why."""
    if waiver.states("expires") and waiver.expires < today:
        return "expires", f"expired on {waiver.expires}"
    return None


def _excess(waiver: Waiver, finding: Finding, notation: Notation) -> tuple[str, str] | None:
    """As `_lapse`, for a finding that is worse than the waiver accepted. Raises `Unreadable`."""
    if not waiver.states("accepted"):
        return None
    measured, limit = finding.measured, finding.limit
    if measured is None or limit is None:
        return "accepted", f"accepts {waiver.accepted}, but the finding has no measured value to hold against that"
    accepted = _read_like(measured, waiver.accepted, notation)
    if finding.bounded:
        return "accepted", f"accepts {waiver.accepted}, but data is missing, and the true value may be worse"
    if _no_worse(si(measured), si(accepted), si(limit), finding.sense):
        return None
    now, most = show_apart(measured, accepted)
    return "accepted", f"accepts no worse than {most}, and the value is now {now}"


def _no_worse(measured: float, accepted: float, limit: float, sense: Sense | None) -> bool:
    if sense is Sense.AT_MOST:
        return measured <= accepted + EPSILON
    if sense is Sense.AT_LEAST:
        return measured >= accepted - EPSILON
    # A figure that should be about its limit is accepted on one side of it only.
    return min(accepted, limit) - EPSILON <= measured <= max(accepted, limit) + EPSILON


def _read_like(measured: Quantity, text: str, notation: Notation) -> Quantity:
    """`text` as a figure of the same kind as `measured`."""
    unit = unit_of(measured)
    if unit.si_symbol == "m/s":
        return SPEED_OR_REST.read(text, "", notation).high
    if unit.si_symbol in _MEASURES:
        return _MEASURES[unit.si_symbol].read(text, "", notation)
    number, written = number_and_unit(text, "a figure")
    if plain(written) not in ("", plain(unit.symbol)):
        raise Unreadable(f"'{text}' is not in the finding's unit. Write it in {unit.symbol or 'figures alone'}.")
    return unit(number)
