"""Runs the commands that a release's users would, and lists what each gave that they may rely on.

It needs nothing of lcx but its command line, so it can record an earlier release too:

    python -m tools.freeze.runs tests/promises/1.0.0-programs PYTHON_WITH_THAT_RELEASE
"""

from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# A line for each command. `PYTHONPATH=plugins` before one installs the plug-ins in that folder for it.
COMMANDS = "commands.txt"
RECORDED = "runs.json"
# The statuses that someone has acted on. A later release is free to reword or split the others.
SETTLED = ("fail", "waived", "attested")


def shape(value: object, path: str = "") -> set[tuple[str, str]]:
    """Each key's path in a JSON document, with the type of its value."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in shape(each, f"{path}/{key}")}
    if isinstance(value, list):
        return {found for each in value for found in shape(each, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


def outcome(folder: Path, command: str, python: str = sys.executable) -> tuple[list[str], str]:
    """What the command gives, as a line for each fact, and its standard error. It is run in a copy of the folder."""
    words, environment = shlex.split(command), dict(os.environ)
    if words[0].startswith("PYTHONPATH="):
        environment["PYTHONPATH"] = words.pop(0).partition("=")[2]
    is_program = words[0] == "python"
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch)
        # A folder such as 1.0.0-programs uses the layouts of the release that it is named for.
        for source in dict.fromkeys((folder.with_name(folder.name.partition("-")[0]), folder)):
            shutil.copytree(source, copy, dirs_exist_ok=True)
        before = set(copy.iterdir())
        arguments = [python, *words[1:]] if is_program else [python, "-m", *words]
        done = subprocess.run(arguments, cwd=copy, env=environment, capture_output=True, encoding="utf-8")
        written = sorted(path.name for path in set(copy.iterdir()) - before)
    facts = [f"exit {done.returncode}", *(f"wrote {name}" for name in written)]
    if is_program:
        facts += done.stdout.splitlines()
    elif done.stdout.startswith(("{", "[")):
        facts += _json_facts(json.loads(done.stdout))
    return facts, done.stderr


def _json_facts(document: object) -> list[str]:
    findings = document.get("findings", []) if isinstance(document, dict) and "rules" in document else []
    verdicts = [f"{each['status']} {each['rule']} {each['subject']}" for each in findings if each["status"] in SETTLED]
    # A null says only that this layout has no such value.
    keys = [f"key {path} {kind}" for path, kind in shape(document) if kind != "NoneType"]
    return sorted(verdicts) + sorted(keys)


def record(folder: Path, python: str = sys.executable) -> None:
    """Runs each of the folder's commands, and saves what it gave."""
    lines = (folder / COMMANDS).read_text("utf-8").splitlines()
    recorded: dict[str, list[str]] = {}
    keys_seen: dict[str, set[str]] = {}
    for command in (line for line in lines if line and not line.startswith("#")):
        facts, errors = outcome(folder, command, python)
        if "Traceback" in errors or ("exit 2" in facts and "no-such" not in command):
            raise SystemExit(f"{command}\ngave no result:\n{errors}")
        # Each key of a command's JSON is recorded once, by the first run that has it.
        seen = keys_seen.setdefault(command.rpartition("lcx ")[2].split()[0], set())
        recorded[command] = [fact for fact in facts if fact not in seen]
        seen.update(fact for fact in facts if fact.startswith("key "))
    (folder / RECORDED).write_text(json.dumps(recorded, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]), sys.argv[2])
