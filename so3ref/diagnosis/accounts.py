"""Reads an edit as a teacher would: which place it speaks of, and how well it suits the code.

An edit that mends an answer need not be at its slip. It may make up for the slip elsewhere, or do
the work that the faulty code was meant to do.
"""

import ast
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from so3ref.diagnosis import clues
from so3ref.diagnosis.causes import MOVABLE, OF_A_TEST
from so3ref.diagnosis.clues import Clue
from so3ref.diagnosis.copies import Copy
from so3ref.diagnosis.edits.model import Edit, literal, shape_of
from so3ref.diagnosis.meanings import worths
from so3ref.diagnosis.places import MOST_LINES, few
from so3ref.diagnosis.quantities import quantities, recognised
from so3ref.diagnosis.traces import Trace, Way
from so3ref.diagnosis.tree import Change, Tree, called

Covering: TypeAlias = Callable[[Sequence[Change], bool], Iterable[Trace]]
"""With these changes, the traces of calls that between them should take every branch.

If asked for a wider choice, it draws on the inputs of every criterion.
"""

A_DEAD_BRANCH = "a branch"
_FOR_SHUNNING = 2.5
_TIGHT = 1e-6
_ENOUGH_CALLS = 3


@dataclass(frozen=True)
class Account:
    clue: Clue
    gained: float = 0
    """How much better the variables agree with the derivation and with their own names."""
    lost: float = 0
    """How much worse they do, with what else makes the edit an unlikely one."""
    equal: tuple[ast.AST, ...] = ()
    """Another place where a change does the same: one that takes the value, or a branch avoided."""


def account(
    copy: Copy,
    edit: Edit,
    before: Trace,
    after: Trace,
    covering: Covering,
    parameters: Sequence[str],
) -> Account:
    """`before` and `after` are of one failing call."""
    tree, cause, marked = copy.tree, edit.cause, edit.marked
    if edit.quantity:
        return Account(_of_quantity(before, edit, parameters))
    if edit.missing:
        return Account(Clue(cause, edit.missing, ()))
    if cause == "a zero divisor" and (clue := clues.no_value(before)):
        return Account(replace(clue, cause=cause))
    # An edit to a statement leaves no trace, which does not mean that it takes no branch.
    may_steer = cause not in OF_A_TEST and after.entered and before.truths - after.truths
    if may_steer and (clue := _shunned(copy, edit, before, after, covering)):
        return Account(clue, lost=_FOR_SHUNNING)
    if test := tree.test_around(marked[0]):
        if cause == "a threshold" and (clue := clues.lost_before(before, test)):
            return Account(clue)
        if cause == "a threshold" and (clue := _formula_behind(copy, edit, before, after)):
            return Account(clue, lost=_FOR_SHUNNING)
        if cause not in OF_A_TEST:
            # Many different edits turn a test round, so which one did it says nothing.
            return Account(Clue("a condition", "", (test, *marked[1:])))
    if cause in ("a name", "a step too many", "a factor") and (bypassed := _bypassed(before, edit)):
        # To do without a variable mends a fault in how it is worked out, too.
        cause, marked = "a variable", (*bypassed, *marked)
    if cause == "a length" and (idle := _idle_scalings(copy, edit, before, after)):
        # The student does set this length, so what is wrong is how, or when.
        cause, marked = "a scaling", (*idle, *marked)
    if cause == "a shape" and before.error and (raised := before.raised_at(copy.is_suspect)):
        marked = (*marked, raised)  # A shape can be put right anywhere on the way there.
    if cause == "a shared array" and edit.adds:
        # Not to write into the array does as well as to copy it.
        marked = (marked[0], *_writes_into(before, marked[0])[:1], *marked[1:])
    was, now = worths(before), worths(after)
    pairs = [(was.get(node, 0), now[node]) for node in now if copy.is_suspect(node)]
    lost = sum(old for old, new in pairs if new < old)
    lost += _only_renames(tree, edit, parameters) + _spoils_a_term(edit, before, after)
    node = _as_whole(tree, edit)
    # A variable that now holds what it is called after is where the change belongs.
    equal = _handed_to(tree, node) if node and cause in MOVABLE and now.get(node, 0) < 2 else ()
    if cause == "a threshold":
        equal = _formula_avoided(copy, before, after)
    return Account(Clue(cause, "", marked), sum(max(0, b - a) for a, b in pairs), lost, equal)


