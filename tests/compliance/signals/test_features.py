import pytest

from compliance.subjects.signals.boxes import in_station_limits
from compliance.subjects.signals.cautions import Caution
from compliance.subjects.signals.features import Features
from compliance.subjects.signals.releases import Release
from compliance.subjects.signals.sections import Section
from compliance.subjects.survey import Survey
from layouts.model import RouteRow
from layouts.units import si
from rules.gb.types import LOCALLY_MONITORED
from tests.junctions import FOUR_ASPECT, TWO_PATHS, with_route
from tests.rules.ris_0703.lines import line, with_branch


@pytest.mark.parametrize(
    ("text", "block", "has"),
    [
        ("A@1000:3", "TCB", (True, False, False)),
        ("A@1000:4", "TCB", (False, True, False)),
        ("A@1000:3 B@2000:4 D@500:distant", "TCB", (True, True, False)),
        ("A@1000:3", "AB", (False, False, False)),
        ("A@1000:2 D@500:distant", "AB", (False, False, True)),
    ],
)
def test_the_sequences_that_a_scheme_has(text, block, has):
    features = Features(line(text, block=block).load())
    assert (features.three_aspects, features.four_aspects, features.block_distants) == has


def test_locally_monitored_sites_are_counted_once():
    plan = with_branch(line("PI@900:points_indicator"), 1000, "").add(
        Crossings="id,type,tracks,position\nL1,AOCL,DM,100\nL2,AHBC,DM,200\nL3,ABCL,DM,300"
    )
    for monitored in ("yes", "no"):
        features = Features(plan.set(f"P1.locally_monitored = {monitored}").load())
        assert (features.crossings(LOCALLY_MONITORED), features.monitored_points) == (2, 1)


def test_a_shunt_signal_is_preset_only_on_a_running_line_with_main_signals():
    plan = with_branch(line("A@500:3"), 1000, "G@1500:shunt")
    assert Features(plan.load()).preset_shunts
    assert not Features(plan.set("BR.use = siding").load()).preset_shunts
    assert not Features(plan.drop("A").load()).preset_shunts


@pytest.mark.parametrize(("serves", "within"), [("A", None), ("A; X", False), ("A; B", True), ("B", False)])
def test_a_distant_that_lists_several_signals_lists_all_of_its_box(serves, within):
    survey = Survey(line("D@100:distant X@900:2 A@1000:2 B@2000:2", block="AB").set(f"D.serves = {serves}").load())
    assert in_station_limits(survey, survey.asset("A"), survey.asset("B")) is within


@pytest.mark.parametrize(("aspects", "first"), [(3, "S3"), (4, "S1")])
def test_towards_a_diverging_line_of_three_aspects_the_junction_signal_is_the_first_caution(aspects, first):
    site = Survey(FOUR_ASPECT.set(f"S7.aspects = {aspects}").load()).signal("S7")
    assert [caution.signal.id for caution in Caution.at(site)] == [first]


@pytest.mark.parametrize(("aspects", "first"), [(2, "WB"), (3, "A"), (4, "A")])
def test_a_warning_board_cautions_a_stop_board_only_if_no_signal_can(aspects, first):
    plan = line(f"A@1000:{aspects} WB@2000:warning_board ST@3000:stop_board")
    site = Survey(plan.add(Crossings="id,type,tracks,position\nLC,AOCL,DM,3050").load()).signal("ST")
    assert [section.signal.id for section in Section.at(site)] == [first]


def sections(plan, stop):
    return Section.at(Survey(plan.load()).signal(stop))


def test_a_row_makes_a_main_route_of_its_own_path_alone():
    plan = with_route(TWO_PATHS.set("P1.ground_frame = yes", "P3.ground_frame = yes"), "X,S3,S5,calling-on")
    assert [[each.id for each in section.run.connections] for section in sections(plan, "S7")] == [["P1"]]
    assert [section.signal.id for section in sections(plan.drop("R7"), "S7")] == []
    assert sections(plan.drop("R5", "R7", "R9", "X"), "S7") == []


def test_each_path_has_its_own_release():
    plan = with_route(TWO_PATHS, "X,S3,S7,,JI 3,450,P3")
    assert sorted(si(section.release.distance) for section in sections(plan, "S7")) == [300, 450]


def test_no_main_route_runs_over_a_ground_frame_unless_a_row_says_so():
    plan = with_branch(line("A@1000:3"), 2000, "Z@3000:3")
    assert len(sections(plan, "Z")) == 1
    assert sections(plan.set("P1.ground_frame = yes"), "Z") == []
    assert sections(with_branch(line("A@2000:3"), 2000, "Z@2000:3").set("P1.ground_frame = yes"), "Z") == []


def test_of_two_releases_the_further_out_counts():
    plan = with_route(TWO_PATHS, "X,S3,S7,,JI 3,450,P3").load()
    assert si(Release([row for row in plan.rows(RouteRow) if row.exit == "S7"]).distance) == 450


def test_one_release_that_is_not_given_leaves_the_distance_open():
    plan = with_route(TWO_PATHS, "X,S3,S7,,JI 3,,P3").load()
    assert Release([row for row in plan.rows(RouteRow) if row.exit == "S7"]).distance is None


def test_one_route_indication_is_enough_for_a_scheme_to_have_them():
    assert Features(FOUR_ASPECT.load()).route_indications
    assert not Features(FOUR_ASPECT.set("R7.indication = none", "R9.indication = ").load()).route_indications


@pytest.mark.parametrize(("types", "count"), [("ABCL or AOCL or AOCL+B or AFBCL", 1), ("ABCL or AHBC", 0)])
def test_a_crossing_is_counted_if_it_is_locally_monitored_whichever_type_it_is(types, count):
    plan = line("A@500:3").add(Crossings=f"id,type,tracks,position\nL1,{types},DM,100")
    assert Features(plan.load()).crossings(LOCALLY_MONITORED) == count
