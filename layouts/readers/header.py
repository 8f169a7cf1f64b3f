"""Finding a sheet's headings: under titles, on one row or two, and with a position in two columns."""

import re
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import NamedTuple

from layouts.model import GradientRow, Project, Record, SpeedRow
from layouts.readers.grid import Grid
from layouts.readers.headings import column_headed, is_unit, one_way, readings_of, says_one_way
from layouts.readers.mapping import OwnNames
from layouts.values.form import as_text
from layouts.values.positions import POSITION, position_unit
from layouts.words import plain

# How many filled rows may come before the headings.
_SEARCHED = 40
# How many columns are searched for headings.
WIDEST = 1000
_A_FIGURE = re.compile(r"[-+]?\d(?!\s*(in|:)\s*[a-z]?$)", re.IGNORECASE)
_SENSE_HEADING = re.compile(r"(gradient)?((ris\w*fall|fall\w*ris)\w*|rf|fr|sense|sign|direction|updown|ud)")


@dataclass
class Source:
    """The cells of a row that give one column's value."""

    column: str
    index: int
    unit: str
    heading: str
    # Whether the heading is the column's own name rather than another word for it.
    exact: bool
    # The column that holds the rest of a position, and its unit.
    rest: tuple[int, str] | None = None
    # The column that holds the figure's unit.
    suffix: int | None = None
    # The column that says whether a gradient rises or falls.
    sense: int | None = None
    # The direction that the heading gives a column of speeds, as in `Speed (Up)`.
    way: str = ""

    @property
    def indexes(self) -> list[int]:
        """Every column that it takes a cell from."""
        return [each for each in (self.index, self.rest and self.rest[0], self.suffix, self.sense) if each is not None]


@dataclass
class Header:
    rows: tuple[int, ...]
    sources: list[Source] = field(default_factory=list)
    unknown: dict[int, str] = field(default_factory=dict)
    unheaded: list[int] = field(default_factory=list)
    # By column, the lower of two headings where only the upper is understood.
    unread: dict[int, str] = field(default_factory=dict)
    width: int = 0

    @property
    def columns(self) -> set[str]:
        return {source.column for source in self.sources}


class _Labels(NamedTuple):
    rows: tuple[int, ...]
    labels: list[str]
    unread: dict[int, str]


def find_header(grid: Grid, table: type[Record], names: OwnNames) -> Header | None:
    """The first row, or pair of rows, that names the most columns."""
    filled = (index for index, row in enumerate(grid.rows) if row.count("") < len(row))
    texts = {index: [as_text(c) for c in grid.rows[index][:WIDEST]] for index in islice(filled, _SEARCHED)}
    required = {name for name, column in table.columns.items() if column.required}
    best: Header | None = None
    for index, upper in texts.items():
        if (
            best
            and index > best.rows[-1]
            and len(best.columns) > 2
            and required <= best.columns
            and _has_figures(upper)
        ):
            break
        pair = _two_rows(grid, index, upper, texts.get(index + 1, []), table, names)
        for rows, labels, unread in filter(None, (pair, _Labels((index,), upper, {}))):
            header = _header(rows, [names.heading(table, label) for label in labels], table)
            header.unheaded = [column for column, label in enumerate(labels) if not label]
            header.unread = unread
            header.width = max(len(grid.rows[each]) for each in rows)
            if len(header.columns) > (len(best.columns) if best else 0):
                best = header
    return best


def _has_figures(texts: list[str]) -> bool:
    return any(_A_FIGURE.match(text) for text in texts)


def _two_rows(
    grid: Grid, index: int, upper: list[str], lower: list[str], table: type[Record], names: OwnNames
) -> _Labels | None:
    """The headings that two rows make together, if the lower is not data."""
    if table is Project or _has_figures(lower) or not any(lower) or upper == lower:
        return None
    spans = {c: m.left for m in grid.merges if m.top == index for c in range(m.left, min(m.right + 1, len(upper)))}
    is_title = len(set(upper) - {""}) < 2
    labels, understood, group, unread = [], 0, "", {}
    for column, (top, bottom) in enumerate(zip_longest(upper, lower, fillvalue="")):
        top = top or (upper[spans[column]] if column in spans else "")
        # A CSV file keeps a merged heading in its first column only.
        group = top or ("" if is_title or not bottom else group)
        label = _joined(group, bottom, table, names, own=bool(top) and not is_title) if bottom else top
        understood += bool(bottom and label)
        if not label and top and not is_title and _knows(table, names, top):
            label, unread[column] = top, bottom
        labels.append(label or f"{top} {bottom}".strip())
    return _Labels((index, index + 1), labels, unread) if 2 * understood > sum(map(bool, lower)) else None


def _knows(table: type[Record], names: OwnNames, label: str) -> bool:
    return column_headed(table, names.heading(table, label)) is not None


