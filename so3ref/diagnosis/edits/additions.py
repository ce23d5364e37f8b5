"""Edits that add what was left out. They fit in many places, so they cost more."""

import ast
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from so3ref.diagnosis.edits.model import SMALL, Edit, Site, literal, shape_of
from so3ref.diagnosis.meanings import is_called
from so3ref.diagnosis.quantities import quantities, recognised
from so3ref.diagnosis.tree import called

_MOST_VARIABLES = 8
_ANGULAR = frozenset({"sin", "cos", "tan"})


def edits(site: Site) -> Iterator[Edit]:
    if literal(site.node) == 1 and len(whole := site.shape_of(site.parent) or ()) == 2:
        yield site.edit("a shape", 1.6, f"_np_.eye({whole[0]})")
    if site.shape is None or literal(site.node) is not None:
        return
    if site.counts:
        if isinstance(site.node, ast.Name):
            for name, value in _variables(site):
                if type(value) is int:
                    yield site.edit("an index", 3.0, f"_0 * {name}")
        return
    yield from _counted(site)
    # What is wrong with a variable is better mended where it gets its value.
    later = 0.45 * (isinstance(site.node, ast.Name) and site.node.id in site.tree.assigned.values())
    for edit in _added(site):
        yield replace(edit, cost=edit.cost + later) if later else edit
    if site.is_result and site.is_number and not _is_filled_in(site):
        yield from _rewritten(site)


def _counted(site: Site) -> Iterator[Edit]:
    """A size where a rank is needed, and a running sum where a mean is."""
    tree, statement = site.tree, site.parent
    if type(site.value) is int and site.is_result:
        if any(isinstance(tree.parent[each], ast.Slice) for each in tree.readers(site.node)):
            matrices = [
                each for each in site.trace.variables(site.node).items() if _is_matrix(each[1])
            ]
            for name, _ in matrices[:2]:
                yield site.edit("a count", 2.0, f"_np_.linalg.matrix_rank({name})")
    elif site.shape and isinstance(statement, ast.AugAssign) and isinstance(statement.op, ast.Add):
        match tree.parent[statement]:
            case ast.For(_, ast.Name(name) | ast.Call(_, [ast.Call(_, [ast.Name(name)])])):
                # It comes early, since a loop that does not settle affords few edits.
                edit = site.edit("a factor", 0.9, f"_0 / len({name})")
                missing = (
                    f"`{tree.quoted(statement.target)}` is a sum, so it grows with the length of "
                    f"`{name}`. Should it?"
                )
                yield replace(edit, missing=missing)


