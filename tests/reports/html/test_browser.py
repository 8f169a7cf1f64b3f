"""The report in the system's Chromium. Any console error, dialog or request fails the test that caused it."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import lcx
from compliance import batches
from reports.html import sites
from reports.html.drawings import plan
from reports.html.wording import link
from tests.gate import BOARD, FAULTY
from tests.random_layouts import random_plan
from tests.reports.html.browsers import chromium_path
from tests.reports.html.schemes import BOARD_LINK, JUNCTION, MARKUP, ODD_TEXT, checked, pack_all_but_one
from tests.support import EXAMPLES, run

# A busy machine is no failure.
expect.set_options(timeout=30_000)

SHOWN = ".finding:not([hidden])"
# The pairs of labels on one drawing that overlap, and the labels that run off it.
COLLISIONS = """() => [...document.querySelectorAll("svg.plan, svg.strip, svg.chart")].flatMap((svg) => {
  const edge = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")].map((each) => [each.textContent, each.getBoundingClientRect()]);
  const meet = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  return labels.flatMap(([text, box], index) => [
    ...(box.left < edge.left - 1 || box.right > edge.right + 1 || box.top < edge.top - 2 ? [text] : []),
    ...labels.slice(0, index).filter(([, other]) => meet(box, other)).map(([other]) => `${text} and ${other}`),
  ]);
})"""


@pytest.fixture(scope="module")
def browser():
    chromium = chromium_path()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def result():
    return checked()


@contextmanager
def watched(browser, folder, **options):
    page = browser.new_page(**options)
    troubles = []
    page.on("console", lambda message: troubles.append(message.text))
    page.on("pageerror", troubles.append)
    page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.is_navigation_request() or troubles.append(request.url))

    def show(result, fragment=""):
        path = folder / f"{len(list(folder.iterdir()))}.html"
        path.write_bytes(lcx.render(result))
        page.goto(path.as_uri() + (fragment and f"#{fragment}"))
        return page

    yield show
    page.close()
    assert not troubles


@pytest.fixture
def show(browser, tmp_path):
    with watched(browser, tmp_path) as show:
        yield show


def named(page, name):
    return page.locator(f'[id="{name}"]')


def ids_shown(page, count):
    expect(page.locator(SHOWN)).to_have_count(count)
    return set(page.eval_on_selector_all(SHOWN, "all => all.map((each) => each.id)"))


@pytest.mark.parametrize("packed", [False, True])
def test_filters_and_search_narrow_the_findings(show, result, monkeypatch, packed):
    if packed:
        pack_all_but_one(monkeypatch)
    page = show(result)

    def shows(wanted):
        links = {link(finding) for finding in result.findings if wanted(finding)}
        assert links
        expect(page.locator("#matches")).to_contain_text(f"{len(links)} of {len(result.findings)}")
        assert ids_shown(page, len(links)) == links

    page.locator("#totals .pass a").click()
    shows(lambda each: each.status == "pass")
    page.get_by_label("Standard", exact=True).select_option("RIS-0792-CCS")
    shows(lambda each: each.status == "pass" and each.rule.startswith("RIS-0792"))
    page.get_by_role("button", name="Clear").click()
    page.get_by_label("Crossing", exact=True).select_option("LC2")
    shows(lambda each: each.site == "LC2")
    page.get_by_role("button", name="Clear").click()
    page.get_by_role("searchbox").fill("mill sb1 2.6.5")
    shows(lambda each: link(each) == BOARD_LINK)
    expect(named(page, BOARD_LINK)).to_be_visible()
    page.locator("#missing [data-show=lack]").first.dispatch_event("click")
    topic = page.locator("#missing summary b").first.text_content()
    shows(lambda each: any(lack.topic == topic for lack in each.lacks))


def test_a_packed_finding_reads_as_a_written_one(show, monkeypatch):
    result = checked(ODD_TEXT)
    read = "all => Object.fromEntries(all.map((each) => [each.id, each.textContent.replace(/\\s/g, '')]))"
    written = show(result).eval_on_selector_all(".finding", read)
    pack_all_but_one(monkeypatch)
    page = show(result)
    expect(page.locator(".finding")).to_have_count(1)
    for box in page.get_by_role("checkbox").all():
        box.check()
    expect(page.locator(SHOWN)).to_have_count(len(result.findings))
    assert page.eval_on_selector_all(".finding", read) == written
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)
    assert "\u202e" not in page.locator("#findings").text_content()


@pytest.mark.parametrize("layout", [EXAMPLES / "route-faulty", EXAMPLES.parent / "tests/promises/1.0.0-signed/design"])
def test_findings_drafted_before_sign_off_read_as_those_of_a_whole_check(browser, tmp_path, monkeypatch, layout):
    def every_finding(name):
        run("check", layout, "--date", "2026-12-21", "--report", tmp_path / name)
        page = browser.new_page()
        page.goto((tmp_path / name).as_uri())
        page.locator("[name=words]").fill(":")
        expect(page.locator("#matches")).to_contain_text("Filtered")
        while page.locator("#more").is_visible():
            page.locator("#more").click()
        return sorted(page.locator(SHOWN).all_text_contents())

    pack_all_but_one(monkeypatch)
    monkeypatch.setattr(plan, "MOST_PARTS", 1)
    whole = every_finding("whole.html")
    monkeypatch.setattr(batches, "FEWEST_SITES_FOR_BATCHES", 0)
    monkeypatch.setattr(batches, "SITES_IN_A_BATCH", 3)
    assert every_finding("drafted.html") == whole
    assert len(whole) == len(lcx.check(lcx.load(layout), remedies=False).findings)


@pytest.mark.parametrize("packed", [False, True])
def test_a_link_opens_its_finding_wherever_it_is(show, monkeypatch, packed):
    if packed:
        pack_all_but_one(monkeypatch)
    result = checked(ODD_TEXT)
    passed = next(each for each in result.findings if each.status == "pass" and "<b>" in each.subject)
    page = show(result, link(passed))
    expect(named(page, link(passed)).locator("dl")).to_be_in_viewport()
    page.get_by_role("searchbox").fill("nothing says this")
    expect(page.locator(SHOWN)).to_have_count(0)
    first = page.locator("#departures .cite").first
    first.click()
    expect(named(page, first.get_attribute("href")[1:])).to_be_in_viewport()


@pytest.mark.parametrize("packed", [False, True])
def test_choosing_a_crossing_keeps_its_operating_sheet(show, result, monkeypatch, packed):
    if packed:
        pack_all_but_one(monkeypatch)
        monkeypatch.setattr(sites, "MOST_CROSSINGS", 0)
    page = show(result)
    page.get_by_label("Crossing", exact=True).select_option("LC2")
    expect(page.locator(".sheet:visible", has_text="Operating sheet")).to_contain_text("Fen Road LC (AHBC)")


def test_a_sites_packed_findings_join_its_section(show, result, monkeypatch):
    pack_all_but_one(monkeypatch)
    page = show(result)
    section = named(page, "site-LC1")
    section.get_by_role("link", name="Show its").click()
    expect(section.locator(SHOWN)).to_have_count(sum(each.site == "LC1" for each in result.findings))
    expect(page.locator(".site:visible")).to_have_count(1)
    page.get_by_role("button", name="Clear").click()
    expect(page.locator(SHOWN)).to_have_count(1)


def test_a_long_list_of_matches_says_how_many_are_not_yet_shown(show, monkeypatch):
    pack_all_but_one(monkeypatch)
    result = lcx.check(lcx.load(EXAMPLES / "route-faulty.xlsx"), remedies=False)
    page = show(result)
    page.get_by_role("searchbox").fill(":")
    # Every rule's id has a colon. One finding is written, and 200 are unpacked at a time.
    expect(page.locator("#matches")).to_contain_text(f"Not yet shown: {len(result.findings) - 201}.")
    page.locator("#more").click()
    expect(page.locator(SHOWN)).to_have_count(len(result.findings))
    expect(page.locator("#matches")).not_to_contain_text("Not yet shown")


def test_a_finding_highlights_what_was_measured(show, result):
    page = show(result)
    named(page, BOARD_LINK).get_by_role("link", name="Show on plan").click()
    measured = page.locator(".measured path")
    assert page.eval_on_selector_all(".pick.chosen", "all => all.map((each) => each.dataset.id)") == ["SB1", "LC1"]
    expect(page.locator(".pick[data-id=SB1]")).to_be_in_viewport()
    start, end = map(float, re.fullmatch(r"M(.+),.+H(.+)", measured.get_attribute("d")).groups())
    assert f"translate({start:g} " in page.locator("[data-id=SB1] .symbol").get_attribute("transform")
    assert float(page.locator("[data-id=LC1] .road").get_attribute("x")) + 6 == pytest.approx(end, abs=0.2)


def test_an_asset_lists_its_findings_by_keyboard(show, result):
    page = show(result)
    board = page.locator(".pick[data-id=SB1]")
    board.focus()
    page.keyboard.press("Enter")
    expect(page.locator("#chosen li")).to_have_count(sum("SB1" in each.involves for each in result.findings))
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#chosen [aria-pressed=true]")).to_contain_text("612 m")
    expect(page.locator(".measured path")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(page.locator("#chosen")).to_be_hidden()
    expect(board).to_be_focused()


def test_it_reads_without_scripts(browser, tmp_path, result):
    with watched(browser, tmp_path, java_script_enabled=False) as show:
        page = show(result)
        expect(page.locator("#filters")).to_be_hidden()
        expect(named(page, BOARD_LINK)).to_contain_text("612 m > 600 m")
        page.locator(".pick[data-id=SB1]").click()
        expect(named(page, "site-LC1")).to_be_in_viewport()


def test_it_prints_whole_on_a4(show, result):
    page = show(result)
    # A4 less its margins is 182 mm wide.
    page.set_viewport_size({"width": 688, "height": 1000})
    page.emulate_media(media="print")
    expect(page.locator("nav")).to_be_hidden()
    expect(page.locator(".finding.pass dd.working").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 688
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert sizes
    assert all(abs(int(width) - 595) <= 1 and abs(int(height) - 842) <= 1 for width, height in sizes)


def test_labels_do_not_overlap(show):
    crowded = "id,kind,track,position,aspects\n" + "\n".join(f"WIDE-MW{n},main,DM,{8990 + n},4" for n in range(20))
    results = [checked(JUNCTION.add(Assets=crowded)), *(checked(random_plan(seed, signals=True)) for seed in range(2))]
    results += (lcx.check(lcx.load(path)) for path in [EXAMPLES / "route-faulty.xlsx"])
    for result in results:
        page = show(result)
        page.eval_on_selector_all(".fold", "all => all.forEach((each) => each.open = true)")
        assert page.evaluate(COLLISIONS) == []


def test_an_id_with_a_control_character_still_finds_its_findings(show):
    page = show(FAULTY.set("SB1.serves = ", "LC1.id = L%41\x1b1").check(BOARD))
    page.locator('#plan .pick[data-id="L%2541%1B1"]').dispatch_event("click")
    expect(page.locator("#chosen li")).to_have_count(1)
    page.select_option("select[name=crossing]", label=page.locator("option", has_text="Mill Lane").text_content())
    expect(page.locator(SHOWN)).to_have_count(1)


def test_a_renewal_is_filtered_by_its_works(browser, tmp_path):
    renewal = FAULTY.set("LC1.works = existing", "SB1.works = existing").check(BOARD)
    with watched(browser, tmp_path) as show:
        page = show(renewal)
        for works, board in (("existing", "SB1"), ("touched", "SB2")):
            page.select_option("[name=works]", works)
            expect(page.locator(f"{SHOWN} .message")).to_have_text([re.compile(board)])
