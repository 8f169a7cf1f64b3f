"""What each release's users may lean on. A release's folder is never edited: see corrections.toml."""

import json
import re
import tomllib
from pathlib import Path

import pytest

import lcx
from tests.support import run
from tools.freeze.names import DATE, SAVED, contents, names
from tools.freeze.runs import RECORDED, outcome, shape

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
CORRECTIONS = tomllib.loads((Path(__file__).parent / "corrections.toml").read_text("utf-8")).get("correction", [])
RUNS = [
    pytest.param(file.parent, command, facts, id=f"{file.parent.name}: {command}")
    for file in sorted(Path(__file__).parent.glob(f"*/{RECORDED}"))
    for command, facts in json.loads(file.read_text("utf-8")).items()
]


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def corrected(folder, name, facts):
    """The facts that the folder holds for a layout or a command, with any corrections made."""
    for each in CORRECTIONS:
        if (each["release"], each["layout"]) == (folder.name, name):
            wrong = re.compile(re.escape(each["was"]).replace(r"\*", ".*"))
            facts = [each["now"] if wrong.fullmatch(fact) else fact for fact in facts]
    return set(facts) - {""}


def frozen(release, name):
    return json.loads((release / name).read_text("utf-8"))


def test_every_rule_id_flag_column_and_function_is_still_there(release):
    today = names()
    gone = {of: set(promised) - set(today.get(of, ())) for of, promised in frozen(release, "names.json").items()}
    assert {of: lost for of, lost in gone.items() if lost} == {}


def test_layouts_waivers_and_evidence_open_whole_and_mean_the_same(release):
    for name, promised in frozen(release, "outcomes.json").items():
        result = lcx.check(lcx.load(release / name), date=DATE, remedies=False)
        assert contents(result.layout) == promised["cells"]
        today = {f"exit {result.exit_status()}", *(f"{f.status} {f.rule} {f.subject}" for f in result.findings)}
        assert corrected(release, name, [f"exit {promised['exit']}", *promised["findings"]]) - today == set()


def test_a_saved_result_still_serves_as_a_baseline_and_in_a_diff(release):
    saved, layout = release / "result.json", release / SAVED
    assert run("check", layout, "--no-report", "--date", DATE).exit_code == 1
    assert run("check", layout, "--no-report", "--date", DATE, "--baseline", saved).exit_code == 0
    assert run("diff", saved, layout, "--date", DATE).exit_code == 0


def test_the_json_keeps_its_keys_and_their_types(release):
    today = run("check", release / SAVED, "--no-report", "--date", DATE, "--format", "json").stdout
    assert shape(frozen(release, "result.json")) - shape(json.loads(today)) == set()


@pytest.mark.parametrize(("folder", "command", "promised"), RUNS)
def test_commands_programs_and_plug_ins_give_what_they_gave(folder, command, promised):
    facts, errors = outcome(folder, command)
    assert corrected(folder, command, promised) - set(facts) == set(), errors
