"""Tables 3 and 4, laid out to be read against the standard."""

from typing import NamedTuple

from layouts.model.route import Sequence
from layouts.units import Q, Quantity

# Table 3: which sequences two diverging routes from one signal may have.
YES, NO = "yes", "no"
# Note 1: only as 3.6.3 allows. Note 2: MAY-FA3 and MAY-FA4 never go together.
NOTE_1, NOTES_1_2 = "yes #1", "yes #1 #2"

# fmt: off
_HEADINGS =   ("MAR", "MAF", "MAY-FA",  "MAY-YY", "MAF-SD")
TABLE_3 = {
    "MAR":    (YES,   YES,   YES,       YES,      YES),
    "MAF":    (YES,   YES,   YES,       YES,      NO),
    "MAY-FA": (YES,   YES,   NOTES_1_2, NO,       NO),
    "MAY-YY": (YES,   YES,   NO,        NOTE_1,   NO),
    "MAF-SD": (YES,   NO,    NO,        NO,       NOTE_1),
}
# fmt: on


def table_3(one: Sequence, other: Sequence) -> str:
    """MAY-FA3 and MAY-FA4 share a row and a column."""
    return TABLE_3[one.rstrip("34")][_HEADINGS.index(other.rstrip("34"))]


class SpeedBand(NamedTuple):
    approach_from: Quantity
    approach_to: Quantity
    divergence_from: Quantity
    divergence_to: Quantity | None


# Table 4: the speeds at which flashing aspects are typically used.
TABLE_4 = (
    SpeedBand(Q("80 mph"), Q("125 mph"), Q("40 mph"), None),
    SpeedBand(Q("40 mph"), Q("80 mph"), Q("25 mph"), Q("40 mph")),
)