def _joined(top: str, bottom: str, table: type[Record], names: OwnNames, *, own: bool) -> str:
    """One heading from two, or "" if the lower says nothing that is known. `own`: the upper is directly above."""
    name, unit = (readings_of(top) or [("", "")])[-1]
    if not is_unit(unit):
        name, unit = top, ""
    if is_unit(bottom) or (own and bottom[0] + bottom[-1] in ("()", "[]")):
        label = f"{name} ({bottom.strip('()[] ')})"
        found = column_headed(table, names.heading(table, label))
        takes_it = found and (own or position_unit(bottom)) and table.columns[found[0]].form.figures
        return label if takes_it else bottom if position_unit(bottom) and not own else ""
    if table is SpeedRow and _speed_for(label := f"{top} {bottom}"):
        return label
    if table is GradientRow:
        if _SENSE_HEADING.fullmatch(plain(bottom)):
            return bottom
        for heading, way in ((name, bottom), (bottom, top)):
            if says_one_way(way) and _knows(table, names, heading):
                return f"{heading} ({way})"
    if plain(bottom) in ("unit", "units"):
        return bottom
    for label in (f"{name} {bottom}".strip(), bottom):
        if found := column_headed(table, names.heading(table, label)):
            return f"{label} ({unit})" if unit and not found[1] and table.columns[found[0]].form.figures else label
    return ""


def _header(rows: tuple[int, ...], labels: list[str], table: type[Record]) -> Header:
    header = Header(rows)
    for index, label in enumerate(labels):
        if not label:
            continue
        found = column_headed(table, label)
        if table is SpeedRow and (found_way := _speed_for(label)):
            way, unit = found_way
            header.sources.append(Source("speed", index, unit, label, exact=True, way=way))
            continue
        if _continues(header, index, label, found, table):
            continue
        if not found and "position" in table.columns and position_unit(label):
            header.sources.append(Source("position", index, label, label, exact=True))
        elif found:
            exact = any(plain(name) == plain(found[0]) for name, _ in readings_of(label))
            header.sources.append(Source(found[0], index, found[1], label, exact))
        else:
            header.unknown[index] = label
    _pair_positions(header, table)
    for index, label in list(header.unknown.items()):
        if _qualifies(header, index, plain(label), table):
            del header.unknown[index]
    return header


def _speed_for(label: str) -> tuple[str, str] | None:
    """The direction and unit of a heading such as `Speed (Up)`, `Down speed (mph)` or `Speed (km/h) Up`."""
    ways = [way for word in re.findall(r"[A-Za-z]+", label) if (way := one_way(word))]
    if len(ways) != 1:
        return None
    rest = re.sub(
        r"[A-Za-z]+", lambda word: "" if one_way(word[0]) or plain(word[0]) == "direction" else word[0], label
    )
    found = column_headed(SpeedRow, re.sub(r"\(\W*\)", "", rest).strip(" _-"))
    return (ways[0], found[1]) if found and found[0] == "speed" else None


def _continues(header: Header, index: int, label: str, found: tuple[str, str] | None, table: type[Record]) -> bool:
    """Attach a column that holds the rest of the position before it."""
    if found or not header.sources:
        return False
    last = header.sources[-1]
    follows = table.columns[last.column].form is POSITION and last.index == index - 1
    unit = "km" if plain(last.heading) in ("kilometrage", "kmpost") else last.unit
    if not follows or not (rest := _rest_of(unit, label, bare=last.heading == last.unit or unit != last.unit)):
        return False
    last.rest = (index, rest)
    return True


def _qualifies(header: Header, index: int, word: str, table: type[Record]) -> bool:
    """Attach a column that holds other columns' unit, or a gradient's sense."""
    figures = [source for source in header.sources if table.columns[source.column].form.figures and not source.rest]
    if table is GradientRow and _SENSE_HEADING.fullmatch(word):
        gradients = [source for source in figures if source.column == "gradient" and source.sense is None]
        for source in gradients:
            source.sense = index
        return bool(gradients)
    if not word.removesuffix("s").endswith("unit"):
        return False
    name = word.removesuffix("s").removesuffix("unit")
    if name in ("position", "mileage", "chainage"):
        served = [source for source in figures if table.columns[source.column].form is POSITION]
    elif name:
        served = [source for source in figures if name in (plain(source.column), plain(source.heading))]
    else:
        # `from, to, unit`: it serves each column of one form that runs up to it.
        by_index, served = {source.index: source for source in figures}, []
        while before := by_index.get(index - len(served) - 1):
            if served and (
                before.unit or table.columns[before.column].form is not table.columns[served[0].column].form
            ):
                break
            served.append(before)
    for source in served:
        source.suffix = index
    return bool(served)


def _rest_of(first: str, second: str, *, bare: bool = False) -> str | None:
    """The unit of the second column, if the two make one position."""
    larger, smaller = position_unit(first), position_unit(second)
    if smaller in ("chains", "yards") and (larger == "miles" or plain(first) in ("", "m")):
        return smaller
    return smaller if bare and (larger, smaller) == ("km", "metres") else None


def _pair_positions(header: Header, table: type[Record]) -> None:
    positions = [source for source in header.sources if table.columns[source.column].form is POSITION]
    for smaller in positions:
        for larger in positions:
            # `M` is miles only right beside its chains or yards.
            is_miles = position_unit(larger.unit) == "miles" or (
                plain(larger.unit) == "m"
                and smaller.index == larger.index + 1
                and position_unit(smaller.unit) == "chains"
            )
            rest = _rest_of(larger.unit, smaller.unit) if is_miles and larger.column == smaller.column else None
            if rest and not smaller.rest:
                if larger.rest:
                    # Miles, chains and yards: the last two are two ways to say the same.
                    smaller.index, smaller.rest = larger.index, (smaller.index, rest)
                else:
                    larger.rest = (smaller.index, rest)
                    header.sources.remove(smaller)
                break
