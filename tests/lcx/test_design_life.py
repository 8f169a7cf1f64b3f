"""A design in a real git repository, gated by `--base`."""

import json
import os
import subprocess
from pathlib import Path

import openpyxl
import pytest

from tests.gate import BOARD, SPEED
from tests.support import Plan, run

STRIKE_IN = "GB-PRACTICE:strike-in"
DCI = "RIS-0792-CCS:2.6.2.1"
ROAD_LIGHTS = "RIS-0792-CCS:2.12.1.2"
AMBER = "RIS-0792-CCS:2.1.6.1/amber"
SPACING = "RIS-0703-CCS:2.7.3.1"
HAZARDS = "RIS-0703-CCS:G2.2.3.5"
RULES = [BOARD, SPEED, STRIKE_IN, DCI, ROAD_LIGHTS, AMBER, SPACING, HAZARDS]

# Old faults: SB1 is 4996 - 4386 = 610 m out, against 600 m. SI2 is 950 m out, against 27 s at 80 mph = 965.6 m.
# LC3's amber shows for 9 s, against about 3 s. S1 and S3 are 1500 m apart, with no braking table. LC4 lies in the
# section beyond the intermediate block home H1. DCI1 is 7 m out, against about 5 m, which is a review.
DESIGN = Plan(
    Project="key,value\nname,Fen Line\npositions,m\nspeeds,mph\ndefault_gradient,level",
    Tracks="""id,start,end,direction,block
        DM,0,20000,increasing,
        UM,0,20000,decreasing,
        BR,0,20000,increasing,AB""",
    Speeds="track,from,to,speed\nDM,0,6000,60\nDM,6000,20000,80\nUM,0,20000,60\nBR,0,20000,25",
    Crossings="""id,name,type,tracks,position,road_width,amber_time
        LC1,Mill Lane,ABCL,DM;UM,5000,8,
        LC2,Fen Drove,AHBC,DM,9000,,
        LC3,Quay Street,TMOB,BR,1000,,9
        LC4,Long Drove,MCB,BR,9000,,""",
    Assets="""id,kind,track,position,speed,serves,aspects,role
        SB1,speed_board,DM,4386,30/55,LC1,,
        SB2,speed_board,UM,5604,30/55,LC1,,
        DCI1,dci,DM,4989,,LC1,,
        SI2,strike_in,DM,8050,,LC2,,
        S1,main,DM,12000,,,3,
        S3,main,DM,13500,,,3,
        H1,main,BR,8000,,,2,intermediate_block_home
        H3,main,BR,12000,,,2,home""",
)
WAIVERS = f"rule,subject,reason,accepted\n{STRIKE_IN},SI2,Bridge,950 m\n{BOARD},LC1,Underbridge,"
FASTER = "track,from,to,speed\nDM,0,6000,60\nDM,6000,20000,100\nUM,0,20000,60\nBR,0,20000,25"


def git(*arguments):
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    return subprocess.run(["git", *identity, *arguments], check=True, capture_output=True, text=True).stdout


def write(plan):
    for file in Path("design").glob("*.csv"):
        file.unlink()
    plan.write("design")


def commit(plan=None):
    if plan:
        write(plan)
    git("add", "-A")
    git("commit", "-q", "--allow-empty", "-m", "Change the design")


def settings(*lines):
    Path("lcx.toml").write_text("\n".join(('layouts = ["design"]', "no-report = true", f"select = {RULES}", *lines)))


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    git("init", "-q")
    settings()


class Gate:
    def __init__(self, plan, *arguments, against=("--base", "HEAD")):
        if plan:
            write(plan)
        outcome = run("check", "--format", "json", "--no-remedies", "--date", "2030-01-01", *against, *arguments)
        result = json.loads(outcome.stdout)
        self.status, self.findings = outcome.exit_code, result["findings"]
        self.notes = " ".join(note["message"] for note in result["notes"])

    def one(self, rule, involving):
        (finding,) = (each for each in self.findings if each["rule"] == rule and involving in each["involves"])
        return finding

    @property
    def setbacks(self):
        changed = (each for each in self.findings if each.get("baseline") in ("new", "worse", "undecided"))
        return {(each["rule"], each["status"], each["baseline"]) for each in changed}


EDITS = {
    "the speed rises under a waiver": (DESIGN.replace(Speeds=FASTER), 1, (STRIKE_IN, "fail", "worse")),
    "a new fault under a crossing's waiver": (DESIGN.set("SB2.position = 5609"), 1, (BOARD, "fail", "new")),
    "signals close up with no braking table": (DESIGN.set("S3.position = 12100"), 3, (SPACING, "no-data", "worse")),
    "a failing cell is blanked": (DESIGN.set("LC3.amber_time = "), 3, (AMBER, "no-data", "undecided")),
    "a second reason": (
        DESIGN.add(Crossings="id,name,type,tracks,position\nLC5,Short Drove,MCB,BR,9500"),
        3,
        (HAZARDS, "advisory", "worse"),
    ),
}


