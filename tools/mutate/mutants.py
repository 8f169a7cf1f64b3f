"""The small changes that can be made to a module, each of which some test ought to notice."""

from __future__ import annotations

import ast
import copy
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

LIMITS = ("threshold", "comparison")
KINDS = (*LIMITS, "membership", "logic", "arithmetic", "scope")


def _both_ways(*pairs: tuple[object, object]) -> dict[object, object]:
    return dict(pairs) | {other: one for one, other in pairs}


_BOUNDARY = _both_ways((ast.Lt, ast.LtE), (ast.Gt, ast.GtE))
_NEGATED = _both_ways((ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.Eq, ast.NotEq))
_MEMBERSHIP = _both_ways((ast.Is, ast.IsNot), (ast.In, ast.NotIn))
_OPERATORS = _both_ways((ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.And, ast.Or))
_COMPARERS = _both_ways(("at_least", "at_most"), ("min", "max"))
_QUANTIFIERS = _both_ways(("any", "all"))
# Calls that only make words, or declare how a class is stored.
_WORDING = {"work", "assume", "show", "figure", "ask", "passed", "failed", "dataclass", "field", "TypeVar"}
_UNITS = {"metres", "seconds", "mph", "metres_per_second"}
_NOT_RUN = {"annotation", "returns", "bases"}
_AROUND = 60


@dataclass(eq=False)
class Mutant:
    module: Module
    # The function or constant that it lies in, and the expression that it replaces.
    owner: str
    old: ast.expr
    new: ast.expr
    kind: str
    parent: ast.AST
    # `<` for `<=`, or the like. It shows only when the two sides are equal.
    boundary: bool = False
    # Stays the same until its function or constant is edited.
    key: str = ""

    @property
    def change(self) -> str:
        if self.kind == "scope":
            return f"{ast.unparse(self.old)} -> every type"
        return f"{ast.unparse(self.old)} -> {ast.unparse(self.new)}"

    @property
    def name(self) -> str:
        """As it is printed and listed. A bare number or name is given with what surrounds it."""
        if isinstance(self.old, ast.Constant | ast.Name) and isinstance(self.parent, ast.expr | ast.keyword):
            around = ast.unparse(self.parent)
            return f"{self.owner}: {self.change} in {around[:_AROUND]}"
        return f"{self.owner}: {self.change}"

    @property
    def beside_epsilon(self) -> bool:
        """Whether it moves a limit by less than the tolerance that the comparison already allows."""
        return self.boundary and "EPSILON" in ast.unparse(self.old)

    def __str__(self) -> str:
        return f"{self.module.path}:{self.old.lineno} {self.name}"


class Module:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.tree = ast.parse(path.read_text("utf-8"))
        self.mutants: list[Mutant] = []
        for owner, statement in definitions(self.tree):
            text, seen = ast.dump(statement), Counter[str]()
            constant = not isinstance(statement, ast.FunctionDef)
            for node, parent, is_limit in _expressions(statement, constant):
                for kind, new, boundary in _changes(node, parent, is_limit):
                    mutant = Mutant(self, owner, node, ast.copy_location(new, node), kind, parent, boundary)
                    seen[mutant.change] += 1
                    mutant.key = digest(f"{path}{text}{mutant.change}{seen[mutant.change]}")
                    self.mutants.append(mutant)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def definitions(scope: ast.Module | ast.ClassDef) -> Iterator[tuple[str, ast.stmt]]:
    """Each function, method and constant, with its name."""
    for statement in scope.body:
        match statement:
            case ast.ClassDef():
                yield from definitions(statement)
            case ast.FunctionDef(name=name) | ast.AnnAssign(target=ast.Name(id=name)):
                yield name, statement
            case ast.Assign(targets=[target, *_]):
                yield ast.unparse(target), statement
            case ast.Expr() | ast.For():
                yield "", statement


def _is_wording(node: ast.AST) -> bool:
    match node:
        case ast.JoinedStr() | ast.Assert():
            return True
        case ast.Constant(value=str(text)):
            return " " in text
        case ast.Call(func=ast.Name(id=name)):
            return name in _WORDING
        case ast.IfExp(body=one, orelse=other) | ast.BinOp(left=one, right=other):
            return any(_is_wording(side) and not isinstance(side, ast.Call) for side in (one, other))
    return False


def _expressions(parent: ast.AST, is_limit: bool) -> Iterator[tuple[ast.expr, ast.AST, bool]]:
    """Each expression but for wording, with its parent and whether a number there is a threshold."""
    match parent:
        case ast.Subscript():
            is_limit = False
        case ast.Compare():
            is_limit = True
        case ast.Call(func=ast.Name(id=name)) if name in _UNITS:
            is_limit = True
    for field, value in ast.iter_fields(parent):
        for node in value if isinstance(value, list) else [value]:
            if isinstance(node, ast.AST) and field not in _NOT_RUN and not _is_wording(node):
                if isinstance(node, ast.expr):
                    yield node, parent, is_limit
                yield from _expressions(node, is_limit)


def _nudged(number: str) -> list[Decimal]:
    """One more and one less, in its last written place."""
    value = Decimal(number)
    step = Decimal(1).scaleb(int(value.as_tuple().exponent))
    return [value + step, value - step]


def _with(node: ast.expr, **fields: object) -> ast.expr:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _changes(node: ast.expr, parent: ast.AST, is_limit: bool) -> Iterator[tuple[str, ast.expr, bool]]:
    if isinstance(parent, ast.keyword) and parent.arg == "scope":
        yield "scope", ast.Constant(None), False
    match node:
        case ast.Call(func=ast.Name(id="Q"), args=[ast.Constant(value=str(text))]):
            for number, rest in re.findall(r"^(-?[\d.]+)(.*)", text):
                for value in _nudged(number):
                    yield "threshold", _with(node, args=[ast.Constant(f"{value}{rest}")]), False
        case ast.Constant(value=bool(truth)):
            yield "logic", ast.Constant(not truth), False
        case ast.Constant(value=int(amount) | float(amount)):
            for value in _nudged(repr(amount).removesuffix(".0")):
                yield "threshold" if is_limit else "arithmetic", ast.Constant(type(amount)(value)), False
        case ast.Compare(ops=ops):
            for index, op in enumerate(ops):
                for kind, swaps in (("comparison", _BOUNDARY), ("comparison", _NEGATED), ("membership", _MEMBERSHIP)):
                    if callable(swap := swaps.get(type(op))):
                        yield kind, _with(node, ops=[*ops[:index], swap(), *ops[index + 1 :]]), swaps is _BOUNDARY
        case ast.BinOp(op=operator) | ast.BoolOp(op=operator) if callable(swap := _OPERATORS.get(type(operator))):
            yield "logic" if isinstance(node, ast.BoolOp) else "arithmetic", _with(node, op=swap()), False
        case ast.UnaryOp(op=ast.Not() | ast.USub() as sign, operand=operand):
            yield "logic" if isinstance(sign, ast.Not) else "arithmetic", copy.copy(operand), False
        case ast.Name(id=name, ctx=ast.Load()) if name in _COMPARERS:
            yield "comparison", _with(node, id=_COMPARERS[name]), False
        case ast.Name(id=name, ctx=ast.Load()) if name in _QUANTIFIERS:
            yield "logic", _with(node, id=_QUANTIFIERS[name]), False
