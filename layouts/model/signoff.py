"""The tables in which engineers answer findings: Evidence and Waivers."""

from collections.abc import Collection

from layouts.model.record import Column, Record
from layouts.values.form import Form, Notation, as_text, number_and_unit
from layouts.values.simple import DATE, TEXT, Choice


class FigureForm(Form[str]):
    """A number and its unit, kept as text: only the finding that it is held against says what it measures."""

    hint = "a figure, as in `615 m`, `25 s` or `60 mph`"
    figures = True

    def read(self, raw: object, unit: str, notation: Notation) -> str:
        _, written = number_and_unit(raw, self.hint)
        text = as_text(raw) if written or not unit else f"{as_text(raw)} {unit}"
        # A heading's unit may not be one that can follow a number.
        number_and_unit(text, self.hint)
        return text


NOT_APPLICABLE = "not applicable"
_OUTCOMES: dict[str, bool | str] = {
    "complies": True,
    "does not comply": False,
    NOT_APPLICABLE: NOT_APPLICABLE,
    "yes": True,
    "no": False,
}
_BASIS = "A short digest of the facts that it rests on, which the compliance matrix fills in."


class Evidence(Record):
    """An engineer's answer to a review."""

    table = "Evidence"

    rule = Column(TEXT, "The rule's whole id.", required=True, fact=False)
    subject = Column(TEXT, "Which finding: its subject, or any id in its `involves`.", required=True, fact=False)
    outcome = Column(
        Choice[bool | str]("outcome", _OUTCOMES),
        "The answer. `yes` is `complies`, and `no` is `does not comply`.",
        required=True,
        fact=False,
    )
    reference = Column(TEXT, "The record that supports it.", required=True, fact=False)
    by = Column(TEXT, "Who gave it.", fact=False)
    date = Column(DATE, "When it was given.", fact=False)
    question = Column(
        TEXT, "What was asked. A row that has this and no part of an answer is still open, and is left out.", fact=False
    )
    basis = Column(TEXT, f"{_BASIS} If they change, the review opens again.", fact=False)
    review = Column(TEXT, "The kind of review, for sorting the rows. It changes nothing.", fact=False)

    @staticmethod
    def is_open(filled: Collection[str]) -> bool:
        """Whether a row with those columns filled is a question of the compliance matrix that nobody has answered."""
        asked = "question" in filled or "basis" in filled
        return asked and not {"outcome", "reference", "by", "date"}.intersection(filled)

    @property
    def rejects(self) -> bool:
        return self.outcome is False

    @property
    def tied(self) -> bool:
        """Whether it says which design it was given for."""
        return "basis" in self.values or "question" in self.values


class Waiver(Record):
    """An agreed deviation."""

    table = "Waivers"

    rule = Column(TEXT, "The rule's whole id.", required=True, fact=False)
    subject = Column(TEXT, "Which finding: its subject, or any id in its `involves`.", required=True, fact=False)
    reason = Column(TEXT, "Why the deviation was agreed.", required=True, fact=False)
    reference = Column(TEXT, "The record of the agreement.", fact=False)
    expires = Column(DATE, "The last day on which it holds.", blank="is for ever", fact=False)
    accepted = Column(FigureForm(), "The worst measured value that it covers.", blank="is no limit", fact=False)
    agreed_limit = Column(
        FigureForm(), "The limit when it was agreed. A harder limit ends the cover.", blank="is any limit", fact=False
    )
    basis = Column(TEXT, f"{_BASIS} If they change, the cover ends.", blank="is any facts", fact=False)
    finding = Column(TEXT, "What was found when it was agreed, for the reader. It changes nothing.", fact=False)

    @staticmethod
    def is_open(filled: Collection[str]) -> bool:
        """Whether a row with those columns filled is one that the compliance matrix offered, and nobody has agreed."""
        return "basis" in filled and not {"reason", "reference", "expires"}.intersection(filled)

    @property
    def tied(self) -> bool:
        """Whether it says which design it was agreed for."""
        return is_tied_waiver(self.values)


def is_tied_waiver(filled: Collection[str]) -> bool:
    return "basis" in filled or ("accepted" in filled and "agreed_limit" in filled)
