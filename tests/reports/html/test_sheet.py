"""The calculation sheet, on the screen and on paper."""

import pytest

import lcx
from tests.reports.html.reading import of_class, read, words
from tests.reports.html.schemes import DATE, MARKUP, ODD_TEXT, RULES
from tests.support import EXAMPLES, Plan

# An ABCL on four lines that are each signalled both ways: eight approaches, each with all its boards.
LINES = ("A", "B", "C", "D")
OUT = {"aws": 1580, "warning_board": 1400, "strike_in": 700, "speed_board": 590, "dci": 9}
BUSY = Plan(
    Tracks="id,start,end,direction\n" + "\n".join(f"{line},0,9000,both" for line in LINES),
    Speeds="track,from,to,speed\nA; B; C; D,0,9000,50",
    Crossings="id,name,type,tracks,position,road_width\nLC1,Long Lane,ABCL,A; B; C; D,5000,8",
    Assets="id,kind,track,position,direction,speed\n"
    + "\n".join(
        f"{line}{sign + 1}{number},{kind},{line},{5000 - sign * out},{direction},{'40' * (kind == 'speed_board')}"
        for line in LINES
        for sign, direction in ((1, "increasing"), (-1, "decreasing"))
        for number, (kind, out) in enumerate(OUT.items())
    ),
    Braking="table,speed,gradient,distance\nall,40,level,500\nall,50,level,750",
)


def saved(result, path):
    path.write_bytes(lcx.render(result))
    return path


def test_it_has_its_verdict_inputs_drawings_sums_questions_and_lines_to_sign():
    result = lcx.check(lcx.load(EXAMPLES / "route-faulty.xlsx"), only="Mill Lane", remedies=False)
    (sheet,) = of_class(read(result), "calculation")
    text = words(sheet)
    assert "Does not comply: 3 checks fail" in text
    assert "road_width: 7 m Crossings!" in text
    assert len(of_class(sheet, "strip")) == 2
    lines = {line for finding in result.findings for line in (finding.message, *finding.working)}
    assert all(line in text for line in lines if not line.startswith("The serves of"))
    assert "AWS41, to warning board WB41: the first thing ahead that needs one." in text
    assert "Shortened" not in text
    assert "Checked by" in text


def test_one_that_is_shortened_says_so_and_keeps_every_fail_and_the_tightest_pass():
    result = BUSY.set("A23.position = 4380", "D03.position = 5620", "C23.position = 4401").check(
        only="LC1", remedies=False
    )
    text = words(of_class(read(result), "calculation")[0])
    assert "Shortened." in text
    assert all(each.message in text for each in result.findings if each.status in ("fail", "review"))
    # 5000 − 4401 − 4 m of road, where the other boards that pass have 586 m.
    assert "is 595 m; the most allowed is 600 m" in text
    assert "is 586 m; the most allowed is 600 m" not in text


def test_a_users_text_stays_text():
    (sheet,) = of_class(read(ODD_TEXT.check(*RULES, only="LC1")), "calculation")
    assert words(sheet.find(".//h1")) == f"{MARKUP} (LC1)"


@pytest.mark.parametrize(
    ("layout", "site"),
    [("route-faulty.xlsx", "LC4"), ("four-track", "LC1"), ("junction-faulty", "OX107"), (None, "LC1")],
)
def test_it_prints_on_six_pages_at_most(each_browser, tmp_path, layout, site):
    result = lcx.check(lcx.load(EXAMPLES / layout) if layout else BUSY.load(), only=site, remedies=False)
    each_browser.open(saved(result, tmp_path / "sheet.html"))
    pages = each_browser.printed()
    assert len(pages) <= 6
    assert "was left out" in pages[0]
    assert "Approved by" in pages[-1]


def test_the_full_report_links_to_the_same_sheet(each_browser, tmp_path):
    layout = lcx.load(EXAMPLES / "route-faulty.xlsx")
    whole, part = (lcx.check(layout, only=only, date=DATE, remedies=False) for only in ((), "LC4"))
    each_browser.open(saved(part, tmp_path / "sheet.html"))
    alone = each_browser.texts(".calculation")
    each_browser.open(saved(whole, tmp_path / "report.html"))
    assert len(each_browser.texts(".to-sheet")) == len(layout.crossings)
    each_browser.click("#site-LC4 .to-sheet")
    each_browser.until("document.querySelector('.calculation')")
    assert each_browser.texts(".calculation") == alone
    assert len(each_browser.printed()) <= 6
    each_browser.back()
    each_browser.until("!document.querySelector('.calculation')")
    assert each_browser.texts("#verdict")
