"""Importing this raises `ImportError` if a user's module hides one of lcx's four other packages."""

from importlib.util import find_spec
from pathlib import Path

for _name in ("layouts", "compliance", "rules", "reports"):
    _spec = find_spec(_name)
    if (
        _spec
        and _spec.origin
        and Path(_spec.origin).parent.resolve() != Path(__file__).parent.with_name(_name).resolve()
    ):
        _cure = "Rename it, or keep it out of the folder and the environment that lcx is run from."
        raise ImportError(f"{_spec.origin} hides lcx's own package '{_name}'. {_cure}", name=__name__)
