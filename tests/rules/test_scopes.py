"""No rule reaches beyond the types of crossing, or kinds of signal, that its part of the standard is about."""

import pytest

from compliance.engine.catalogue import installed, rules_of, select
from compliance.subjects.signals.site import OFF_TCB

MONITORED = "ABCL AOCL AOCL+B AFBCL"
AUTOMATIC = f"AHBC {MONITORED}"
BARRIERS = "MCB MCB-CCTV MCB-RC MCB-OD"
USERS = "UWC BW FP STAFF"
ROADS = f"{AUTOMATIC} {BARRIERS} MCG TMOB TMOG OC"
BRITISH = f"{ROADS} {USERS}"
ACTIVE_ROADS = "LIGHTS BOOMS FOUR-QUADRANT"
ACTIVE = f"{ACTIVE_ROADS} PED-LIGHTS PED-GATES"

# Sections, with the most that they can cover.
SECTIONS = {
    "RIS-0792-CCS": {
        "2.1": "TMOB",
        "2.2.1": "MCG TMOG",
        "2.2.2 2.2.3 3.1.1": "TMOG",
        "2.3": "BW FP",
        "2.4.1 2.4.2 2.4.3 2.4.4 2.4.7 2.4.8 2.4.9": "STAFF",
        "2.5.1.1 2.5.1.2 2.5.2 A.4.2": "AHBC",
        "2.6.1 2.6.2 2.6.3 2.6.4 2.6.5 2.6.6 2.6.7 2.6.8 2.6.9 2.6.11 2.6.12": MONITORED,
        "2.7.1.1": f"{AUTOMATIC} STAFF UWC BW FP",
        "2.9.2": AUTOMATIC,
        "2.9.3": "STAFF UWC BW",
        "2.9.4": BARRIERS,
        "2.10": f"{AUTOMATIC} TMOB TMOG",
        "2.11.1": f"{MONITORED} OC TMOB TMOG",
        "A.2.1": f"{BARRIERS} MCG",
        "A.2.2": "TMOB TMOG",
        "G2.5.1.3 3.2.1 A.2.3 A.2.5 A.5.1": f"{AUTOMATIC} {USERS}",
        "2.8.1.3 2.8.1.4 2.8.1.5 2.9.1.3 2.9.1.4 2.9.5.2 2.11.2 2.12 A.2.6 A.3 A.4 B.1.2 B.1.3 B.1.4": BRITISH,
    },
    "GB-PRACTICE": {"ahbc-speed": "AHBC", "strike-in stopping-strike-in": f"{AUTOMATIC} {USERS}"},
    "GERT8000-TW8": {
        "2.2": f"{AUTOMATIC} {USERS}",
        "3.1": "AHBC",
        "4.1 4.2": MONITORED,
        "6.1 6.2 6.3": "OC",
        "7.1": USERS,
        "9.1 9.2": "TMOB TMOG",
    },
    "GERT8000-TS9": {"1.1 1.3.1": "AHBC", "2.1.2": MONITORED, "3.2": BARRIERS, "4.1": USERS},
    "AS-7658": {
        "2.3.2 2.4.4 4.3.2 4.3.3 4.4 4.6 4.7 5.2.6 7.4": f"{ACTIVE} PASSIVE PED-PASSIVE",
        "3.1.4": f"{ACTIVE_ROADS} PASSIVE",
        "5.2.3.1 D": ACTIVE_ROADS,
        "5.2.3.2": "BOOMS FOUR-QUADRANT",
        "5.2.4": "FOUR-QUADRANT",
        "5.2.2 5.2.5 5.2.7 5.2.8 5.2.9 5.3.1 5.3.2 5.4 5.14.1 5.14.2 5.15 B.1 C.2 C.4 C.5": ACTIVE,
    },
    "RIS-0703-CCS": {
        "2.2.3.1 G2.2.3.5": "intermediate_block_home",
        "2.3.3.1": "buffer_stop",
        "G2.2.1.24 2.5.1.2 G2.7.3.9 2.8.1.1 G3.1.1.13 3.1.3.1 G3.4.1.3 3.4.2.1 3.4.4.1 3.4.5.1": "main",
        "3.6 3.7 3.8 3.9 3.10 3.11": "main",
        "3.1.4.1": "main pri splitting_banner banner_junction",
        "3.4.6 3.4.7": "banner splitting_banner banner_junction",
        "3.5.1 3.5.2.2": "pri",
        "4.3.2 4.3.3": "points_indicator",
        "4.5.1": "bu",
        "4.2.1.1/tpws 4.6.1 4.6.2 5.1.1.1": "stop_board",
    },
}


@pytest.mark.parametrize("name", SECTIONS)
def test_scopes(name):
    rules = rules_of(standard for standard in installed() if standard.id == name)
    for sections, types in SECTIONS[name].items():
        for rule in select(rules, sections.split()):
            if rule.check and rule.subject_type.site_type.group != "scheme":
                assert rule.scope, rule
                assert rule.scope <= set(types.split()), rule


def test_the_scope_of_the_clauses_on_block_working():
    rules = rules_of(standard for standard in installed() if standard.id == "RIS-0703-CCS")
    by_clause = {rule.clause: rule.scope for rule in rules}
    assert {by_clause[f"2.9.{section}.1"] for section in range(1, 5)} == {frozenset({OFF_TCB})}


def test_the_drafts_say_so():
    assert {standard.id for standard in installed() if standard.draft} == {"RIS-0703-CCS", "AS-7658"}
