"""The limits that are set for 2 GB grow with the memory that the process may use."""

import subprocess
import sys

import pytest

from layouts import limits
from layouts.memory import control_group_caps
from tests.maps import line, load, point, refusal, write


@pytest.mark.parametrize(("gigabytes", "most"), [(1, 8000), (2.048, 8000), (2.5, 16_000), (4, 40_000)])
def test_a_limit_grows_with_memory(monkeypatch, gigabytes, most):
    monkeypatch.setattr(limits, "usable_memory", lambda: gigabytes * 1e9)
    assert limits.for_memory(8000) == most


def test_a_map_is_refused_only_where_memory_will_not_do(tmp_path, monkeypatch):
    features = line("DM", (0, 0), (1000, 0)), point("A", 300, type="FP"), point("B", 600, type="FP")
    monkeypatch.setattr(limits, "MAP_CROSSINGS", 1)
    monkeypatch.setattr(limits, "usable_memory", lambda: 2e9)
    assert "the limit is 1 in 2.0 GB of memory" in refusal(write(tmp_path / "a.geojson", *features))
    monkeypatch.setattr(limits, "usable_memory", lambda: float("inf"))
    assert load(tmp_path, *features).counts["crossings"] == 2


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap")
def test_a_cap_on_the_process_counts():
    program = "import resource as r, layouts.memory as m; r.setrlimit(r.RLIMIT_AS, (2**29, 2**29)); "
    printed = subprocess.check_output([sys.executable, "-c", f"{program}print(m.usable_memory())"])
    assert int(printed) == 2**29


@pytest.mark.parametrize(
    ("listing", "files"),
    [
        ("0::/jobs/one", {"jobs/memory.max": "3000\n", "jobs/one/memory.max": "max\n"}),
        ("5:cpu:/\n4:memory:/outside/the/container", {"memory/memory.limit_in_bytes": "3000\n"}),
    ],
)
def test_a_cap_on_a_container_counts(tmp_path, listing, files):
    for name, text in {"proc/self/cgroup": listing, **{f"sys/fs/cgroup/{k}": v for k, v in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(control_group_caps(tmp_path)) == [3000]
