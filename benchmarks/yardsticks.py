"""What lcx is measured against, each installed in an environment of its own."""

from __future__ import annotations

import subprocess
import venv
from pathlib import Path

from benchmarks.measure import ROOT

RELEASE_1_0_0 = "200cc2f"
IMPORTS = "import shapely, networkx, pint, jinja2, click, openpyxl; pint.UnitRegistry()"
WALLS = 10_000
IFC_CHECKS = 10 * WALLS


def first_release(folder: Path) -> Path:
    """The `lcx` command of release 1.0.0, from this repository's history."""
    commit = subprocess.run(
        ["git", "rev-parse", RELEASE_1_0_0], cwd=ROOT, check=True, capture_output=True, text=True
    ).stdout.strip()
    return _installed(folder / "lcx-1.0.0", f"git+{ROOT.as_uri()}@{commit}") / "lcx"


def ifctester(folder: Path) -> list[str | Path]:
    """A command that makes `IFC_CHECKS` checks and writes their HTML report."""
    python = _installed(folder / "ifctester", "ifctester") / "python"
    subprocess.run([python, Path(__file__).with_name("walls.py"), folder, str(WALLS)], check=True)
    report = ("-r", "Html", "-o", folder / "walls.html")
    return [python, "-m", "ifctester", *report, folder / "walls.ids", folder / "walls.ifc"]


def _installed(environment: Path, requirement: str) -> Path:
    """Gives the environment's folder of commands."""
    done = environment / "installed"
    if not done.exists():
        venv.create(environment, clear=True, with_pip=True)
        subprocess.run([environment / "bin/pip", "install", "-q", requirement], check=True)
        done.touch()
    return environment / "bin"
