"""Types of crossing, and the families that clauses speak of."""

from __future__ import annotations

import re
from enum import StrEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from layouts.values.form import Form, Notation, as_text
from layouts.values.simple import Choice
from layouts.vocabulary import LIGHTS_ALONE, LIGHTS_ENDINGS, TELEPHONE_ENDINGS, TYPE_WORDS, spellings
from layouts.words import plain, spelling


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

    def settles(self, other: Designation) -> bool:
        """Whether it says all that the other does, and leaves fewer types open."""
        return self.types < other.types and self.wrong_direction >= other.wrong_direction

    def __str__(self) -> str:
        vague = next((word for word, types in _VAGUE.items() if types == self.types), None)
        return (vague or " or ".join(sorted(self.types))) + ("-X" if self.wrong_direction else "")


def _registered() -> dict[str, tuple[frozenset[CrossingType], dict[str, str]]]:
    """Each way that registers write a type, with the facts that it implies."""
    known: dict[str, tuple[frozenset[CrossingType], dict[str, str]]] = {}
    lights, telephone = {"lights": "red_green"}, {"telephone": "yes"}
    with_lights = [plain(each) for each in spellings(LIGHTS_ENDINGS)]
    with_telephone = [plain(each) for each in spellings(TELEPHONE_ENDINGS)]
    endings = dict.fromkeys(with_lights, lights) | dict.fromkeys(with_telephone, telephone)
    for one, other in (*product(with_lights, with_telephone), *product(with_telephone, with_lights)):
        for second in (other, f"and{other.removeprefix('with')}"):
            endings[one + second] = lights | telephone
    for codes, words in TYPE_WORDS.items():
        types = family(codes)
        for word in map(plain, [*spellings(words), *([codes] if len(types) == 1 else [])]):
            known[word] = types, {}
            if types <= USER_WORKED:
                for ending, facts in endings.items():
                    known.setdefault(word + ending, (types, facts))
    for word in spellings(LIGHTS_ALONE):
        known[plain(word)] = family("UWC BW FP"), lights
    return known | {word: (types, {}) for word, types in _VAGUE.items()}


_REGISTERED = _registered()


@lru_cache(maxsize=256)
def _look_up(text: str) -> tuple[Designation, dict[str, str]] | None:
    # A type written out may have its code after it, in brackets.
    outside, _, inside = text.partition("(")
    for wording in (text, outside) if inside.isupper() else (text,):
        words = spelling(wording.replace("&", "and")), spelling(wording)
        for code, wrong_direction in [*((w, False) for w in words), *((w.removesuffix("x"), True) for w in words)]:
            if code in _REGISTERED:
                types, facts = _REGISTERED[code]
                if wording is text:
                    return Designation(types, wrong_direction), facts
                coded = _look_up(inside)
                if coded and coded[0].types <= types:
                    return Designation(coded[0].types, wrong_direction or coded[0].wrong_direction), facts | coded[1]
    return None


def implied_facts(raw: object) -> dict[str, str]:
    """What a register's type says besides: `FPWM` gives `{"lights": "red_green"}`, `UWCT` `{"telephone": "yes"}`."""
    found = _look_up(as_text(raw)) if isinstance(raw, str) else None
    return dict(found[1]) if found else {}


class DesignationForm(Form[Designation]):
    one_type = Choice("crossing type", CrossingType)
    hint = f"{one_type.hint}, with `-X` for wrong-direction controls"

    def read(self, raw: object, unit: str, notation: Notation) -> Designation:
        if isinstance(raw, Designation):
            return raw
        if found := _look_up(as_text(raw)):
            return found[0]
        text, suffixes = re.subn(r"[-\s]+x$", "", as_text(raw), flags=re.IGNORECASE)
        types = {self.one_type.read(word, unit, notation) for word in re.split("(?i) or ", text)}
        return Designation(frozenset(types), bool(suffixes))

    def write(self, value: Designation, notation: Notation) -> str:
        return str(value)


DESIGNATION = DesignationForm()
