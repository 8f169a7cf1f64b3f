"""What an answer leant on, and what it lacked.

Reading a fact or doing a sum leaves an entry in the current trace. The engine turns the entries into a finding's
source cells, working, defaults and assumptions, so that no rule has to list them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, Generic, NamedTuple, TypeVar, overload

from layouts.origin import HasOrigin, Origin, Place, RowOrigin, source_of
from layouts.units import Quantity

T = TypeVar("T")
S = TypeVar("S")


class Cell:
    """One value of one row, filled or blank. Get it from `Record.cell`, which makes each only once."""

    __slots__ = ("_source", "column", "record")

    def __init__(self, record: HasOrigin, column: str) -> None:
        # The model is built on this module, which needs only its origin.
        self.record: Any = record
        self.column = column
        self._source = ""

    @property
    def source(self) -> str:
        """Its place as text, as in `layout.xlsx:Assets!D3`."""
        if not self._source:
            self._source = source_of(self.record.origin, self.column)
        return self._source

    @property
    def place(self) -> Place:
        origin: Origin = self.record.origin
        return origin.place(self.column)

    def __str__(self) -> str:
        return self.source

    def __repr__(self) -> str:
        return f"<Cell {self.source}>"


def short_source(cell: Cell) -> str:
    """A cell's place, without the name of its workbook: `Assets!D3`. Any other place is given whole."""
    origin = cell.record.origin
    if type(origin) is RowOrigin and origin.sheet.sheet and origin.row:
        # Nearly every cell, and it saves making the place.
        return cell.source[len(origin.sheet.file) + 1 :]
    place = cell.place
    return cell.source.removeprefix(f"{place.file}:") if place.sheet and place.row else cell.source


class Lack(NamedTuple):
    """Something that the layout does not say. `topic` groups like with like, and `todo` says what to add."""

    topic: str
    todo: str
    cell: Cell | None = None
    # What a blank might be, where there are few enough values to try each.
    choices: tuple[Any, ...] = ()


class Unknown(Exception):
    """An answer needs something that the layout lacks. It lies between `low` and `high`, where those are known."""

    def __init__(self, *lacks: Lack, low: Quantity | None = None, high: Quantity | None = None) -> None:
        self.lacks = lacks
        self.low = low
        self.high = high


def if_known(work_out: Callable[[], T]) -> T | None:
    """The answer, or None if it depends on a blank."""
    try:
        return work_out()
    except Unknown:
        return None


class Working(str):
    """A line of arithmetic, with the numbers put in."""

    __slots__ = ()


class Breakdown:
    """A line of working that is written only when an output reads it: `write(*arguments)`.

    It cites cells, which move when a row is inserted, so sign-off is never tied to it.
    """

    __slots__ = ("_arguments", "_text", "_write")

    def __init__(self, write: Callable[..., str], *arguments: Any) -> None:
        self._write = write
        self._arguments = arguments
        self._text = ""

    def __str__(self) -> str:
        if not self._text:
            self._text = self._write(*self._arguments)
        return self._text


class Assumption(str):
    """A figure or a reading that is ours, not a standard's."""

    __slots__ = ()


class Default(str):
    """A blank that was read as its stated default."""

    __slots__ = ()


class Basis(str):
    """The braking table or train behind a distance."""

    __slots__ = ()


Entry = Cell | Working | Breakdown | Assumption | Default | Basis


class Trace:
    __slots__ = ("entries", "supposed", "unused")

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        # Values that the engine is trying in place of blanks.
        self.supposed: dict[Cell, Any] = {}
        # While a rule runs: the unknown figures that it has been given, and has not yet used.
        self.unused: list[Unknown] | None = None


class _Unheard(Trace):
    """The trace outside `tracing`, which keeps nothing."""

    __slots__ = ()

    @property
    def entries(self) -> list[Entry]:
        return []

    @entries.setter
    def entries(self, _: list[Entry]) -> None:
        pass


_CURRENT: ContextVar[Trace] = ContextVar("trace", default=_Unheard())  # noqa: B039

# The trace in force.
current = _CURRENT.get


class tracing:
    """Within it, entries go to a new trace."""

    __slots__ = ("_token",)

    def __enter__(self) -> Trace:
        trace = Trace()
        self._token = _CURRENT.set(trace)
        return trace

    def __exit__(self, *_: object) -> None:
        _CURRENT.reset(self._token)


_WANTS_WORDS: ContextVar[bool] = ContextVar("wants words", default=True)

# Whether anything will read the working, or a pass's message. Only lines that are made very often need ask.
wants_words = _WANTS_WORDS.get


@contextmanager
def using_words(wanted: bool) -> Iterator[None]:
    """Without words, findings have the same verdicts and cite the same cells, but their text is not whole.

    Nor is that of the answers that their sites cache, so those sites must then be forgotten.
    """
    token = _WANTS_WORDS.set(wanted)
    try:
        yield
    finally:
        _WANTS_WORDS.reset(token)


def note(entry: Entry) -> None:
    current().entries.append(entry)


def work(line: str) -> None:
    """Add a line to the working of the verdict in hand."""
    current().entries.append(Working(line))


def assume(text: str) -> None:
    """Say that the verdict in hand leans on a figure or reading of ours."""
    current().entries.append(Assumption(text))


class ReadLog:
    """Every filled fact that is read within `with ReadLog()`, and who read it first.

    A trace misses a read that fills a cache, or that ends in no verdict. This misses none.
    """

    __slots__ = ("_token", "first", "reader")

    def __init__(self) -> None:
        # The ids of the site and the rule in hand. The rule is "" while subjects are being found.
        self.reader = ("", "")
        self.first: dict[Cell, tuple[str, str]] = {}

    def __enter__(self) -> ReadLog:
        self._token = _READ_LOG.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _READ_LOG.reset(self._token)


_READ_LOG: ContextVar[ReadLog | None] = ContextVar("read log", default=None)

# The log in force, if any.
read_log = _READ_LOG.get


class answer(Generic[T]):
    """A property that is worked out once, and leaves its entries in the trace each time that it is read."""

    def __init__(self, work_out: Callable[[Any], T]) -> None:
        self._work_out = work_out
        self._key = f"_answer_{work_out.__module__}.{work_out.__qualname__}"
        self.__doc__ = work_out.__doc__

    @overload
    def __get__(self, owner: None, _: type) -> answer[T]: ...
    @overload
    def __get__(self, owner: object, _: type | None = None) -> T: ...
    def __get__(self, owner: object, _: type | None = None) -> T | answer[T]:
        if owner is None:
            return self
        trace = current()
        kept: tuple[T, list[Entry]] | None = owner.__dict__.get(self._key)
        if kept is not None:
            trace.entries += kept[1]
            return kept[0]
        if type(trace) is _Unheard:
            # A later reader may be listening.
            with tracing():
                return self.__get__(owner)
        first, unused = len(trace.entries), len(trace.unused or ())
        value = self._work_out(owner)
        if not trace.supposed and not (trace.unused and len(trace.unused) > unused):
            owner.__dict__[self._key] = (value, trace.entries[first:])
        return value


def cached_answer(work_out: Callable[[S], T]) -> Callable[[S], T]:
    """As `answer`, for a function whose one argument is a subject. Callers must not change what they get."""
    kept = answer(work_out)

    @wraps(work_out)
    def answer_for(subject: S) -> T:
        # A value that is being tried in place of a blank may change it.
        return work_out(subject) if current().supposed else kept.__get__(subject)

    return answer_for
