"""Rows and columns. A table's class is its one description: it drives reading, validation and the format's page."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, overload

from layouts.origin import Origin
from layouts.trace import Cell, Default, Lack, Unknown, current, read_log
from layouts.unknown_figures import unknown_figure
from layouts.values.form import Form, Notation
from layouts.values.measures import Measure

T = TypeVar("T")


@dataclass(eq=False, repr=False)
class Column(Generic[T]):
    """A column of a table. Reading it from a row where it is blank gives its default, or raises `Unknown`.

    While a rule runs, a blank measure gives an `UnknownFigure` instead.

    `blank`: what a blank means, where that is no one default, as in "is its id".
    `required`: a blank is an input error.
    `fact`: a read is traced, so that the finding names the cell. Ids and places are plain attributes.
    `logged`: though not a fact, it counts as checked only if it is looked up in `values`.
    `setting`: a designer chooses its value, so a remedy may change it.
    `positive`: a measure that cannot be 0. A 0 would make a limit vanish, so it is read as unknown.
    `refers`: the tables whose ids it holds.
    `name`: its heading, where that cannot be the attribute's name.
    """

    form: Form[T]
    meaning: str
    _: KW_ONLY
    blank: str = ""
    required: bool = False
    default: T | None = None
    fact: bool = True
    logged: bool = False
    setting: bool = False
    positive: bool = False
    refers: tuple[str, ...] = ()
    name: str = ""

    def __set_name__(self, owner: type, attribute: str) -> None:
        # The table, or the group of columns, that declares it.
        self.group = owner
        self.attribute = attribute
        self.name = self.name or attribute

    @cached_property
    def _taken_as(self) -> Default:
        assert self.default is not None
        return Default(f"A blank {self.name} is {self.form.write(self.default, Notation('m'))}.")

    @cached_property
    def blank_meaning(self) -> Default | None:
        """`blank`, as a finding shows it."""
        return Default(f"A blank {self.name} {self.blank.replace('`', '')}.") if self.blank and self.fact else None

    @property
    def blank_has_meaning(self) -> bool:
        return self.default is not None or bool(self.blank)

    @property
    def description(self) -> str:
        return f"{self.meaning} Blank {self.blank}." if self.blank else self.meaning

    @overload
    def __get__(self, record: None, owner: type) -> Self: ...
    @overload
    def __get__(self, record: Record, owner: type | None = None) -> T: ...
    def __get__(self, record: Record | None, owner: type | None = None) -> T | Self:
        if record is None:
            return self
        trace = current()
        value: T | None = dict.get(record.values, self.name)
        if value is not None:
            cell = record.cell(self.name)
            trace.entries.append(cell)
            if self.name in record.logged and (log := read_log()) is not None:
                log.first.setdefault(cell, log.reader)
            if self.positive and not value.magnitude:  # type: ignore[attr-defined]
                lack = record.lack(self.name)._replace(todo=f"{self.name} cannot be 0. Correct it for {record.label}.")
                return unknown_figure(Unknown(lack))  # type: ignore[no-any-return]
            return value
        if self.default is not None and self.name not in record.undecided:
            if self.fact:
                trace.entries.append(self._taken_as)
            return self.default
        if (cell := record.cell(self.name)) in trace.supposed:
            return trace.supposed[cell]  # type: ignore[no-any-return]
        lack = record.lack(self.name, self.form.choices)
        if isinstance(self.form, Measure):
            return unknown_figure(Unknown(lack))  # type: ignore[no-any-return]
        raise Unknown(lack)


class _LoggedValues(dict[str, Any]):
    """A row's values. However a fact is looked up in them, the `ReadLog` in force is told."""

    __slots__ = ("facts", "record")

    facts: frozenset[str]
    record: Record

    def _log(self, column: str) -> None:
        if (log := read_log()) is not None:
            log.first.setdefault(self.record.cell(column), log.reader)

    def __getitem__(self, column: str) -> Any:
        if column in self.facts:
            self._log(column)
        return dict.__getitem__(self, column)

    def __contains__(self, column: Any) -> bool:
        if column in self.facts:
            self._log(column)
        return dict.__contains__(self, column)

    def get(self, column: str, default: Any = None) -> Any:
        if column in self.facts:
            self._log(column)
        return dict.get(self, column, default)


