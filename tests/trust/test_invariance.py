"""Findings do not depend on how a layout is written down."""

import random
from collections import Counter

import pytest

import lcx
from compliance.checking import check
from layouts.model import TABLES
from layouts.units import si
from layouts.writers import write_layout
from tests.random_layouts import DIRECTION, SIGN, random_plan
from tests.support import MPH, Plan

SEEDS = range(12)
PLACES = (
    ("track", "position"),
    ("tracks", "position"),
    ("to_track", "to_position"),
    ("track", "from"),
    ("track", "to"),
)


def plan_of(seed):
    return random_plan(seed, signals=seed % 2)


def figure(quantity):
    return None if quantity is None else round(si(quantity) + 1e-4, 2)


def verdicts(layout, names=None):
    """Each finding, by the crossing and assets that it involves: tracks may be renamed or cut."""
    result = check(layout, remedies=False)
    known = {*layout.assets, *layout.crossings}
    return Counter(
        (
            f.rule,
            frozenset((names or {}).get(i, i) for i in f.involves if i in known),
            f.status,
            figure(f.measured),
            figure(f.limit),
        )
        for f in result.findings
    )


def each_place(plan):
    """Each cell that holds a position, with its track."""
    for name, rows in plan.tables.items():
        for row in rows:
            for track, column in (("id", "start"), ("id", "end")) if name == "Tracks" else PLACES:
                if track in row and column in row:
                    yield row, row[track], column


def shuffled(plan, chance):
    return Plan(**{name: chance.sample(rows, len(rows)) for name, rows in plan.tables.items()})


def in_other_units(plan, _):
    for row, _, column in list(each_place(plan)):
        row[column] = f"{row[column] / 0.9144:.9f} yd" if row[column] % 2 else f"{row[column] / 1000} km"
    for row in (row for name in ("Speeds", "Connections", "Braking") for row in plan.tables[name] if "speed" in row):
        row["speed"] = f"{row['speed'] * MPH * 3.6:.9f} km/h"
    return plan


def shifted(plan, chance):
    shifts = {row["id"]: chance.randint(-30000, 30000) for row in plan.tables["Tracks"]}
    for row, track, column in each_place(plan):
        row[column] += shifts[track]
    return plan


def reversed_mileages(plan, _):
    for row, _, column in each_place(plan):
        row[column] = 50000 - row[column]
    for row in (row for rows in plan.tables.values() for row in rows):
        for column in {"direction", "to_direction"} & row.keys():
            row[column] = DIRECTION[-SIGN[row[column]]]
    for row in plan.tables["Tracks"]:
        row["start"], row["end"] = row["end"], row["start"]
    for row in plan.tables["Gradients"]:
        row["gradient"] = f"{-float(row['gradient'][:-1])}%"
    return plan


def cut_in_two(plan, chance):
    """A, at an asset if it has one, which is the hardest place."""
    track = plan.tables["Tracks"][0]
    places = [row["position"] for row in plan.tables["Assets"] if row["track"] == "A"]
    cut = chance.choice([at for at in places if track["start"] < at < track["end"]] or [track["start"] + 3000])
    for name in ("Speeds", "Gradients"):
        for row in [row for row in plan.tables[name] if row["track"] == "A" and row["to"] > cut]:
            if row["from"] < cut:
                plan.tables[name].append(row | {"to": cut})
            row |= {"track": "A2", "from": max(row["from"], cut)}
    for row in plan.tables["Assets"] + plan.tables["Connections"]:
        for on, column in (("track", "position"), ("to_track", "to_position")):
            if row.get(on) == "A" and row[column] > cut:
                row[on] = "A2"
    plan.tables["Tracks"].append(track | {"id": "A2", "start": cut})
    track["end"] = cut
    plan.tables["Connections"].append(
        {"id": "CUT", "track": "A", "position": cut, "direction": "increasing", "to_track": "A2"}
    )
    return plan


@pytest.mark.parametrize("rewrite", [shuffled, in_other_units, shifted, reversed_mileages, cut_in_two])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_rewritten_layout_has_the_same_findings(seed, rewrite):
    before, after = verdicts(plan_of(seed).load()), verdicts(rewrite(plan_of(seed), random.Random(seed)).load())
    # A line with no asset is named by the track on which it ends, so a cut can part one such finding in two.
    assert (set(after) == set(before)) if rewrite is cut_in_two else (after == before)


@pytest.mark.parametrize("seed", SEEDS)
def test_shuffled_rows_keep_their_subjects_in_order(seed):
    plans = plan_of(seed), shuffled(plan_of(seed), random.Random(seed))
    before, after = ([(f.rule, f.subject, f.message) for f in check(p.load(), remedies=False).findings] for p in plans)
    assert after == before


@pytest.mark.parametrize("seed", SEEDS)
def test_renamed_ids_change_nothing(seed):
    plan = plan_of(seed)
    ids = [row["id"] for rows in plan.tables.values() for row in rows if "id" in row]
    new = {old: f"N{number}" for number, old in enumerate(random.Random(seed).sample(ids, len(ids)))}
    columns = ("id", "track", "tracks", "to_track", "serves")
    renamed = {
        name: [{column: new[cell] if column in columns else cell for column, cell in row.items()} for row in rows]
        for name, rows in plan.tables.items()
    }
    assert verdicts(Plan(**renamed).load(), {name: old for old, name in new.items()}) == verdicts(plan.load())


@pytest.mark.parametrize("name", ["layout.xlsx", "layout.geojson", "folder"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_another_file_format_changes_nothing(seed, name, tmp_path):
    layout = plan_of(seed).load()
    write_layout(layout, tmp_path / name)
    assert verdicts(lcx.load(tmp_path / name)) == verdicts(layout)


COLUMNS = {table.table: table.columns for table in TABLES}


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_blank_never_turns_a_fail_into_a_pass(seed):
    plan = plan_of(seed)
    fails = {(f.rule, f.subject) for f in check(plan.load(), remedies=False).findings if f.status == "fail"}
    cells = [
        (name, index, column)
        for name, rows in plan.tables.items()
        for index, row in enumerate(rows)
        for column in row
        if name not in ("Project", "Braking") and not COLUMNS[name][column].blank_has_meaning
        if column not in ("id", "track", "tracks", "to_track", "position", "start", "end", "from", "to", "kind", "type")
    ]
    assert fails
    for name, index, column in random.Random(seed).sample(cells, 15):
        blanked = plan.replace()
        blanked.tables[name][index][column] = ""
        try:
            findings = check(blanked.load(), remedies=False).findings
        except lcx.LayoutError:
            continue
        assert not fails & {(f.rule, f.subject) for f in findings if f.status == "pass"}, (name, index, column)
