"""A mypy plug-in that types the columns which countries add to the tables, and refuses any other unknown name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from mypy.checker import TypeChecker
from mypy.nodes import MypyFile, TypeInfo, Var
from mypy.plugin import AttributeContext, Plugin
from mypy.types import AnyType, Instance, Type, TypeOfAny, get_proper_type

_MODULES = [f"rules.{path.parent.name}.columns" for path in Path(__file__).parent.parent.glob("rules/*/columns.py")]
_RECORD = "layouts.model.record.Record"


class CountryColumns(Plugin):
    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        """Rules are checked after the columns that they read."""
        return [(10, module, -1) for module in _MODULES] if file.fullname.startswith("rules.") else []

    def get_attribute_hook(self, fullname: str) -> Callable[[AttributeContext], Type] | None:
        owner, _, name = fullname.rpartition(".")
        return partial(_column_type, name) if owner == _RECORD else None


def _column_type(name: str, context: AttributeContext) -> Type:
    checker, row = context.api, get_proper_type(context.type)
    assert isinstance(checker, TypeChecker)
    user = checker.tree.fullname.partition(".")[0]
    if not isinstance(row, Instance) or row.type.get(name) or not checker.tree.path.count(user + "/"):
        return context.default_attr_type
    for module in _MODULES if user == "rules" else ():
        for group in (symbol.node for symbol in checker.modules[module].names.values()):
            # As `GbCrossingColumns` is for `Crossing`.
            if isinstance(group, TypeInfo) and group.name.endswith(f"{row.type.name}Columns") and name in group.names:
                column = group.names[name].node
                if isinstance(column, Var) and isinstance(declared := get_proper_type(column.type), Instance):
                    return declared.args[0]
    checker.fail(f'"{row.type.name}" has no column "{name}" here', context.context)
    return AnyType(TypeOfAny.from_error)


def plugin(version: str) -> type[Plugin]:
    return CountryColumns
