"""How far the line speed could rise."""

import json

import pytest

import lcx
from compliance.aid.headroom import headroom
from compliance.engine.verdicts import at_most
from compliance.subjects.signals.site import SignalSite
from layouts.trace import Lack, Unknown
from layouts.units import metres, mph
from tests import gb_plans as gb
from tests.compliance.aid.house import EMPTY, holds, lacking, least, missing, only
from tests.compliance.aid.plans import AHBC, BARE, SIGNALS, STRIKE_IN
from tests.support import MPH, expect, run


def speeds(plan):
    return {
        row.subject: (row.speed and str(row.speed), row.stopped_by and row.stopped_by.rule)
        for row in headroom(plan.load())
    }


def test_headroom_of_a_crossing():
    # 1000 m in 27 s is 82.8 mph.
    assert speeds(AHBC.set("SI1.position = 4000"))["LC1"] == ("80 mph", STRIKE_IN)


def test_headroom_of_each_signal_section():
    # 1300 m stops from 70 mph, and 900 m from 40 mph.
    found = speeds(SIGNALS)
    assert (found["S1/S3"], found["S3/S5"]) == (("70 mph", "RIS-0703-CCS:2.7.3.1"), ("40 mph", "RIS-0703-CCS:2.7.3.1"))


def test_missing_data_gives_no_headroom():
    assert speeds(SIGNALS.replace(Braking=""))["S1/S3"][0] is None
    assert speeds(BARE)["LC1"][0] is None


def test_headroom_past_the_braking_table_is_only_a_floor(tmp_path):
    done = run("headroom", SIGNALS.set("S5.position = 8000").write(tmp_path / "line"), "--format", "json")
    row = next(row for row in json.loads(done.stdout)["headroom"] if row["subject"] == "S3/S5")
    assert (row["text"], row["status"]) == ("80 mph or more", "no-data")
    assert row["speed"]["value"] == pytest.approx(80 * MPH)


def test_line_speed_asks_what_would_break(tmp_path):
    layout = AHBC.set("SI1.position = 4000").write(tmp_path / "line")
    # 27 s at 90 mph is 1086.3 m.
    expect(lcx.check(lcx.load(layout), line_speed="90"), STRIKE_IN, "SI1", "fail", 1000, 1086.307)
    assert "90 mph" in run("check", layout, "--line-speed", "90 mph").stdout.split("FAIL")[0]
    assert "90 mph" in (tmp_path / "line.report.html").read_text("utf-8")


@pytest.mark.parametrize(("unit", "top"), [("mph", "200 mph"), ("km/h", "320 km/h")])
def test_the_highest_speed_tried(unit, top):
    # 5 km take 56 s at 200 mph.
    plan = gb.AHBC.set("SI.position = 1000", f"speeds.value = {unit}")
    row = next(row for row in headroom(plan.add(Project="key,value\nstandards,GB-PRACTICE").load()) if row.site == "LC")
    assert (row.stopped_by, str(row.speed)) == (None, top)


def line_speed(site):
    return site.survey.network.speed_at(("DN", 100, 1)).high


def up_to(figure):
    return lambda site: at_most(line_speed(site), mph(figure), "the speed")


def above(figure, verdict):
    return lambda site: verdict() if line_speed(site) > mph(figure) else holds(True)


def summary(row):
    """The speed and the next, the clause that stops it, and those that are unmet regardless."""
    stop = row.stopped_by and row.stopped_by.rule[2:]
    return (
        row.speed and row.speed.high.magnitude,
        row.next_speed.high.magnitude,
        stop,
        [f.rule[2:] for f in row.regardless],
    )


def room(plan=EMPTY, **rules):
    with only(**rules):
        (row,) = headroom(plan.load())
    return summary(row)


@pytest.mark.parametrize(
    ("limit", "expected"),
    [(4, (None, 5, "a")), (5, (5, 10, "a")), (72, (70, 75, "a")), (199, (195, 200, "a")), (200, (200, 205, None))],
)
def test_it_is_the_highest_step_within_the_limit(limit, expected):
    assert room(a=up_to(limit)) == (*expected, [])


def test_no_speed_is_quoted_that_no_rule_tested():
    assert room(a=lambda site: holds(True)) == (None, 5, None, [])


def test_a_controlled_crossing_has_no_speed_of_its_own(tmp_path):
    plan = gb.line(60, "MCB", "S1,main,5800").add(Project="key,value\nstandards,GB-PRACTICE")
    row = json.loads(run("headroom", plan.write(tmp_path / "line"), "--format", "json").stdout)["headroom"][0]
    assert (row["speed"], row["text"]) == (None, "unknown")
    assert "No clause that depends on speed" in row["message"]


