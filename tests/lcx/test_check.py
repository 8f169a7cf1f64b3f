import json
from pathlib import Path

import pytest

from tests.gate import BOARD, FAULTY, MIXED, REVIEW, SOUND, SPEED, check, check_json, waived
from tests.support import Plan, run

REPORTS = ["r.html", "r.json", "r.sarif", "r.xml", "r.xlsx"]
EVERY_REPORT = [word for name in REPORTS for word in ("--report", name)]
BLANK = SOUND.set("SB1.speed = ")
BROKEN = SOUND.set("SB1.track = nowhere")


@pytest.fixture(autouse=True)
def in_a_repository(tmp_path, monkeypatch):
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)


def files():
    return sorted(path.name for path in Path().iterdir() if path.is_file())


@pytest.mark.parametrize(
    ("plan", "fail_on", "status"),
    [(FAULTY, "fail", 1), (BLANK, "fail", 0), (BLANK, "no-data", 3), (SOUND, "no-data", 0), (SOUND, "review", 3)],
)
def test_exit_statuses(plan, fail_on, status):
    outcome = check(plan.write("a"), "--no-report", "--fail-on", fail_on, rules=(BOARD, SPEED, REVIEW))
    assert outcome.exit_code == status


def test_a_report_is_written_beside_each_layout():
    assert "Report: a.report.html" in check(SOUND.write("a.xlsx"), SOUND.write("b")).stdout
    assert files() == ["a.report.html", "a.xlsx", "b.report.html"]


def test_layouts_of_one_name_do_not_share_a_report():
    check(SOUND.write("a.xlsx"), SOUND.write("a"))
    assert files() == ["a.report.html", "a.xlsx", "a.xlsx.report.html"]


def test_several_layouts_have_one_exit_status():
    paths = [plan.write(name) for name, plan in {"a": SOUND, "b": BLANK, "c": FAULTY, "d": BROKEN}.items()]
    assert [check(*paths[:count], "--no-report").exit_code for count in (1, 2, 3, 4)] == [0, 3, 1, 2]
    assert [each["layout"]["name"] for each in check_json(*paths[:2])] == ["a", "b"]


def test_a_broken_layout_stops_only_the_reports_that_need_it():
    outcome = check(BROKEN.write("a"), FAULTY.write("b"), "--report", "{name}.html", "--report", "all.json")
    assert f"{Path('a', 'Assets.csv')}:2" in outcome.stderr
    assert "FAIL" in outcome.stdout
    assert files() == ["b.html"]


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["a", "--report", "r.pdf"], "must end .html"),
        (["a", "b", "--report", "r.html"], "{name}.html"),
        (["a", "--line-speed", "fast"], "--line-speed: 'fast' cannot be read"),
        (["a", "--baseline", "none.json"], "none.json: It cannot be read"),
        (["a", "--baseline", "a/Tracks.csv"], "not a JSON result"),
        (["a", "--report", "a/Tracks.csv/r.json"], "cannot be written"),
        ([], "Name a LAYOUT"),
    ],
)
def test_wrong_usage(arguments, says):
    SOUND.write("a"), SOUND.write("b")
    outcome = check(*arguments)
    assert (outcome.exit_code, files()) == (2, [])
    assert says in outcome.stderr


def test_a_report_is_never_written_over_an_input():
    check(SOUND.write("a.xlsx"), "--report", "base.json")
    Path("link.html").symlink_to("a.xlsx")
    before = [Path(name).read_bytes() for name in files()]
    for name in ("a.xlsx", "link.html", "base.json"):
        assert "never written over an input" in check("a.xlsx", "--baseline", "base.json", "--report", name).stderr
    assert [Path(name).read_bytes() for name in files()] == before


def test_an_error_removes_our_old_reports_and_nothing_else():
    check(SOUND.write("a"), *EVERY_REPORT)
    assert files() == sorted(REPORTS)
    assert check(BROKEN.write("a"), *EVERY_REPORT).exit_code == 2
    assert files() == []
    for name in REPORTS:
        Path(name).write_text("my own notes on lcx")
    check("a", *EVERY_REPORT)
    assert files() == sorted(REPORTS)


def test_the_same_input_gives_the_same_bytes(monkeypatch, tmp_path):
    written = []
    for folder in (tmp_path / "one", tmp_path / "two"):
        MIXED.write(folder / "a")
        monkeypatch.chdir(folder)
        check(folder / "a", *EVERY_REPORT, rules=())
        written.append([Path(name).read_bytes() for name in REPORTS[:4]])
    assert written[0] == written[1]


