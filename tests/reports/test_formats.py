import json
from collections import Counter
from importlib.resources import files
from xml.etree import ElementTree

import jsonschema
import openpyxl
import pytest

from tests.gate import BOARD, FAULTY, MIXED, REVIEW, SOUND, SPEED, check, check_json
from tests.support import MPH, Plan, run

RULES = (BOARD, SPEED, REVIEW)
SCHEMA = json.loads(files("reports").joinpath("result.schema.json").read_text("utf-8"))
AWKWARD = '=1+1 <b>&"[x](y) 50% ::error \x1b[31m'


@pytest.fixture(autouse=True)
def in_a_repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    MIXED.write("design")


def printed(form, *arguments):
    return check(*arguments or ["design"], "--format", form, "--no-report", rules=RULES).stdout


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def test_the_json_keeps_its_contract():
    result = check_json("design", rules=RULES)
    assert set(result["summary"]) == {"fail", "no-data", "review", "waived", "attested", "pass"}
    assert result["summary"] == Counter(finding["status"] for finding in result["findings"])
    first = {finding["status"]: finding for finding in reversed(result["findings"])}
    assert first["fail"]["measured"] == {"value": pytest.approx(60 * MPH), "unit": "m/s"}
    assert first["fail"]["working"] == ["60 mph > 55 mph"]
    assert first["fail"]["remedies"][0].items() >= {"id": "SB1", "column": "speed", "value": "55 mph"}.items()
    assert first["no-data"]["lacks"][0]["source"] == "Assets.csv:3"
    assert first["waived"]["waiver"]["reason"] == "Underbridge"
    assert first["attested"]["evidence"]["outcome"] == "complies"


def test_the_json_fits_its_schema():
    SOUND.write("other")
    check("design", "--report", "base.json")
    validator = jsonschema.Draft202012Validator(SCHEMA)
    validator.check_schema(SCHEMA)
    validator.validate(check_json("design", "other", "--baseline", "base.json", "--line-speed", "70"))
    whole = check_json("design", rules=())
    validator.validate(whole)
    assert set(whole["findings"][0]) <= set(SCHEMA["$defs"]["finding"]["properties"])
    whole["findings"][0]["status"] = "fine"
    assert not validator.is_valid(whole)


def test_every_form_has_the_same_totals():
    summary = Counter(check_json("design", rules=RULES)["summary"])
    unsound = {status: count for status, count in summary.items() if status not in ("pass", "attested")}
    (sarif,) = json.loads(printed("sarif"))["runs"]
    assert sarif["properties"]["summary"] == summary
    assert Counter(each["properties"]["status"] for each in sarif["results"] + sarif["properties"]["waived"]) == unsound
    assert sum(each["level"] == "error" for each in sarif["results"]) == summary["fail"]

    junit = ElementTree.fromstring(printed("junit"))
    for element, attribute, count in (
        ("testcase", "tests", summary.total()),
        ("failure", "failures", summary["fail"]),
        ("error", "errors", summary["no-data"]),
        ("skipped", "skipped", summary["review"] + summary["waived"]),
    ):
        assert len(junit.findall(f".//{element}")) == int(junit.get(attribute)) == count

    commands = Counter(line.split()[0] for line in printed("github").splitlines())
    assert (commands["::error"], commands["::warning"]) == (summary["fail"], summary["no-data"])

    check("design", "--report", "matrix.xlsx", rules=RULES)
    assert Counter(row[3] for row in sheets("matrix.xlsx")["Matrix by subject"][1:]) == summary


def test_sarif_names_the_row_and_raises_no_alert_for_what_is_waived():
    (sarif,) = json.loads(printed("sarif"))["runs"]
    fail, (waiver,) = sarif["results"][0], sarif["properties"]["waived"]
    assert {each["properties"]["status"] for each in sarif["results"]} == {"fail", "no-data", "review"}
    assert sarif["tool"]["driver"]["rules"][fail["ruleIndex"]]["id"] == fail["ruleId"] == SPEED
    assert fail["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "design/Assets.csv"},
        "region": {"startLine": 2},
    }
    assert "suppressions" not in fail
    assert "Underbridge" in waiver["suppressions"][0]["justification"]


def test_sarif_keeps_the_worst_of_all_layouts_and_counts_the_rest(monkeypatch):
    monkeypatch.setattr("reports.sarif.MOST_ACCEPTED", 3)
    monkeypatch.setattr("reports.sarif.MOST_SHOWN", 1)
    SOUND.set("SB1.speed = ", "SB2.speed = ").write("blank")
    SOUND.set("SB1.speed = 60", "SB2.speed = 60").write("fast")
    (sarif,) = json.loads(check("blank", "fast", "--format", "sarif", "--no-report").stdout)["runs"]
    assert [each["properties"]["status"] for each in sarif["results"]] == ["fail", "fail", "no-data"]
    left_out, not_shown = (
        each["message"]["text"] for each in sarif["invocations"][0]["toolExecutionNotifications"][2:]
    )
    assert "Left out: 1 no-data." in left_out and "Not shown: 1 fail, 2 no-data." in not_shown


