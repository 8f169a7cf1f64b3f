"""Sliding one asset, and asking the rules about it."""

import pytest

from compliance.engine.verdicts import passed
from tests.compliance.aid.house import HOME, LINE, holds, house, least, mover_in, on_a, with_marks
from tests.compliance.aid.plans import JOIN

ANYWHERE = {"any": on_a(lambda at: holds(True))}


@pytest.mark.parametrize(
    ("mark", "start", "offset", "passes"),
    [(100, 0, 99.9, False), (100, 0, 100, True), (-100, 0, -100, True), (-100, 0, 50, False), (100, 101, 200, False)],
)
def test_the_sites_of_what_it_passes_are_checked_too(mark, start, offset, passes):
    plan = with_marks(mark).add(Crossings="id,type,tracks,position\nL2,AHBC,DN,29000")
    mover = mover_in(house(plan, far=lambda site: passed("Yes.").involving("M0" if site.id == "L2" else "A")))
    after, sites = mover.after(mover.line.placed(mover.line.spot(offset)), offset, start)
    assert sites == {each.site for each in after.values()} == ({"LC", "L2"} if passes else {"LC"})


@pytest.mark.parametrize(("mark", "sites"), [(0.5, {"LC", "L2"}), (-0.5, {"LC"})])
def test_a_slide_starts_from_where_the_asset_stands(mark, sites):
    plan = with_marks(mark).add(Crossings="id,type,tracks,position\nL2,AHBC,DN,29000")
    mover = mover_in(house(plan, far=lambda site: passed("Yes.").involving("M0" if site.id == "L2" else "A")))
    assert mover.after(mover.line.placed(mover.line.spot(50)), 50)[1] == sites


def test_a_rerun_asks_only_the_rules_of_those_findings():
    one, other = on_a(lambda at: least(at, 50)), on_a(lambda at: holds(True))
    result = house(one=one, other=other)
    (finding,) = mover_in(result).rerun(result.findings[:1], 70).values()
    assert (finding.margin, one.asked, other.asked) == (20, [70], [])


def test_the_six_nearest_marks_are_hints():
    mover = mover_in(house(with_marks(*range(-80, 0, 10)), **ANYWHERE))
    assert mover.nearest_marks(0) == [-10, -20, -30, -40, -50, -60]
    assert mover.nearest_marks(-79)[:2] == [-80, -70]


def test_a_mark_that_it_cannot_reach_is_no_hint():
    plan = with_marks(50, 200).add(Assets=f"id,kind,track,position\nB,buffer_stop,DN,{HOME + 100}")
    assert mover_in(house(plan, **ANYWHERE)).nearest_marks(0) == [50, 100]


def cure(rule, plan=LINE, *start):
    result = house(plan, rule=on_a(rule))
    return mover_in(result).cure(result.findings[0], *start)


def test_a_margin_leads_to_the_nearest_cure():
    rule = on_a(lambda at: least(at, 123.4))
    result = house(rule=rule)
    assert mover_in(result).cure(result.findings[0]) == pytest.approx(123.4, abs=0.001)
    assert len(rule.asked) == 2


@pytest.mark.parametrize("distance", [25, 100, 400, 1600])
@pytest.mark.parametrize(("start", "way"), [(0, 1), (700, -1)])
def test_with_no_margin_it_looks_at_widening_distances(distance, start, way):
    found = cure(lambda at: holds(abs(at - start - way * distance) <= 0.5), LINE, start)
    assert found == pytest.approx(start + way * (distance - 0.5), abs=0.001)


@pytest.mark.parametrize("way", [1, -1])
def test_with_no_margin_it_looks_at_the_ends_of_the_line(way):
    assert cure(lambda at: holds(way * at >= 5999)) == pytest.approx(way * 5999, abs=0.001)


@pytest.mark.parametrize(("low", "high"), [(70, 70.1), (69.9, 70)])
def test_with_no_margin_it_looks_each_side_of_a_mark(low, high):
    assert cure(lambda at: holds(low < at < high), with_marks(70)) == pytest.approx(low, abs=0.001)


def test_a_finding_that_only_goes_away_is_not_cured():
    assert cure(lambda at: None if at else holds(False)) is None


def round_places(offset, way, plan=LINE):
    return [spot[1] - HOME for spot in mover_in(house(plan, **ANYWHERE)).round_places(offset, way)]


def test_places_are_written_roundest_first():
    assert round_places(-10.44, -1) == [-11, -10.5]
    assert round_places(10.44, 1) == [11, 10.5]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("edge", [9.9998, 10, 10.0002])
def test_an_edge_on_a_whole_step_offers_that_and_the_next(edge, way):
    assert round_places(way * edge, way) == pytest.approx([way * 10, way * 11, way * 10.1])


def test_no_place_is_written_off_the_line():
    plan = LINE.add(Assets=f"id,kind,track,position\nB,buffer_stop,DN,{HOME + 10.6}")
    assert round_places(10.44, 1, plan) == [10.5]


def test_a_whole_step_past_the_end_of_a_track_is_taken_on_the_next():
    plan = LINE.set("DN.start = 9900.5").replace(Speeds="")
    plan = plan.add(
        Tracks="id,start,end,direction\nB,0,500.3,increasing", Connections=JOIN + "J,B,500.3,increasing,DN,9900.5"
    )
    places = mover_in(house(plan, **ANYWHERE)).round_places(-99.25, -1)
    # A metre on from 9900.75 is 499.55 on B.
    assert places == pytest.approx({("B", 499, 1): -100.8, ("DN", 9900.7, 1): -99.3})