def _is_matrix(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 2


def _is_filled_in(site: Site) -> bool:
    """Whether it is only a start, whose entries are set later."""
    return any(map(site.tree.is_written_into, site.tree.readers(site.node)))


def _added(site: Site) -> Iterator[Edit]:
    yield from _reshaped(site, site.shape or ())
    if not site.is_number or (called(site.node) in ("zeros", "empty") and _is_filled_in(site)):
        return
    parent = site.parent
    is_divisor = (
        isinstance(parent, ast.BinOp)
        and isinstance(parent.op, ast.Div)
        and parent.right is site.node
    )
    if is_divisor and site.shape == () and site.value == 0:
        yield site.edit("a zero divisor", 1.9, "_0 or 1.0", marked=parent, habit="divisor")
    is_term = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Add | ast.Sub)
    is_whole = site.is_result or isinstance(parent, ast.Call | ast.List | ast.Tuple | ast.Starred)
    is_product = isinstance(site.node, ast.BinOp) and not isinstance(
        site.node.op, ast.Add | ast.Sub
    )
    if is_whole or is_term:
        cost = 2.0 if site.is_result or called(parent) in _ANGULAR else 2.45
        habit = (called(parent) in _ANGULAR and "angle") or "entry" * isinstance(parent, ast.List)
        yield site.edit("a factor", cost, "_0 / 2", habit=habit and f"half {habit}")
        yield site.edit("a factor", cost, "2 * _0", habit=habit and f"twice {habit}")
    if site.shape == () and (site.is_result or not is_product):
        cost = 2.1 if site.is_result or is_divisor else 2.65
        yield site.edit("a power", cost, "_0 ** 2")
        if site.is_result or is_divisor:
            yield site.edit("a power", cost, "_np_.sqrt(_0)")
    if len(site.shape or ()) == 2 and not is_product and isinstance(parent, ast.BinOp):
        yield site.edit("a power", 2.7, "_0 @ _0")
    if called(parent) in _ANGULAR or (site.is_result and site.shape == ()):
        yield site.edit("a unit", 2.6, "_np_.radians(_0)", habit="radians")
    if site.is_result:
        yield site.edit("a step left out", 2.6, "abs(_0)")
        if site.shape == ():
            yield site.edit("an inverse", 2.1, "1 / _0")
        yield site.edit("a step left out", 2.9, "_0 - 1")
        yield site.edit("a step left out", 2.9, "_0 + 1")
    elif called(parent) in ("max", "argmax", "argmin", "sum") or called(site.tree.parent[parent]):
        yield site.edit("a step left out", 2.0, "abs(_0)")
    if called(site.node) in ("norm", "sqrt") and site.shape == ():
        yield site.edit("a factor", 2.2, f"_0 / {2**0.5}")
    if is_term and site.shape == () and len(whole := site.shape_of(parent) or ()) == 2:
        yield site.edit("a shape", 1.9, f"_0 * _np_.eye({whole[0]})")
    if site.shape == () and isinstance(site.node, ast.Name) and _is_angle_in_a_product(site):
        yield site.edit("a step left out", 1.9, "_np_.sin(_0)")
    if isinstance(parent, ast.Return):
        yield from _like_other_results(site)
    if called(site.node) == "cos":
        yield site.edit("a step left out", 2.2, "1 - _0")
    if site.shape in ((3,), (4,), (3, 1), (4, 1)) and (
        site.is_result or isinstance(site.node, ast.Name)
    ):
        yield site.edit("a length", 2.2, "_0 / _np_.linalg.norm(_0)")
    if site.is_result or is_term or isinstance(parent, ast.Call):
        yield from _with_variables(site)


def _is_angle_in_a_product(site: Site) -> bool:
    """Whether it is a factor here, and its sine or cosine is taken elsewhere."""
    tree = site.tree
    return isinstance(getattr(site.parent, "op", None), ast.Mult | ast.Div) and any(
        called(tree.parent[each]) in _ANGULAR and tree.source(each) == tree.source(site.node)
        for each in tree.sites
    )


def _like_other_results(site: Site) -> Iterator[Edit]:
    """One of several ways out lacks a last step: a factor that another has, or the right form."""
    tree = site.tree
    others = [
        each
        for each in tree.sites
        if isinstance(tree.parent[each], ast.Return) and each is not site.node
        if tree.function(each) is tree.function(site.node)
    ]
    factors = {
        each.id
        for other in others
        for each in ast.walk(other)
        if isinstance(each, ast.Name)
        and isinstance(getattr(tree.parent.get(each), "op", None), ast.Mult | ast.Div)
    }
    for name, value in site.trace.variables(site.node).items():
        if name in factors and isinstance(value, float):
            yield site.edit("a factor", 1.9, f"_0 * {name}")
    if others and site.shape == (3,):
        yield site.edit("a shape", 2.1, "_np_.cross(_np_.eye(3), _0)")
    if others and site.shape == (3, 3):
        yield site.edit("a shape", 2.1, "_0[[2, 0, 1], [1, 2, 0]]")