def test_annotations_are_in_order_across_layouts(monkeypatch):
    monkeypatch.setattr("reports.github._MOST_SHOWN", 1)
    SOUND.write("sound")
    log = printed("github", "sound", "design")
    commands = [line.split()[0] for line in log.splitlines() if line.startswith("::")]
    assert commands[:3] == ["::error", "::warning", "::notice"]
    assert f"only the first 1 of these {commands.count('::notice')} notices" in log


def test_fingerprints_are_distinct_and_outlive_moves_and_reordering():
    def fingerprints():
        results = json.loads(printed("sarif"))["runs"][0]["results"]
        return sorted(each["partialFingerprints"]["ruleAndSubject/v1"] for each in results)

    before = fingerprints()
    Plan(**{name: rows[::-1] for name, rows in MIXED.set("SB1.position = 4300").tables.items()}).write("design")
    assert fingerprints() == before == sorted(set(before))


def test_an_annotation_escapes_its_properties():
    FAULTY.write("a,b")
    assert (
        printed("github", "a,b").count("::error file=a%2Cb/Assets.csv,line=2,title=RIS-0792-CCS%3A2.6.5.1 fail::") == 1
    )


def test_users_text_stays_text():
    FAULTY.set(f"LC1.name = {AWKWARD}", "SB1.id = -SB1").add(Project="key,value\nname,=2+2").write("odd")
    assert "\x1b" not in printed("text", "odd") + printed("github", "odd")
    assert all(line.startswith(("::", "lcx: ")) for line in printed("github", "odd").splitlines())
    assert "50%25" in printed("github", "odd")
    assert '<b>&"' in ElementTree.fromstring(printed("junit", "odd")).find(".//failure").get("message")
    assert "\\[x\\](y)" in json.loads(printed("sarif", "odd"))["runs"][0]["results"][0]["message"]["text"]
    check("odd", "--report", "matrix.xlsx", rules=RULES)
    cells = [cell for sheet in openpyxl.load_workbook("matrix.xlsx") for row in sheet for cell in row]
    assert "=2+2" in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_the_matrix_is_filled_in_part_and_passed_back():
    SOUND.write("sound")
    check("sound", "--report", "matrix.xlsx", rules=[REVIEW])
    before = check_json("sound", "--with", "matrix.xlsx", rules=[REVIEW])
    workbook = openpyxl.load_workbook("matrix.xlsx")
    assert workbook["Evidence"].max_row - 1 == before["summary"]["review"] > 1
    workbook["Evidence"]["C2"], workbook["Evidence"]["D2"] = "complies", "Form 7"
    workbook.save("matrix.xlsx")
    after = check_json("sound", "--with", "matrix.xlsx", rules=[REVIEW])
    assert after["summary"] == {"attested": 1, "review": before["summary"]["review"] - 1}
    assert after["notes"] == check_json("sound", rules=[REVIEW])["notes"]
    # The answers are kept nowhere else.
    assert check("sound", "--report", "matrix.xlsx").exit_code == 2
    assert sheets("matrix.xlsx")["Evidence"][1][2] == "complies"


def test_the_matrix_shows_a_clause_with_no_finding_as_not_applicable():
    check("design", "--report", "matrix.xlsx", rules=["RIS-0792-CCS:2.4.7.1"])
    assert sheets("matrix.xlsx")["Matrix by clause"][1][4] == "not applicable"


@pytest.mark.parametrize("form", ["text", "json", "sarif", "junit", "github"])
def test_every_form_says_when_it_is_a_what_if(form):
    assert "checked at a line speed of 90 mph" in printed(form, "design", "--line-speed", "90")


@pytest.mark.parametrize("form", ["text", "json", "sarif", "junit", "github"])
def test_no_form_reads_as_a_pass_when_nothing_applied(form):
    outcome = run("check", "design", "--no-report", "--select", "RIS-0792-CCS:2.4.7.1", "--format", form)
    assert "nothing was checked" in outcome.stdout


def test_the_text_puts_the_worst_first_with_its_remedy_and_cell():
    text = printed("text")
    order = [f"FAIL {SPEED}", "Remedy: ", "at Assets.csv:2", "Fill in speed for SB2", "REVIEW", "Waived: Underbridge"]
    places = [text.index(words) for words in order]
    assert places == sorted(places)


def test_the_text_is_bounded_and_keeps_a_rare_fault_in_view():
    count = 60
    Plan(
        Tracks=f"id,start,end,direction\nDM,0,{3000 * count + 3000},increasing",
        Crossings="id,type,tracks,position\n" + "\n".join(f"L{n:02},ABCL,DM,{3000 * n + 3000}" for n in range(count)),
        Assets="id,kind,track,position,speed\n"
        + "\n".join(f"B{n},speed_board,DM,{3000 * n + 2300},{60 if n == count - 1 else 50}" for n in range(count)),
    ).write("long")
    text = check("long", "--no-report").stdout
    assert (text.count("FAIL "), text.count(f"FAIL {SPEED}")) == (40, 1)
    assert "and 21 more" in text
    assert check("long", "--no-report", "--all").stdout.count("FAIL ") == count + 1
