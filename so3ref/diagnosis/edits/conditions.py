"""Edits to comparisons and to the conditions of branches."""

import ast
from collections.abc import Iterator

from so3ref.diagnosis.edits.model import Edit, Site, literal
from so3ref.diagnosis.tree import called

_SYMBOLS: dict[type, str] = {
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="},
    **{ast.Eq: "==", ast.NotEq: "!="},
}
_SLACKS = (1e-15, 1e-12, 1e-8, 1e-5, 1e-3)


def edits(site: Site) -> Iterator[Edit]:
    node = site.node
    match node:
        case ast.Compare(left, [operator], [right]) if type(operator) in _SYMBOLS:
            yield from _comparisons(site, _SYMBOLS[type(operator)], left, right)
        case ast.UnaryOp(ast.Not(), operand):
            yield site.edit("a condition", 1.4, "_0", operand)
        case ast.BoolOp(operator, values):
            same, other = (" and ", " or ") if isinstance(operator, ast.And) else (" or ", " and ")
            names = [f"_{place}" for place in range(len(values))]
            yield site.edit("a condition", 1.3, other.join(names), *values)
            for place, gone in enumerate(values):
                rest = same.join(names[:place] + names[place + 1 :])
                yield site.edit("a condition", 2.0, rest, *values, marked=gone)
        case ast.Call(_, [first, second, *_]) if called(node) in ("isclose", "allclose"):
            yield from _closeness(site, node, first, second)
        case ast.Constant(bool() as truth):
            yield site.edit(
                "an option" if isinstance(site.parent, ast.keyword) else "a condition",
                1.7,
                str(not truth),
            )
    if site.tree.number[node] in site.tree.conditions:
        yield site.edit("a condition", 2.1, "not _0")
        if not isinstance(site.parent, ast.While):
            yield site.edit("a condition", 2.3, "False")
            yield site.edit("a condition", 2.4, "True")
    elif site.is_result and site.shape == () and not site.is_number:
        yield site.edit("a condition", 2.1, "not _0")


def _comparisons(site: Site, symbol: str, left: ast.expr, right: ast.expr) -> Iterator[Edit]:
    for other in _SYMBOLS.values():
        if other != symbol:
            is_near = (other[0] in "<>") == (symbol[0] in "<>")
            cost = (1.3 if is_near else 2.0) + 0.1 * (len(other) != len(symbol))
            yield site.edit("a condition", cost, f"_0 {other} _1", left, right)
    match left:
        case ast.Call(function, [inner], []) if called(left) in ("all", "any"):
            yield site.edit("brackets", 1.0, f"_0(_1 {symbol} _2)", function, inner, right)
    if all(isinstance(site.trace.value(each), int) for each in (left, right)):
        if symbol in ("==", "!=") and literal(right) in (0, 1):
            yield site.edit("a condition", 1.8, f"_0 % 2 {symbol} _1", left, right)
        return
    yield site.edit("a condition", 1.6, f"abs(_0) {symbol} _1", left, right, habit="abs")
    bound = literal(right)
    if symbol[0] in "<>" and bound is not None and 0 < abs(bound) < 0.5:
        return  # It has a threshold, which is edited as a number.
    for slack in _SLACKS:
        if symbol in ("==", "!="):
            template = f"abs(_0 - _1) {'<' if symbol == '==' else '>'} {slack}"
            yield site.edit("an exact test", 1.2, template, left, right, habit=f"within {slack}")
        else:
            for sign in "+-":
                template = f"_0 {symbol} _1 {sign} {slack}"
                yield site.edit("an exact test", 1.8, template, left, right)


def _closeness(site: Site, node: ast.Call, first: ast.expr, second: ast.expr) -> Iterator[Edit]:
    test = f"_np_.{called(node)}(_0, _1, rtol=0, atol={{}})"
    given = next((each.value for each in node.keywords if each.arg in ("atol", "abs_tol")), None)
    if given:
        yield site.edit("a threshold", 1.2, test.format("_2"), first, second, given, habit="rtol")
    for slack in (0, *_SLACKS):
        template = test.format(slack)
        yield site.edit("a threshold", 1.5, template, first, second, habit=f"within {slack}")
    for name, value in site.trace.variables(node).items():
        if type(value) is float and 0 < value < 1:
            yield site.edit("a threshold", 1.4, test.format(name), first, second, habit=name)
