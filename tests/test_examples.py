"""The examples do what their README says."""

from functools import cache
from math import sqrt

import pytest

import lcx
from layouts.model import BrakingRow, Crossing
from tests.support import EXAMPLES, MPH, expect

CHAIN = 20.1168
NAMES = sorted(path.name for path in EXAMPLES.iterdir() if path.is_dir() or path.suffix in (".xlsx", ".geojson"))


@cache
def checked(name):
    return lcx.check(lcx.load(EXAMPLES / name))


def statuses(name):
    return {finding.status.value for finding in checked(name).findings}


@pytest.mark.parametrize("name", NAMES)
def test_only_a_faulty_example_fails_and_none_lacks_data(name):
    assert "pass" in statuses(name)
    assert statuses(name) & {"fail", "no-data"} == ({"fail"} if "faulty" in name else set())


@pytest.mark.parametrize("name", NAMES)
def test_each_is_in_the_readme_and_its_braking_is_marked(name):
    assert name.partition("-faulty")[0].removesuffix(".xlsx") in (EXAMPLES / "README.md").read_text("utf-8")
    assert all("illustrative" in row.source.lower() for row in lcx.load(EXAMPLES / name).rows(BrakingRow))


SEEDED = [
    # Each distance is to the near edge of the road.
    ("RIS-0792-CCS:2.6.5.1", "SB41", 31 * CHAIN - 3.5, 600),
    ("RIS-0792-CCS:2.6.7.1", "SB42", 60 * MPH, 55 * MPH),
    ("RIS-0792-CCS:2.4.7.1", "SI31", (30 * CHAIN - 1) / (75 * MPH), 20),
    ("GB-PRACTICE:strike-in", "SI22", 40 * CHAIN - 3, 27 * 75 * MPH),
    # The line falls a little, so the row is 75 mph at 1 in 200.
    ("RIS-0703-CCS:2.7.3.1", "W102", 55 * CHAIN, 1380),
    ("RIS-0703-CCS:3.5.1.3/a", "W107PRI", 5 * CHAIN, 4 * 75 * MPH),
]


@pytest.mark.parametrize(("rule", "asset", "measured", "limit"), SEEDED)
def test_each_seeded_fault_is_found(rule, asset, measured, limit):
    expect(checked("route-faulty"), rule, asset, "fail", measured, limit)
    expect(checked("route"), rule, asset, "pass")


def test_the_turnback_and_the_bay_start_the_barrow_crossing():
    # The turnback's train runs 50 m on the level at 0.8 m/s², and 69 m falling at 1 in 200, after a delay of 5 s.
    rate, speed = 0.8 + 9.80665 / 200, sqrt(2 * 0.8 * 50)
    running = speed / 0.8 + (sqrt(speed**2 + 2 * rate * 69) - speed) / rate
    expect(checked("four-track"), "RIS-0792-CCS:2.4.9.1", "LC2 HC53", "pass", 5 + running, 20)
    expect(checked("four-track"), "GB-PRACTICE:strike-in", "LC2 HC51", "pass")
    expect(checked("four-track"), "RIS-0792-CCS:A.2.1", "LC1 HC53", "pass")


def test_nothing_else_fails():
    seeded = {asset for _, asset, _, _ in SEEDED}
    assert all(seeded.intersection(f.involves) for f in checked("route-faulty").findings if f.status == "fail")


def test_the_barn_hides_the_crossing_from_one_side():
    # The 357 m chord of an 800 m curve passes 357² / (8 × 800) = 20 m inside it: between the barn's two places.
    expect(checked("curve-faulty.geojson"), "RIS-0792-CCS:2.6.4.3", "SB1", "fail")
    expect(checked("curve-faulty.geojson"), "RIS-0792-CCS:2.6.4.3", "SB2", "pass")
    expect(checked("curve.geojson"), "RIS-0792-CCS:2.6.4.3", "SB1", "pass")


@pytest.mark.parametrize("name", ["route", "route-faulty"])
def test_a_workbook_agrees_with_its_folder(name):
    def verdicts(name):
        return {(f.rule, f.subject, f.status, f.message) for f in checked(name).findings}

    assert verdicts(f"{name}.xlsx") == verdicts(name)


def test_the_route_uses_every_table():
    tables = {table.table for table, rows in lcx.load(EXAMPLES / "route").tables.items() if rows}
    assert tables >= {
        "Tracks",
        "Connections",
        "Speeds",
        "Gradients",
        "Crossings",
        "Assets",
        "Routes",
        "Braking",
        "Trains",
    }
    assert statuses("route") >= {"attested", "waived"}


def test_every_family_of_crossing_has_an_example():
    layouts = (lcx.load(EXAMPLES / name) for name in ("route", "branch", "australia"))
    types = {crossing.type.value for layout in layouts for crossing in layout.rows(Crossing)}
    assert types >= {"AHBC", "ABCL", "MCB-CCTV", "TMOB", "OC", "UWC", "FP", "STAFF", "BOOMS", "PED-GATES", "PASSIVE"}
