"""The docs describe today's product."""

import json
import re
from pathlib import Path

import pytest

import lcx
from compliance.engine import catalogue
from tests.support import Plan, found, run
from tools import clause_page, format_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_clause_reference_is_current():
    assert clause_page.PAGE.read_text("utf-8") == clause_page.render(), "run python -m tools.clause_page"


def test_the_format_reference_is_current():
    assert format_page.PAGE.read_text("utf-8") == format_page.page(), "run python -m tools.format_page"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_a_heading_find_it(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text("utf-8"))
    assert [(file, anchor) for file, anchor in links if anchor not in anchors(page.parent / (file or page.name))] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[2:] if f"docs/{page.name}" not in readme] == []


def test_the_python_example_runs(monkeypatch, tmp_path, capsys):
    (tmp_path / "route-faulty.xlsx").write_bytes((ROOT / "examples" / "route-faulty.xlsx").read_bytes())
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.DOTALL)[1], {})
    assert "RIS-0792-CCS:2.6.5.1" in capsys.readouterr().out
    assert (tmp_path / "route.html").read_bytes().startswith(b"<!")


def test_the_plug_in_page_shows_the_example_as_it_is():
    code = (ROOT / "docs" / "plugin" / "house_rules.py").read_text("utf-8")
    assert code in (ROOT / "docs" / "plugins.md").read_text("utf-8")


def test_the_plug_in_page_s_exception_and_table_work():
    plugin = {}
    exec(
        "".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "plugins.md").read_text("utf-8"), re.DOTALL)),
        plugin,
    )
    # At 60 mph, 1200 m takes 44.7 s, which is within 10 s of the limit, and 1300 m takes 48.5 s, which is not.
    plan = Plan(
        Tracks="id,start,end,direction\nDM,0,9000,increasing",
        Speeds="track,from,to,speed\nDM,0,9000,60",
        Crossings="id,type,tracks,position,slow_vehicles\nLC1,AHBC,DM,5000,yes",
        Assets="id,kind,track,position\nSI1,strike_in,DM,3800",
    )

    def checked(plan):
        standard = plugin["STANDARD"]
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(catalogue, "installed", lambda: (standard,))
            result = plan.check(remedies=False)
            return found(result, "HOUSE:1.3")[0].status, json.loads(lcx.render(result, "json"))["house_warnings"]

    status, (row,) = checked(plan)
    assert (status, row["strike_in"], row["warning"]["value"]) == ("review", "SI1", pytest.approx(44.74, abs=0.01))
    assert checked(plan.set("SI1.position = 3700"))[0] == checked(plan.set("LC1.slow_vehicles = no"))[0] == "fail"


def test_the_bare_line_becomes_the_design_that_its_page_shows(tmp_path):
    designed = tmp_path / "designed"
    done = run("design", ROOT / "docs" / "bare-line", "LC1", "--output", designed)
    rows = [line.strip() for line in done.stdout.splitlines() if line.startswith("  LC1-") and " DB " in line]
    assert len(rows) == 5
    assert all(row in (ROOT / "docs" / "design.md").read_text("utf-8") for row in rows)
    plan = Plan(**{table.stem: table.read_text("utf-8-sig") for table in designed.glob("*.csv")})
    assert (plan.check().exit_status(), plan.set("LC1-DCI1.readable_distance = 600").check().exit_status()) == (3, 0)