@pytest.mark.parametrize("against", [("--base", "HEAD"), ("--baseline", "old.json")], ids=["revision", "file"])
@pytest.mark.parametrize("edit", EDITS)
def test_each_edit_closes_the_gate(edit, against):
    plan, status, setback = EDITS[edit]
    settings('fail-on = "advisory"')
    commit(DESIGN.add(Waivers=WAIVERS))
    run("check", "--no-remedies", "--report", "old.json")
    assert Gate(None, against=against).status == 0
    gate = Gate(plan.add(Waivers=WAIVERS), against=against)
    assert (gate.status, setback in gate.setbacks) == (status, True), gate.setbacks
    sides = against if against[0] == "--base" else ("old.json", "design")
    diff = run("diff", *sides, "--format", "json")
    changes = {(each["rule"], each["new"]["status"], each["change"]) for each in json.loads(diff.stdout)["changes"]}
    assert (diff.exit_code, setback in changes) == (status, True)


@pytest.mark.parametrize("names", [("Fen Line", "Hill Line"), ("", "")])
def test_another_projects_baseline_excuses_nothing(names):
    renamed = [f"LC{n}.name = Hill {n}" for n in (1, 2, 3, 4)] if not names[0] else []
    DESIGN.set(f"name.value = {names[1]}", *renamed).write("other/hill" if renamed else "other/design")
    run("check", *Path("other").iterdir(), "--report", "other.json")
    gate = Gate(DESIGN.set(f"name.value = {names[0]}"), against=("--baseline", "other.json"))
    assert (gate.status, "another project's" in gate.notes) == (1, True)


def test_a_cure_beside_an_unrelated_blank_is_a_cure():
    commit(DESIGN.set("LC1.crossing_length = 12"))
    gate = Gate(DESIGN.set("SB1.position = 4396", "LC3.name = Dock Street"))
    assert (gate.status, gate.one(BOARD, "SB1")["status"], gate.setbacks) == (0, "pass", set())


def test_a_waiver_that_comes_with_its_fault_covers_it():
    commit(DESIGN.add(Waivers=WAIVERS))
    agreed = f"{WAIVERS}\n{BOARD},SB2,Culvert,"
    gate = Gate(DESIGN.set("SB2.position = 5609").add(Waivers=agreed))
    assert (gate.status, gate.one(BOARD, "SB2")["status"]) == (0, "waived")


def test_the_life_of_a_design():
    # It adopts the gate with its old faults.
    commit(DESIGN)
    assert (Gate(None, against=()).status, Gate(None).status) == (1, 0)

    # An engineer answers three questions and agrees two deviations, in the matrix.
    run("check", "--report", "matrix.xlsx")
    matrix = openpyxl.load_workbook("matrix.xlsx")
    for row in matrix["Evidence"].iter_rows(min_row=2):
        if row[0].value == DCI or (row[0].value == ROAD_LIGHTS and row[1].value in ("LC1", "LC2")):
            row[2].value, row[3].value = "no" if row[1].value == "LC2" else "yes", "Form 7"
    for row in matrix["Waivers"].iter_rows(min_row=2):
        if row[0].value in (STRIKE_IN, BOARD, ROAD_LIGHTS):
            row[2].value, row[4].value = "Bridge", "2030-06-30"
    matrix.save("answers.xlsx")
    settings('with = ["answers.xlsx"]', "strict-sign-off = true")
    gate = Gate(None)
    assert gate.setbacks == {(ROAD_LIGHTS, "fail", "worse")}
    assert [gate.one(*key)["status"] for key in ((DCI, "DCI1"), (STRIKE_IN, "SI2"))] == ["attested", "waived"]
    terms = gate.one(STRIKE_IN, "SI2")["waiver"]
    assert (terms["accepted"], terms["agreed_limit"]) == ("950 m", "965.61 m")
    commit()
    assert Gate(None).status == 0

    # An asset moves. Its question opens again and says why, and the other answer holds.
    gate = Gate(DESIGN.set("DCI1.position = 4987"), against=())
    assert (gate.one(DCI, "DCI1")["status"], gate.one(ROAD_LIGHTS, "LC1")["status"]) == ("review", "attested")
    assert "to DCI1" in gate.one(DCI, "DCI1")["reopened"]
    assert "It is open again" in run("check").stdout

    # The speed rises, and a second board moves out. Tied waivers cover neither, with no baseline at all.
    gate = Gate(DESIGN.replace(Speeds=FASTER).set("SB2.position = 5609"), against=())
    statuses = [gate.one(*key)["status"] for key in ((STRIKE_IN, "SI2"), (BOARD, "SB2"), (BOARD, "SB1"))]
    assert statuses == ["fail", "fail", "waived"]
    assert "a limit of 965.6 m, which is now 1207 m" in gate.notes

    # A crossing is renamed, and its "does not comply" is not lost.
    gate = Gate(DESIGN.set("SI2.serves = LC02", "LC2.id = LC02"))
    assert (gate.status, gate.one(ROAD_LIGHTS, "LC2")["status"]) == (1, "no-data")

    # The waivers expire, though nothing has changed.
    assert Gate(DESIGN, "--date", "2030-06-30").status == 0
    gate = Gate(DESIGN, "--date", "2030-07-01")
    assert (gate.status, gate.setbacks) == (1, {(STRIKE_IN, "fail", "worse"), (BOARD, "fail", "worse")})

    # Taking out the engineer's "no" is no cure either.
    settings()
    assert (ROAD_LIGHTS, "no-data", "undecided") in Gate(None).setbacks


