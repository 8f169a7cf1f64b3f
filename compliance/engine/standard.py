"""A standard and its rules. One description of a rule drives the engine, the citation and the clause reference."""

from __future__ import annotations

import inspect
import re
import typing
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, TypeVar

from compliance.engine.asset_guides import AssetGuide
from compliance.engine.exceptions import ClauseException
from compliance.engine.findings import Finding
from compliance.engine.subject import Site, Subject
from compliance.engine.verdicts import Verdict
from layouts.country import Country

Check = Callable[[Any], Verdict | Iterable[Verdict] | None]
# Takes a subject and the findings at its site.
Tabulate = Callable[[Any, list[Finding]], Iterable[dict[str, Any]]]
RestsOn = Literal["crossings", "signals"]
C = TypeVar("C", bound=Check)
S = TypeVar("S", bound=Tabulate)

# The mark of a clause of guidance, as in G2.6.1.5.
GUIDANCE = re.compile(r"^G(?=\d)")


class Method(StrEnum):
    COMPUTED = "computed"
    REVIEW = "review"
    PROCESS = "process"


class Level(StrEnum):
    REQUIREMENT = "requirement"
    GUIDANCE = "guidance"


def _subject_type(function: Callable[..., Any]) -> type[Subject]:
    first = next(iter(inspect.signature(function).parameters.values()))
    annotation = first.annotation
    if isinstance(annotation, str):
        annotation = getattr(function, "__globals__", {}).get(annotation) or typing.get_type_hints(function)[first.name]
    if not (isinstance(annotation, type) and issubclass(annotation, Subject)):
        raise TypeError(f"The first parameter of {function.__name__} must be annotated with a kind of subject.")
    return annotation


@dataclass(eq=False, repr=False)
class Rule:
    standard: Standard
    # With `/word` added where a clause makes several checks.
    clause: str
    title: str
    paraphrase: str
    method: Method
    level: Level
    # Related clauses, and any reading or figure that is ours.
    see: str = ""
    reading: str = ""
    # The types of crossing or kinds of signal that it applies to. None is all.
    scope: frozenset[Any] | None = None
    check: Check | None = None
    # The only ways in which a fail of it may become a review.
    exceptions: tuple[ClauseException[Any], ...] = ()
    # For a question to the whole scheme: what its answer depends on. None makes it a standing question.
    rests_on: RestsOn | None = None

    @cached_property
    def id(self) -> str:
        return f"{self.standard.id}:{self.clause}"

    @cached_property
    def subject_type(self) -> type[Subject]:
        assert self.check
        return _subject_type(self.check)

    @property
    def asks_standing_question(self) -> bool:
        """Whether its review has the same answer on every scheme."""
        if self.rests_on is not None or self.check is None:
            return False
        return issubclass(self.subject_type, Site) and self.subject_type.group == "scheme"

    @property
    def citation(self) -> str:
        clause = GUIDANCE.sub("G ", self.clause.partition("/")[0])
        return f"{self.standard.id} {clause}"

    @cached_property
    def order(self) -> tuple[Any, ...]:
        """Sorts a standard's rules as the document does."""
        parts = re.findall(r"\d+|[^\d./]+", GUIDANCE.sub("", self.clause))
        return tuple(("", int(part)) if part.isdigit() else (part,) for part in parts)

    def __repr__(self) -> str:
        return f"<Rule {self.id}>"


@dataclass(eq=False)
class Schedule:
    """A table for the report and the JSON, such as signal spacing. `columns` gives each key's heading."""

    key: str
    title: str
    columns: dict[str, str]
    tabulate: Tabulate
    scope: frozenset[Any] | None
    # Whether each site's rows are shown with that site, and not in one table.
    by_site: bool

    @cached_property
    def subject_type(self) -> type[Subject]:
        return _subject_type(self.tabulate)


@dataclass(eq=False, repr=False)
class Standard:
    """A plug-in, named by an entry point in `lcx.standards`. `region` is a country's code, or empty for all."""

    id: str
    title: str
    edition: str
    region: str = ""
    draft: bool = False
    rules: dict[str, Rule] = field(default_factory=dict)
    schedules: list[Schedule] = field(default_factory=list)
    # How remedies, fixes and designs add the kinds of asset that its rules ask for.
    asset_guides: Sequence[AssetGuide] = ()
    # In place of `region`, where the standard brings its country's types, kinds and columns with it.
    country: Country | None = None
    # Whether reports list it before its country's other standards.
    leads: bool = False

    def __post_init__(self) -> None:
        self.region = self.country.code if self.country else self.region

    def rule(
        self,
        clause: str,
        title: str,
        *,
        scope: Iterable[Any] | None = None,
        guidance: bool | None = None,
        see: str = "",
        reading: str = "",
        method: Method = Method.COMPUTED,
        exceptions: Iterable[ClauseException[Any]] = (),
        rests_on: RestsOn | None = None,
    ) -> Callable[[C], C]:
        """Declares a computed rule. The function's docstring is the clause's paraphrase.

        It returns a verdict, several, or None where the clause does not apply. `scope` holds the types of crossing or
        kinds of signal that it is for. Guidance gives `advisory` in place of `fail`; a clause that starts with G is
        guidance unless `guidance` says otherwise. `exceptions` lists each that the rule gives to `Verdict.unless`.
        A review of the whole `Scheme` is a standing question, unless it `rests_on` its crossings or signals.
        """

        def declare(check: C) -> C:
            paraphrase = " ".join((check.__doc__ or "").split())
            level = _level(clause, guidance)
            rule = Rule(self, clause, title, paraphrase, method, level, see, reading, _scope(scope), check)
            rule.exceptions, rule.rests_on = tuple(exceptions), rests_on
            self._add(rule)
            return check

        return declare

    def review(self, clause: str, title: str, **options: Any) -> Callable[[C], C]:
        """Declares a rule that an engineer must judge. It returns `ask(...)`. The options are those of `rule`."""
        return self.rule(clause, title, method=Method.REVIEW, **options)

    def process(self, clause: str, title: str, paraphrase: str, *, guidance: bool | None = None) -> None:
        """Lists a duty of an organisation or an operator. It raises no finding."""
        self._add(Rule(self, clause, title, paraphrase, Method.PROCESS, _level(clause, guidance)))

    def schedule(
        self,
        key: str,
        title: str,
        columns: dict[str, str],
        *,
        scope: Iterable[Any] | None = None,
        by_site: bool = False,
    ) -> Callable[[S], S]:
        """Declares a table. The function takes a subject and its site's findings, and gives rows by column key.

        A value is text, a number, a quantity, a `Speed`, a `Status`, a list of text, or None for unknown.
        """

        def declare(tabulate: S) -> S:
            self.schedules.append(Schedule(key, title, columns, tabulate, _scope(scope), by_site))
            return tabulate

        return declare

    def _add(self, rule: Rule) -> None:
        if self.rules.setdefault(rule.id, rule) is not rule:
            raise ValueError(f"{rule.id} is declared twice.")

    def __repr__(self) -> str:
        return f"<Standard {self.id}>"


def _scope(scope: Iterable[Any] | None) -> frozenset[Any] | None:
    return None if scope is None else frozenset(scope)


def _level(clause: str, guidance: bool | None) -> Level:
    return Level.GUIDANCE if (GUIDANCE.match(clause) if guidance is None else guidance) else Level.REQUIREMENT
