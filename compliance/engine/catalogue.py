"""The installed standards, and choosing rules from them."""

import importlib
import pkgutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from compliance.engine.errors import CannotCheck
from compliance.engine.standard import GUIDANCE, Rule, Standard
from layouts.country import Country
from layouts.model import Layout
from layouts.problems import LayoutError, Problem
from layouts.schema import COUNTRIES, add_country
from layouts.words import listed, plain, suggestion

ENTRY_POINTS = "lcx.standards"


@cache
def _declared() -> dict[Standard, EntryPoint]:
    """Each standard, before its topics are imported: lcx's own first, then any plug-ins."""
    points = {point.value: point for point in entry_points(group=ENTRY_POINTS)}
    found: dict[Standard, EntryPoint] = {}
    for point in sorted(points.values(), key=lambda point: (not point.value.startswith("rules."), point.name)):
        with _loading(f"standard {point.name}"):
            standard = point.load()
        if not isinstance(standard, Standard):
            raise CannotCheck(f"The entry point {point.name} does not name a Standard.")
        if any(other.id == standard.id and other is not standard for other in found):
            raise CannotCheck(f"Two plug-ins provide the standard {standard.id}. Uninstall one.")
        found[standard] = point
    return found


@cache
def countries() -> dict[str, Country]:
    """Hands the loader each country that a standard brings, the default first. Call it before reading a layout."""
    brought = dict.fromkeys(standard.country for standard in _declared() if standard.country)
    for country in sorted(brought, key=lambda country: not country.default):
        with _loading(f"country {country.code}"):
            add_country(country, [standard.id for standard in _declared() if standard.region == country.code])
    return COUNTRIES


@cache
def installed() -> tuple[Standard, ...]:
    """The default country's standards first. Every module of each is imported, so that no topic can be left out."""
    default = next(iter(countries()), "")
    for point in _declared().values():
        with _loading(f"standard {point.name}"):
            for topic in pkgutil.iter_modules(getattr(importlib.import_module(point.module), "__path__", [])):
                importlib.import_module(f"{point.module}.{topic.name}")
    return tuple(sorted(_declared(), key=lambda each: (each.region != default, not each.leads)))


@contextmanager
def _loading(what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise CannotCheck(f"The {what} failed to load: {type(error).__name__}: {error}") from error


def rules_of(standards: Iterable[Standard]) -> list[Rule]:
    return [rule for standard in standards for rule in sorted(standard.rules.values(), key=lambda rule: rule.order)]


def standards_for(layout: Layout) -> list[Standard]:
    """Those that the Project's `standards` choose. Raises `LayoutError` if they leave a crossing unchecked."""
    chosen: set[Standard] = set()
    problems, codes = [], countries()
    for name in layout.project.standards:
        regional = name.upper() in codes
        named = [s for s in installed() if (s.region in (name.upper(), "") if regional else plain(s.id) == plain(name))]
        if not named:
            advice = suggestion(name, [*codes, *(each.id for each in installed())], f"Write {listed(codes, 'or')}.")
            place = layout.project.cell("standards").place
            problems.append(Problem(place, f"standards: '{name}' is not an installed standard. {advice}"))
        chosen.update(named)
    problems = problems or _unchecked(layout, {standard.region for standard in chosen} - {""})
    if problems:
        raise LayoutError(problems)
    return [standard for standard in installed() if standard in chosen]


def _unchecked(layout: Layout, regions: set[str]) -> list[Problem]:
    """The crossings of a type that only other countries know. Standards that are for no region know every type."""
    problems = []
    for crossing in layout.crossings.values() if regions else ():
        codes = [code for code, each in countries().items() if not crossing.designation.types.isdisjoint(each.types)]
        if regions.isdisjoint(codes) and (len(codes) == 1 or regions & countries().keys()):
            advice = f"Add {listed(codes, 'or')} to the Project's 'standards'."
            message = f"type: {crossing.designation} would go unchecked. {advice}"
            problems.append(Problem(crossing.cell("type").place, message))
    return problems


def matches(rule: Rule, prefix: str) -> bool:
    """Whether `prefix` is whole parts of the rule's id, with or without its standard: 2.6.1 is not 2.6.12."""
    start = prefix.strip().casefold().rstrip(":./")
    names = [rule.id, rule.clause]
    if GUIDANCE.match(rule.clause):
        # Guidance belongs to the section that it is numbered in.
        names += [f"{rule.standard.id}:{rule.clause[1:]}", rule.clause[1:]]
    rests = (name[len(start) :] for name in names if start and name.casefold().startswith(start))
    return any(not rest or rest[0] in ":./-" for rest in rests)


def select(rules: list[Rule], prefixes: Iterable[str]) -> list[Rule]:
    """The rules that match any prefix, or all if there is none. Raises `CannotCheck` for one that matches no rule."""
    chosen: set[Rule] = set()
    for prefix in prefixes:
        matched = [rule for rule in rules if matches(rule, prefix)]
        if not matched:
            known = [*dict.fromkeys(rule.standard.id for rule in rules), *(rule.id for rule in rules)]
            advice = suggestion(prefix, known, "'lcx rules' lists them.")
            raise CannotCheck(f"'{prefix}' matches no rule of the standards in use. {advice}")
        chosen.update(matched)
    return [rule for rule in rules if rule in chosen] if chosen else rules


def without(rules: list[Rule], prefixes: Iterable[str]) -> list[Rule]:
    """The rules that match no prefix. One may name any installed rule, since one setting serves several layouts."""
    ignored = list(prefixes)
    left_out = set(select([*dict.fromkeys([*rules_of(installed()), *rules])], ignored)) if ignored else set()
    return [rule for rule in rules if rule not in left_out]
