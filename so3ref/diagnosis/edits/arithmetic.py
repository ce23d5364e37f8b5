"""Edits to signs, operators and brackets."""

import ast
import itertools
from collections.abc import Iterator

from so3ref.diagnosis.edits.model import Edit, Site, literal
from so3ref.diagnosis.tree import called

_SYMBOLS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.MatMult: "@"},
    **{ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**", ast.BitXor: "^"},
}
_RANKS = {"^": 0, "+": 1, "-": 1, "*": 2, "/": 2, "@": 2, "//": 2, "%": 2, "**": 3}
_OTHER_OPERATORS = {
    "+": [("*", 2.6)],
    "-": [("*", 2.8)],
    "*": [("/", 1.9), ("+", 2.5), ("-", 2.7), ("**", 2.2)],
    "/": [("*", 1.7), ("-", 2.7), ("+", 2.9), ("//", 2.4)],
    "@": [("+", 2.9)],
    "//": [("/", 1.0), ("%", 1.8)],
    "%": [("//", 1.8)],
    "**": [("*", 1.8)],
    "^": [("**", 0.8)],
}
_LONGEST_CHAIN = 12
_TINY = 1e-3


def edits(site: Site) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield site.edit("a sign", 0.9, "_0", node.operand, habit="no minus")
        if isinstance(node.operand, ast.BinOp) and _symbol(node.operand) == "**":
            yield site.edit("brackets", 1.2, "(-_0) ** _1", node.operand.left, node.operand.right)
    elif _could_lack_a_minus(site):
        yield site.edit(
            "a sign",
            1.5,
            "-_0",
            habit=f"minus in {called(site.parent)}" * bool(called(site.parent)),
        )
    if isinstance(node, ast.BinOp) and _symbol(node):
        yield from _operators(site, node)
        yield from _dropped(site, node)
        yield from _regrouped(site, node)
        if not _continues(site.parent, node):
            yield from _in_chain(site, node)
    if isinstance(node, ast.Call) and len(node.args) == 1 and not node.keywords:
        # f(a / b) for f(a) / b
        inner = node.args[0]
        if isinstance(inner, ast.BinOp) and (symbol := _symbol(inner)) and not site.counts:
            parts = (node.func, inner.left, inner.right)
            yield site.edit("brackets", 1.9, f"_0(_1) {symbol} _2", *parts)
            yield site.edit("brackets", 2.4, f"_1 {symbol} _0(_2)", *parts)


def _symbol(node: ast.AST) -> str:
    return _SYMBOLS.get(type(node.op), "") if isinstance(node, ast.BinOp) else ""


def _could_lack_a_minus(site: Site) -> bool:
    """Once for each product, and not where turning a + or a − round would do the same."""
    parent = site.parent
    if not site.is_number or site.counts or literal(site.node) == 0:
        return False
    if isinstance(parent, ast.BinOp):
        return _symbol(parent) in ("+", "-") and parent.left is site.node
    return not isinstance(parent, ast.UnaryOp | ast.Attribute | ast.Subscript | ast.Compare)


