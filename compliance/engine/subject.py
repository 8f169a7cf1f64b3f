"""What rules are about. A site is a crossing, a signal or the whole scheme, and every other subject lies at one."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, ClassVar, Self

from layouts.trace import Cell, Entry, Lack
from layouts.track.path import Path


class Subject:
    """A rule's parameter is annotated with a subclass, and the engine calls the rule with each that `at` gives.

    Subjects may share a `key`, one for each path: the finding is then the worst of them.
    """

    site_type: ClassVar[type[Site]]

    # The ids that make the finding's subject, and those that it involves.
    key: tuple[str, ...]
    involves: tuple[str, ...]
    # The cells that place it, with any lines on how lcx chose it, and the track that it covers.
    cells: tuple[Entry, ...] = ()
    path: Path | None = None
    # What leaves it in doubt that this subject is as it seems. Any verdict on it is then no-data.
    doubt: Lack | None = None

    @classmethod
    def at(cls, site: Any) -> Iterable[Self]:
        """Those at one site, of the class `site_type`."""
        raise NotImplementedError


class Site(Subject):
    # How reports group it: "scheme", "crossing" or "signal".
    group: ClassVar[str]

    id: str
    # Its own row's cell, which a finding names last.
    home: Cell
    # Sites that are alike in this have the same rules.
    scope_key: Hashable = None

    @classmethod
    def at(cls, site: Any) -> Iterable[Self]:
        return (site,)

    def within(self, scope: frozenset[Any]) -> bool | None:
        """Whether it is of one of those types or kinds. None if the layout leaves that open."""
        return True

    def assignments(self, entries: Iterable[Entry]) -> list[Entry]:
        """Lines that say which of the assets cited by those entries lcx assigned to this site, and why."""
        return []

    @property
    def lack_of_scope(self) -> Lack:
        """What is lacking when `within` cannot say."""
        raise NotImplementedError
