"""A company's own standard, installed as its users would install it."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, Plan

# 1200 m at 60 mph takes 44.7 s.
PLAN = Plan(
    Tracks="id,start,end,direction\nDM,0,9000,increasing",
    Speeds="track,from,to,speed\nDM,0,9000,60",
    Crossings="id,name,type,tracks,position\nLC1,Fen Drove,AHBC,DM,5000",
    Assets="id,kind,track,position\nSI1,strike_in,DM,3800",
)


def install(name, target):
    options = ["--quiet", "--no-index", "--no-deps", "--no-build-isolation", "--target", target]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, EXAMPLES.parent / "docs" / name], check=True)
    return target


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return install("plugin", tmp_path_factory.mktemp("plugin"))


def lcx_with(plugins, *arguments):
    command = [sys.executable, "-m", "lcx", *arguments]
    return subprocess.run(command, env=os.environ | {"PYTHONPATH": str(plugins)}, capture_output=True, encoding="utf-8")


def test_its_rules_run_and_get_remedies(installed, tmp_path):
    done = lcx_with(installed, "check", PLAN.write(tmp_path / "line"), "--select", "HOUSE", "--format", "json")
    warning, review = sorted(json.loads(done.stdout)["findings"], key=lambda finding: finding["rule"])
    assert (done.returncode, warning["rule"], warning["status"], review["status"]) == (1, "HOUSE:1.1", "fail", "review")
    # 35 s at 60 mph is 938.8 m.
    assert [(each["id"], each["value"]) for each in warning["remedies"]] == [("SI1", "4062 m")]


def test_a_rule_that_crashes_names_itself_and_leaves_no_report(installed, tmp_path):
    broken = tmp_path / "broken"
    broken.mkdir()
    (broken / "house_rules.py").write_text((installed / "house_rules.py").read_text().replace("site.title", "1 / 0"))
    done = lcx_with(os.pathsep.join(map(str, (broken, installed))), "check", PLAN.write(tmp_path / "line"))
    assert done.returncode == 2
    assert "HOUSE:1.2" in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "line.report.html").exists()
