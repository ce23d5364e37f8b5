"""The order in which statements run, and which of them need not run at all."""

import builtins
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from autograder.common.grouping import grouped
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.templates import Template

_BUILT_IN = frozenset(dir(builtins))
# With these, code can reach any name without spelling it.
_REFLECTION = frozenset({"globals", "locals", "vars", "exec", "eval", "setattr", "__main__"})
# Packages that are loaded already or load at once, and that neither draw nor wait.
_QUICK = (sys.stdlib_module_names - {"time", "timeit", "cProfile"}) | {"numpy", "so3ref", "google"}
_DEEPEST = 50


class _Calls:
    """Follows a statement into the notebook's functions that it may call."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.functions: dict[str, list[Statement]] = defaultdict(list)
        for statement in statements:
            for name in statement.binds if statement.kind == "function" else ():
                self.functions[name].append(statement)

    def reads(self, statement: Statement, *, without: Collection[str] = ()) -> set[str]:
        """The names that running it may read, leaving the functions in `without` unopened."""
        return self.reached(statement.reads_at_once, without=without)

    def reached(self, start: Iterable[str], *, without: Collection[str] = ()) -> set[str]:
        """These names, and all that the functions among them may read."""
        names, waiting = set(), list(start)
        while waiting:
            if (name := waiting.pop()) not in names:
                names.add(name)
                for function in () if name in without else self.functions.get(name, ()):
                    waiting += function.reads
        return names

    def writes(self, statement: Statement) -> set[str]:
        """The names that running it may bind or alter."""
        called = [each for name in self.reads(statement) for each in self.functions.get(name, ())]
        own = [] if statement.kind == "function" else [statement]
        rebound = {name for each in (*own, *called) for name in each.rebinds}
        return rebound | statement.binds | statement.alters


def in_working_order(statements: Sequence[Statement]) -> list[Statement]:
    """Cell by cell, but a cell that uses a name too early first brings forward its definition."""
    cells = grouped(statements, lambda statement: statement.cell)
    first_home: dict[str, int] = {}
    for statement in statements:
        for name in statement.binds:
            first_home.setdefault(name, statement.cell)
    calls = _Calls(statements)
    ordered: list[Statement] = []
    bound = set(_BUILT_IN)

    def place(number: int, depth: int) -> None:
        for statement in cells.pop(number, ()):
            early = calls.reads(statement) - bound if depth < _DEEPEST else set()
            if statement.loops:
                early -= statement.binds
            homes = {first_home.get(name, first_home.get("*", number)) for name in early}
            for home in sorted(homes):
                place(home, depth + 1)
            ordered.append(statement)
            bound.update(statement.binds)

    for number in list(cells):
        place(number, 0)
    return ordered


def worth_running(statements: Sequence[Statement], template: Template) -> list[Statement]:
    """All that an answer might depend on, and of the rest, what is sure to be quick.

    That leaves out experiments and plots. Quick statements run because they may hold a setting,
    such as a recursion limit, and so that the instructor hears of their errors.
    """
    calls = _Calls(statements)
    needed = needed_for(statements, template.exercises)
    if any(each.reads & _REFLECTION and not template.holds(each) for each in statements):
        return list(statements)
    kept = []
    absent: set[str] = set()
    for statement in statements:
        if statement in needed or _is_quick(statement, absent, calls, template):
            kept.append(statement)
            absent -= statement.binds
        else:
            absent |= statement.binds
    return kept


def needed_for(statements: Sequence[Statement], exercises: Collection[str]) -> set[Statement]:
    """Those that bind a name that the answers use, or that so much as mention their data.

    A mention is enough because `rows.append(x)` and `fill(rows)` change data and bind nothing.
    """
    calls = _Calls(statements)
    data = bound_by(each for each in statements if _may_bind_data(each))
    writes = {each: calls.writes(each) for each in statements}
    data.update(name for each in statements for name in writes[each] - each.binds)
    touches = {each: calls.reads(each, without=exercises) & data for each in statements}
    names = {*exercises, "*"}
    needed: set[Statement] = set()
    while found := [
        each
        for each in statements
        if each not in needed and (writes[each] & names or touches[each] & names)
    ]:
        needed.update(found)
        for each in found:
            names |= each.reads | (each.binds if touches[each] else set())
    return needed


def _may_bind_data(statement: Statement) -> bool:
    if statement.kind == "import":
        return not _imports_quickly(statement)
    return statement.kind == "other"


def _imports_quickly(statement: Statement) -> bool:
    return all(
        f"{source}.".startswith("scipy.linalg.")
        or (source.split(".")[0] in _QUICK and not source.startswith("so3ref.scenes"))
        for source in statement.sources
    )


def _is_quick(statement: Statement, absent: set[str], calls: _Calls, template: Template) -> bool:
    if statement.kind == "import":
        return _imports_quickly(statement)
    return not (
        template.holds(statement)
        or statement.loops
        or not _imports_quickly(statement)
        or statement.reads_at_once & absent
        or not statement.reads_at_once.isdisjoint(calls.functions)
    )
