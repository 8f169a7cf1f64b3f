"""A review is raised only for the crossings that it is about."""

import pytest

from tests.gb_plans import ABCL, at_crossing, checked, holds, line, put, unrecorded

PUBLIC, STAFF = {"2.9.5.1", "2.9.5.2", "2.9.5.3", "2.9.5.4"}, {"2.9.1.4.1", "2.9.6.1", "2.9.6.2", "2.9.6.3"}


def raised(plan, *sections):
    findings = checked(plan, *(f"RIS-0792-CCS:{section}" for section in sections)).findings
    return {finding.rule.partition(":")[2] for finding in findings}


@pytest.mark.parametrize(
    ("kind", "for_staff", "labels"),
    [("AHBC", "", PUBLIC), ("AHBC", "yes", STAFF), ("STAFF", "", STAFF), ("TMOB", "no", PUBLIC)],
)
def test_a_telephone_is_labelled_for_its_users(kind, for_staff, labels):
    sections = "2.9.5", "2.9.6", "2.9.1.4"
    assert (
        raised(at_crossing(line(50, kind), "telephone", "up").set(f"E0.for_staff = {for_staff}"), *sections) == labels
    )
    assert raised(line(50, kind), *sections) == set()
    if not for_staff:
        assert raised(line(50, kind, telephone="yes"), *sections) == labels


def test_an_australian_telephone_raises_no_british_question():
    plan = at_crossing(line(50, "LIGHTS"), "telephone", "up", "down").add(Project="key,value\nstandards,GB; AU")
    assert raised(plan, "2.9", "2.8") == set()


@pytest.mark.parametrize(
    ("kind", "telephone", "clause"),
    [("AHBC", "no", "2.8.2.1"), ("UWC", "yes", "2.8.2.1"), ("UWC", "no", "2.8.2.2"), ("FP", "yes", "2.8.2.2")],
)
def test_a_crossing_is_on_the_diagram_or_on_the_list(kind, telephone, clause):
    assert raised(line(50, kind, telephone=telephone), "2.8.2") == {clause}


@pytest.mark.parametrize(
    ("facts", "status"),
    [
        ("auto_lower=no", None),
        ("animals=no slow_vehicles=no", None),
        ("", "review"),
        ("animals=no", "review"),
        ("auto_lower=TBC", "no-data"),
        ("auto_lower=yes", "no-data"),
        ("auto_lower=yes animals=no", "no-data"),
        ("auto_lower=yes animals=yes", "fail"),
        ("auto_lower=yes slow_vehicles=yes", "fail"),
        ("auto_lower=yes animals=no slow_vehicles=yes", "fail"),
        ("auto_lower=yes animals=yes slow_vehicles=no", "fail"),
        ("auto_lower=yes animals=yes telephone=yes", "pass"),
    ],
)
def test_auto_lower_needs_a_telephone_for_slow_users(facts, status):
    holds(line(50, "MCB", **dict(fact.split("=") for fact in facts.split())), "2.9.4.1", status)


@pytest.mark.parametrize(
    ("plan", "asked"),
    [
        (line(50, "ABCL"), True),
        (line(50, "ABCL", trains_after_dark="no"), False),
        (line(50, "ABCL", lit="no"), False),
        (line(50, "AHBC"), False),
        (line(50, "AHBC", lit="yes"), True),
        (line(50, "FP", lit="yes"), False),
        (line(50, "FP", "S,main,5700", lit="yes"), True),
        (unrecorded(line(50, "FP", lit="yes"), "main"), True),
    ],
)
def test_glare_is_asked_about_where_there_may_be_lighting_and_something_to_read(plan, asked):
    assert bool(raised(plan, "2.11.2.3")) is asked


def test_signs_are_sighted_where_there_are_some_or_must_be():
    holds(line(50, "FP"), "2.12.1.1", None)
    holds(line(50, "OC"), "2.12.1.1", "review")
    finding = holds(line(50, "FP", "W,whistle_board,5600", road_width="10"), "2.12.1.1", "review")
    assert "395 m" in finding.working[0]


def test_gates_are_seen_from_a_stop_board():
    holds(line(50, "MCG"), "2.2.1.1", None)
    holds(line(50, "TMOG"), "2.2.1.1", "review")
    holds(line(50, "MCG", "ST,stop_board,5950").set("ST.serves = LC"), "2.2.1.1", "review")


def test_a_signal_near_the_crossing_matters_only_if_there_may_be_a_dci():
    plan = put(ABCL, "S,main,6105")
    assert "100 m beyond" in holds(plan, "2.6.3.1", "review").message
    holds(plan.drop("DCI"), "2.6.3.1", None)
    holds(unrecorded(plan.drop("DCI"), "dci"), "2.6.3.1", "review")


def test_a_plunger_is_asked_about_only_at_an_automatic_crossing_that_has_one():
    assert raised(put(ABCL, "P,plunger,5950"), "2.7.1.2")
    assert not raised(ABCL, "2.7.1.2")
    assert not raised(line(50, "TMOB", "P,plunger,5950"), "2.7.1.2")


def test_unrecorded_cautions_leave_aws_undecided_only_if_none_is_drawn_and_it_is_needed():
    holds(unrecorded(line(50, "AHBC"), "distant"), "2.10.1.1", "no-data")
    holds(unrecorded(line(50, "AHBC"), "distant").set("DN.block = ETCS"), "2.10.1.1", None)
    holds(unrecorded(ABCL, "distant"), "2.10.1.1", "pass")
