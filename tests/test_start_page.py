"""docs/start.md can be followed as written."""

import re
import shlex
from pathlib import Path

import openpyxl

from tests.support import run

PAGE = Path(__file__).parent.parent / "docs" / "start.md"


def test_the_page_leads_from_a_starter_to_a_sheet(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    statuses, printed = [], ""
    for line in PAGE.read_text("utf-8").splitlines():
        if line.startswith("    lcx "):
            outcome = run(*shlex.split(line)[1:])
            statuses.append(outcome.exit_code)
            printed = outcome.output
        elif line.startswith("    "):
            assert line.strip() in printed
        elif edit := re.match(r"\| `(\w+)!(\w+)` \| (?:`(.+?)` )?\|", line):
            book = openpyxl.load_workbook("layout.xlsx")
            book[edit[1]][edit[2]] = edit[3]
            book.save("layout.xlsx")
    assert statuses == [0, 0, 1, 0, 0]
    assert "Fen Drove" in (tmp_path / "fixed.LC1.report.html").read_text("utf-8")
