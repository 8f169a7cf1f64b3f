"""The two sides of a comparison, each checked with its own settings and tables."""

from __future__ import annotations

import datetime
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compliance.engine.errors import CannotCheck, RuleCrashed
from compliance.engine.progress import Progress
from compliance.results.state import State, state_of
from layouts.load import read
from layouts.origin import Place
from layouts.problems import LayoutError, Problem
from layouts.words import listed
from lcx import settings
from lcx.inputs import Inputs

if TYPE_CHECKING:
    from lcx.revision import Revision


def checked_state(path: Path, inputs: Inputs, date: datetime.date, progress: Progress) -> State:
    """Raises `LayoutError` or `CannotCheck`."""
    progress(f"Reading {path.name}", 0, 0)
    return state_of(inputs.check(inputs.load(path), date=date, progress=progress))


def _with_settings(inputs: Inputs, given: dict[str, Any], *, old: bool) -> Inputs:
    """With those settings in place of the ones in use. A flag still wins.

    The old side is not made strict by a flag, or all that its open-ended waivers covered would be known faults.
    """
    flagged = {name: value for name, value in inputs._asdict().items() if settings.is_flagged(name)}
    if old:
        flagged.pop("strict_sign_off", None)
    return Inputs(**{name: given[name] for name in Inputs._fields if name in given} | flagged)


def own_inputs(old: Path, new: Path, inputs: Inputs) -> tuple[Inputs, Inputs, list[str]]:
    """Those for each of two layouts, and what the reader must know of them."""
    old_settings = _settings_for(old)
    before = _with_settings(inputs, old_settings, old=True)
    after = _with_settings(inputs, _settings_for(new), old=False)
    shared = {path.resolve() for path in after.extras}
    extras, caveats = [], []
    for path in before.extras:
        if path.resolve() in shared:
            namesakes = (each for each in old_settings.get("extras", ()) if each.name == path.name)
            listed_twin = next((each for each in namesakes if not _is_listed_for(new, each, shared)), None)
            if counterpart := _counterpart(path, old, new) or listed_twin:
                caveats.append(f"The old side was checked with its own {counterpart}, in place of {path}.")
                path = counterpart
            elif tables := _tables_moved_out(path, old, new, before):
                caveats.append(f"The old side was checked with its own {listed(tables)}, in place of {path}.")
                continue
            else:
                caveats.append(f"Both sides were given {path}, so a change to it does not show. --base would show it.")
        extras.append(path)
    return before._replace(extras=extras), after, caveats


def _settings_for(layout: Path) -> dict[str, Any]:
    """Those of the file nearest to it, unless --config names one."""
    in_use = settings.file_in_use()
    own = None if in_use and in_use.named else settings.find(layout if layout.is_dir() else layout.parent)
    if own and not (in_use and own.samefile(in_use.path)):
        return settings.read(Path(os.path.relpath(own)) if own.drive == Path.cwd().drive else own)
    return settings.read(in_use.path) if in_use else {}


def _is_listed_for(layout: Path, path: Path, flagged: set[Path]) -> bool:
    """Whether a flag or that layout's own settings name a file."""
    return path.resolve() in flagged | {each.resolve() for each in _settings_for(layout).get("extras", ())}


def _tables_moved_out(path: Path, old: Path, new: Path, inputs: Inputs) -> list[str]:
    """The tables of a file, if the old layout holds them all itself and the new one holds none of them."""

    def tables(source: Path) -> set[str]:
        return {row.table.table for row in read(source, inputs.how_to_read).rows} - {"Project"}

    given = tables(path)
    return sorted(given) if given and given <= tables(old) and given.isdisjoint(tables(new)) else []


def _counterpart(path: Path, old: Path, new: Path) -> Path | None:
    """The file that lies by the old layout as this one does by the new."""
    if path.resolve().drive != new.resolve().drive:
        return None
    other = Path(os.path.normpath(old / os.path.relpath(path, new)))
    return other if other.exists() and other.resolve() != path.resolve() else None


def states_at_revision(
    name: str, layouts: Sequence[Path], inputs: Inputs, progress: Progress
) -> dict[Path, tuple[State, list[Problem]]]:
    """Each layout as it was at a git revision, with notes. One that cannot be checked there excuses nothing."""
    from lcx.revision import opened

    states = {}
    for layout in layouts:
        with opened(name, layout) as revision:
            notes: list[Problem] = []
            try:
                state = _state_at(revision, layout, inputs, progress, notes)
            except RuleCrashed:
                raise
            except (LayoutError, CannotCheck) as error:
                why = str(error).partition("\n")[0]
                notes.append(_note(layout, f"It cannot be checked at {name}, so every finding is new. {why}"))
                state = State(layout.stem, layout.name, {})
            states[layout] = state, notes
    return states


def _state_at(revision: Revision, layout: Path, inputs: Inputs, progress: Progress, notes: list[Problem]) -> State:
    given = _settings_at(revision)
    own = _with_settings(inputs, given, old=True)
    copy = revision.copy_of(layout)
    in_use = settings.file_in_use()
    if (
        copy is None
        and in_use
        and len(given.get("layouts", ())) == len(settings.read(in_use.path).get("layouts", ())) == 1
    ):
        # The one layout of the settings has been renamed.
        renamed = not settings.is_flagged("layouts") and not settings.is_flagged("paths")
        copy = revision.copy_of(revision.in_working_tree(given["layouts"][0])) if renamed else None
    if copy is None:
        raise CannotCheck("It was not there.")

    def as_it_was(path: Path) -> Path | None:
        path = revision.in_working_tree(path)
        if not revision.keeps(path):
            shown = f"The repository has no history of it, so {revision.name} was checked with it as it is now."
            notes.append(_note(path, shown))
            return path
        return revision.copy_of(path)

    extras = list(filter(None, map(as_it_was, own.extras)))
    own = own._replace(extras=extras, mapping=own.mapping and as_it_was(own.mapping))
    # No waiver has expired on the old side, or each fail that one covered would become a known fault as it did.
    return checked_state(copy, own, datetime.date.min, progress)


def _settings_at(revision: Revision) -> dict[str, Any]:
    in_use = settings.file_in_use()
    if in_use and not revision.keeps(in_use.path):
        return settings.read(in_use.path)
    here = Path.cwd()
    candidates = [in_use.path] if in_use and in_use.named else [each / settings.FILE for each in (here, *here.parents)]
    copy = next(filter(None, map(revision.copy_of, candidates)), None)
    return settings.read(copy) if copy else {}


def _note(path: Path, message: str) -> Problem:
    return Problem(Place(path.name, str(path)), message)
