"""Prints the lowest version of each dependency that pyproject.toml allows, as constraints for pip."""

import re
import sys
import tomllib
from pathlib import Path

_FLOOR = re.compile(r"([\w.-]+)[^;]*?>=\s*([\w.]+)[^;]*(;.*)?")


def main() -> None:
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    for requirement in project["dependencies"]:
        floor = _FLOOR.fullmatch(requirement)
        if not floor:
            sys.exit(f"pyproject.toml: '{requirement}' needs a lowest version, written with >=.")
        print(f"{floor[1]}=={floor[2]}{floor[3] or ''}")


if __name__ == "__main__":
    main()