class Record:
    """One row. Subclass it with a `table` name to make a table, or without one for columns that a table mixes in."""

    table: ClassVar[str]
    # Whether a mixed-in class's columns come before the table's own.
    leads: ClassVar[bool] = False
    columns: ClassVar[dict[str, Column[Any]]]
    _plain: ClassVar[list[Column[Any]]]
    # For a table whose unchecked cells are reported: the columns that are mere labels, which need no check.
    labels: ClassVar[frozenset[str]] = frozenset()
    # Its other columns whose reads are logged. The rest say what a row is and where, so any use of the row reads them.
    logged: ClassVar[frozenset[str]]
    _cached: ClassVar[list[str]]
    _blank_meanings: ClassVar[dict[str, Default | None]]
    # Facts that the user marked as not yet known, which no default stands in for.
    undecided: frozenset[str] = frozenset()

    def __init_subclass__(cls) -> None:
        cls.columns = {}
        for base in sorted(cls.__mro__, key=lambda base: not vars(base).get("leads")):
            for column in vars(base).values():
                if isinstance(column, Column):
                    cls.columns.setdefault(column.name, column)
        cls._index_columns()

    @classmethod
    def add_column(cls, column: Column[Any]) -> None:
        """Gives the table a country's column."""
        if cls.columns.get(column.name) is not column:
            if column.name in cls.columns or hasattr(cls, column.attribute):
                raise ValueError(f"The name '{column.name}' is already taken in {cls.table}.")
            cls.columns[column.name] = column
            setattr(cls, column.attribute, column)
            cls._index_columns()

    @classmethod
    def _index_columns(cls) -> None:
        cls._plain = [column for column in cls.columns.values() if not column.fact]
        cls._blank_meanings = {name: column.blank_meaning for name, column in cls.columns.items()}
        logged = {name for name, column in cls.columns.items() if column.fact or column.logged}
        cls.logged = frozenset(logged - cls.labels if cls.labels else ())
        members = (member for base in cls.__mro__ for member in vars(base).items())
        cls._cached = [name for name, member in members if isinstance(member, cached_property)]

    def __init__(self, values: dict[str, Any], origin: Origin) -> None:
        # The filled cells, by column name.
        self.values = values
        self.origin = origin
        self._cells: dict[str, Cell] = {}
        attributes = self.__dict__
        for column in self._plain:
            if (value := values.get(column.name, column.default)) is not None:
                attributes[column.attribute] = value

    def log_reads(self) -> None:
        """From now on, looking up a fact in `values` tells any `ReadLog`. That is slower, so loading does without."""
        self.clear_caches()
        # Most assets have no facts, and keep the speed of a plain dictionary.
        if facts := self.logged.intersection(self.values):
            self.values = logging = _LoggedValues(self.values)
            logging.facts, logging.record = facts, self

    def clear_caches(self) -> None:
        """Drops what was worked out from its facts, so that the next use reads them again and is logged."""
        attributes = self.__dict__
        for name in self._cached:
            if name in attributes:
                del attributes[name]

    @property
    def label(self) -> str:
        """What to call this row in a message."""
        return str(dict.get(self.values, "id") or f"this row of {self.table}")

    def cell(self, column: str) -> Cell:
        cell = self._cells.get(column)
        if cell is None:
            cell = self._cells[column] = Cell(self, column)
        return cell

    def states(self, column: str) -> bool:
        """Whether the cell is filled, if only with `TBC`. Reading that raises `Unknown`.

        Where a blank has a stated meaning, the verdict in hand shows that it was taken so.
        """
        if column in self.values or column in self.undecided:
            return True
        if meaning := self._blank_meanings.get(column):
            current().entries.append(meaning)
        return False

    def lack(self, column: str, choices: tuple[Any, ...] = ()) -> Lack:
        return Lack(f"{self.table}: {column}", f"Fill in {column} for {self.label}.", self.cell(column), choices)

    def changed(self, values: dict[str, Any]) -> Self:
        """A copy with other values in some columns."""
        copy = type(self)(self.values | values, self.origin)
        copy.undecided = self.undecided.difference(values)
        return copy

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.values.get('id', self.origin.place())}>"

    if TYPE_CHECKING:
        # A country's columns are added as lcx starts. tools/mypy_columns.py gives each its type.
        def __getattr__(self, column: str) -> Any: ...


class Columns(Record):
    """Columns that a country adds to the table that `table` names."""