def test_settings_are_found_above_and_flags_win(monkeypatch):
    BLANK.set("SB1.position = 4386").write("a")
    Path("Waivers.csv").write_text(f"rule,subject,reason,expires\n{BOARD},SB1,Underbridge,2001-01-01")
    Path("lcx.toml").write_text(
        f'layouts = ["a"]\nwith = "Waivers.csv"\nselect = ["{BOARD}", "{SPEED}"]\nfail-on = "fail"\n'
        'date = 2001-01-01\nformat = "json"\nreport = ["out/r.xml"]'
    )
    monkeypatch.chdir("a")
    assert run("check", "--no-report").exit_code == 0
    assert not Path("../out").exists()
    assert json.loads(run("check").stdout)["summary"] == {"no-data": 1, "waived": 1, "pass": 2}
    assert Path("../out/r.xml").exists()
    assert run("check", "--fail-on", "no-data").exit_code == 3
    assert run("check", "--date", "2001-01-02").exit_code == 1
    assert json.loads(run("check", "--select", SPEED).stdout)["summary"] == {"no-data": 1, "pass": 1}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('selct = "x"', "Did you mean 'select'?"),
        ('fail-on = "never"', "'never' is not one of"),
        ("with = [1]", "with: write text"),
        ('no-report = "no"', "true or false"),
        ('date = "soon"', "write a date"),
        ("select = [", "not TOML"),
    ],
)
def test_bad_settings(text, says):
    Path("lcx.toml").write_text(text)
    outcome = check(SOUND.write("a"))
    assert outcome.exit_code == 2
    assert outcome.stderr.startswith("error: lcx.toml: ")
    assert says in outcome.stderr


def test_one_layouts_baseline_excuses_nothing_in_another():
    check(FAULTY.write("a"), SOUND.write("b"), "--report", "base.json")
    assert check("a", "b", "--baseline", "base.json", "--no-report").exit_code == 0
    assert check(FAULTY.write("b"), "--baseline", "base.json", "--no-report").exit_code == 1
    assert check(FAULTY.write("c"), "--baseline", "base.json", "--no-report").exit_code == 1


def test_a_what_if_is_no_baseline():
    check(FAULTY.write("a"), "--report", "base.json", "--line-speed", "90")
    assert "saved with --line-speed 90 mph" in check("a", "--baseline", "base.json").stderr


def test_blanking_a_known_fail_closes_the_gate():
    check(SOUND.set("SB1.speed = 60").write("a"), "--report", "base.json")
    assert check(BLANK.write("a"), "--baseline", "base.json").exit_code == 3


def test_the_life_of_a_design_repository():
    def gate(plan, date="2030-01-01"):
        plan.write("design")
        outcome = run("check", "--date", date)
        return outcome.exit_code, outcome.stdout

    # An old design has a fault, and adopts the gate with a baseline.
    Path("lcx.toml").write_text(f'layouts = ["design"]\nselect = ["{BOARD}", "{SPEED}"]\nbaseline = "baseline.json"')
    FAULTY.write("design")
    assert run("check", "--no-baseline", "--report", "baseline.json").exit_code == 1
    assert gate(FAULTY)[0] == 0
    assert gate(Plan(**{name: rows[::-1] for name, rows in FAULTY.tables.items()}))[0] == 0

    # The old fault may ease, but not grow.
    assert gate(FAULTY.set("SB1.position = 4390"))[0] == 0
    status, text = gate(FAULTY.set("SB1.position = 4385"))
    assert (status, f"FAIL (worse) {BOARD}" in text) == (1, True)

    # A change breaks another clause.
    faster = FAULTY.set("SB2.speed = 60")
    status, text = gate(faster)
    assert (status, f"FAIL (new) {SPEED}" in text, f" {BOARD} LC1" in text) == (1, True, False)

    # It is waived, until the waiver expires.
    agreed = waived(faster, rule=SPEED, subject="SB2", expires="2030-06-30", accepted="60 mph")
    status, text = gate(agreed, "2030-06-30")
    assert (status, "Waived: Underbridge" in text) == (0, True)
    status, text = gate(agreed, "2030-07-01")
    assert (status, "expired on 2030-06-30" in text) == (1, True)

    # Both faults are cured, which leaves the waiver and the baseline with nothing to do.
    status, text = gate(agreed.set("SB2.speed = 55", "SB1.position = 4396"), "2030-07-01")
    assert (status, "Unused waiver" in text, "save it again" in text) == (0, True, True)
    assert "Findings: 1 cured." in run("diff", "baseline.json", "design").stdout
