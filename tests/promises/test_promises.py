"""What each release's users may lean on. A release's folder is never edited: see corrections.toml."""

import json
import tomllib
from pathlib import Path

import pytest

import lcx
from tests.support import run
from tools.freeze import DATE, SAVED, contents, names

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
CORRECTIONS = tomllib.loads((Path(__file__).parent / "corrections.toml").read_text("utf-8")).get("correction", [])
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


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
        corrections = [each for each in CORRECTIONS if (each["release"], each["layout"]) == (release.name, name)]
        now = {each["was"]: each["now"] for each in corrections}
        wanted = {now.get(finding, finding) for finding in promised["findings"]} - {""}
        assert {f"{f.status} {f.rule} {f.subject}" for f in result.findings} >= wanted
        assert f"exit {result.exit_status()}" == now.get(f"exit {promised['exit']}", f"exit {promised['exit']}")


def test_a_saved_result_still_serves_as_a_baseline_and_in_a_diff(release):
    saved, layout = release / "result.json", release / SAVED
    assert run("check", layout, "--no-report", "--date", DATE).exit_code == 1
    assert run("check", layout, "--no-report", "--date", DATE, "--baseline", saved).exit_code == 0
    assert run("diff", saved, layout, "--date", DATE).exit_code == 0


def shape(value, path=""):
    """Each key's path, with the type of its value."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in shape(each, f"{path}/{key}")}
    if isinstance(value, list):
        return {found for each in value for found in shape(each, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


def test_the_json_keeps_its_keys_and_their_types(release):
    today = run("check", release / SAVED, "--no-report", "--date", DATE, "--format", "json").stdout
    assert shape(frozen(release, "result.json")) - shape(json.loads(today)) == set()