def _shunned(
    copy: Copy, edit: Edit, before: Trace, after: Trace, covering: Covering
) -> Clue | None:
    """If no input takes a branch any more, the edit has only led them round a fault in it.

    That is, unless it leads them into a branch that none took before.
    """

    passed_by: Counter[Way] = Counter()

    def noted(traces: Iterable[Trace]) -> Iterator[Trace]:
        for trace in traces:
            passed_by.update((site, not truth) for site, truth in trace.truths)
            yield trace

    def left_alone(trace: Trace, changes: Sequence[Change]) -> dict[Way, Sequence[ast.AST]]:
        arms = (each for each in clues.arms(copy) if not clues.only_refuses(each[2]))
        taken = {way: code for way, _, code in arms if way in trace.truths}
        return clues.never_taken(taken, noted(covering(changes, False)))

    dead = left_alone(before, edit.changes)
    dead = {way: code for way, code in dead.items() if way not in after.truths}
    if dead and all(passed_by[way] < _ENOUGH_CALLS for way in dead):
        # So few of the calls come to this test that they may all go one way by chance.
        dead = clues.never_taken(dead, covering(edit.changes, True))
    if not dead or left_alone(after, ()):
        return None
    advice = (
        "The rest works once no input goes into one branch at `{}`. Does that branch give the "
        "right result for the inputs that it gets?"
    )
    (site, _), code = next(iter(dead.items()))
    test = copy.tree.sites[site]
    nodes = few([*code, test]) or few(code)
    return Clue(A_DEAD_BRANCH, advice.format(copy.tree.quoted(test)), nodes)


def _formula_behind(copy: Copy, edit: Edit, before: Trace, after: Trace) -> Clue | None:
    """A short formula for a limit, which fails although its threshold is tight already."""
    if not 0 < (literal(edit.changes[0].node) or 0) <= _TIGHT:
        return None
    for way, test, code in clues.arms(copy):
        if way in before.truths - after.truths and len(code) <= MOST_LINES:
            advice = (
                f"The rest works once these inputs avoid one branch at `{copy.tree.quoted(test)}`. "
                "Is what it gives accurate enough for every input that it gets?"
            )
            nodes = few([*code, test]) or few(code)
            return Clue(A_DEAD_BRANCH, advice, nodes) if any(map(_calculates, code)) else None
    return None


def _formula_avoided(copy: Copy, before: Trace, after: Trace) -> tuple[ast.AST, ...]:
    """What a branch ends by working out, if the call no longer goes into it."""
    for way, _, code in clues.arms(copy):
        if way in before.truths - after.truths:
            last = getattr(code[-1], "value", None) if isinstance(code[-1], ast.stmt) else code[-1]
            if last and before.reached(last) and _calculates(last):
                return (last,)
    return ()


def _calculates(node: ast.AST) -> bool:
    return any(isinstance(each, ast.BinOp) for each in ast.walk(node))


def _bypassed(trace: Trace, edit: Edit) -> Sequence[ast.AST]:
    """The definitions of the variables that nothing reads once the edit is made."""
    tree = trace.tree
    kept = {part for each in edit.changes for top in each.parts for part in ast.walk(top)}
    gone = {part for each in edit.changes for part in ast.walk(each.node)} - kept
    names = [each for each in tree.sites if isinstance(each, ast.Name) and each not in gone]
    read = {each.id for each in names if not tree.is_written_into(each)}
    if any(not each.parts and each.template not in tree.read for each in edit.changes):
        return []  # One that was never read takes its place, so it is the name that is wrong.
    unread = {each.id for each in gone if isinstance(each, ast.Name)} - read
    return [node for name, node, _ in trace.definitions() if name in unread][-1:]


def _writes_into(trace: Trace, shared: ast.AST) -> list[ast.AST]:
    """The statements that change an array in place, under either of its names."""
    tree = trace.tree

    def variable(node: ast.AST) -> str | None:
        while isinstance(node, ast.Subscript):
            node = node.value
        return getattr(node, "id", None)

    return [
        tree.statement(node)
        for node in tree.span
        if isinstance(getattr(node, "ctx", None), ast.Store)
        and (isinstance(node, ast.Subscript) or isinstance(tree.parent[node], ast.AugAssign))
        and variable(node) in (variable(shared), tree.target(shared))
        and tree.function(node) is tree.function(shared)
        and tree.statement(node) in trace.statements - {tree.statement(shared)}
    ]


def _idle_scalings(copy: Copy, edit: Edit, before: Trace, after: Trace) -> list[ast.AST]:
    """The divisor whose work a new normalising undoes, or the divisions that it leaves by 1."""
    match edit.changes[0].node:
        case ast.BinOp(_, ast.Div(), ast.Name() as name):
            if found := before.definition(name, len(before.events)):
                return [found[1]]

    def is_one(value: object) -> bool:
        return isinstance(value, float) and abs(value - 1) < 1e-12

    return [
        node
        for node in copy.tree.span
        if isinstance(node, ast.BinOp | ast.AugAssign) and isinstance(node.op, ast.Div)
        for divisor in [node.right if isinstance(node, ast.BinOp) else node.value]
        if is_one(after.value(divisor)) and not is_one(before.value(divisor))
        if copy.is_suspect(node)
    ]


