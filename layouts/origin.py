"""Where a row came from, so that each value can name its cell or feature."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol


class Place(NamedTuple):
    """A place in a file. `file` is its name as shown, and `path` is how to open it."""

    file: str
    path: str = ""
    sheet: str = ""
    row: int = 0
    letter: str = ""
    feature: str = ""

    def __str__(self) -> str:
        file, _, sheet, row, letter, feature = self
        if feature:
            return f"{file}:{feature}"
        if not row:
            return f"{file}:{sheet}" if sheet else file
        if sheet:
            return f"{file}:{sheet}!{letter}{row}" if letter else f"{file}:{sheet}!{row}:{row}"
        return f"{file}:{row}"


class Origin(Protocol):
    def place(self, column: str = "") -> Place:
        """The place of that column's value, or of the whole row."""


class HasOrigin(Protocol):
    """A raw row or a record."""

    @property
    def origin(self) -> Origin: ...


@dataclass(frozen=True, eq=False)
class SheetOrigin:
    """One sheet or CSV file, with the letter of each column that it has. A CSV file has no `sheet`."""

    file: str
    path: str
    sheet: str
    letters: Mapping[str, str] = field(default_factory=dict)

    def place(self, column: str = "") -> Place:
        return Place(self.file, self.path, self.sheet)


class RowOrigin(NamedTuple):
    sheet: SheetOrigin
    row: int

    def place(self, column: str = "") -> Place:
        sheet = self.sheet
        return Place(sheet.file, sheet.path, sheet.sheet, self.row, sheet.letters.get(column, ""))


class FixedOrigin(NamedTuple):
    """One place for every column: a map's feature, or a whole file."""

    at: Place

    def place(self, column: str = "") -> Place:
        return self.at


class JoinedOrigin(NamedTuple):
    """A row whose values came from several places."""

    main: Origin
    places: Mapping[str, Place]

    def place(self, column: str = "") -> Place:
        return self.places.get(column) or self.main.place(column)


def source_of(origin: Origin, column: str) -> str:
    """The place of a value, as text."""
    if type(origin) is RowOrigin:
        sheet, row = origin
        # A nation's findings name 200,000 cells, nearly all of this form.
        if sheet.sheet and column in sheet.letters:
            return f"{sheet.file}:{sheet.sheet}!{sheet.letters[column]}{row}"
    return str(origin.place(column))
