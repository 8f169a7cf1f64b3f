"""Types of crossing, and the families that clauses speak of."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import NamedTuple

from layouts.values.form import Form, Notation, as_text
from layouts.values.simple import Choice
from layouts.words import plain


class CrossingType(StrEnum):
    AHBC = "AHBC"
    ABCL = "ABCL"
    AOCL = "AOCL"
    AOCL_B = "AOCL+B"
    AFBCL = "AFBCL"
    MCB = "MCB"
    MCB_CCTV = "MCB-CCTV"
    MCB_RC = "MCB-RC"
    MCB_OD = "MCB-OD"
    MCG = "MCG"
    TMOB = "TMOB"
    TMOG = "TMOG"
    OC = "OC"
    UWC = "UWC"
    BW = "BW"
    FP = "FP"
    STAFF = "STAFF"
    PASSIVE = "PASSIVE"
    LIGHTS = "LIGHTS"
    BOOMS = "BOOMS"
    FOUR_QUADRANT = "FOUR-QUADRANT"
    PED_PASSIVE = "PED-PASSIVE"
    PED_LIGHTS = "PED-LIGHTS"
    PED_GATES = "PED-GATES"


def family(names: str) -> frozenset[CrossingType]:
    """Types by their codes, as in `family("AHBC ABCL")`."""
    return frozenset(map(CrossingType, names.split()))


LOCALLY_MONITORED = family("ABCL AOCL AOCL+B AFBCL")
AUTOMATIC = LOCALLY_MONITORED | family("AHBC")
CONTROLLED = family("MCB MCB-CCTV MCB-RC MCB-OD MCG")
TRAIN_CREW = family("TMOB TMOG")
# Those whose users decide for themselves when to cross, with or without lights.
USER_WORKED = family("UWC BW FP STAFF")
GB_TYPES = AUTOMATIC | CONTROLLED | TRAIN_CREW | USER_WORKED | family("OC")
AU_ACTIVE = family("LIGHTS BOOMS FOUR-QUADRANT PED-LIGHTS PED-GATES")
AU_TYPES = AU_ACTIVE | family("PASSIVE PED-PASSIVE")
PATHS = family("BW FP STAFF PED-PASSIVE PED-LIGHTS PED-GATES")
ROADS = (GB_TYPES | AU_TYPES) - PATHS
TYPES_OF_REGION = {"GB": GB_TYPES, "AU": AU_TYPES}

_VAGUE = {"road": ROADS, "path": PATHS, "unknown": ROADS | PATHS}


class Designation(NamedTuple):
    """What a `type` cell says. `types` holds one type, or all that it may be where a map does not say."""

    types: frozenset[CrossingType]
    wrong_direction: bool = False

    def __str__(self) -> str:
        vague = next((word for word, types in _VAGUE.items() if types == self.types), None)
        return (vague or " or ".join(sorted(self.types))) + ("-X" if self.wrong_direction else "")


class DesignationForm(Form[Designation]):
    one_type = Choice("crossing type", CrossingType)
    hint = f"{one_type.hint}, with `-X` for wrong-direction controls"

    def read(self, raw: object, unit: str, notation: Notation) -> Designation:
        if isinstance(raw, Designation):
            return raw
        text, suffixes = re.subn(r"[-\s]*x$", "", as_text(raw), flags=re.IGNORECASE)
        types = _VAGUE.get(plain(text)) or {self.one_type.read(word, unit, notation) for word in text.split(" or ")}
        return Designation(frozenset(types), bool(suffixes))

    def write(self, value: Designation, notation: Notation) -> str:
        return str(value)


DESIGNATION = DesignationForm()
