"""Distants, their AWS, and what stands at the crossing, which is at 6 km."""

import pytest

from compliance.subjects.crossings.cautions import CrossingCaution
from compliance.subjects.crossings.equipment import provided, unlisted
from compliance.subjects.crossings.lineside import beside
from compliance.subjects.survey import Survey
from layouts.model.kinds import Kind
from layouts.units import si
from rules.as_7658.equipment import footway
from rules.as_7658.pedestrians import time_needed
from tests.gb_plans import AHBC, holds, line, put


def site(plan):
    return Survey(plan.load()).crossing("LC")


@pytest.mark.parametrize(("at", "found"), [(1000, 1), (999, 0)])
def test_a_distant_within_5_km_is_a_caution_however_many_come_after_it(at, found):
    assert len(list(CrossingCaution.at(site(put(AHBC, f"D,distant,{at}"))))) == found
    assert len(list(CrossingCaution.at(site(put(AHBC, f"D,distant,{at} E,distant,4000"))))) == found + 1


def test_a_distant_that_names_this_crossing_among_others_is_its_caution():
    plan = put(AHBC, "D,distant,4000").add(Crossings="id,type,tracks,position\nL2,MCB,DN,9100")
    assert len(list(CrossingCaution.at(site(plan.set("D.serves = L2; LC"))))) == 1


@pytest.mark.parametrize(("start", "status"), [(3400, "fail"), (3401, "no-data")])
def test_aws_is_missing_only_if_600_m_are_drawn_before_its_distant(start, status):
    plan = put(AHBC, "D,distant,4000").set(f"DN.start = {start}").replace(Speeds="")
    assert ("has no AWS" in holds(plan, "2.10.1.1", status).message) == (status == "fail")


def test_aws_that_a_signal_takes_is_not_the_distant_s():
    plan = put(AHBC, "D,distant,4000 S,main,3900 A,aws,3800")
    holds(plan, "2.10.1.1", "fail")
    holds(plan, "2.10.1.1", None, ids="LC A")


def test_equipment_is_beside_the_crossing_whichever_way_it_faces():
    plan = put(
        put(AHBC.set("DN.direction = both"), "A,aws,6010 W,whistle_board,6010"), "B,aws,5990", direction="decreasing"
    )
    assert {asset.id for asset in beside(site(plan), {Kind.AWS})} == {"A", "B"}


def test_the_telephone_cell_speaks_of_telephones_alone():
    stated = site(AHBC.set("LC.telephone = yes"))
    assert (provided(stated, Kind.TELEPHONE).status, provided(stated, Kind.CONTROL_UNIT).status) == ("pass", "fail")
    assert unlisted(stated, Kind.TELEPHONE).cell.column == "telephone"
    assert unlisted(stated, Kind.CONTROL_UNIT) is None


def australian(kind, assets="", **facts):
    return line("108 km/h", kind, assets, crossing_length="12", **facts).add(Project="key,value\nstandards,AU")


def test_any_time_for_gates_shows_that_there_are_some():
    assert footway(site(australian("BOOMS", gate_closing="8"))) == "gates"


@pytest.mark.parametrize(
    ("kind", "facts", "time"),
    [
        ("PED-LIGHTS", {}, 10),
        ("PED-LIGHTS", {"vehicles": "no"}, 10),
        ("PED-LIGHTS", {"animals": "yes"}, 40),
        ("LIGHTS", {"vehicles": "yes"}, 10),
    ],
)
def test_only_vehicles_or_animals_on_the_path_itself_are_slower_than_walkers(kind, facts, time):
    assert si(time_needed(site(australian(kind, **facts)), "DN")) == pytest.approx(time)


def test_a_warning_that_is_short_at_full_speed_needs_the_acceleration_where_every_train_stops():
    holds(australian("LIGHTS", "SI,strike_in,5500"), "AS-7658:B.1", "fail")
    holds(australian("LIGHTS", "SI,strike_in,5500 ST,stop_board,5950"), "AS-7658:B.1", "no-data")
    holds(australian("LIGHTS", "SI,strike_in,5400 ST,stop_board,5950"), "AS-7658:B.1", "pass")


def test_a_distant_with_two_ways_to_the_crossing_is_one_caution():
    plan = put(AHBC, "D,distant,4000").add(
        Connections="id,track,position,direction,to_track,to_position,length\nP,DN,5000,increasing,DN,5100,110"
    )
    assert [each.id for each in CrossingCaution.at(site(plan))] == ["D"]


def test_aws_that_another_distant_takes_is_never_said_to_be_this_one_s():
    plan = put(AHBC, "D,distant,4000 E,distant,3900 A,aws,3800")
    caution = next(each for each in CrossingCaution.at(site(plan)) if each.id == "D")
    assert [verdict.status for verdict in caution.aws()] == ["fail"]