def _reshaped(site: Site, shape: tuple[int, ...]) -> Iterator[Edit]:
    value, parent = site.value, site.parent
    is_array = isinstance(value, np.ndarray)
    if len(shape) == 2 and is_array and not isinstance(parent, ast.Attribute | ast.Subscript):
        if not (isinstance(site.node, ast.Attribute) or np.array_equal(value, value.T)):
            yield site.edit("a transpose", 1.5, "_0.T")
        if shape[0] == shape[1] and (isinstance(site.node, ast.Name) or site.is_result):
            yield site.edit("an inverse", 2.3, "_np_.linalg.inv(_0)")
    elif len(shape) == 2 and is_array and _is_cut_or_flattened(site):
        yield site.edit("a transpose", 1.6, "_0.T")
    if not (site.is_result or isinstance(site.node, ast.Name)):
        return
    if len(shape) == 2 and 1 in shape:
        yield site.edit("a shape", 1.6, "_np_.ravel(_0)")
    if len(shape) == 1 and site.trace.error:
        yield site.edit("a shape", 2.4, "_np_.reshape(_0, (-1, 1))")
    if len(shape) == 1 and isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.MatMult):
        yield site.edit("a shape", 2.2, "_np_.diag(_0)")
    if site.is_result and shape and not isinstance(value, tuple):
        if not is_array:
            yield site.edit("a shape", 1.9, "_np_.array(_0)")
        elif value.dtype.kind == "i":
            yield site.edit("integers", 0.9, "_0.astype(float)")
        elif value.dtype.kind == "c":
            yield site.edit("a step left out", 1.6, "_0.real")
        elif isinstance(value, np.matrix):
            yield site.edit("a kind of product", 1.8, "_np_.asarray(_0)")
    is_kept = isinstance(parent, ast.Assign | ast.List) or called(parent) == "append"
    if shape and is_kept and isinstance(site.node, ast.Name | ast.Subscript):
        yield site.edit("a shared array", 1.7, "_0.copy()")


def _is_cut_or_flattened(site: Site) -> bool:
    """Not where one entry is picked, since exchanging its indices does the same."""
    return bool(called(site.tree.parent[site.parent]) or site.shape_of(site.parent))


def _variables(site: Site) -> list[tuple[str, object]]:
    """The latest ones, and first of all those that the answer never reads."""
    found = [
        pair for pair in site.trace.variables(site.node).items() if shape_of(pair[1]) is not None
    ]
    latest = found[::-1]
    return sorted(latest, key=lambda pair: pair[0] in site.tree.read)[:_MOST_VARIABLES]


def _with_variables(site: Site) -> Iterator[Edit]:
    for name, value in _variables(site):
        shape = shape_of(value) or ()
        templates = []
        if shape and (len(shape) == 3 or shape[0] > 4) and not isinstance(site.parent, ast.BinOp):
            yield site.edit("a factor", 2.3, f"_0 / len({name})")
        if shape == ():
            templates += [f"_0 * {name}", f"_0 / {name}"]
        if len(shape) == 2 and site.shape:
            templates += [f"{name} @ _0", f"_np_.transpose({name}) @ _0"]
            if len(site.shape) == 2:
                templates += [f"_0 @ {name}", f"_0 @ _np_.transpose({name})"]
        fits = shape == site.shape or (site.shape and shape and site.shape[1:] == shape)
        if fits and not isinstance(site.parent, ast.BinOp):
            templates += [f"_0 + {name}", f"_0 - {name}"]
        cost = 2.4 if name not in site.tree.read else 3.0 if site.is_result else 3.3
        for template in templates:
            yield site.edit(
                "a factor" if template[3] in "*/" else "a step left out", cost, template
            )
    if site.shape == (3, 3) and site.is_result:
        yield site.edit("a step left out", 3.0, "_0 + _np_.eye(3)")


def _rewritten(site: Site) -> Iterator[Edit]:
    """A quantity of the derivation in place of the student's way to work it out."""
    variable = site.tree.assigned.get(site.tree.number[site.node])
    known = quantities(site.trace.args)
    if variable is None:
        return
    held = recognised(site.value, known, within=1e-13)
    for name, value in known.items():
        # What holds one quantity is wrong only if it is called after another.
        is_wanted = not held or (name not in held and is_called(variable, name))
        if value.shape == site.shape and is_wanted:
            edit = site.edit("a step of the derivation", SMALL, f"_quantity_({name!r})")
            yield replace(edit, quantity=name)
