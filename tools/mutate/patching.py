"""Putting changed code into this process. No file is written, and only a forked process should call these."""

from __future__ import annotations

import ast
import builtins
import gc
import sys
from collections.abc import Iterable, Iterator
from importlib.machinery import SourceFileLoader
from types import CodeType, FunctionType
from typing import Any

from tools.mutate.mutants import Module, Mutant, definitions

# `layouts` is not mutated, but the countries add their types and columns to it, and cannot do so twice.
_PACKAGES = {"lcx", "rules", "reports", "compliance", "layouts", "tests"}


def compiled(module: Module) -> CodeType:
    return compile(ast.fix_missing_locations(module.tree), module.path.resolve(), "exec", dont_inherit=True)


def mutated(mutant: Mutant) -> CodeType:
    mutant.old.__class__, mutant.old.__dict__ = type(mutant.new), vars(mutant.new)
    return compiled(mutant.module)


def import_afresh(codes: Iterable[CodeType]) -> None:
    """Forgets the project's modules. The next import takes these in place of their files."""
    by_file = {code.co_filename: code for code in codes}
    from_file = SourceFileLoader.get_code

    def get_code(self: SourceFileLoader, fullname: str) -> CodeType | None:
        return by_file.get(self.path) or from_file(self, fullname)

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]
    for name in [name for name in sys.modules if name.partition(".")[0] in _PACKAGES]:
        del sys.modules[name]


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


def live_functions() -> dict[str, list[FunctionType]]:
    """Every function that has been imported, by its file."""
    functions: dict[str, list[FunctionType]] = {}
    for each in gc.get_objects():
        if type(each) is FunctionType:
            functions.setdefault(each.__code__.co_filename, []).append(each)
    return functions


def swap(old: CodeType, new: CodeType, functions: list[FunctionType]) -> bool:
    """Gives a module's functions their new code, which is much quicker than importing. False if it cannot."""
    try:
        changed = {one: other for one, other in zip(_nested(old), _nested(new), strict=True) if one != other}
        affected = [function for function in functions if function.__code__ in changed]
        for function in affected:
            function.__code__ = changed[function.__code__]
    except ValueError:
        return False
    return bool(affected)


class _Probes(ast.NodeTransformer):
    def __init__(self, module: Module) -> None:
        self.mutants: dict[ast.AST, list[Mutant]] = {}
        for mutant in module.mutants:
            self.mutants.setdefault(mutant.old, []).append(mutant)

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern | ast.JoinedStr):
            return node
        self.generic_visit(node)
        marks = [mutant.key for mutant in self.mutants.get(node, ())]
        if isinstance(node, ast.Compare) and len(node.ops) == 1:
            for key in [mutant.key for mutant in self.mutants.get(node, ()) if mutant.boundary]:
                marks.remove(key)
                node.left = _call("_left_", node.left)
                node.comparators = [_call("_right_", node.comparators[0], ast.Constant(key))]
        name = getattr(node, "id", "") or getattr(node, "attr", "")
        if name.isupper() and isinstance(getattr(node, "ctx", None), ast.Load):
            marks.append(name)
        if marks and isinstance(node, ast.expr):
            return ast.BoolOp(ast.Or(), [_reaching(*marks), node])
        return node


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _reaching(*marks: str) -> ast.Call:
    return _call("_reached_", ast.Tuple([ast.Constant(mark) for mark in marks], ast.Load()))


def probe(modules: list[Module]) -> set[str]:
    """Imports afresh with probes, which fill the set with each mutant, constant and `file:function` that is reached.

    A boundary mutant is reached only when the two sides are equal, as no other test could tell it apart.
    """
    reached: set[str] = set()
    lefts: list[object] = []

    def left(value: object) -> object:
        lefts.append(value)
        return value

    def right(value: object, key: str) -> object:
        if lefts.pop() == value:
            reached.add(key)
        return value

    vars(builtins).update(_reached_=reached.update, _left_=left, _right_=right)
    for module in modules:
        for name, statement in definitions(module.tree):
            _Probes(module).visit(statement)
            if isinstance(statement, ast.FunctionDef):
                entry = ast.Expr(_reaching(f"{module.path}:{name}"))
                statement.body.insert(ast.get_docstring(statement) is not None, entry)
    import_afresh(map(compiled, modules))
    return reached
