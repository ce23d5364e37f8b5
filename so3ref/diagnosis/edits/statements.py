"""Edits to what a statement does with its value."""

import ast
from collections.abc import Iterator
from dataclasses import replace

from so3ref.diagnosis.causes import LEFT_BEHIND
from so3ref.diagnosis.edits.model import Edit, Site, literal
from so3ref.diagnosis.edits.terms import orders
from so3ref.diagnosis.tree import Change, called

_UPDATES: dict[type, tuple[str, str]] = {
    ast.Add: ("+", "0"),
    ast.Sub: ("-", "0"),
    ast.Mult: ("*", "1"),
    ast.Div: ("/", "1"),
}


def edits(site: Site) -> Iterator[Edit]:
    statement, node = site.parent, site.node
    if site.tree.target(node):
        yield from _never_updated(site, site.tree.statement(node))
    if not isinstance(statement, ast.stmt):
        return
    match statement:
        case ast.AugAssign(target, operator) if type(operator) in _UPDATES:
            symbol, neutral = _UPDATES[type(operator)]
            yield site.edit("a step too many", 1.9, neutral, marked=statement)
            if symbol == "/" and site.shape == () and site.value == 0:
                yield site.edit("a zero divisor", 1.9, "_0 or 1.0", marked=statement)
            if neutral == "1":
                yield site.edit("an operator", 1.7, "1 / _0", marked=statement)
            else:
                yield site.edit("a sign", 1.0, "-_0", marked=statement)
            for other in (
                "_1",
                f"_0 {symbol} _1",
                *(["_0 @ _1"] if site.shape else ["_0 * _1", "_0 + _1"]),
            ):
                cause = "a shared array" if other == f"_0 {symbol} _1" else "an update"
                yield _restated(
                    site, cause, 2.0, f"{site.tree.source(target)} = {other}", target, node
                )
        case ast.Assign([ast.Tuple(targets) | ast.List(targets)]) if not isinstance(
            node, ast.Tuple
        ):
            for order in orders(len(targets)) if len(targets) < 6 else ():
                template = f"(lambda parts: [parts[n] for n in {order}])([*_0])"
                marked = statement.targets[0]
                yield site.edit("the order of components", 1.4, template, marked=marked)
        case ast.Assign([ast.Name() | ast.Subscript() as target]):
            yield from _assignments(site, statement, target)
        case ast.If(_, body, []) if not isinstance(body[-1], ast.Return | ast.Raise | ast.Break):
            yield from _repeated(site, statement)
        case ast.Expr() if called(node) and site.shape is not None:
            # A result that is worked out, and then dropped.
            names = [each for each in site.tree.operands(node) if isinstance(each, ast.Name)]
            for name in names[:2]:
                yield _restated(site, "an update", 1.0, f"{name.id} = _0", node)
    yield from _negations(site, statement)
    yield from _indentation(site, statement)
    yield from _overwritten(site, statement)
    yield from _outdated(site, statement)


def _restated(site: Site, cause: str, cost: float, template: str, *parts: ast.AST) -> Edit:
    return Edit(cause, cost, (Change(site.parent, template, parts),), (site.parent,))


def _negations(site: Site, statement: ast.stmt) -> Iterator[Edit]:
    """A change of sign that is made to the wrong entries, or to the wrong variable."""
    source = site.tree.source
    match statement:
        case ast.Assign([target], ast.UnaryOp(ast.USub(), old)) if source(target) == source(old):
            pass
        case ast.AugAssign(target, ast.Mult(), factor) if literal(factor) == -1:
            pass
        case _:
            return
    if isinstance(target, ast.Subscript):
        whole = source(target.value)
        yield _restated(site, "an index", 1.6, f"{whole} = -{whole}")
        if len(site.shape_of(target.value) or ()) == 1:
            yield _restated(site, "an index", 1.6, f"{whole}[1:] = -{whole}[1:]")
    elif isinstance(branch := site.tree.parent[statement], ast.If):
        for name in sorted(_names(branch.test) & site.trace.variables(site.node).keys()):
            if name != source(target):
                yield _restated(site, "a name", 1.8, f"{name} = -{name}")


