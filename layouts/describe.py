"""A column in words, for the starter workbook's notes and the format's reference page."""

from typing import Any

from layouts.model.record import Column
from layouts.values.crossing_types import AUTOMATIC, DESIGNATION, CrossingType
from layouts.values.form import Notation
from layouts.values.simple import Choice


def choices_of(column: Column[Any]) -> tuple[str, ...]:
    """The words for a drop-down list, if the column takes one of a few."""
    if column.form is DESIGNATION:
        return (*CrossingType, *(f"{each}-X" for each in CrossingType if each in AUTOMATIC))
    return tuple(column.form.words) if isinstance(column.form, Choice) else ()


def default_of(column: Column[Any]) -> str:
    return "" if column.default is None else column.form.write(column.default, Notation("m"))


def explanation(column: Column[Any]) -> str:
    default = default_of(column)
    blank = "Required." if column.required else f"Blank is {default}." if default else ""
    hint = "" if column.form.hint == "text" else f"Write {column.form.hint}."
    return " ".join(filter(None, (column.meaning, hint, blank)))
