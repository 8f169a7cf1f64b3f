"""The flags and settings that decide a layout's findings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from compliance.checking import check
from compliance.results.result import Result
from layouts.load import load
from layouts.model import Layout
from layouts.reading import Options


class Inputs(NamedTuple):
    """Each field has the name of its option's parameter."""

    extras: Sequence[Path] = ()
    crs: str | None = None
    mapping: Path | None = None
    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    strict_sign_off: bool = False

    @property
    def how_to_read(self) -> Options:
        return Options(self.crs, self.mapping)

    def load(self, path: Path) -> Layout:
        return load(path, self.extras, self.how_to_read)

    def check(self, layout: Layout, **options: Any) -> Result:
        """With no remedies. The options are those of `compliance.checking.check`."""
        select, ignore, strict = self.select, self.ignore, self.strict_sign_off
        return check(layout, select=select, ignore=ignore, strict_sign_off=strict, remedies=False, **options)
