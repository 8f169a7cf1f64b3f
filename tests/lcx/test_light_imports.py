"""The command loads only what a check needs, and whatever else is asked for later is whole."""

import subprocess
import sys
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "examples" / "route-faulty.xlsx"


def printed_after_a_check(folder, statements):
    program = f"import sys\nfrom lcx.__main__ import run\ntry:\n    run()\nexcept SystemExit:\n    {statements}"
    command = [sys.executable, "-c", program, "check", EXAMPLE, "--only", "LC1", "--report", folder / "r.html"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1]


def test_a_workbook_needs_no_heavy_library(tmp_path):
    heavy = {"numpy", "shapely", "pyproj", "openpyxl", "networkx.algorithms"}
    assert printed_after_a_check(tmp_path, f"print(sys.modules.keys() & {heavy})") == "set()"


def test_all_of_networkx_works_on_the_track_graph(tmp_path):
    statements = (
        "from networkx.algorithms.shortest_paths import has_path; import networkx; "
        "from layouts.track.graph import Leg, TrackGraph; track = TrackGraph({}, []); track._add(Leg(1, 2, 5.0)); "
        "print(has_path(track.graph, 1, 2), networkx.has_path(track.graph, 2, 1))"
    )
    assert printed_after_a_check(tmp_path, statements) == "True False"
