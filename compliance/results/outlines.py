"""The findings of a large layout, kept in outline so that they take little memory and are quick to pass on.

An output that lists every finding is given each batch while it is whole, and makes a draft of its part. Anything else
that reads a detail of an outline has the site checked again.
"""

import contextlib
import pickle
import tempfile
import weakref
from collections.abc import Callable, Iterator
from typing import Any

from compliance.engine.errors import CannotCheck
from compliance.engine.findings import Finding
from layouts.model import Layout

# Writes one output's part for a batch of findings, as they stand before sign-off.
Drafter = Callable[[list[Finding], Layout], Any]

_DETAILS = (
    *("message", "measured", "limit", "sense", "trace", "path"),
    *("missing", "bounded", "other_reasons", "verdict_count"),
)
# Bytes of drafts for one output. More than this go to a temporary file that has no name.
_HELD_IN_MEMORY = 8_000_000
_NO_ROOM = (
    "A large layout's reports need room in the temporary folder, which cannot be written: {}. "
    "Make room there, or name another folder in TMPDIR."
)


class Outline(Finding):
    """A finding that is as its rule left it, so its draft holds. Any change makes it an ordinary finding.

    Only `also_read` may be set on it, and each output adds that to its draft.
    """

    __slots__ = ()

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        """A copy with changes, as `dataclasses.replace` makes, is an ordinary finding too."""
        return Finding(*fields, **named)

    def __setattr__(self, name: str, value: Any) -> None:
        if name != "also_read":
            details = {detail: getattr(self, detail) for detail in _DETAILS}
            object.__setattr__(self, "__class__", Finding)
            for detail, known in details.items():
                setattr(self, detail, known)
        object.__setattr__(self, name, value)


def _detail(name: str) -> property:
    return property(lambda kept: getattr(kept.check_again(kept), name))


for _name in _DETAILS:
    setattr(Outline, _name, _detail(_name))


def essentials(each: Finding, *, for_trials: bool) -> tuple[Any, ...]:
    """What its outline keeps. Trials need to know what every finding rests on."""
    rests_on = each.rests_on if for_trials else ()
    return each.rule, each.subject, each.involves, each.status, each.site, each.lacks, each.review, each.works, rests_on


def outline(kept: tuple[Any, ...], check_again: Callable[[Finding], Finding]) -> Finding:
    """From a finding's `essentials`. `check_again` gives the whole finding that an outline stands for."""
    each = object.__new__(Finding)
    each.rule, each.subject, each.involves, each.status, each.site, each.lacks, each.review, each.works, ids = kept
    each.remedies = each.covered_by = each.also_read = ()
    each.signoff = each.uncovered = None
    each.reopened, each.check_again, each.kept_rests_on = "", check_again, ids
    # Last, because an outline is slow to assign to.
    each.__class__ = Outline
    return each


class Drafts:
    """One output's drafts, in order, each with the outlines of its findings."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_HELD_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._batches: list[list[Finding]] = []

    def add(self, findings: list[Finding], draft: object) -> None:
        self._batches.append(findings)
        try:
            pickle.dump(draft, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            # Closing it would try the write again.
            with contextlib.suppress(OSError):
                self._file.close()
            raise CannotCheck(_NO_ROOM.format(error.strerror or error)) from None

    def __iter__(self) -> Iterator[tuple[list[Finding], Any]]:
        self._file.seek(0)
        return ((findings, pickle.load(self._file)) for findings in self._batches)
