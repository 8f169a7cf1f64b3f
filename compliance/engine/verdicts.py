"""What a rule returns, and the few ways of making one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, ParamSpec, Protocol, TypeVar

from compliance.engine.bounds import Figure, high, low, settle
from compliance.engine.exceptions import ClauseException, Grounds, exception
from compliance.engine.status import RANK, Status
from layouts.trace import Entry, Lack, Unknown, assume, wants_words, work
from layouts.track.path import Path
from layouts.units import EPSILON, Quantity, figure, show, si, unit_of
from layouts.words import capitalised

P = ParamSpec("P")
Outcome = TypeVar("Outcome", bound="Verdict | None")


class Sense(StrEnum):
    """Which side of the limit complies."""

    AT_LEAST = "at least"
    AT_MOST = "at most"
    ABOUT = "about"


# Reading a member from its enum is slow, and these are read for every verdict.
_AT_LEAST, _AT_MOST, _PASS, _FAIL = Sense.AT_LEAST, Sense.AT_MOST, Status.PASS, Status.FAIL


# How far a figure may be from one that a clause gives as approximate, as a share of it. Ours.
APPROXIMATELY = 0.2


class Measurement:
    """A figure against its limit."""

    __slots__ = ()

    status: Status
    measured: Quantity | None
    limit: Quantity | None
    sense: Sense | None

    @property
    def margin(self) -> float:
        """The room left, in SI units: negative past the limit, and infinite with no limit."""
        if self.measured is None or self.limit is None:
            return float("inf")
        over = si(self.measured) - si(self.limit)
        return over if self.sense is Sense.AT_LEAST else -over if self.sense is Sense.AT_MOST else -abs(over)

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first: by status, and then by the room left."""
        return RANK[self.status], self.margin


@dataclass(slots=True)
class Verdict(Measurement):
    status: Status
    message: str
    measured: Quantity | None = None
    limit: Quantity | None = None
    sense: Sense | None = None
    lacks: tuple[Lack, ...] = ()
    # Ids that are added to the finding's subject, and ids that it only involves.
    about: tuple[str, ...] = ()
    involves: tuple[str, ...] = ()
    # The cells to look at first, and the track that was measured, where they are not the subject's.
    cells: tuple[Entry, ...] = ()
    path: Path | None = None
    # The kind of asset that was looked for on `path`, and not found.
    missing: str = ""
    # Whether `measured` is only a bound on a figure that a blank leaves open.
    bounded: bool = False
    # The exception that made a fail into this review.
    exception: ClauseException[Any] | None = None
    # Whether it is a review only because the drawing ends.
    edge: bool = False

    @property
    def passes(self) -> bool:
        return self.status is _PASS

    def of(self, *ids: str) -> Verdict:
        """Names what it is about, where a rule gives one subject several verdicts."""
        self.about += ids
        return self

    def involving(self, *ids: str) -> Verdict:
        self.involves += ids
        return self

    def at(self, *cells: Entry) -> Verdict:
        """Points the reader at these cells first."""
        self.cells += cells
        return self

    def over(self, path: Path) -> Verdict:
        """Says which track was measured."""
        self.path = path
        return self

    def for_want_of(self, kind: str) -> Verdict:
        """Says which kind of asset was looked for, and not found."""
        self.missing = kind
        return self

    def at_edge(self) -> Verdict:
        """Says that a review is asked only because the drawing ends."""
        self.edge = True
        return self

    def unless(self, exception: ClauseException[P], *args: P.args, **kwargs: P.kwargs) -> Verdict:
        """A fail becomes a review if the layout shows the exception, and the exception could close the gap."""
        if self.status is not Status.FAIL:
            return self
        try:
            grounds = exception.grounds(*args, **kwargs)
        except Unknown as unknown:
            return self.undecided(*unknown.lacks)
        if grounds is None:
            return self
        shown = f"{self.message} Exception: {exception.title}. {grounds.facts}"
        if grounds.up_to is not None:
            shown += f" That could excuse {show(grounds.up_to)} at most"
            if -self.margin > si(grounds.up_to) + EPSILON:
                return replace(self, message=f"{shown}, which is not enough.")
            shown += "."
        return replace(self, status=Status.REVIEW, message=f"{shown} {grounds.to_judge}", exception=exception)

    def else_review(self, question: str) -> Verdict:
        """Any fail becomes a question. It is kept for plug-ins: lcx's own rules use `unless`."""
        if self.status is not Status.FAIL:
            return self
        return replace(self, status=Status.REVIEW, message=f"{self.message} {question}")

    def else_advisory(self) -> Verdict:
        return replace(self, status=Status.ADVISORY) if self.status is Status.FAIL else self

    def undecided(self, *lacks: Lack) -> Verdict:
        """The same measurement, with no conclusion drawn."""
        if self.status is Status.NO_DATA:
            return replace(self, lacks=tuple(dict.fromkeys(self.lacks + lacks)))
        drawn = "" if self.measured is None else f"As drawn, it measures {show(self.measured)}. "
        return replace(self, status=Status.NO_DATA, message=drawn + to_do(lacks), lacks=lacks)


def passed(message: str) -> Verdict:
    return Verdict(Status.PASS, message)


def failed(message: str) -> Verdict:
    return Verdict(Status.FAIL, message)


def require(met: bool, yes: str, no: str) -> Verdict:
    return passed(yes) if met else failed(no)


def ask(question: str) -> Verdict:
    """A review: one plain question. `work` adds the figures that bear on it."""
    return Verdict(Status.REVIEW, question)


