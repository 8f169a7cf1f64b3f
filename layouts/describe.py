"""A column in words, for the starter workbook's notes and the format's reference page."""

from collections.abc import Sequence
from typing import Any

from layouts.model.record import Column
from layouts.schema import all_types
from layouts.values.crossing_types import DESIGNATION
from layouts.values.form import Form, Notation
from layouts.values.simple import Choice, ListOf


def choices_of(column: Column[Any], standards: Sequence[str]) -> tuple[str, ...]:
    """The words for a drop-down list, if the column takes one of a few. `standards` is the Project's."""
    if column.form is DESIGNATION:
        types, two_way = DESIGNATION.one_type.offered(standards).words, all_types(lambda country: country.two_way)
        return (*types, *(f"{each}-X" for each in types if each in two_way))
    return tuple(column.form.offered(standards).words) if isinstance(column.form, Choice) else ()


def default_of(column: Column[Any]) -> str:
    return "" if column.default is None else column.form.write(column.default, Notation("m"))


def explanation(column: Column[Any], standards: Sequence[str]) -> str:
    default = default_of(column)
    blank = "Required." if column.required else f"Blank is {default}." if default else ""
    hint = "" if column.form.hint == "text" else f"Write {_hint(column.form, standards)}."
    return " ".join(filter(None, (column.description, hint, blank)))


def _hint(form: Form[Any], standards: Sequence[str]) -> str:
    if form is DESIGNATION:
        return form.hint.replace("a crossing type", _hint(DESIGNATION.one_type, standards))
    if isinstance(form, ListOf) and form.item.choices:
        return f"a list of {_hint(form.item, standards)}"
    return form.offered(standards).hint if isinstance(form, Choice) else form.hint
