"""The terms of a waiver: whether they cover a finding, and the terms that would tie a new one to it."""

from typing import NamedTuple

from compliance.engine.findings import Finding
from compliance.engine.verdicts import Sense, show_apart
from compliance.results.basis import basis_of, change_since
from compliance.results.result import Result
from layouts.model import Waiver
from layouts.problems import LayoutError, Unreadable, problem_at
from layouts.units import EPSILON, Quantity, show, si, unit_of
from layouts.values import measures
from layouts.values.form import Notation, number_and_unit
from layouts.values.speeds import SPEED_OR_REST
from layouts.words import plain

_MEASURES = {each.bare.si_symbol: each for each in vars(measures).values() if isinstance(each, measures.Measure)}
# A message shows a limit to one place, so one that is copied from it may be out by this much of its unit.
_ROUNDING = 0.05


class Lapse(NamedTuple):
    """The column that keeps a row from covering a finding, and why, as the end of a sentence about the row."""

    column: str
    why: str


def lapse_of(waiver: Waiver, finding: Finding, result: Result) -> Lapse | None:
    """None if its terms cover the finding. Raises `LayoutError` for a figure that cannot be read."""
    if "expires" in waiver.values and waiver.expires < result.date:
        return Lapse("expires", f"expired on {waiver.expires}")
    notation = result.layout.notation
    if lapse := _worse_than_accepted(waiver, finding, notation) or _harder_limit(waiver, finding, notation):
        return lapse
    if "basis" not in waiver.values and waiver.tied and finding.other_reasons:
        return Lapse("accepted", "is tied to one figure, and the finding fails for more than one reason")
    if "basis" in waiver.values and (change := change_since(waiver.basis, finding, result)):
        why = f"was agreed for another design: {change}"
        if {"accepted", "agreed_limit"} <= waiver.values.keys() and not finding.other_reasons:
            why += ". It is no worse than was accepted, so clear the basis if the agreement still holds"
        return Lapse("basis", why)
    return None


def gap_from_accepted(waiver: Waiver, finding: Finding, notation: Notation) -> float:
    """How far a finding's figure is from the one that was accepted. Raises `LayoutError`."""
    if finding.measured is None:
        return float("inf")
    return abs(si(finding.measured) - si(_figure(waiver, "accepted", finding.measured, notation)))


def tied_terms(finding: Finding, result: Result) -> dict[str, str]:
    """The cells that tie a waiver to this finding as it stands."""
    terms = {"basis": basis_of(finding, result)}
    measured, limit = finding.measured, finding.limit
    if measured is None or limit is None or finding.bounded:
        return terms
    # Rounded away from the limit, so that it covers the figure itself.
    unit = unit_of(measured)
    away = 1 if si(measured) > si(limit) else -1
    rounded = round(measured.magnitude, 2)
    if (measured.magnitude - rounded) * away * unit.factor > EPSILON:
        rounded += away / 100
    for column, quantity in (("accepted", unit(rounded)), ("agreed_limit", limit)):
        try:
            _read_like(quantity, show(quantity, 2), result.layout.notation)
        except Unreadable:
            # A negative distance, say. The basis ties it all the same.
            continue
        terms[column] = show(quantity, 2)
    return terms


def _worse_than_accepted(waiver: Waiver, finding: Finding, notation: Notation) -> Lapse | None:
    if "accepted" not in waiver.values:
        return None
    measured, limit = finding.measured, finding.limit
    accepts = f"accepts {waiver.accepted}"
    if measured is None or limit is None:
        return Lapse("accepted", f"{accepts}, but the finding has no measured value to hold against that")
    accepted = _figure(waiver, "accepted", measured, notation)
    if finding.bounded:
        return Lapse("accepted", f"{accepts}, but data is missing, and the true value may be worse")
    if _no_worse(si(measured), si(accepted), si(limit), finding.sense):
        return None
    now, most = show_apart(measured, accepted)
    return Lapse("accepted", f"accepts no worse than {most}, and the value is now {now}")


def _harder_limit(waiver: Waiver, finding: Finding, notation: Notation) -> Lapse | None:
    if "agreed_limit" not in waiver.values:
        return None
    limit = finding.limit
    if limit is None:
        return Lapse("agreed_limit", f"was agreed against {waiver.agreed_limit}, but the finding has no limit")
    agreed = _figure(waiver, "agreed_limit", limit, notation)
    rise = si(limit) - si(agreed)
    harder_by = rise if finding.sense is Sense.AT_LEAST else -rise if finding.sense is Sense.AT_MOST else abs(rise)
    if harder_by <= _ROUNDING * unit_of(limit).factor + EPSILON:
        return None
    now, then = show_apart(limit, agreed)
    return Lapse("agreed_limit", f"was agreed against a limit of {then}, which is now {now}")


def _no_worse(measured: float, accepted: float, limit: float, sense: Sense | None) -> bool:
    if sense is Sense.AT_MOST:
        return measured <= accepted + EPSILON
    if sense is Sense.AT_LEAST:
        return measured >= accepted - EPSILON
    # A figure that should be about its limit is accepted on one side of it only.
    return min(accepted, limit) - EPSILON <= measured <= max(accepted, limit) + EPSILON


def _figure(waiver: Waiver, column: str, like: Quantity, notation: Notation) -> Quantity:
    try:
        return _read_like(like, waiver.values[column], notation)
    except Unreadable as error:
        raise LayoutError([problem_at(waiver, column, f"{column}: {error}")]) from None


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