def _repeated(site: Site, branch: ast.If) -> Iterator[Edit]:
    """`while` for `if`, where the branch changes what it tests."""
    if _written(branch) & _names(site.node) and site.tree.source(branch).startswith("if"):
        margin = "\n" + " " * branch.body[0].col_offset
        body = "".join(f"{margin}_{place}" for place in range(1, len(branch.body) + 1))
        change = Change(branch, f"while _0:{body}", (site.node, *branch.body))
        yield Edit("too few steps", 1.8, (change,), (site.node,))


def _names(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def _assignments(site: Site, statement: ast.Assign, target: ast.expr) -> Iterator[Edit]:
    if isinstance(target, ast.Name):
        yield from _started_elsewhere(site, statement, target.id)
    if isinstance(target, ast.Name) and target.id not in site.trace.variables(site.node):
        return
    tidies = isinstance(target, ast.Subscript) and literal(site.node) == 0
    cause = "rounding" if tidies and site.shape_of(target.slice) else "a step too many"  # type: ignore[attr-defined]
    yield site.edit(cause, 0.8 if cause == "rounding" else 1.9, "_0", target, marked=statement)
    if any(isinstance(each, ast.For | ast.While) for each in site.tree.above(statement)):
        for template in ("_0 + _1", "_0 @ _1" if site.shape else "_0 * _1"):
            yield site.edit("an update", 1.8, template, target, site.node, marked=statement)
    match target:
        case ast.Subscript(owner, ast.Tuple([first, second])):
            template = f"{site.tree.source(owner)}[_1, _0] = _2"
            yield _restated(site, "rows and columns", 1.7, template, first, second, site.node)
        case ast.Subscript(owner, index) if len(site.shape_of(owner) or ()) == 2:
            template = f"{site.tree.source(owner)}[:, _0] = _1"
            yield _restated(site, "rows and columns", 1.7, template, index, site.node)


def _written(node: ast.AST) -> set[str]:
    """The variables that a statement gives a value, or writes into."""
    targets = [each for each in ast.walk(node) if isinstance(getattr(each, "ctx", 0), ast.Store)]
    found = set()
    for target in targets:
        while isinstance(target, ast.Subscript):
            target = target.value
        found.add(getattr(target, "id", ""))
    return found - {""}


def _overwritten(site: Site, statement: ast.stmt) -> Iterator[Edit]:
    """It needs the value that a variable had before an earlier statement replaced it."""
    tree, read = site.tree, _names(site.node)
    keeping: dict[str, tuple[ast.AST, ast.AST, list[ast.expr]]] = {}
    for value in tree.sites[: tree.number[site.node]]:
        name = tree.target(value)
        if name in read and name in site.trace.variables(value):
            readers = [each for each in tree.readers(value) if tree.holds(site.node, each)]
            outer = [
                each
                for each in tree.above(value)
                if isinstance(each, ast.stmt) and not tree.holds(each, statement)
            ]
            if readers and outer and not tree.margin(outer[-1]).strip():
                keeping[name] = outer[0], outer[-1], readers
    edits = []
    for name, (replacing, block, readers) in keeping.items():
        # The plus copies an array.
        kept = Change(block, f"_{name}_before_ = +{name}\n{tree.margin(block)}_0", (block,))
        changes = (kept, *(Change(each, f"_{name}_before_") for each in readers))
        edits.append(Edit("an old value", 1.7, changes, (replacing, readers[0])))
    yield from edits
    if len({each.changes[0].node for each in edits}) > 1:
        together = tuple(change for each in edits for change in each.changes)
        yield replace(edits[0], cost=1.8, changes=together)


def _never_updated(site: Site, statement: ast.stmt) -> Iterator[Edit]:
    """This is only a start, and each pass of a later loop should leave a new value in its place."""
    tree, name = site.tree, site.tree.target(site.node)
    for reader in tree.readers(site.node)[-1:] if site.shape else ():
        loops = [each for each in tree.above(reader) if isinstance(each, ast.For | ast.While)]
        if not loops or tree.holds(loops[0], statement) or name in _written(loops[0]):
            continue
        last = loops[0].body[-1]
        new = [each for each in tree.sites if tree.holds(loops[0], each)]
        texts = {
            tree.source(each): each
            for each in new
            if site.shape_of(each) == site.shape
            and (getattr(each, "id", "") in _written(loops[0]) or tree.parent[each] is last)
        }
        for each in texts.values() if not tree.margin(last).strip() else ():
            change = Change(last, f"_0\n{tree.margin(last)}{name} = _1", (last, each))
            missing = f"`{name}` is the same in every pass of the loop. Should it be?"
            yield Edit(LEFT_BEHIND, 1.8, (change,), (reader,), missing=missing)


def _outdated(site: Site, statement: ast.stmt) -> Iterator[Edit]:
    """What this value comes from changes before it is used, and it is not worked out again."""
    tree = site.tree
    if not isinstance(statement, ast.Assign) or not (readers := tree.readers(site.node)):
        return
    sources = _names(site.node) - _written(statement)
    for changing in tree.span:
        if not isinstance(changing, ast.Assign | ast.AugAssign):
            continue
        later = [each for each in readers if tree.span[each][0] > tree.span[changing][1]]
        if later and tree.span[statement] < tree.span[changing] and _written(changing) & sources:
            changes = tuple(Change(each, tree.part(site.node, "plain")) for each in later)
            # Two steps in a row can change places. After a branch, the value is needed anew.
            if tree.parent[changing] is tree.parent[statement]:
                yield Edit("an old value", 1.7, changes, (statement, changing))
                continue
            missing = (
                f"`{min(_written(changing) & sources)}` changes after `{tree.target(site.node)}` "
                "was worked out from it. Does what follows need the old value, or a new one?"
            )
            yield Edit(LEFT_BEHIND, 1.7, changes, (changing,), missing=missing)


def _started_elsewhere(site: Site, statement: ast.Assign, name: str) -> Iterator[Edit]:
    """A running sum or product starts afresh in every pass of a loop, or only once."""
    tree = site.tree
    if name in _names(site.node):
        return
    block = tree.parent[statement]
    later = tree.children[block][tree.children[block].index(statement) + 1 :]
    updates = [
        each
        for top in later
        for each in ast.walk(top)
        if isinstance(each, ast.Name) and each.id == name and isinstance(each.ctx, ast.Store)
    ]
    if not updates:
        return
    if isinstance(block, ast.For | ast.While):
        template = f"{name} if {name!r} in dir() else _0"
        yield site.edit("a start", 1.7, template, marked=statement)
    for loop in later:
        if isinstance(loop, ast.For | ast.While) and tree.holds(loop, updates[0]):
            first = loop.body[0]
            change = Change(first, f"_0\n{tree.margin(first)}_1", (statement, first))
            yield Edit("a start", 1.7, (change,), (statement, first))


def _indentation(site: Site, statement: ast.stmt) -> Iterator[Edit]:
    """The last statement of a loop or a branch moves out, or the one after it moves in."""
    tree = site.tree
    block = tree.parent[statement]
    if statement.lineno != statement.end_lineno or isinstance(
        statement, ast.If | ast.For | ast.While
    ):
        return
    if tree.margin(statement).strip():
        return
    siblings = tree.children[block]
    if (
        isinstance(block, ast.For | ast.While | ast.If)
        and not block.orelse
        and statement in block.body[1:][-1:]
    ):
        outer = tree.margin(statement)[: block.col_offset]
        yield _restated(site, "an indentation", 1.8, f"\n{outer}_0", statement)
    before = siblings[siblings.index(statement) - 1]
    if isinstance(before, ast.For | ast.While) and not isinstance(statement, ast.Return):
        inner = " " * (before.body[0].col_offset - statement.col_offset)
        yield _restated(site, "an indentation", 2.0, f"{inner}_0", statement)
