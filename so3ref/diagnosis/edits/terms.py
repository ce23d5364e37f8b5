"""Edits to numbers, names, indices and the order of a list."""

import ast
import itertools
import math
from collections.abc import Iterator, Sequence
from types import ModuleType

import numpy as np

from so3ref.diagnosis.edits.model import Edit, Site, literal, shape_of
from so3ref.diagnosis.tree import Change, called

_THRESHOLDS = (0, 1e-15, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
_EXACT = (
    *(math.pi * each for each in (1, 2, 1 / 2, 1 / 4, 1 / 180)),
    *(each / math.pi for each in (1, 2, 180)),
    *(math.sqrt(each) for each in (2, 1 / 2, 3, 3 / 4)),
    *(1 / 3, 2 / 3, 1 / 6),
)
_MOST_NAMES = 10


def edits(site: Site) -> Iterator[Edit]:
    node = site.node
    match node:
        case ast.Constant("C" | "F" as order):
            yield site.edit("an option", 1.2, repr("F" if order == "C" else "C"))
        case ast.Constant() if (number := literal(node)) is not None:
            yield from _indices(site, int(number)) if site.counts else _numbers(site, number)
        case ast.Attribute(_, "pi"):
            yield site.edit("a factor", 1.8, "2 * _0", habit="2 pi")
            yield site.edit("a factor", 1.9, "_0 / 2", habit="pi / 2")
            for name, value in site.trace.variables(node).items():
                if isinstance(value, float) and 0 < math.pi - value < 0.5:  # Near a half turn.
                    yield site.edit("a number", 1.9, name)
        case ast.Attribute(value, "T" | "mT" | "I"):
            yield site.edit("a transpose", 1.0, "_0", value, habit="no transpose")
            yield site.edit("an inverse", 1.9, "_np_.linalg.inv(_0)", value)
        case ast.Name(name):
            yield from _names(site, name)
        case ast.Subscript(value, index):
            yield from _subscripts(site, value, index)
        case ast.List(items) | ast.Tuple(items) if 1 < len(items) < 10:
            yield from _reordered(site, items)
            yield from _mirrored(site, items)
    if site.counts and isinstance(site.value, int | np.integer) and _is_whole_index(site):
        yield site.edit("an index", 1.5, "_0 - 1", habit="from 0")
        yield site.edit("an index", 1.5, "_0 + 1", habit="from 1")


def _is_whole_index(site: Site) -> bool:
    return not isinstance(site.parent, ast.BinOp | ast.UnaryOp)


def _indices(site: Site, index: int) -> Iterator[Edit]:
    indexed = next(each for each in site.tree.above(site.node) if not isinstance(each, ast.Tuple))
    shape = site.shape_of(indexed.value) if isinstance(indexed, ast.Subscript) else None
    others = range(max(shape)) if shape and max(shape) <= 4 else (0, 1, 2, 3, -1)
    marked = indexed if isinstance(indexed, ast.Subscript) else site.node
    is_count = called(indexed) == "range" and getattr(indexed, "args", ()) == [site.node]
    for other in dict.fromkeys([*others, *([] if shape else [index + 1, index - 1])]):
        # A loop that never runs only leaves out whatever is wrong inside it.
        if other != index and (other > 0 or not is_count):
            yield site.edit("an index", 1.2, str(other), marked=marked)
    if isinstance(indexed, ast.Subscript) and not (shape and max(shape) <= 3):
        yield site.edit("an index", 1.4, "-1", marked=marked)
    if isinstance(indexed, ast.Call) and index > 0:
        for steps in (index * 4, 100):
            yield site.edit("too few steps", 1.7, str(steps))
    if index == 3:  # A size that is taken for granted.
        for name, value in site.trace.variables(site.node).items():
            if isinstance(value, np.ndarray) and value.ndim and len(value) != 3:
                yield site.edit("a number", 1.9, f"len({name})", habit=f"len {name}")


def _numbers(site: Site, number: float) -> Iterator[Edit]:
    exact = [each for each in _EXACT if 0 < abs(number / each - 1) < 5e-3]
    if exact and number != 1:
        yield site.edit("a constant's digits", 0.6, repr(exact[0]))
    for name, value in site.trace.variables(site.node).items():
        if name not in site.tree.read and type(value) in (int, float) and _is_parameter(site, name):
            yield site.edit("an unused argument", 1.0, name)
    if number in (45, 90, 180, 270, 360):
        yield site.edit("a unit", 1.0, repr(math.radians(number)), habit="in radians")
    if 0 < number < 0.2 and _could_be_threshold(site):
        is_added = isinstance(site.parent, ast.BinOp) and not site.tree.test_around(site.node)
        cause = "a small number added" if is_added and number <= 1e-3 else "a threshold"
        for other in _THRESHOLDS:
            if other != number:
                yield site.edit(cause, 1.1, repr(other), habit=f"threshold {other}")
        return
    if 0.8 < number < 1:
        for gap in _THRESHOLDS[:-1]:
            yield site.edit("a threshold", 1.1, repr(1 - gap), habit=f"1 - {gap}")
        return
    is_bound = isinstance(site.tree.statement(site.node), ast.If)
    if type(number) is int and number >= 3 and not (is_bound or isinstance(site.parent, ast.BinOp)):
        yield site.edit("too few steps", 1.9, repr(max(100, number * 4)))
    is_power = isinstance(site.parent, ast.BinOp) and isinstance(site.parent.op, ast.Pow)
    near = {0: (1, -1), 1: (0, 2), 2: (1, 4, 0.5), 4: (2, 1), 0.5: (1, 2, 0.25)}.get(number, ())
    for other in dict.fromkeys([*near, 0, 1, 2, 3, number + 1, number - 1, 2 * number, number / 2]):
        if other != number:
            cost = 1.5 if other in near else 2.5
            yield site.edit("a power" if is_power else "a number", cost, repr(other))


def _is_parameter(site: Site, name: str) -> bool:
    function = site.tree.function(site.node)
    return isinstance(function, ast.FunctionDef) and any(a.arg == name for a in function.args.args)


def _could_be_threshold(site: Site) -> bool:
    parent = site.parent
    return not (isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult | ast.Div))