def no_data(*lacks: Lack) -> Verdict:
    return Verdict(Status.NO_DATA, to_do(lacks), lacks=lacks)


def to_do(lacks: Iterable[Lack]) -> str:
    """What to add, with each thing said once."""
    return " ".join(dict.fromkeys(lack.todo for lack in lacks))


def at_least(measured: Figure, limit: Figure, what: str) -> Verdict:
    """`what` starts the message: "{what} is 612 m; the least allowed is 700 m."

    Either figure may be unknown. The verdict then still shows the other, and stands if it would whatever the unknown
    might be. A function may be passed in place of a figure.
    """
    return _compare(measured, limit, what, _AT_LEAST)


def at_most(measured: Figure, limit: Figure, what: str) -> Verdict:
    """As `at_least`, the other way round."""
    return _compare(measured, limit, what, _AT_MOST)


def _compare(one: Figure, other: Figure, what: str, sense: Sense) -> Verdict:
    measured, limit = settle(one), settle(other)
    if not isinstance(measured, Unknown) and not isinstance(limit, Unknown):
        return _judge(measured, limit, what, sense)
    lacks = tuple(lack for each in (measured, limit) if isinstance(each, Unknown) for lack in each.lacks)
    worse, better = (low, high) if sense is Sense.AT_LEAST else (high, low)
    for near, far, status in (
        (worse(measured), better(limit), Status.PASS),
        (better(measured), worse(limit), Status.FAIL),
    ):
        if near is not None and far is not None and _met(si(near) - si(far), sense) == (status is Status.PASS):
            work(f"These figures are bounds, and the verdict holds whatever is lacking. For exact ones: {to_do(lacks)}")
            return replace(_judge(near, far, what, sense), bounded=isinstance(measured, Unknown))
    verdict = no_data(*lacks)
    verdict.sense = sense
    if not isinstance(measured, Unknown):
        verdict.measured = measured
        verdict.message = f"{capitalised(what)} is {show(measured)}. {verdict.message}"
    if not isinstance(limit, Unknown):
        verdict.limit = limit
    return verdict


def _met(over: float, sense: Sense) -> bool:
    return over >= -EPSILON if sense is _AT_LEAST else over <= EPSILON


def _judge(measured: Quantity, limit: Quantity, what: str, sense: Sense) -> Verdict:
    own, unit = unit_of(measured), unit_of(limit)
    if own.si_symbol != unit.si_symbol:
        raise TypeError(f"{measured} cannot be compared with {limit}")
    met = _met(si(measured) - si(limit), sense)
    if met and not wants_words():
        return Verdict(_PASS, "", measured, limit, sense)
    one, other = (show(measured), show(limit)) if met and own is unit else show_apart(measured, limit, differ=not met)
    if sense is _AT_LEAST:
        end, sign = "least", "≥" if met else "<"
    else:
        end, sign = "most", "≤" if met else ">"
    work(f"{one} {sign} {other}")
    message = f"{what[:1].upper()}{what[1:]} is {one}; the {end} allowed is {other}."
    return Verdict(_PASS if met else _FAIL, message, measured, limit, sense)


def show_apart(measured: Quantity, limit: Quantity, *, differ: bool = True) -> tuple[str, str]:
    """Both as text in the limit's unit, with as many places as it takes for two that differ to look different."""
    unit, own = unit_of(limit), unit_of(measured)
    value = measured if own is unit else unit(si(measured) / unit.factor)
    places = 1
    if differ and abs(si(measured) - si(limit)) > EPSILON:
        while figure(value.magnitude, places) == figure(limit.magnitude, places):
            places += 1
    text = show(value, places)
    return text if own is unit else f"{text} ({show(measured)})", show(limit, places)


@exception("Approximately")
def near_enough(measured: Quantity, target: Quantity) -> Grounds | None:
    """The clause gives its figure as approximate, and the figure measured is between half and double that."""
    value, aim = si(measured), si(target)
    if not aim / 2 - EPSILON <= value <= aim * 2 + EPSILON:
        return None
    return Grounds(f"It is {figure(100 * value / aim)} % of that.", "Is that near enough?")


def approximately(measured: Quantity, target: Quantity, what: str) -> Verdict:
    """Passes within 20 %, fails below half or above double, and asks between."""
    assume("We read 'approximately' as within 20 %. Below half or above double fails, and between is for review.")
    value, aim = si(measured), si(target)
    one, other = show_apart(measured, target)
    work(f"{one} is {figure(100 * value / aim)} % of {other}")
    message = f"{capitalised(what)} is {one}; it should be about {other}."
    status = Status.PASS if abs(value - aim) <= APPROXIMATELY * aim + EPSILON else Status.FAIL
    return Verdict(status, message, measured, target, Sense.ABOUT).unless(near_enough, measured, target)


def worst(*verdicts: Verdict) -> Verdict:
    return min(verdicts, key=lambda verdict: verdict.severity)


def or_no_data(judge: Callable[P, Outcome], *args: P.args, **kwargs: P.kwargs) -> Outcome | Verdict:
    """For one verdict of several, so that a blank in it does not hide the rest."""
    try:
        return judge(*args, **kwargs)
    except Unknown as unknown:
        return no_data(*unknown.lacks)


class _Identified(Protocol):
    @property
    def id(self) -> str: ...


Item = TypeVar("Item", bound=_Identified)


def each(items: Iterable[Item], judge: Callable[[Item], Verdict | None]) -> Iterator[Verdict]:
    """A verdict about each item, so that a blank in one does not hide a fail in the next."""
    for item in items:
        if verdict := or_no_data(judge, item):
            yield verdict.of(item.id)
