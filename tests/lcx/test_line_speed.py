"""Where a proposed line speed holds. The crossing is at 6 km and needs 27 s; 36 km/h is 10 m/s."""

import json

import pytest

import lcx
from layouts.values.proposed_speeds import ProposedSpeed
from tests.gb_plans import STRIKE_IN, line
from tests.support import expect, run

LINE = line("72 km/h", "AHBC", "SI,strike_in,5000")
MARKED = LINE.add(Speeds="track,from,to,speed,restriction\nDN,5900,6100,36 km/h,yes")
STEPPED = LINE.replace(Speeds="track,from,to,speed\nDN,0,5900,72 km/h\nDN,5900,6100,36 km/h\nDN,6100,12000,72 km/h")


def needed(plan, length, speed="108 km/h", **where):
    expect(plan.check(STRIKE_IN, line_speed=speed, **where), STRIKE_IN, "SI", "pass", 1000, length)


@pytest.mark.parametrize("plan", [MARKED, STEPPED], ids=["marked", "stepped"])
def test_restrictions_go_unless_they_are_kept(plan):
    needed(plan, 27 * 30)
    needed(plan, 100 + 17 * 30, keep_restrictions=True)
    needed(plan, 27 * 5, "18 km/h", keep_restrictions=True)


def test_where_restrictions_are_marked_a_slower_line_speed_is_raised():
    needed(STEPPED.add(Speeds="track,from,to,speed,restriction\nDN,0,9,5,yes"), 27 * 30, keep_restrictions=True)


def test_a_short_faster_stretch_does_not_make_the_rest_of_the_line_a_restriction():
    plan = LINE.replace(Speeds="track,from,to,speed\nDN,0,1000,80 km/h\nDN,1000,12000,72 km/h")
    needed(plan, 27 * 30, keep_restrictions=True)


@pytest.mark.parametrize("between", [("5500", "5800"), ("5.8 km", "5.5 km")])
def test_it_holds_only_between_the_two_positions(between):
    # 200 m at 20 m/s, 300 m at 30 m/s, and 7 s more at 20 m/s.
    needed(LINE, 640, between=between)


def test_every_output_says_where_it_holds_and_a_saved_result_reads_back(tmp_path):
    layout = MARKED.write(tmp_path / "line")
    options = ["--line-speed", "90", "--between", "5000", "5800", "--keep-restrictions", "--no-report"]
    text = json.loads(run("check", layout, *options, "--format", "json").stdout)["line_speed"]["text"]
    assert text == "90 mph between 5000 m and 5800 m, keeping the restrictions"
    assert text in " ".join(run("check", layout, *options).stdout.split())
    again = ProposedSpeed.from_text(text, lcx.load(layout).notation)
    assert (str(again.speed), again.span, again.keeps_restrictions) == ("90 mph", (5000, 5800), True)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--keep-restrictions"], "Give the speed to try"),
        (["--line-speed", "90", "--between", "20000", "30000"], "No running line lies"),
        (["--line-speed", "90", "--between", "5", "5"], "one place"),
        (["--line-speed", "90", "--between", "here", "5"], "'here' cannot be read"),
    ],
)
def test_a_proposal_that_would_change_nothing_is_refused(tmp_path, options, said):
    done = run("check", LINE.write(tmp_path / "line"), *options)
    assert (done.exit_code, said in done.stderr) == (2, True)
