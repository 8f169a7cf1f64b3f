"""Blanking a cell, adding another's asset and making a shortfall larger never let a failing layout through."""

import random

import pytest

import lcx
from layouts.model import Asset, Crossing, RouteRow
from layouts.values.measures import Measure
from layouts.values.simple import COUNT
from layouts.writers import write_layout
from tests.junctions import FOUR_ASPECT, WITH_PRI
from tests.random_layouts import random_plan
from tests.support import EXAMPLES, Plan
from tests.trust.gate_openings import by_adding, by_blanking, by_worsening, fails, filled_cells

# How many rules of one layout are tried, and how many cells of each.
RULES, CELLS = 3, 3
GB = ("AHBC", "AHBC-X", "ABCL", "AOCL+B", "MCB", "TMOB", "TMOG", "OC", "UWC", "FP", "STAFF")
AU = ("PASSIVE", "LIGHTS", "BOOMS", "FOUR-QUADRANT", "PED-PASSIVE", "PED-GATES")
FIGURES = {"m": (5, 20, 150, 400, 900), "s": (0.3, 0.5, 4, 8, 15, 30, 200)}
SIGNAL_FACTS = (
    "readable_distance",
    "indicator_readable_distance",
    "required_readable_distance",
    "minimum_readable_distance",
    "release_distance",
)


def check(plan, *select):
    return plan.check(*select, remedies=False)


def any_value(column, chance):
    form = column.form
    if isinstance(form, Measure):
        return chance.choice(FIGURES.get(form.bare.symbol, (1, 10, 40, 100, 800)))
    if form is COUNT:
        return chance.randint(0, 4)
    return form.write(chance.choice(form.choices), None) if form.choices else ""


def with_facts(row, columns, chance, share):
    row |= {column.name: any_value(column, chance) for column in columns if column.fact and chance.random() < share}


def random_crossing(kind, seed):
    """The first that fails, of those that the seed gives."""
    plans = (_random_crossing(kind, seed, random.Random(f"{kind} {seed} {attempt}")) for attempt in range(20))
    return next(plan for plan in plans if fails(check(plan)))


def _random_crossing(kind, seed, chance):
    plan = random_plan(seed, "ABCL" if kind in ("ABCL", "AOCL+B", "OC", "TMOB") else "AHBC", signals=seed % 2)
    (row,) = plan.tables["Crossings"]
    with_facts(row, (each for each in Crossing.columns.values() if each.name != "road_width"), chance, 0.6)
    row |= {"type": kind, "name": "Mill Lane"}
    return plan.add(Project=f"key,value\nstandards,{'AU' if kind in AU else 'GB'}")


def random_junction(seed):
    chance = random.Random(seed)
    plan = chance.choice((WITH_PRI, FOUR_ASPECT)).replace()
    for row in plan.tables["Assets"]:
        row["position"] = int(row["position"]) + chance.randint(-90, 150)
        with_facts(row, map(Asset.columns.get, SIGNAL_FACTS), chance, 0.5)
    for row in plan.tables["Routes"][1:]:
        with_facts(row, map(RouteRow.columns.get, ("sequence", "release_distance")), chance, 0.7)
    return plan


def spoilt_example(name, seed, folder):
    """With a quarter of its crossings' and assets' figures halved or doubled."""
    layout, chance = lcx.load(EXAMPLES / name), random.Random(seed)
    write_layout(layout, folder)
    plan = Plan(**{file.stem: file.read_text("utf-8-sig") for file in sorted(folder.glob("*.csv"))})
    for table in (Crossing, Asset):
        records = {record.id: record for record in layout.rows(table)}
        for row in plan.tables[table.table]:
            for name, value in records[row["id"]].values.items():
                if seed and isinstance(table.columns[name].form, Measure) and chance.random() < 0.25:
                    row[name] = table.columns[name].form.write(value * chance.choice((0.5, 2)), None)
    return plan.replace(Waivers="", Evidence="")


def openings(plan, seed):
    chance, before = random.Random(seed), check(plan)
    by_rule = {finding.rule: finding for finding in fails(before)}
    assert by_rule, "the layout must fail"
    for finding in chance.sample(list(by_rule.values()), min(RULES, len(by_rule))):
        yield from by_adding(check, plan, before.layout, finding)
        cells = filled_cells(finding)
        facts = [cell for cell in cells if cell.record.columns[cell.column].fact]
        for cell in facts[:CELLS]:
            yield from by_blanking(check, plan, finding, cell)
        for cell in cells[:CELLS]:
            yield from by_worsening(check, plan, finding, cell)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(GB + AU)))
def test_on_a_random_crossing(seed, kind):
    assert list(openings(random_crossing(kind, seed), seed)) == []


@pytest.mark.parametrize("seed", range(6))
def test_on_a_random_junction(seed):
    assert list(openings(random_junction(seed), seed)) == []


@pytest.mark.parametrize(
    ("name", "seed"), [("route-faulty", 0), ("junction-faulty", 0), ("branch", 1), ("australia", 1)]
)
def test_on_an_example(name, seed, tmp_path):
    assert list(openings(spoilt_example(name, seed, tmp_path / name), seed)) == []


def test_a_rule_that_asks_in_place_of_failing_is_caught():
    """The search itself is tested, with a check that reads `TBC` as it would two blank cells."""
    plan = random_crossing("LIGHTS", 0).set("LC1.backup_time = 1 h", "LC1.callout_time = 4 h")
    before = check(plan)
    (finding,) = (each for each in fails(before) if each.rule == "AS-7658:5.15")
    cell = next(cell for cell in finding.cells if cell.column == "backup_time")

    def forgetful(changed, *select):
        return check(changed.set("LC1.backup_time = ", "LC1.callout_time = "), *select)

    (opening,) = by_blanking(forgetful, plan, finding, cell)
    assert opening == "AS-7658:5.15 lets LC1 through when backup_time is TBC"
