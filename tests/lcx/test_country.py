"""A third country, installed as its users would install it, and what each country's designers are offered."""

import ast
import json
import os
import shutil

import openpyxl
import pytest

from layouts.model.kinds import Kind
from tests.lcx.test_plugin import install, lcx_with
from tests.support import EXAMPLES, Plan, run


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install("country", tmp_path_factory.mktemp("country"))


@pytest.fixture(scope="module")
def starter(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("starter") / "line"
    assert lcx_with(installed, "new", folder, "--standards", "rur").returncode == 0
    return Plan(**{table.stem: table.read_text("utf-8-sig") for table in folder.glob("*.csv")}).replace(
        **dict.fromkeys(("Connections", "Gradients", "Routes", "Braking", "Trains", "Evidence", "Waivers"), "")
    )


def checked(installed, plan, tmp_path):
    done = lcx_with(installed, "check", plan.write(tmp_path / "line"), "--format", "json")
    return done.returncode, json.loads(done.stdout)["findings"]


def words_in(workbook):
    cells = [cell for sheet in openpyxl.load_workbook(workbook) for row in sheet for cell in row if cell.value]
    return " ".join(f"{cell.value} {cell.comment.text if cell.comment else ''}" for cell in cells)


def test_it_imports_nothing_of_lcx_but_the_plug_in_module():
    tree = ast.parse((EXAMPLES.parent / "docs" / "country" / "ruritania.py").read_text("utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert [node.module for node in imports] == ["collections.abc", "lcx.plugin"]


def test_its_starter_passes_its_three_rules(installed, starter, tmp_path):
    status, findings = checked(installed, starter, tmp_path)
    assert (status, {(each["rule"], each["status"]) for each in findings}) == (
        0,
        {(f"RUR-1:{n}", "pass") for n in "123"},
    )


def test_its_faults_get_remedies_and_a_report(installed, starter, tmp_path):
    plan = starter.set("X1.type = Swing gates", "SI1.position = 5.5 km", "H1.position = 5.9 km", "H1.serves =")
    plan = plan.set("H1.kind = horn marker")
    status, findings = checked(installed, plan, tmp_path)
    remedies = {each["rule"]: each["remedies"][0]["value"] for each in findings if each["status"] == "fail"}
    # 12 s + 20 s at 20 m/s is 640 m.
    assert (status, remedies) == (1, {"RUR-1:2": "5.36 km", "RUR-1:3": "5.75 km"})
    assert lcx_with(installed, "check", tmp_path / "line").returncode == 1
    assert "horn post H1" in (tmp_path / "line.report.html").read_text("utf-8")


def test_a_blank_in_its_column_is_no_pass(installed, starter, tmp_path):
    status, findings = checked(installed, starter.set("X1.swing_time ="), tmp_path)
    assert (status, [each["rule"] for each in findings if each["status"] == "no-data"]) == (3, ["RUR-1:2"])


def test_its_errors_offer_its_own_words(installed, starter, tmp_path):
    plan = starter.set("X1.type = drawbridge", "H1.kind = horn_pots", "X1.swing_time = soon")
    done = lcx_with(installed, "check", plan.write(tmp_path / "line"))
    assert done.returncode == 2
    assert all(words in done.stderr for words in ("Write SWING.", "Did you mean 'horn_post'?", "swing_time: 'soon'"))


def test_its_crossing_is_not_left_unchecked_by_british_standards(installed, starter, tmp_path):
    done = lcx_with(installed, "check", starter.set("standards.value = GB").write(tmp_path / "line"))
    assert (done.returncode, "Add RUR" in done.stderr) == (2, True)


def test_a_crossing_of_either_other_country_is_not_left_unchecked(installed, starter, tmp_path):
    done = lcx_with(installed, "check", starter.set("X1.type = AHBC or BOOMS").write(tmp_path / "line"))
    assert (done.returncode, "Add GB or AU" in done.stderr) == (2, True)


def test_a_bare_crossing_gets_a_design(installed, starter, tmp_path):
    done = lcx_with(installed, "design", starter.replace(Assets="").write(tmp_path / "line"), "X1")
    assert (done.returncode, "5.36 km" in done.stdout, "5.75 km" in done.stdout) == (0, True, True), done.stdout


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("swing_time = ", "amber_time = ", "'amber_time' is already taken"),
        ('"swing gates"', '"boom gates"', "already means another crossing type"),
        ('"horn marker"', '"whistle"', "already means another kind of asset"),
        ('crossing_type("SWING"', 'crossing_type("AHBC"', "'AHBC' is already"),
        ('code="RUR"', 'code="GB"', "Another plug-in provides the country GB"),
    ],
)
def test_it_cannot_take_another_country_s_word(installed, tmp_path, old, new, error):
    module = tmp_path / "ruritania.py"
    shutil.copy(installed / module.name, module)
    module.write_text(module.read_text().replace(old, new))
    done = lcx_with(os.pathsep.join(map(str, (tmp_path, installed))), "rules")
    assert (done.returncode, error in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("code", "own", "foreign"),
    [
        ("GB", "AHBC-X dci amber_time", "PED-LIGHTS predictor_sign flash_rate SWING horn_post swing_time"),
        ("RUR", "SWING horn_post swing_time", "PED-LIGHTS AHBC dci amber_time flash_rate"),
    ],
)
def test_a_starter_offers_only_its_country_s_words(installed, tmp_path, code, own, foreign):
    lcx_with(installed, "new", tmp_path / "new.xlsx", "--standards", code)
    text = words_in(tmp_path / "new.xlsx")
    assert [word for word in (*own.split(), *foreign.split()) if word in text] == own.split()


@pytest.mark.parametrize(
    ("standards", "own", "foreign"), [("", "AHBC", "PED-LIGHTS"), ("AU", "BOOMS", "AHBC"), ("as 7658", "BOOMS", "AHBC")]
)
def test_an_error_offers_only_the_types_of_the_project_s_country(tmp_path, standards, own, foreign):
    plan = Plan(Tracks="id,start,end\nDM,0,9000", Crossings="id,type,tracks,position\nLC,drawbridge,DM,50")
    done = run("check", plan.add(Project=f"key,value\nstandards,{standards}").write(tmp_path / "line"))
    assert (own in done.output, foreign in done.output) == (True, False)


def test_a_country_s_kind_is_a_whole_member_of_the_enum():
    kind = Kind("predictor_sign")
    assert kind is Kind.PREDICTOR_SIGN is Kind["PREDICTOR_SIGN"]
    assert (kind.name, kind.value, kind.noun, kind in list(Kind)) == (
        "PREDICTOR_SIGN",
        "predictor_sign",
        "predictor sign",
        True,
    )
