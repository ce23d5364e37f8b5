"""Places in the student's text, and the ways to find them by setting aside what is right."""

import ast
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, Literal, TypeAlias

import numpy as np

from so3ref.common.answers import Plain
from so3ref.common.arrays import Array
from so3ref.diagnosis.clues import Clue, arms
from so3ref.diagnosis.copies import Copy
from so3ref.diagnosis.edits.model import shape_of
from so3ref.diagnosis.meanings import right_so_far, worths
from so3ref.diagnosis.traces import Trace
from so3ref.diagnosis.tree import Change, Span, Tree, called

Meant: TypeAlias = Literal["start", "whole", "operator"]
"""What matters of a node. A whole one of several lines is marked where it starts and ends."""

MOST_LINES = 2

_PASSING = ("array", "asarray", "float", "bool", "copy", "len", "range", "astype")
_STARTING = ("zeros", "empty", "eye", "identity")
_WIDEST = 160
_MOST_NUDGES = 60
_BEFORE_OPERATOR = re.compile(r"([\s)\\]|#.*)*")
_OPENING = re.compile(r".*[(\[] *(#.*)?\n\s*")


def few(nodes: Sequence[Any]) -> tuple[ast.AST, ...]:
    """The nodes, or none if they start on more lines than are ever shown."""
    return tuple(nodes) if len({each.lineno for each in nodes}) <= MOST_LINES else ()


def packed(copy: Copy, nodes: Iterable[ast.AST], meant: Meant = "start") -> list[Plain]:
    """For each line that holds any of the nodes: its text, its helper, its number and columns."""
    lines: dict[tuple[str, int], tuple[str, int, int]] = {}
    for span in (each for node in nodes for each in _focus(copy.tree, node, meant)):
        with suppress(LookupError):
            piece, number, text, (start, end) = copy.place(span)
            key = ("" if piece.in_answer_cell else piece.name, number)
            _, first, last = lines.get(key, (text, start, end))
            lines[key] = (text, min(first, start), max(last, end))
    found: list[Plain] = []
    for (helper, number), (text, start, end) in lines.items():
        cut = len(text) - len(text.lstrip())
        lead = ""
        if len(text) > _WIDEST and start - cut > 40:
            cut, lead = start - 30, "… "
        shown = lead + text[cut : cut + _WIDEST] + " …" * (len(text) > cut + _WIDEST)
        columns = [min(each - cut + len(lead), len(shown)) for each in (start, end)]
        found.append([shown.replace("\t", " "), helper, np.array([number, *columns], dtype=float)])
    return found


def _focus(tree: Tree, node: ast.AST, meant: Meant) -> list[Span]:
    """What to mark of a node. Only the first line of a span is shown, so it has to tell."""
    start, end = tree.span[node]
    text = tree.text
    is_long = "\n" in text[start:end]
    if is_long and meant == "whole":
        last_line = text[text.rindex("\n", start, end) : end]
        return [(start, end), (end - len(last_line.lstrip()), end)]
    if isinstance(node, ast.BinOp):
        ends_a_sum = isinstance(getattr(node.left, "op", None), ast.Add | ast.Sub)
        is_term = meant == "operator" and ends_a_sum and isinstance(node.op, ast.Add | ast.Sub)
        if is_long or is_term:
            return [(_BEFORE_OPERATOR.match(text, tree.span[node.left][1]).end(), end)]  # type: ignore[union-attr]
    last = node.func if isinstance(node, ast.Call) else node
    if isinstance(last, ast.Attribute) and "\n" in tree.source(last):
        return [(tree.span[last][1] - len(last.attr), end)]
    if is_long and (opening := _OPENING.match(text, start, end)):
        return [(start, end), (opening.end(), end)]
    return [(start, end)]


def numbers(result: Plain) -> Array:
    """All the numbers in a result, in one row."""
    if isinstance(result, list):
        return np.concatenate([np.zeros(0), *map(numbers, result)])
    return result.real.ravel() if isinstance(result, np.ndarray) else np.zeros(0)


