"""A column in words, for the starter workbook's notes and the format's reference page."""

from typing import Any

from layouts.model.record import Column
from layouts.values.crossing_types import AUTOMATIC, DESIGNATION, TYPES_OF_REGION, CrossingType
from layouts.values.form import Notation
from layouts.values.simple import Choice


def choices_of(column: Column[Any], standards: str) -> tuple[str, ...]:
    """The words for a drop-down list, if the column takes one of a few. `standards` is the Project's."""
    if column.form is DESIGNATION:
        types = [each for each in CrossingType if each in TYPES_OF_REGION.get(standards, CrossingType)]
        return (*map(str, types), *(f"{each}-X" for each in types if each in AUTOMATIC))
    return tuple(column.form.words) if isinstance(column.form, Choice) else ()


def default_of(column: Column[Any]) -> str:
    return "" if column.default is None else column.form.write(column.default, Notation("m"))


def explanation(column: Column[Any]) -> str:
    default = default_of(column)
    blank = "Required." if column.required else f"Blank is {default}." if default else ""
    hint = "" if column.form.hint == "text" else f"Write {column.form.hint}."
    return " ".join(filter(None, (column.meaning, hint, blank)))
