"""An edit, and what the proposers of edits know about the place for it."""

import ast
import numbers
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from so3ref.diagnosis.traces import Trace
from so3ref.diagnosis.tree import Change, Tree, called

SMALL = 4.0
"""An edit that costs this much or more rewrites a step. It can find a fault, but not a slip."""


@dataclass(frozen=True)
class Edit:
    """`marked` is what the student is shown. Edits of one `habit` are also tried together."""

    cause: str
    cost: float
    changes: tuple[Change, ...]
    marked: tuple[ast.AST, ...]
    habit: str = ""
    quantity: str = ""
    """The name of the one that it puts in a variable's place."""
    missing: str = ""
    """What to say if it brings a whole statement. No line is at fault then, so none is shown."""

    @property
    def adds(self) -> bool:
        """Whether it keeps all that the student wrote, and puts something round it."""
        return all(each.parts == (each.node,) for each in self.changes)


def shape_of(value: Any) -> tuple[int, ...] | None:
    """None for anything but numbers."""
    if isinstance(value, np.ndarray):
        return tuple(value.shape)
    if isinstance(value, numbers.Number | np.bool_):
        return ()
    if isinstance(value, list | tuple) and value and (first := shape_of(value[0])) is not None:
        return (len(value), *first)
    return None


def literal(node: ast.AST) -> float | None:
    """The value of a plain number such as `2` or `-1e-9`."""
    match node:
        case ast.Constant(int() | float() as value) if not isinstance(value, bool):
            return value
        case ast.UnaryOp(ast.USub(), operand) if (size := literal(operand)) is not None:
            return -size
    return None


@dataclass
class Site:
    """An expression, with what the failing call made of it."""

    node: ast.expr
    tree: Tree
    trace: Trace

    @cached_property
    def parent(self) -> ast.AST:
        return self.tree.parent[self.node]

    @cached_property
    def value(self) -> Any:
        return self.trace.value(self.node)

    @cached_property
    def shape(self) -> tuple[int, ...] | None:
        return shape_of(self.value)

    @cached_property
    def is_number(self) -> bool:
        """Whether it is a number or an array of them, and not a truth value or a list."""
        if isinstance(self.value, np.ndarray):
            return self.value.dtype.kind in "fic"
        return isinstance(self.value, numbers.Number) and not isinstance(self.value, bool)

    @cached_property
    def counts(self) -> bool:
        """Whether it is part of an index, a size or a range."""
        inner: ast.AST = self.node
        for outer in self.tree.above(inner):
            if isinstance(outer, ast.Subscript):
                return outer.value is not inner
            if isinstance(outer, ast.Call):
                return called(outer) in _COUNTING and outer.func is not inner
            if isinstance(outer, ast.keyword):
                return outer.arg in ("axis", "size", "shape")
            if not isinstance(outer, ast.BinOp | ast.UnaryOp | ast.Tuple | ast.Slice | ast.List):
                return False
            inner = outer
        return False

    @cached_property
    def is_result(self) -> bool:
        """Whether it is all that is assigned or returned, or one of several such things."""
        outer = self.tree.parent[self.parent] if isinstance(self.parent, ast.Tuple) else self.parent
        return isinstance(outer, ast.Assign | ast.AugAssign | ast.AnnAssign | ast.Return)

    def shape_of(self, node: ast.AST) -> tuple[int, ...] | None:
        return shape_of(self.trace.value(node))

    def edit(
        self,
        cause: str,
        cost: float,
        template: str,
        *parts: ast.AST,
        habit: str = "",
        marked: ast.AST | None = None,
    ) -> Edit:
        """This expression becomes `template`, in which `_0` is the first part, or else itself."""
        if not parts and "_0" in template:
            parts = (self.node,)
        change = Change(self.node, template, parts)
        return Edit(cause, cost, (change,), (marked or self.node,), habit)


_COUNTING = frozenset({"range", "zeros", "ones", "empty", "eye", "identity", "reshape", "ndindex"})
