"""Writes docs/format.md from the tables' descriptions: `python -m tools.format_page`."""

import inspect
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from compliance.engine.catalogue import countries
from layouts.describe import default_of
from layouts.model import TABLES, Project, Record
from layouts.model.kinds import KIND
from layouts.model.record import Column, Columns
from layouts.schema import NEEDS
from layouts.values.crossing_types import DESIGNATION
from layouts.values.gradients import GradientForm
from layouts.values.positions import PositionForm
from layouts.values.simple import ListOf
from layouts.vocabulary import COLUMN_WORDS, TABLE_WORDS, spellings
from layouts.words import capitalised, listed

PAGE = Path(__file__).parent.parent / "docs" / "format.md"

_OPENING = """\
# The layout format

<!-- Written by `python -m tools.format_page` from the tables in layouts/model/ and the installed countries. -->

Each table below can be a sheet of a workbook, a CSV file named after it in a folder, or
[GeoJSON features](maps.md). A layout needs at least one crossing or signal, and a Tracks table unless its
[tracks can be implied](spreadsheets.md#one-sheet-of-crossings-and-signs). [Spreadsheets](spreadsheets.md) says how
untidy files are read, and [Terms](terms.md) explains the abbreviations.

- An id is text. No two tracks, connections, crossings, assets or routes may share one.
- Case, spaces and punctuation do not matter in the name of a sheet, column, kind, type or unit.
- A column with a country's code after it is read only by that country's standards.
- A blank is unknown, unless its column says otherwise. Where a check needs it, the verdict is `no-data`.
- A value that lcx does not know is an error. A heading that it does not know gets a note. Both suggest any close match.

## Values

A value may be typed with its unit. If it is not, lcx uses the unit in its heading, as in `position (km)`. If that
has none, it uses the Project's `positions` or `speeds`. A value with no unit of its own is called bare.

| Value | Ways to write it | With no unit anywhere |
|---|---|---|
| Position | `12m 34ch`, `5M9Ch`, `17m 1430y`, `56 miles 1540 yards`, `7¾ m`, `-0m 20ch`, `12.345 km`, `12+345`; \
or two columns, `miles` and `chains` or `miles` and `yards` | an error |
| Speed | `55 mph`, `88 km/h`; a differential, `30/55 mph`; \
with letters (HST, MU, DMU, EMU, SP, CS, LH, EPS), `60/SP75` | an error |
| Gradient | `level`, `1 in 200 R`, `1 in 200 F`, `-1:200`, `0.5%`, `5‰`; `-200` under `gradient (1 in)` | an error |
| Length | `600 m`, `656 yd`, `30 ch`, `1.2 km`, `20 ft` | metres |
| Time | `27 s`, `2 min` | seconds |
| Date | `2030-06-30`, `30 June 2030`, a spreadsheet's date; `30/06/2030` where it can be read only one way | |
| List | `DM; UM` | |

- `12 m` as a position follows the Project's `positions`: twelve miles under a unit of miles, else twelve metres.
  In a heading, `(m)` is metres.
- Chains take two places after the point and yards four, so `4.1` is `4m 10ch` in `miles.chains` and `4m 1000y` in
  `miles.yards`.
- A mile has 80 chains of 20.1168 m, or 1760 yards. The part after the miles must be less than a mile.
"""


def page() -> str:
    countries()
    sections = [_OPENING, *(_table(table) for table in TABLES), _types(), _kinds(), _headings()]
    return "\n".join(sections)


def _markdown(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    head = list(headings)
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (head, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(head), *lines[1:]]) + "\n"


def _table(table: type[Record]) -> str:
    rows = ((_name(each), each.description, _form(each), _blank(each)) for each in table.columns.values())
    headings = ("Key" if table is Project else "Column", "Meaning", "Value", "Blank")
    return f"## {table.table}\n\n{inspect.cleandoc(table.__doc__ or '')}\n\n{_markdown(headings, rows)}"


def _name(column: Column[Any]) -> str:
    codes = [
        code for code, each in countries().items() if column.group in each.columns and issubclass(column.group, Columns)
    ]
    return f"`{column.name}`" + (f" ({', '.join(codes)})" if codes else "")


def _form(column: Column[Any]) -> str:
    form = column.form
    if form is DESIGNATION:
        return "a [crossing type](#crossing-types)"
    if column.refers:
        return f"{'ids' if isinstance(form, ListOf) else 'an id'} in {listed(column.refers, 'or')}"
    if (form.item if isinstance(form, ListOf) else form) is KIND:
        return f"{'a list of kinds' if isinstance(form, ListOf) else 'a kind'} of [asset](#kinds-of-asset)"
    return form.hint.partition(",")[0] if isinstance(form, PositionForm | GradientForm) else form.hint


def _blank(column: Column[Any]) -> str:
    if column.required:
        return "**required**"
    if default := default_of(column):
        return f"`{default}`"
    return "unknown" if column.fact and not column.blank_has_meaning else ""


def _types() -> str:
    rows = ((f"`{each}`", code, each.also_written) for code, country in countries().items() for each in country.types)
    return (
        "## Crossing types\n\n"
        "The suffix `-X` means wrong-direction controls. After a user worked type, a final `M` or `MSL` means red and\n"
        "green lights, and a final `T` a telephone: `UWCT`, `FPWM`. `TMO`, `R/G`, `road`, `path` and `unknown` leave\n"
        "the type open, so a check that depends on it says `no-data`.\n\n"
    ) + _markdown(("Type", "Region", "Also written"), rows)


def _kinds() -> str:
    rows = (
        (f"`{kind}`", capitalised(kind.noun), ", ".join(each.code for each in NEEDS[kind]), KIND.also_written(kind))
        for kind in KIND.choices
    )
    return "## Kinds of asset\n\n" + _markdown(("Kind", "What it is", "Region", "Also written"), rows)


def _other_headings() -> Iterator[tuple[str, str]]:
    yield from ((f"{table} (the sheet)", words) for table, words in TABLE_WORDS.items())
    for key, words in COLUMN_WORDS.items():
        table, _, column = key.rpartition(".")
        yield f"`{column}`" + (f" of {table}" if table else ""), ", ".join(dict.fromkeys(spellings(words)))


def _headings() -> str:
    opening = "## Other names for sheets and columns\n\nA [mapping file](spreadsheets.md#your-own-names) adds more.\n\n"
    return opening + _markdown(("Ours", "Also written"), _other_headings())


if __name__ == "__main__":
    PAGE.parent.mkdir(exist_ok=True)
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