def test_a_shortfall_that_is_left_to_review_ends_what_is_shown_to_comply():
    assert room(a=lambda site: up_to(60)(site).else_review("Is it?")) == (60, 65, "a", [])


def test_a_fail_stops_it_before_a_lack_of_data_and_a_missing_asset_before_either():
    assert room(a=above(60, lacking), c=up_to(60), b=up_to(60))[2] == "b"
    assert room(a=up_to(60), b=above(60, lambda: missing("aws")))[2] == "b"


@pytest.mark.parametrize("fault", [lambda site: holds(False), lambda site: least(1, 2), lambda site: lacking()])
def test_a_fault_that_has_nothing_to_do_with_speed_does_not_lower_it(fault):
    assert room(a=up_to(60), b=fault) == (60, 65, "a", ["b"])
    assert room(a=up_to(4), b=fault) == (None, 5, "a", ["b"])


def test_with_nothing_else_to_limit_it_a_fault_leaves_it_unknown():
    assert room(a=lambda site: lacking(), b=lambda site: holds(False)) == (None, 5, "b", ["b", "a"])


def test_what_fails_only_at_a_crawl_is_no_limit():
    assert room(a=up_to(60), b=lambda site: least(line_speed(site).magnitude, 20)) == (60, 65, "a", [])


def test_a_distance_that_lacks_its_limit_may_rest_on_speed():
    def unknown():
        raise Unknown(Lack("Braking: rows", "Add a row."))

    assert room(a=up_to(60), b=lambda site: at_most(metres(5), unknown, "it")) == (None, 5, "b", [])


def test_a_fail_with_no_figure_does_not_rest_on_speed():
    assert room(a=up_to(60), b=above(0, lambda: holds(False))) == (60, 65, "a", ["b"])


def sections(**by_signal):
    """Each signal's rules are about one section, which they share, or about one that is its own."""

    def rule(number):
        def run(site):
            rules = by_signal[site.id]
            if number < len(rules):
                site.key = ("section",)
                return rules[number](site)
            return None

        return run

    plan = EMPTY.replace(Crossings="", Assets="id,kind,track,position\nS1,main,DN,1000\nS3,main,DN,2000")
    with only(SignalSite, a=rule(0), b=rule(1)):
        return [(row.site, *summary(row)) for row in headroom(plan.load())]


def test_a_section_has_the_lower_speed_of_its_two_signals_and_the_faults_of_both():
    def fault(site):
        return holds(False)

    assert sections(S1=[up_to(80), fault], S3=[up_to(60), fault]) == [("S3", 60, 65, "a", ["b", "b"])]
    assert sections(S1=[up_to(60)], S3=[up_to(200)]) == [("S1", 60, 65, "a", [])]


def test_at_the_same_speed_a_fail_stops_a_section_before_a_lack_of_data():
    assert sections(S1=[up_to(200), above(60, lacking)], S3=[up_to(60)]) == [("S3", 60, 65, "a", [])]


def test_a_signal_with_nothing_that_rests_on_speed_has_no_row():
    assert sections(S1=[lambda site: least(1, 2)], S3=[]) == []


@pytest.mark.parametrize(
    ("project", "rows", "unit"),
    [
        ("km/h", "50 mph", "km/h"),
        ("mph", "80 km/h", "mph"),
        ("", "80 km/h", "km/h"),
        ("", "50 mph", "mph"),
        ("", "", "mph"),
    ],
)
def test_its_unit_is_the_projects_or_else_that_of_the_line(project, rows, unit):
    plan = EMPTY.set(f"speeds.value = {project}").replace(Speeds=rows and f"track,from,to,speed\nDN,0,30000,{rows}")
    with only(a=lambda site: holds(True)):
        assert str(headroom(plan.load())[0].next_speed).endswith(unit)


def test_a_view_that_is_not_given_one_way_leaves_the_speed_unknown():
    plan = gb.line(60, "FP", lights="none", vehicles="no", crossing_length="9", audible_needed="no")
    plan = plan.set("LC.sighting_left_increasing = 260", "LC.sighting_right_increasing = 260")
    assert speeds(plan)["LC"] == ("75 mph", "GB-PRACTICE:sighting")
    assert speeds(plan.set("DN.direction = both"))["LC"] == (None, "GB-PRACTICE:sighting")
