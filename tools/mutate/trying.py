"""Finding the tests that reach each mutant, and running them on it in a forked process."""

from __future__ import annotations

import ast
import gc
import importlib
import inspect
import os
import pickle
import re
import resource
import signal
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pytest
from _pytest.runner import runtestprotocol

from tools.mutate import patching
from tools.mutate.mutants import Module, Mutant, definitions, digest

T = TypeVar("T")
HANG = "(hangs or runs out of memory)"
_MOST_MEMORY = 4 << 30


class Test(NamedTuple):
    id: str
    # Changes when its file does.
    version: str
    seconds: float
    # What it reached as it ran, and as its file was imported.
    reached: frozenset[str]
    imported: frozenset[str]


def forked(work: Callable[[], T]) -> T | None:
    """What `work` returns in a process of its own. None if that process dies."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            with open(writer, "wb") as pipe:
                pipe.write(pickle.dumps(work()))
        finally:
            os._exit(0)
    os.close(writer)
    with open(reader, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(answer) if answer else None


def _passes(item: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(item, log=False))


def _import(modules: list[Module]) -> None:
    for module in modules:
        importlib.import_module(".".join(module.path.with_suffix("").parts).removesuffix(".__init__"))
    importlib.import_module("compliance.engine.catalogue").installed()


class Suite:
    """The tests that pass, and what each reaches. `kept` is the cache, which is brought up to date."""

    def __init__(self, session: pytest.Session, modules: list[Module], kept: dict[str, Any], source: str) -> None:
        self.session = session
        self.modules = modules
        self.items = {item.nodeid: item for item in session.items}
        # What would otherwise be loaded once in every fork.
        _import(modules)
        importlib.import_module("lcx").load("examples/route.xlsx")
        importlib.import_module("shapely")
        self.words = {
            name: _words(name + _source(getattr(item, "function", None))) for name, item in self.items.items()
        }
        self.functions = patching.live_functions()
        # A collection would make every fork copy all the memory that it shares.
        gc.disable()
        files = {name.partition("::")[0] for name in self.items}
        versions = {file: digest(source + Path(file).read_text("utf-8")) for file in sorted(files)}
        if stale := [file for file, version in versions.items() if version not in kept]:
            traced = forked(partial(self._trace, stale))
            if traced is None:
                raise RuntimeError("The tests could not be traced.")
            kept[source] = traced[0]
            kept.update({versions[file]: tests for file, tests in traced[1].items()})
        for old in kept.keys() - {source, *versions.values()}:
            del kept[old]
        self.on_import: frozenset[str] = kept[source]
        self.tests: list[Test] = [test for version in versions.values() for test in kept[version]]

    def _collect(self, file: str) -> dict[str, pytest.Item]:
        return {item.nodeid: item for item in self.session.perform_collect([file])}

    def _trace(self, files: list[str]) -> tuple[frozenset[str], dict[str, list[Test]]]:
        reached = patching.probe(self.modules)
        _import(self.modules)
        on_import = frozenset(reached)
        tests: dict[str, list[Test]] = {file: [] for file in files}
        for file in files:
            reached.clear()
            items, version = self._collect(file), Path(file).read_text("utf-8")
            imported = frozenset(reached)
            for name, item in items.items():
                reached.clear()
                start = time.process_time()
                if _passes(item):
                    seconds = time.process_time() - start
                    tests[file].append(Test(name, digest(name + version), seconds, frozenset(reached), imported))
        return on_import, tests

    def reaching(self, mutant: Mutant) -> list[Test]:
        """The tests that could catch it, quickest first, but favouring those that name its clause, figure or module."""
        marks = {mutant.key}
        if mutant.key in self.on_import:
            marks |= set(self._users(mutant.module, mutant.owner))
        tests = [test for test in self.tests if not marks.isdisjoint(test.reached) or mutant.key in test.imported]
        own = {each.key for each in mutant.module.mutants}
        if mutant.key in self.on_import and not tests:
            tests = [test for test in self.tests if not own.isdisjoint(test.reached)]
        topics = mutant.module.path.with_suffix("").parts[1:]
        figures = re.findall(r"\b\d{2,}", ast.unparse(mutant.old))
        clues = {*_clauses(mutant.module, mutant.owner), mutant.owner, *figures}

        def cost(test: Test) -> float:
            focus = (1 + len(own & test.reached)) / (1 + len(test.reached))
            named = sum(topic in test.id for topic in topics) + 3 * len(clues & self.words[test.id])
            return float(test.seconds / focus / 2**named)

        # Tests in one file tend to miss the same things, so each makes the next from that file dearer.
        taken, costs = Counter[str](), {}
        for price, name in sorted((cost(test), test.id) for test in tests):
            taken[file := name.partition("::")[0]] += 1
            costs[name] = price * taken[file] ** 0.5
        tests.sort(key=lambda test: costs[test.id])
        # A test of what a rule declares does not run the rule, but looks at the installed standards.
        declared = mutant.key in self.on_import and mutant.kind in ("scope", "logic")
        return [test for test in self.tests if declared and "installed" in self.words[test.id]] + tests

    def _users(self, module: Module, name: str, depth: int = 3) -> Iterator[str]:
        """The probes that show a constant or function in use, or a constant that is made from it."""
        yield from (*name.strip("()").split(", "), f"{module.path}:{name}")
        for other, names in _names_in(module) if depth else ():
            if name in names and other != name:
                yield from self._users(module, other, depth - 1)

    def first_to_fail(self, mutant: Mutant, tests: list[Test]) -> str:
        """The id of the first of those tests to fail on the mutant, or "" if they all pass."""
        _compiled(mutant.module)
        outcome = forked(partial(self._try, mutant, tests))
        return HANG if outcome is None else outcome

    def passes_alone(self, test: Test) -> bool:
        """A test that leans on an earlier one would seem to catch every mutant."""
        return bool(forked(partial(_passes, self.items[test.id])))

    def _try(self, mutant: Mutant, tests: list[Test]) -> str:
        signal.setitimer(signal.ITIMER_PROF, 5 + 5 * sum(test.seconds for test in tests))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        old, new = _compiled(mutant.module), patching.mutated(mutant)
        early = mutant.key in self.on_import or any(mutant.key in test.imported for test in tests)
        if early or not patching.swap(old, new, self.functions.get(old.co_filename, [])):
            patching.import_afresh([new])
            # As tests/conftest.py does. Without it, a test could fail for a reason other than the mutant.
            importlib.import_module("compliance.engine.catalogue").countries()
            self.items = {}
        for test in tests:
            if test.id not in self.items:
                self.items |= self._collect(test.id.partition("::")[0])
            if test.id not in self.items or not _passes(self.items[test.id]):
                return test.id
        return ""


_compiled = cache(patching.compiled)


def _words(text: str) -> set[str]:
    return set(re.findall(r"[\w./]+", text))


@cache
def _source(function: Any) -> str:
    """Without its decorators, whose tables speak of other cases too."""
    return inspect.getsource(function).partition("def ")[2]


@cache
def _clauses(module: Module, name: str, depth: int = 3) -> set[str]:
    """The clauses of the rules that a function or constant is, or that use it."""
    clauses = set()
    for other, statement in definitions(module.tree):
        match statement:
            case ast.FunctionDef(decorator_list=[ast.Call(args=[ast.Constant(value=str(clause)), *_])]) if (
                other == name
            ):
                clauses.add(clause)
            case _ if depth and other != name and name in _names(statement):
                clauses |= _clauses(module, other, depth - 1)
    return clauses


@cache
def _names(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


@cache
def _names_in(module: Module) -> list[tuple[str, set[str]]]:
    """The names that each definition reads as it is imported."""
    found = []
    for name, statement in definitions(module.tree):
        parts: Iterable[ast.AST] = [statement]
        if isinstance(statement, ast.FunctionDef):
            parts = [*statement.decorator_list, statement.args]
        found.append((name, {each for part in parts for each in _names(part)}))
    return found