def feeding(
    copy: Copy,
    trace: Trace,
    wrong: Sequence[bool],
    result: Callable[[Sequence[Change], tuple[Any, ...]], Plain],
) -> Clue | None:
    """Where some entries are always right, the expressions that feed only the others."""
    tree, usual, mask = copy.tree, numbers(trace.result), np.array(wrong, dtype=bool)
    if mask.all() or not mask.any() or usual.shape != mask.shape:
        return None
    for _, node, value in trace.definitions():
        if called(node) in _STARTING and np.size(value) == usual.size:
            kept = np.isclose(np.ravel(value), usual, 0, 0, equal_nan=True)
            if kept[mask].all() and not kept.all():
                advice = "The wrong entries still hold what the array started with. What sets them?"
                return Clue("entries never set", advice, ())
    settled = worths(trace)
    holders = (ast.Assign, ast.AugAssign, ast.List, ast.Tuple, ast.Starred)
    nodes = [
        node
        for node in tree.sites
        if isinstance(tree.parent[node], holders)
        and shape_of(trace.value(node)) is not None
        and not isinstance(node, ast.List | ast.Tuple)
        and copy.is_suspect(node)
        and settled.get(node, 0) < 2
    ]
    if len(nodes) > _MOST_NUDGES:
        return None
    fed = {}
    for node in nodes:
        nudged = numbers(
            result([Change(node, "_np_.multiply(_0, 1.37) + 0.21", (node,))], trace.args)
        )
        if nudged.shape != usual.shape:
            continue
        if not (moved := nudged != usual).any() and _should_count(tree, node):
            return None  # The wrong entries may only lack what this was to bring.
        if moved.any() and mask[moved].all():
            fed[node] = moved
    variables = {tree.assigned.get(tree.number[node]) for node in fed}
    found = [node for node in fed if not (isinstance(node, ast.Name) and node.id in variables)]
    if not found or (np.any([fed[node] for node in found], axis=0) != mask).any():
        return None
    if not few(found):
        return None
    advice = (
        "All other entries are right, and this is what goes into the wrong ones alone. Compare it "
        "with the formula, term by term."
    )
    return Clue("some entries of the result", advice, tuple(found))


def _should_count(tree: Tree, node: ast.expr) -> bool:
    """Whether it is worked out for a variable, and not just for a test or as a start."""
    is_tested = any(map(tree.test_around, tree.readers(node)))
    return bool(tree.target(node)) and not is_tested and not _passes_on(node)


def left_over(copy: Copy, trace: Trace, parameters: Sequence[str]) -> Clue | None:
    """The lines that remain without those that are right, and those that only pass values on."""
    # A value that is never used shows that a step is missing, and that has no line.
    names = {name for name, node, _ in trace.definitions() if copy.is_suspect(node)}
    if {*names, *parameters} - trace.tree.read or not (nodes := _unsettled(copy, trace)):
        return None
    advice = (
        f"{right_so_far(trace, parameters)} No small change mends this part. Is it the formula "
        "that the lesson derives?"
    )
    return Clue("another formula", advice.strip(), nodes)


def in_branch(copy: Copy, failing: Sequence[Trace], passing: Sequence[Trace]) -> Clue | None:
    """A branch that all of the failing calls take, and next to none of the others."""
    found = [
        test
        for way, test, _ in arms(copy)
        if all(way in each.truths for each in failing)
        and 5 * sum(way in each.truths for each in passing) < len(passing)
    ]
    if not found:
        return None
    advice = (
        f"The failing inputs all go the same way at `{copy.tree.quoted(found[-1])}`, which the "
        "others hardly do. Does that branch give the right result for every input that it gets?"
    )
    # The fault may as well lie in what the branch is given, or in what follows it.
    return Clue("a branch", advice, ())


def _unsettled(copy: Copy, trace: Trace) -> tuple[ast.AST, ...]:
    """What may be wrong, if that is little enough to point at."""
    tree = copy.tree
    # A single number may equal a quantity that it is not meant for.
    settled = {
        node
        for node, worth in worths(trace).items()
        if worth + bool(shape_of(trace.value(node))) > 1
    }
    nodes = tuple(
        node
        for node in tree.sites
        if trace.reached(node)
        and isinstance(tree.parent[node], ast.stmt)
        and copy.is_suspect(node)
        and not all(each in settled or _passes_on(each) for each in _items(node))
        and not _is_guard(trace, node)
        and not _hands_over(copy, node)
    )
    lines = {line for each in nodes for line in range(each.lineno, (each.end_lineno or 0) + 1)}
    if len(lines) == 1 and trace.events:
        # A last step that is left out would belong where the result is handed back.
        last = tree.sites[trace.events[-1][0]]
        return (*nodes, last) if isinstance(tree.parent[last], ast.Return) else nodes
    return nodes if len(lines) <= MOST_LINES else ()


def _items(node: ast.expr) -> list[ast.expr]:
    return node.elts if isinstance(node, ast.Tuple) else [node]


def _passes_on(node: ast.AST) -> bool:
    """Whether it does no arithmetic: it names, converts or measures something, or starts afresh."""
    match node:
        case ast.Name() | ast.Constant():
            return True
        case ast.List(items):
            return all(isinstance(each, ast.Constant) for each in items)
        case ast.Attribute(value, "shape") | ast.Subscript(ast.Attribute(value, "shape")):
            return _passes_on(value)
        case ast.Call(function, args) if called(node) in _PASSING:
            return all(map(_passes_on, [getattr(function, "value", function), *args]))
    return called(node) in (*_STARTING, "print")


def _hands_over(copy: Copy, node: ast.AST) -> bool:
    """Whether it only calls a helper, whose own lines are looked at."""
    helpers = {each.name for each in copy.answer.pieces if each.suspect}
    return called(node) in helpers and all(map(_passes_on, getattr(node, "args", ())))


def _is_guard(trace: Trace, node: ast.expr) -> bool:
    """Whether it is the test of a branch that this call passed by."""
    site = trace.tree.number[node]
    return site in trace.tree.conditions and (site, True) not in trace.truths