def _only_renames(tree: Tree, edit: Edit, parameters: Sequence[str]) -> bool:
    """Whether it leaves a line such as `V = Vt`, which nobody sets out to write."""
    node, template, parts = edit.changes[0]
    variable = tree.assigned.get(tree.number.get(node, -1))
    kept = parts[0] if template == "_0" else None
    return bool(variable) and isinstance(kept, ast.Name) and kept.id not in (variable, *parameters)


def _spoils_a_term(edit: Edit, before: Trace, after: Trace) -> bool:
    """Whether it takes apart a part of a formula that works out a quantity of the derivation."""
    node, known = edit.changes[0].node, quantities(before.args)
    if edit.adds or not isinstance(node, ast.BinOp) or before.tree.target(node):
        return False
    return bool(recognised(before.value(node), known)) and not recognised(after.value(node), known)


def _as_whole(tree: Tree, edit: Edit) -> ast.AST | None:
    """The expression to whose value the edit does something, with all inside it left as it is."""
    node = edit.changes[0].node
    if edit.cause == "a transpose" and len(edit.changes) > 1 and not edit.adds:
        # A matrix that is typed out, entry by entry.
        statement = tree.statement(node)
        is_one = all(tree.holds(statement, each.node) for each in edit.changes)
        return getattr(statement, "value", None) if is_one else None
    return node if edit.adds and len(edit.changes) == 1 else None


def _handed_to(tree: Tree, node: ast.AST) -> tuple[ast.AST, ...]:
    """The one place that takes the value of `node`, through a variable or as a helper's result."""
    statement, function = tree.parent[node], tree.function(node)
    if isinstance(statement, ast.Return):
        name = getattr(function, "name", None)
        takers = [each for each in tree.sites if called(each) == name]
    else:
        takers = [] if isinstance(statement, ast.AugAssign) else tree.readers(node)
    # One of several results, or of a vector's entries, is worked out where it gets its name.
    is_one = len(takers) == 1 and not isinstance(tree.parent[takers[0]], ast.Tuple | ast.List)
    return tuple(takers) if is_one else ()


def _of_quantity(trace: Trace, edit: Edit, parameters: Sequence[str]) -> Clue:
    """For a variable that mends the answer once it holds the right quantity."""
    tree, node = trace.tree, edit.changes[0].node
    site, known = tree.number[node], quantities(trace.args)
    event = next(place for place, each in enumerate(trace.events) if each[0] == site)
    variable, quantity = tree.assigned[site], edit.quantity.format(*parameters)
    own, right = np.ravel(trace.events[event][1]), np.ravel(known[edit.quantity])
    cosine = own @ right / np.linalg.norm(own) / np.linalg.norm(right) if own.size > 1 else 0
    error = np.abs(own - right).max()
    if cosine > 1 - 1e-12 and error > 1e-4 and isinstance(getattr(node, "op", None), ast.Div):
        advice = f"Your `{variable}` points along {quantity}, but has another length. Why?"
        return Clue(edit.cause, advice, (node,))
    if cosine < 1e-9 - 1:
        # How it is worked out may be right. What sets the sign is missing before it is used.
        sets_it = any(called(each) in ("sign", "copysign") for each in ast.walk(node))
        advice = f"Your `{variable}` points against {quantity}. What is to settle its sign?"
        return Clue(edit.cause, advice, (node,) if sets_it else ())
    # The fault is in this expression, or in a variable that leads to it and is not yet right.
    nodes, waiting = [node], [(event, node)]
    while waiting and len(nodes) <= 5 * MOST_LINES:
        before, outer = waiting.pop()
        for name in ast.walk(outer):
            found = trace.definition(name, before) if isinstance(name, ast.Name) else None
            if found is None or found[1] in nodes or shape_of(found[2]) is None:
                continue
            # Twice a quantity is right only if it is halved later, and many a fault gives zeros.
            held = recognised(found[2], known)
            if all(each.startswith("twice") for each in held) or clues.is_zero(found[2]):
                nodes.append(found[1])
                waiting.append(found[:2])
    fault = (
        f"it is off by {error:.2g}. Where are digits lost"
        if error < 1e-4
        else "it is not. Work it out by hand for this input: where do you and the code part"
    )
    advice = f"The rest works once `{variable}` is {quantity}, but {fault}?"
    return Clue(edit.cause, advice, few(nodes))
