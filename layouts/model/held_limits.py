"""The Limits table: figures from standards that the user holds, and that lcx cannot ship."""

from dataclasses import dataclass

from layouts.model.record import Column, Record
from layouts.problems import Unreadable
from layouts.trace import note, work
from layouts.units import Quantity, figure, show, unit_of
from layouts.values.form import SMALLEST, Form, Notation, as_text, number_and_unit
from layouts.values.measures import LENGTH, TIME, Measure
from layouts.values.open_choice import OpenChoice
from layouts.values.simple import TEXT


@dataclass(frozen=True)
class LimitName:
    """A figure that a country's rules read from Limits, if it is there."""

    name: str
    measure: Measure

    def __str__(self) -> str:
        return self.name


class LengthOrTime(Form[Quantity | float]):
    """A bare number stays a number, as its unit depends on the row's name."""

    figures = True
    hint = "a length or a time, in m or s when bare"

    def read(self, raw: object, unit: str, notation: Notation) -> Quantity | float:
        if isinstance(raw, Quantity):  # type: ignore[misc]
            return raw
        number, written = number_and_unit(raw, self.hint, large=True)
        if number < SMALLEST:
            raise Unreadable(f"'{as_text(raw)}' must be more than 0.")
        if not (written or unit):
            return number
        for measure in (LENGTH, TIME):
            if (quantity := measure.read_or_none(raw, unit, notation)) is not None:
                return quantity
        raise Unreadable(f"'{written or unit}' is not a unit of length or time. Write {self.hint}.")

    def write(self, value: Quantity | float, notation: Notation) -> str:
        return figure(value, 9) if isinstance(value, float) else LENGTH.write(value, notation)


LIMIT_NAME = OpenChoice[LimitName]("limit")


class LimitRow(Record):
    """Figures from standards that you hold. lcx ships none, and checks each only if it is here."""

    table = "Limits"

    name = Column(LIMIT_NAME, "Which figure it is.", required=True, fact=False)
    value = Column(LengthOrTime(), "The figure.")
    source = Column(TEXT, "The standard and clause that give it. The report cites this.", required=True, fact=False)

    @property
    def label(self) -> str:
        return str(self.values.get("name", super().label))

    @property
    def has_right_unit(self) -> bool:
        value = self.values.get("value", 0.0)
        return isinstance(value, float) or unit_of(value).si_symbol == self.name.measure.bare.si_symbol

    @property
    def limit(self) -> Quantity:
        """Raises `Unknown` if the value is blank."""
        value = self.value
        limit = self.name.measure.bare(value) if isinstance(value, float) else value
        note(self.cell("source"))
        work(f"{self.name} = {show(limit)}, from {self.source}")
        return limit

    @property
    def citation(self) -> str:
        """A sentence for a finding that rests on it."""
        return f"The {str(self.name).replace('_', ' ')} is from: {self.source.rstrip('.')}."
