from importlib.metadata import EntryPoint

import pytest

from compliance.engine import catalogue
from compliance.engine.errors import CannotCheck
from compliance.engine.standard import Standard
from layouts.problems import LayoutError
from rules.au.types import AU_TYPES
from tests.gb_plans import line


def rules(*clauses):
    standard = Standard("OURS-1", "Our rules", "1")
    for clause in clauses:
        standard.process(clause, "A duty", "Do it.")
    return catalogue.rules_of([standard])


def chosen(standards, kind="AHBC"):
    layout = line(50, kind).add(Project=f"key,value\nstandards,{standards}").load()
    return {standard.id for standard in catalogue.standards_for(layout)}


def test_rules_are_in_the_order_of_the_document():
    order = ["2.6.1", "2.6.1/sign", "2.6.2", "G2.6.3", "2.6.12", "10.1", "A.1", "B.1"]
    assert [rule.clause for rule in rules(*reversed(order))] == order


def test_a_citation_leaves_out_the_part_and_spaces_guidance():
    assert [rule.citation for rule in rules("2.1/sign", "G2.2", "G.1")] == ["OURS-1 2.1", "OURS-1 G 2.2", "OURS-1 G.1"]


def test_a_clause_is_declared_once():
    with pytest.raises(ValueError, match="OURS-1:2 is declared twice"):
        rules("2", "2")


@pytest.mark.parametrize(
    ("prefix", "clauses"),
    [
        ("2.6.1", "2.6.1 2.6.1/sign G2.6.1.5"),
        (" ours-1:2.6.1. ", "2.6.1 2.6.1/sign G2.6.1.5"),
        ("2.6.1/sign", "2.6.1/sign"),
        ("G2", "G2.6.1.5"),
        ("G", "G.2"),
        ("2", "2.6.1 2.6.1/sign G2.6.1.5 2.6.12"),
        ("OURS", "2.6.1 2.6.1/sign G2.6.1.5 2.6.12 12.6.1 G.2"),
    ],
)
def test_a_prefix_is_whole_parts_of_an_id(prefix, clauses):
    every = rules("2.6.1", "2.6.1/sign", "G2.6.1.5", "2.6.12", "12.6.1", "G.2")
    assert {rule.clause for rule in catalogue.select(every, [prefix])} == set(clauses.split())
    assert catalogue.select(every, []) == every


@pytest.mark.parametrize("prefix", ["", "2.7", "OUR", ".2"])
def test_a_prefix_that_matches_nothing_is_an_error(prefix):
    with pytest.raises(CannotCheck, match="matches no rule"):
        catalogue.select(rules("2.6.1", "G.2"), ["2", prefix])


def test_standards_are_chosen_by_region_or_by_name():
    assert chosen("gb") == {"RIS-0792-CCS", "RIS-0703-CCS", "GERT8000-TW8", "GERT8000-TS9", "GB-PRACTICE"}
    assert chosen("ris-0792-ccs;AU") == {"RIS-0792-CCS", "AS-7658"}


def test_no_choice_of_standards_leaves_a_crossing_unchecked():
    with pytest.raises(LayoutError, match=r"AHBC would go unchecked\. Add GB"):
        chosen("AU")
    with pytest.raises(LayoutError, match="'RIS-0972' is not an installed standard") as raised:
        chosen("AU;RIS-0972")
    assert "unchecked" not in str(raised.value)


def test_the_main_british_standard_comes_first_and_the_australian_last():
    first, *_, last = catalogue.installed()
    assert (first.id, last.id) == ("RIS-0792-CCS", "AS-7658")


TWIN = Standard("AS-7658", "Another", "1")
PLUG_IN = Standard("ACME", "A company's rules", "1", region="GB")


def installed_with(monkeypatch, attribute):
    """With a plug-in that is an attribute of this module."""
    points = [*catalogue.entry_points(group=catalogue.ENTRY_POINTS)]
    points.append(EntryPoint("ACME", f"{__name__}:{attribute}", catalogue.ENTRY_POINTS))
    monkeypatch.setattr(catalogue, "entry_points", lambda group: points)
    monkeypatch.setattr(catalogue, "_declared", catalogue._declared.__wrapped__)
    return [standard.id for standard in catalogue.installed.__wrapped__()]


def test_a_plug_in_follows_our_standards_of_its_region(monkeypatch):
    assert installed_with(monkeypatch, "PLUG_IN")[-2:] == ["ACME", "AS-7658"]


@pytest.mark.parametrize(
    ("attribute", "error"),
    [("TWIN", "Two plug-ins"), ("rules", "does not name a Standard"), ("NONE", "failed to load")],
)
def test_a_faulty_plug_in_stops_the_check(monkeypatch, attribute, error):
    with pytest.raises(CannotCheck, match=error):
        installed_with(monkeypatch, attribute)


def test_a_crossing_that_may_be_any_type_of_one_region_needs_that_region():
    with pytest.raises(LayoutError, match="Add AU"):
        chosen("GB", " or ".join(AU_TYPES))