def braking(distance, path="Braking.csv"):
    Path(path).write_text(f"table,speed,gradient,distance\nall,80,level,{distance}")


@pytest.mark.parametrize("flags", [(), ("--with", "Braking.csv")], ids=["setting", "flag"])
def test_each_side_has_its_own_tables(flags):
    settings(*(() if flags else ['with = ["Braking.csv"]']))
    braking(1500)
    commit(DESIGN)
    braking(1501)
    before = git("status", "--porcelain")
    assert Gate(None, *flags).setbacks == {(SPACING, "fail", "new")}
    outcome = run("diff", "--base", "HEAD", *flags, "--format", "markdown")
    assert (outcome.exit_code, "| Braking |" in outcome.stdout) == (1, True)
    assert git("status", "--porcelain") == before


def test_two_checkouts_each_have_their_own_tables():
    settings('with = ["Braking.csv"]')
    braking(1500)
    commit(DESIGN)
    git("worktree", "add", "-q", "old")
    braking(1501)
    assert run("diff", "old/design", "design").exit_code == 1
    assert run("diff", "old/design", "design", "--with", "Braking.csv").exit_code == 1
    DESIGN.write("copy")
    assert "Both sides were given Braking.csv" in run("diff", "copy", "design").stdout


def test_it_works_from_a_subfolder_and_through_a_link(monkeypatch):
    Path("company").mkdir()
    braking(1500, "company/Braking.csv")
    Path("Braking.csv").symlink_to("company/Braking.csv")
    settings('with = ["Braking.csv"]')
    commit(DESIGN)
    braking(1501, "company/Braking.csv")
    monkeypatch.chdir("company")
    assert Gate(None).setbacks == {(SPACING, "fail", "new")}


def test_a_table_that_git_ignores_serves_both_sides():
    Path(".gitignore").write_text("Braking.csv")
    settings('with = ["Braking.csv"]')
    braking(1501)
    commit(DESIGN)
    gate = Gate(None)
    assert (gate.status, "no history of it" in gate.notes) == (0, True)


@pytest.mark.parametrize("old", [None, DESIGN.set("SB1.position = far")], ids=["absent", "unreadable"])
def test_a_base_that_cannot_be_checked_excuses_nothing(old):
    commit(old)
    gate = Gate(DESIGN)
    assert (gate.status, "every finding is new" in gate.notes) == (1, True)


def test_a_strict_flag_is_not_undone_by_the_base():
    commit(DESIGN.add(Waivers=WAIVERS))
    assert Gate(None, "--strict-sign-off").setbacks == {(STRIKE_IN, "fail", "worse"), (BOARD, "fail", "worse")}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["check", "--base", "nowhere"], "no such revision"),
        (["check", "--base=--all"], "no such revision"),
        (["check", "--base", "HEAD", "--baseline", "old.json"], "not both"),
        (["diff", "--base", "HEAD", "a", "b"], "name one LAYOUT"),
        (["diff", "design"], "Name OLD and NEW"),
    ],
)
def test_wrong_usage(arguments, says):
    commit(DESIGN)
    outcome = run(*arguments)
    assert (outcome.exit_code, says in outcome.stderr) == (2, True), outcome.stderr


def test_a_note_names_the_files_that_the_flag_left_out():
    settings('with = ["Braking.csv", "Waivers.csv"]')
    braking(1500)
    assert "left out: Waivers.csv." in Gate(DESIGN, "--with", "Braking.csv", against=()).notes


def test_it_works_within_a_git_hook(monkeypatch):
    commit(DESIGN)
    monkeypatch.setenv("GIT_DIR", str(Path(".git").resolve()))
    monkeypatch.setenv("GIT_INDEX_FILE", ".git/index")
    assert Gate(None).status == 0
