"""What a reviewer does with the examples' reports, in Chromium and in Firefox, at 1280 by 800."""

import re

import pytest

import lcx
from reports.html.wording import link
from tests import maps
from tests.reports.html.schemes import pack_all_but_one
from tests.support import EXAMPLES

SHOWN = "document.querySelectorAll('.finding:not([hidden])').length"
FAIL_BOX = "[name=status][value=fail]"
BOXES = "[...document.querySelectorAll({!r})].map((each) => each.getBoundingClientRect().toJSON())"


def saved(result, folder):
    path = folder / "report.html"
    path.write_bytes(lcx.render(result))
    return path


def example(name):
    return lcx.check(lcx.load(EXAMPLES / name), remedies=False)


@pytest.fixture(scope="module")
def route(tmp_path_factory):
    return saved(example("route-faulty.xlsx"), tmp_path_factory.mktemp("route"))


@pytest.fixture(scope="module")
def junction(tmp_path_factory):
    return saved(example("junction-faulty"), tmp_path_factory.mktemp("junction"))


def middle(box):
    return (box["left"] + box["right"]) / 2


def test_a_charts_dashed_line_is_the_warning_needed_and_names_its_rule(each_browser, route):
    each_browser.open(route)
    assert "GB-PRACTICE:strike-in needs 27 s" in each_browser.texts("#site-LC4 .chart")[0]
    (dashed, *_), (dot, *_), (curve, *_) = (
        each_browser.value(BOXES.format(f"#site-LC4 .chart {each}")) for each in (".needed", "circle", ".train")
    )
    # The curve falls from the time that SI41 gives, to nothing at the crossing.
    given = float(re.search(r"SI41 gives ([\d.]+) s", each_browser.texts("#site-LC4 .chart")[0])[1])
    heights = [curve["bottom"] - (box["top"] + box["bottom"]) / 2 for box in (dashed, dot)]
    assert given * heights[0] / heights[1] == pytest.approx(27, abs=0.5)


def test_a_release_distance_is_highlighted_before_its_signal(each_browser, junction):
    each_browser.open(junction)
    each_browser.click("[id^='finding-RIS-0703-CCS:2.5.4.1@OX107'] .to-plan")
    (track,) = each_browser.until(BOXES.format(".measured path"))
    (signal,), (before,) = (each_browser.value(BOXES.format(f"[data-id={id}] .target")) for id in ("OX107", "OX105"))
    # Trains run to the right. The stroke may count in the box.
    assert track["right"] == pytest.approx(middle(signal), abs=20)
    assert middle(before) < track["left"] < middle(signal)


def test_the_plans_list_does_not_cover_what_it_highlights(each_browser, junction):
    each_browser.open(junction)
    each_browser.click("[data-id=OX109] .target")
    each_browser.until("document.querySelector('#chosen li')")
    each_browser.click("#chosen li button")
    marks = each_browser.until(BOXES.format(".measured path"))
    (panel,) = each_browser.value(BOXES.format("#chosen"))
    assert all(mark["right"] < panel["left"] and 40 < mark["top"] < 800 for mark in marks)


def test_a_row_shows_its_worst_status(each_browser, junction):
    each_browser.open(junction)
    (route,) = (row for row in each_browser.texts("#table-routes tr") if row.startswith("204B(M)"))
    assert route.endswith("FailRIS-0703-CCS:3.4.6.1")
    spacings = {row[:10]: row for row in each_browser.texts("#table-signal_spacing tr")}
    assert spacings["OX109OX113"].endswith("FailRIS-0703-CCS:2.8.3.1")
    assert spacings["OX202OX102"].endswith("WaivedRIS-0703-CCS:G2.7.3.9")


def test_a_filtered_print_keeps_its_drawings(each_browser, route):
    each_browser.open(route)
    each_browser.click(FAIL_BOX)
    each_browser.until("document.querySelector('#findings.filtered')")
    text = " ".join(each_browser.printed())
    assert "Filtered to" in text
    assert "Strike-in SI41 gives" in text


def test_back_finds_the_filter_as_it_was_left(each_browser, route, junction):
    each_browser.open(route)
    fails = each_browser.value("document.querySelectorAll('.finding.fail').length")
    each_browser.click(FAIL_BOX)
    each_browser.until(f"{SHOWN} === {fails}")
    each_browser.go(junction.as_uri())
    each_browser.back()
    each_browser.until(f"{SHOWN} === {fails}")
    assert each_browser.value(f"document.querySelector({FAIL_BOX!r}).checked")


def test_a_link_to_a_packed_finding_leaves_no_filter_on(each_browser, tmp_path, monkeypatch):
    pack_all_but_one(monkeypatch)
    result = example("route-faulty.xlsx")
    name = link(next(each for each in result.findings if each.site == "LC4" and each.status == "pass"))
    each_browser.open(saved(result, tmp_path), name)
    each_browser.until(f"document.getElementById({name!r})?.open")
    assert each_browser.value(SHOWN) == 2
    assert not each_browser.value("document.querySelector('.filtered, .site[hidden]')")


def test_the_map_zooms_and_names_its_signals_and_lines(each_browser, tmp_path):
    signals = (maps.point(f"S{n}", 0, 1000 + 10 * n, kind="main", direction="increasing") for n in range(1, 7))
    layout = maps.load(tmp_path, maps.line("MAIN", (0, 0), (0, 2000)), maps.point("LC", 0, 500, type="AHBC"), *signals)
    each_browser.open(saved(lcx.check(layout, select="GB-PRACTICE:strike-in"), tmp_path))

    def gap():
        dots = each_browser.value(BOXES.format(".map circle.signal"))
        return abs(dots[0]["top"] - dots[-1]["top"]), dots[0]["width"]

    (apart, size), named = gap(), each_browser.texts(".map .pin text")
    assert {"MAIN", "LC"} <= set(named)
    assert not {f"S{n}" for n in range(1, 7)} <= set(named)
    for _ in range(3):
        each_browser.click("#zoom button")
    assert gap() == pytest.approx((8 * apart, size), abs=1)
    assert {f"S{n}" for n in range(1, 7)} <= set(each_browser.texts(".map .pin text"))
    # 2000 m is 520 units, so at 8 times the bar's 180 units hold 87 m at most.
    assert each_browser.texts(".map text.scale") == ["50 m"]


def test_findings_that_read_alike_say_their_track_and_direction(each_browser, tmp_path):
    lines = maps.line("A", (0, 0), (0, 4000)), maps.line("B", (4, 0), (4, 4000))
    layout = maps.load(tmp_path, *lines, maps.point("LC", 2, 2000, type="AHBC", tracks="A; B"))
    each_browser.open(saved(lcx.check(layout, select="GB-PRACTICE:strike-in"), tmp_path))
    summaries = each_browser.texts(".finding > summary")
    assert len(summaries) == 4
    for track in "AB":
        for direction in ("increasing", "decreasing"):
            assert sum(bool(re.search(rf"\b{track}\W+{direction}", each)) for each in summaries) == 1


def test_no_asset_is_named_for_its_kind_twice(each_browser, route):
    each_browser.open(route)
    text = each_browser.value("document.body.textContent")
    assert "speed board SB42 to DCI42" in text
    assert not re.search(r"\b(DCI|AWS|PRI) \w*\1", text)