def _operators(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    symbol, parts = _symbol(node), (node.left, node.right)
    left, right = map(site.shape_of, parts)
    if symbol in ("+", "-"):
        other = "-" if symbol == "+" else "+"
        cause = "an index" if site.counts else "a sign"
        yield site.edit(cause, 1.0, f"_0 {other} _1", *parts, habit=other)
    if symbol == "-":
        yield site.edit("an order", 1.1, "_1 - _0", *parts, habit="difference")
    if symbol == "+" and isinstance(site.value, list | tuple):
        yield site.edit("the order of components", 1.3, "_1 + _0", *parts)
    if symbol in ("/", "**"):
        yield site.edit("an order", 2.0, f"_1 {symbol} _0", *parts)
    if symbol == "@":
        yield site.edit("an order", 1.1, "_1 @ _0", *parts, habit="product")
        yield site.edit("a kind of product", 2.0, "_0 * _1", *parts)
        yield from transposes_moved(site, *parts)
        if _symbol(node.left) == "@":
            first, second = node.left.left, node.left.right  # type: ignore[attr-defined]
            for order in ("_2 @ _1 @ _0", "_0 @ _2 @ _1"):
                yield site.edit("an order", 1.3, order, first, second, node.right)
    if symbol == "*" and isinstance(site.value, list) and len(site.shape or ()) == 2:
        yield site.edit("a shared array", 0.9, "[row.copy() for row in _0]")
    if symbol == "*" and left and right:
        yield site.edit("a kind of product", 0.9, "_0 @ _1", *parts, habit="@")
        if 2 in (len(left), len(right)):  # As it may be between np.matrix objects.
            yield site.edit("an order", 1.6, "_1 * _0", *parts)
            yield site.edit("a kind of product", 2.2, "_np_.multiply(_0, _1)", *parts)
    if symbol in ("*", "@") and left and right and len(left) == len(right) == 1:
        yield site.edit("a kind of product", 1.2, "_np_.outer(_0, _1)", *parts)
        yield site.edit("a kind of product", 2.4, "_np_.cross(_0, _1)", *parts)
    if symbol == "**" and left and len(left) == 2:
        yield site.edit("a kind of product", 0.9, "_np_.linalg.matrix_power(_0, _1)", *parts)
    if symbol == "/" and right and len(right) == 2:
        yield site.edit("an inverse", 1.5, "_0 @ _np_.linalg.inv(_1)", *parts)


def transposes_moved(site: Site, left: ast.AST, right: ast.AST) -> Iterator[Edit]:
    """In a product of two matrices, the transpose is on the wrong one."""
    first, second = _transposed(left), _transposed(right)
    if (first is None) == (second is None) or len(site.shape or ()) != 2:
        return
    exchanged, moved = "_np_.transpose(_1) @ _0", "_0 @ _np_.transpose(_1)"
    if second:
        exchanged, moved = "_1 @ _np_.transpose(_0)", "_np_.transpose(_0) @ _1"
    yield site.edit("a transpose", 1.3, exchanged, first or left, second or right)
    yield site.edit("a transpose", 1.4, moved, first or left, second or right)


def _transposed(node: ast.AST) -> ast.AST | None:
    """The `A` of `A.T`, however that is written."""
    match node:
        case ast.Attribute(matrix, "T") | ast.Call(ast.Attribute(matrix, "transpose"), []):
            return matrix
        case ast.Call(_, [matrix]) if called(node) == "transpose":
            return matrix
    return None


def _dropped(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    symbol = _symbol(node)
    for kept, gone in ((node.left, node.right), (node.right, node.left)):
        if kept is node.right and symbol not in ("+", "*", "@", "-", "/"):
            continue
        value = site.trace.value(gone)
        is_constant = isinstance(gone, ast.Constant | ast.Name | ast.Attribute) or called(gone)
        if symbol in ("+", "-") and is_constant and isinstance(value, float) and 0 < value <= _TINY:
            yield site.edit("a small number added", 0.6, "_0", kept)
        elif site.counts:
            yield site.edit("an index", 1.3, "_0", kept, habit="no shift")
        elif kept is node.right and symbol in ("-", "/"):
            yield site.edit("a step too many", 2.6, "_0", kept)
        else:
            cause = {"*": "a factor", "/": "a factor", "**": "a power"}.get(symbol)
            cost = 1.4 if literal(gone) is not None else 1.7
            habit = f"no {symbol} {site.tree.source(gone)}"
            yield site.edit(cause or "a step too many", cost, "_0", kept, habit=habit)
    if symbol in ("*", "/") and _is_conversion(node):
        inner: ast.BinOp = node.left  # type: ignore[assignment]
        yield site.edit("a unit", 1.0, "_0", inner.left, habit="no conversion")


def _is_conversion(node: ast.BinOp) -> bool:
    """As `x * np.pi / 180` is."""
    return _symbol(node.left) in ("*", "/") and 180 in (
        literal(node.right),
        literal(node.left.right),  # type: ignore[attr-defined]
    )


def _regrouped(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    """Brackets that should not be there, or that close in the wrong place."""
    outer, left, right = _symbol(node), node.left, node.right
    if isinstance(left, ast.BinOp) and (inner := _symbol(left)) and inner + outer not in _SAME:
        template = f"_0 {inner} (_1 {outer} _2)"
        yield site.edit("brackets", 1.8, template, left.left, left.right, right)
    if isinstance(right, ast.BinOp) and (inner := _symbol(right)) and outer + inner not in _SAME:
        template = f"(_0 {outer} _1) {inner} _2"
        yield site.edit("brackets", 1.8, template, left, right.left, right.right)
    if isinstance(left, ast.Call) and len(left.args) == 1 and not left.keywords:
        # f(a) / b for f(a / b)
        parts = (left.func, left.args[0], right)
        yield site.edit("brackets", 1.9, f"_0(_1 {outer} _2)", *parts, habit=f"into {outer}")
    if isinstance(right, ast.Call) and len(right.args) == 1 and not right.keywords and outer == "*":
        yield site.edit("brackets", 2.1, "_0(_1 * _2)", right.func, left, right.args[0])


_SAME = ("++", "+-", "**", "*/", "@@")


def _continues(outer: ast.AST, inner: ast.AST) -> bool:
    """Whether `inner` can be written inside `outer` without brackets."""
    if not (_symbol(outer) and _symbol(inner)) or "**" in (_symbol(outer), _symbol(inner)):
        return False
    above, below = _RANKS[_symbol(outer)], _RANKS[_symbol(inner)]
    return below > above or (below == above and getattr(outer, "left", None) is inner)


def _chain(node: ast.BinOp) -> tuple[list[ast.AST], list[ast.BinOp]]:
    """The operands and the operations of `a + b * c`, from left to right."""

    def side(each: ast.AST) -> tuple[list[ast.AST], list[ast.BinOp]]:
        goes_on = isinstance(each, ast.BinOp) and _continues(node, each)
        return _chain(each) if goes_on else ([each], [])  # type: ignore[arg-type]

    left, right = side(node.left), side(node.right)
    return left[0] + right[0], [*left[1], node, *right[1]]


def _in_chain(site: Site, node: ast.BinOp) -> Iterator[Edit]:
    """Edits that change how the whole chain is read: another operator, or new brackets."""
    operands, operations = _chain(node)
    symbols = ["", *map(_symbol, operations)]

    def written(symbols: list[str], first: int = -1, last: int = -1) -> str:
        return " ".join(
            f"{symbol} {'(' * (place == first)}_{place}{')' * (place == last)}"
            for place, symbol in enumerate(symbols)
        ).strip()

    for place, operation in enumerate(operations, 1):
        for other, cost in _OTHER_OPERATORS[symbols[place]]:
            if other == "**" and symbols[place] == "*" and literal(operands[place]) is None:
                continue
            template = written([*symbols[:place], other, *symbols[place + 1 :]])
            habit = f"{other} for {symbols[place]}" if "**" in (other, symbols[place]) else ""
            yield site.edit("an operator", cost, template, *operands, marked=operation, habit=habit)
    if len(operands) > _LONGEST_CHAIN:
        return
    ranks = [_RANKS.get(symbol, 0) for symbol in (*symbols, "")]
    for first, last in itertools.combinations(range(len(operands)), 2):
        is_sum = 1 in ranks[first + 1 : last + 1]
        binds = 2 in (ranks[first], ranks[last + 1]) or symbols[first] == "-"
        if (is_sum and binds) or (symbols[first] == "/" and not is_sum):
            template = written(symbols, first, last)
            yield site.edit("brackets", 2.1, template, *operands, habit=template)