def _names(site: Site, name: str) -> Iterator[Edit]:
    if (
        callable(site.value)
        or isinstance(site.value, ModuleType)
        or not site.trace.reached(site.node)
    ):
        return
    read = site.tree.read
    others = [
        (other, value)
        for other, value in site.trace.variables(site.node).items()
        if other != name and shape_of(value) is not None
    ]
    alike = [other for other, value in others if site.shape in (None, shape_of(value))]
    if isinstance(site.value, int | np.integer):
        alike = [other for other, value in others if isinstance(value, int | np.integer)]
    elif site.shape and isinstance(site.parent, ast.Subscript):
        alike = [other for other, value in others if _has_rows_like(value, site.shape)]
    for other, value in others:
        if isinstance(value, list) and shape_of(value[-1]) == site.shape != ():
            yield site.edit("a name", 1.8, f"{other}[-1]")
    # In a long formula, a slip of the pen takes one letter of a family for another.
    alike.sort(key=lambda other: (other in read, other[0] != name[0], len(other) != len(name)))
    for place, other in enumerate(alike[:_MOST_NAMES]):
        cost = 1.1 if other not in read else 1.6 if place < 4 else 2.3
        yield site.edit("a name", cost, other)
        if other in read:
            pair = sorted([name, other])
            yield site.edit("an order", 2.35, other, habit=f"{pair} exchanged")
    for other, _ in others:
        if other not in alike and other not in read:
            yield site.edit("a name", 2.0, other)


def _has_rows_like(value: object, shape: tuple[int, ...]) -> bool:
    """A list that is still growing can stand for an array."""
    own = shape_of(value) or ()
    return own == shape or (isinstance(value, list) and own[1:] == shape[1:])


def _subscripts(site: Site, value: ast.expr, index: ast.expr) -> Iterator[Edit]:
    shape = site.shape_of(value) or ()
    match index:
        case ast.Tuple([first, second]):
            sliced = any(isinstance(each, ast.Slice) for each in index.elts)
            cause = "rows and columns" if sliced else "an index"
            yield site.edit(cause, 1.1, "_0[_2, _1]", value, first, second, habit="indices")
        case ast.Slice():
            for other in ("1:", ":-1", ":"):
                yield site.edit("an index", 1.7, f"_0[{other}]", value, habit=other)
            if len(shape) == 2:
                yield site.edit("rows and columns", 1.4, "_0[:, _1]", value, index)
        case ast.Tuple():
            pass
        case _ if len(shape) == 2:
            yield site.edit("rows and columns", 1.1, "_np_.transpose(_0)[_1]", value, index)
        case _ if len(shape) == 1 and literal(index) is not None:
            for step in (1, -1):
                template = f"_0[(_1 + {step}) % len(_0)]"
                habit = f"{site.tree.source(value)} by {step}"
                yield site.edit("the order of components", 2.3, template, value, index, habit=habit)
    if isinstance(value, ast.Subscript) and len(site.shape_of(value.value) or ()) == 2:
        parts = (value.value, value.slice, index)
        if not any(isinstance(each, ast.Tuple) for each in parts):
            cause = "rows and columns" if isinstance(value.slice, ast.Slice) else "an index"
            yield site.edit(cause, 1.1, "_0[_2][_1]", *parts, habit="indices")
    if site.shape is not None and math.prod(site.shape) == math.prod(shape):
        yield site.edit("a shape", 1.8, "_0", value)


def _reordered(site: Site, items: Sequence[ast.expr]) -> Iterator[Edit]:
    parts = [each.value if isinstance(each, ast.Starred) else each for each in items]
    names = [f"{'*' * isinstance(each, ast.Starred)}_{n}" for n, each in enumerate(items)]
    brackets = "[{}]" if isinstance(site.node, ast.List) else "({},)"
    for order in orders(len(items)):
        template = brackets.format(", ".join(names[place] for place in order))
        cause = "an order" if site.counts else "the order of components"
        yield site.edit(cause, 1.65, template, *parts, habit=template)


def _mirrored(site: Site, items: Sequence[ast.expr]) -> Iterator[Edit]:
    """A matrix that is typed out, with its rows and columns exchanged entry by entry."""
    rows = [each.elts for each in items if isinstance(each, ast.List | ast.Tuple)]
    if {len(each) for each in rows} != {len(rows)} or len(rows) < len(items):
        return
    pairs = [
        (rows[i][j], rows[j][i])
        for i, j in itertools.product(range(len(rows)), repeat=2)
        if site.tree.source(rows[i][j]) != site.tree.source(rows[j][i])
    ]
    if pairs and all(each in site.tree.number for each, _ in pairs):
        changes = tuple(Change(each, "_0", (other,)) for each, other in pairs)
        yield Edit("a transpose", 1.2, changes, tuple(each for each, _ in pairs))


def orders(count: int) -> list[tuple[int, ...]]:
    """Reversed, moved round by one, or with two exchanged."""
    places = tuple(range(count))
    found = [places[::-1], places[1:] + places[:1], places[-1:] + places[:-1]]
    for first, second in itertools.combinations(places, 2):
        if count < 5 or second == first + 1:
            found.append(tuple({first: second, second: first}.get(n, n) for n in places))
    return list(dict.fromkeys(found))
