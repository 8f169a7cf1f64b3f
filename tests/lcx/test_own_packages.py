"""A user's module that has the name of one of lcx's packages."""

import subprocess
import sys

import pytest


def python(folder, *arguments):
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("name", ["rules.py", "layouts.py", "reports/__init__.py", "compliance.py"])
@pytest.mark.parametrize("use", ["import lcx; lcx.load('line')", "from lcx.plugin import Standard", None])
def test_the_last_line_names_the_file_and_the_cure(tmp_path, name, use):
    mine = tmp_path / name
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("print('mine was run')")
    (tmp_path / "script.py").write_text(use or "")
    done = python(tmp_path, "script.py") if use else python(tmp_path, "-m", "lcx", "rules")
    last = done.stderr.splitlines()[-1]
    assert str(mine) in last
    assert "Rename it" in last
    assert done.stderr.count("Traceback") == bool(use)
    assert (done.returncode, done.stdout) == (1 if use else 2, "")


def test_a_folder_of_data_hides_nothing(tmp_path):
    (tmp_path / "layouts").mkdir()
    assert python(tmp_path, "-m", "lcx", "--version").returncode == 0
