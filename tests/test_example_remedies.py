"""Following first remedies, one at a time, cures every fault of the examples that is a place or a speed."""

import json
import re

import lcx
from tests.support import EXAMPLES, Plan

MOST_STEPS = 12


def unmet(result):
    return {(f.rule, f.status.value) for f in result.findings if f.status in ("fail", "no-data")}


def follow(layout, check, apply):
    """The layout and its result once no failing finding has a remedy."""
    for _ in range(MOST_STEPS):
        result = check(layout)
        remedy = next((f.remedies[0] for f in result.findings if f.status == "fail" and f.remedies), None)
        if remedy is None:
            return layout, result
        layout = apply(layout, remedy, {remedy.column: remedy.value, **remedy.also})
    raise AssertionError(f"The remedies go round in circles: {remedy.text}")


def type_in(plan, remedy, cells):
    if remedy.adds:
        return plan.replace(Assets=[*plan.tables.get("Assets", []), {"id": remedy.id, **cells}])
    return plan.set(*(f"{remedy.id}.{column} = {value}" for column, value in cells.items()))


def folder(name):
    return Plan(**{table.stem: table.read_text("utf-8") for table in (EXAMPLES / name).glob("*.csv")})


def test_the_route_is_made_sound():
    _, result = follow(folder("route-faulty"), Plan.check, type_in)
    assert unmet(result) == set()


def test_the_junction_is_left_with_only_its_indications_and_a_figure_to_measure():
    plan, result = follow(folder("junction-faulty"), Plan.check, type_in)
    indications = {(f"RIS-0703-CCS:{clause}", "fail") for clause in ("3.1.1.1", "3.1.2.2", "3.4.2.1", "3.4.6.1")}
    # Nobody yet knows how far off the new PRI can be read.
    assert unmet(result) == indications | {("RIS-0703-CCS:3.5.1.3/b", "no-data")}
    (pri,) = plan.tables["Assets"]
    by_hand = ("107C(M).indication = JI 4", "121B(S).indication = MARI S", "204B(M).sequence = MAR")
    assert unmet(plan.set(*by_hand, f"{pri['id']}.readable_distance = 250").check()) == set()


def test_the_curve_is_made_sound(tmp_path):
    def check(drawing):
        (path := tmp_path / "curve.geojson").write_text(json.dumps(drawing), "utf-8")
        return lcx.check(lcx.load(path))

    def apply(drawing, remedy, cells):
        (feature,) = (each for each in drawing["features"] if each["properties"].get("id") == remedy.id)
        if place := re.search(r"longitude (-?\d+\.\d+), latitude (-?\d+\.\d+)", remedy.text):
            feature["geometry"]["coordinates"] = [float(degrees) for degrees in place.groups()]
        else:
            feature["properties"] |= cells
        return drawing

    _, result = follow(json.loads((EXAMPLES / "curve-faulty.geojson").read_text("utf-8")), check, apply)
    assert unmet(result) == set()
