"""What one call of a copy did: the value of each expression, in order."""

import ast
import sys
from collections.abc import Callable, Container, Iterator
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from so3ref.diagnosis.tree import Tree

Way: TypeAlias = tuple[int, bool]
"""The site of a condition, and what it came to."""

_MOST_EVENTS = 3000


class Trace:
    """`events` are sites with their values, in the order in which they were finished."""

    def __init__(self, tree: Tree, args: tuple[Any, ...], *, with_scopes: bool = False) -> None:
        self.tree = tree
        self.args = args
        self.events: list[tuple[int, Any]] = []
        self.entered: set[int] = set()
        self.truths: set[Way] = set()
        self.cost = 0
        self.result: Any = None
        self.error: BaseException | None = None
        self.switched: Container[int] = ()
        self._scopes: dict[ast.AST, dict[str, Any]] | None = {} if with_scopes else None
        self._unfinished: list[int] = []
        self._last = -1

    def __contains__(self, site: int) -> bool:
        """Switched code asks this on entering a site, and so tells where it is."""
        if self._scopes is not None and site not in self.entered:
            self._scopes[self.tree.sites[site]] = dict(sys._getframe(1).f_locals)
        self.entered.add(site)
        self._unfinished.append(site)
        self._last = site
        return site in self.switched

    def finish(self, site: int, value: Any) -> None:
        while self._unfinished and self._unfinished.pop() != site:
            pass
        self._last = site
        if site in self.tree.conditions:
            self.truths.add((site, bool(value)))
        if len(self.events) < _MOST_EVENTS:
            # Later statements may write into it.
            kept = value.copy() if isinstance(value, np.ndarray | list) else value
            self.events.append((site, kept))

    @cached_property
    def _first(self) -> dict[int, Any]:
        found: dict[int, Any] = {}
        for site, value in self.events:
            found.setdefault(site, value)
        return found

    @cached_property
    def statements(self) -> set[ast.stmt]:
        return {self.tree.statement(self.tree.sites[site]) for site in self.entered}

    def value(self, node: ast.AST) -> Any:
        """The first value that it had, or None."""
        return self._first.get(self.tree.number.get(node, -1))

    def reached(self, node: ast.AST) -> bool:
        return self.tree.number.get(node) in self.entered

    def variables(self, node: ast.AST) -> dict[str, Any]:
        """Those that had a value when `node` was first reached."""
        found: dict[str, Any] = {}
        for each in (node, *self.tree.above(node)):
            if isinstance(each, ast.stmt):
                break
            found = (self._scopes or {}).get(each, {}) | found
        return {name: value for name, value in found.items() if name.isidentifier()}

    def definitions(self) -> Iterator[tuple[str, ast.expr, Any]]:
        """Each expression that gave a variable its value: the name, the site, the first value."""
        for site, value in self._first.items():
            if name := self.tree.assigned.get(site):
                yield name, self.tree.sites[site], value

    def raised_at(self, counts: Callable[[ast.AST], bool] = lambda _: True) -> ast.AST | None:
        """The expression, or else the statement, that raised the error, among those that count."""
        if self._last < 0:
            return None
        statement = self.tree.statement(self.tree.sites[self._last])
        for inner in map(self.tree.sites.__getitem__, reversed(self._unfinished)):
            if counts(inner):
                returned = isinstance(statement, ast.Return) or not counts(statement)
                return inner if returned or self.tree.statement(inner) is statement else statement
        return statement if counts(statement) else None

    def operands(self, node: ast.AST, before: int) -> list[tuple[int, ast.expr, Any]]:
        """The values that went into `node`, as of an event: each with its own event and site."""
        wanted = {self.tree.number[each] for each in self.tree.operands(node)}
        found: dict[int, tuple[int, ast.expr, Any]] = {}
        for event in range(before - 1, -1, -1):
            site, value = self.events[event]
            if len(found) == len(wanted) or self.tree.sites[site] is node:
                break
            if site in wanted and site not in found:
                found[site] = (event, self.tree.sites[site], value)
        return sorted(found.values(), key=lambda each: each[0])

    def definition(self, name: ast.Name, before: int) -> tuple[int, ast.expr, Any] | None:
        """The expression that last gave the variable its value, as of an event."""
        function = self.tree.function(name)
        for event in range(before - 1, -1, -1):
            site, value = self.events[event]
            node = self.tree.sites[site]
            if self.tree.assigned.get(site) == name.id and self.tree.function(node) is function:
                return event, node, value
        return None
