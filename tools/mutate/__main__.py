"""`python -m tools.mutate`: changes the code a little at a time, and counts the changes that the tests catch."""

from __future__ import annotations

import os
import pickle
import sys
import tomllib
from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any

import click
import pytest

from tools.mutate.mutants import KINDS, LIMITS, Module, Mutant, digest
from tools.mutate.trying import Suite, Test

MUTATED = ("rules", "compliance")
TESTS = ("tests/rules", "tests/compliance", "tests/test_examples.py")
CACHE = Path(".mutate_cache/results.pickle")
EQUIVALENT = Path(__file__).with_name("equivalent")


@dataclass
class Cache:
    traces: dict[str, Any] = field(default_factory=dict)
    # By a mutant's key: the test that caught it, or the versions of the tests that did not.
    caught: dict[str, str] = field(default_factory=dict)
    tried: dict[str, set[str]] = field(default_factory=dict)
    # The versions of the tests that are known to pass on their own.
    sound: set[str] = field(default_factory=set)

    def save(self) -> None:
        CACHE.parent.mkdir(exist_ok=True)
        draft = CACHE.with_suffix(".new")
        draft.write_bytes(pickle.dumps(vars(self)))
        draft.replace(CACHE)


@dataclass(eq=False)
class Trial:
    """A pytest plug-in that runs the mutants in place of the tests."""

    modules: list[Module]
    mutants: list[Mutant]
    patience: float
    again: bool
    cache: Cache

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Interrupted("the tests could not be collected")
        source = digest("".join(f"{module.path}{module.path.read_text('utf-8')}" for module in self.modules))
        suite = Suite(session, self.modules, self.cache.traces, source)
        if failing := suite.items.keys() - {test.id for test in suite.tests}:
            print(f"Left out, as they fail with no mutant: {', '.join(sorted(failing))}", flush=True)
        try:
            for number, mutant in enumerate(self.mutants):
                if number % 100 == 0:
                    self.cache.save()
                if not self._is_caught(suite, mutant):
                    print(f"{mutant.kind:10} {mutant}", flush=True)
        finally:
            self.cache.save()
        return True

    def _is_caught(self, suite: Suite, mutant: Mutant) -> bool:
        caught = self.cache.caught
        if mutant.key in caught and not self.again:
            return True
        tried = self.cache.tried.setdefault(mutant.key, set())
        if tests := [test for test in self._likeliest(suite, mutant) if self.again or test.version not in tried]:
            if failed := suite.first_to_fail(mutant, tests):
                for test in (test for test in tests if test.id == failed and test.version not in self.cache.sound):
                    if not suite.passes_alone(test):
                        print(f"Left out, as it fails on its own: {test.id}", flush=True)
                        suite.tests.remove(test)
                        return self._is_caught(suite, mutant)
                    self.cache.sound.add(test.version)
                caught[mutant.key] = failed
                return True
            tried.update(test.version for test in tests)
        caught.pop(mutant.key, None)
        return False

    def _likeliest(self, suite: Suite, mutant: Mutant) -> list[Test]:
        """As many tests as there is patience for, starting with two that caught its neighbours."""
        caught = self.cache.caught
        catches = Counter(caught.get(each.key) for each in mutant.module.mutants if each.owner == mutant.owner)
        tests = suite.reaching(mutant)
        near = sorted((test for test in tests if catches[test.id]), key=lambda t: t.seconds / catches[t.id])[:2]
        tests.sort(key=lambda test: (test.id != caught.get(mutant.key), test not in near))
        spent = accumulate((test.seconds for test in tests), initial=0.0)
        return [test for test, before in zip(tests, spent, strict=False) if before < self.patience]


def _excused(modules: list[Module]) -> dict[Mutant, str]:
    """The thresholds and comparisons whose change can make no difference, and so are not tried."""
    listed: dict[str, dict[str, str]] = {}
    for file in EQUIVALENT.glob("*.toml"):
        listed |= tomllib.loads(file.read_text("utf-8"))
    excused: dict[Mutant, str] = {}
    for module in modules:
        names = listed.get(module.path.as_posix(), {}).keys()
        limits = [mutant for mutant in module.mutants if mutant.kind in LIMITS]
        excused |= {mutant: "listed" for mutant in limits if mutant.name in names}
        excused |= {mutant: "epsilon" for mutant in limits if mutant.beside_epsilon}
        for name in names - {mutant.name for mutant in limits}:
            print(f"Listed, but no longer a mutant: {module.path} {name}")
    return excused


def _table(outcomes: Counter[tuple[str, str]]) -> str:
    lines = [f"{'':12}{'caught':>8}{'missed':>8}{'share':>9}{'epsilon':>9}{'listed':>8}"]
    for kind in (*KINDS, "all"):
        caught, missed, epsilon, listed = (outcomes[kind, each] for each in ("caught", "missed", "epsilon", "listed"))
        if caught + missed:
            lines.append(f"{kind:12}{caught:8}{missed:8}{caught / (caught + missed):9.1%}{epsilon:9}{listed:8}")
    return "\n".join(lines)


@click.command()
@click.argument("paths", nargs=-1)
@click.option("--tests", multiple=True, help="Use only this file or folder of tests.")
@click.option("--kind", "kinds", multiple=True, type=click.Choice(KINDS), help="Only mutants of this kind.")
@click.option("--sample", type=click.IntRange(1), help="Only this many mutants, drawn at random.")
@click.option("--seed", default=0, help="Chooses the sample.")
@click.option("--patience", default=2.0, show_default=True, help="Seconds of tests before a mutant counts as missed.")
@click.option("--again", is_flag=True, help="Trust no earlier result.")
def main(
    paths: tuple[str, ...],
    tests: tuple[str, ...],
    kinds: tuple[str, ...],
    sample: int | None,
    seed: int,
    patience: float,
    again: bool,
) -> None:
    """Prints each mutant under PATHS that the tests miss, then the totals. Run it from the top of the checkout."""
    files = (path for folder in MUTATED for path in sorted(Path(folder).rglob("*.py")))
    modules = [Module(path) for path in files if any(map(path.is_relative_to, paths or MUTATED))]
    chosen = [mutant for module in modules for mutant in module.mutants if mutant.kind in (kinds or KINDS)]
    if not chosen:
        raise click.UsageError(f"No mutants there. Name files or folders under {' or '.join(MUTATED)}.")
    print(f"{len(chosen)} mutants", flush=True)
    if sample:
        drawn = set(sorted(chosen, key=lambda mutant: digest(f"{seed}{mutant.key}"))[:sample])
        chosen = [mutant for mutant in chosen if mutant in drawn]
    excused = _excused(modules)
    cache = Cache(**pickle.loads(CACHE.read_bytes())) if CACHE.exists() else Cache()
    trial = Trial(modules, [mutant for mutant in chosen if mutant not in excused], patience, again, cache)
    # Many mutants need the project imported again, which is slow without bytecode.
    sys.dont_write_bytecode, sys.pycache_prefix = False, str(CACHE.parent.resolve())
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    options = ["-oaddopts=--import-mode=importlib", "-qq", "-Wignore", "--tb=no", "--capture=sys", "-pno:cacheprovider"]
    if status := pytest.main([*(tests or TESTS), *options], [trial]):
        sys.exit(status)
    outcomes = Counter(
        (kind, excused.get(mutant) or ("caught" if mutant.key in cache.caught else "missed"))
        for mutant in chosen
        for kind in (mutant.kind, "all")
    )
    print(_table(outcomes))


if __name__ == "__main__":
    main()
