"""The small edits that might mend an answer, the likeliest first.

Each module proposes edits for one expression at a time, and knows the values that the failing call
gave it. An edit's cost says how rare the slip is that it undoes.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from so3ref.diagnosis.causes import PRECISION
from so3ref.diagnosis.copies import Copy
from so3ref.diagnosis.edits import additions, arithmetic, calls, conditions, statements, terms
from so3ref.diagnosis.edits.model import SMALL, Edit, Site
from so3ref.diagnosis.traces import Trace

_PROPOSERS = (
    arithmetic.edits,
    conditions.edits,
    calls.edits,
    terms.edits,
    additions.edits,
    statements.edits,
)
_DEAREST_REPEATED = 2.7
_FOR_REPEATING = 0.35
_FOR_PROVEN = 0.6


def proposed(copy: Copy, trace: Trace, passing: Sequence[Trace]) -> list[Edit]:
    """Edits to what the traced call ran, since nothing else can change its result.

    If part of that is run by none of the `passing` calls, the fault is likelier to be there.
    """
    tree, ran = copy.tree, trace.statements
    proven = ran & {statement for each in passing for statement in each.statements}
    everywhere: list[Edit] = []
    for node in tree.sites:
        if (tree.statement(node) in ran or not tree.function(node)) and copy.is_suspect(node):
            site = Site(node, tree, trace)
            extra = _FOR_PROVEN * (tree.statement(node) in proven and proven != ran)
            everywhere += (
                replace(edit, cost=edit.cost + extra)
                if extra and edit.cost + extra < SMALL
                else edit
                for propose in _PROPOSERS
                for edit in propose(site)
            )
    edits = [*everywhere, *_repeated(everywhere, copy)]
    distinct: dict[object, Edit] = {}
    for edit in sorted(edits, key=lambda each: (each.cost, tree.span[each.marked[0]])):
        distinct.setdefault(edit.changes, edit)
    return list(distinct.values())


def _repeated(edits: list[Edit], copy: Copy) -> Iterator[Edit]:
    """A misunderstanding is made wherever it can be, so make one edit in many places at once."""
    tree = copy.tree
    groups: dict[object, dict[ast.AST, Edit]] = defaultdict(dict)
    for edit in edits:
        node, template = edit.changes[0].node, edit.changes[0].template
        if edit.cost > _DEAREST_REPEATED or len(edit.changes) > 1 or isinstance(node, ast.stmt):
            continue
        parts = tuple(map(tree.source, edit.changes[0].parts))
        keys: list[object] = [(template, parts, tree.source(node), tree.function(node))]
        if isinstance(node, ast.Name | ast.Constant):  # As in z * z, and in q[3] * q[3].
            term = next(
                each for each in tree.above(node) if not isinstance(each, ast.Subscript | ast.Tuple)
            )
            keys.append((template, tree.source(node), term))
        if edit.habit:
            keys += [(edit.habit, tree.statement(node)), edit.habit]
        if edit.cause in PRECISION:
            keys += ["precision", edit.cause]
        for key in keys:
            groups[key].setdefault(node, edit)
    for members in dict.fromkeys(tuple(group.values()) for group in groups.values()):
        if len(members) > 1:
            ordered = sorted(members, key=lambda each: tree.span[each.marked[0]])
            yield replace(
                ordered[0],
                cost=min(each.cost for each in members) + _FOR_REPEATING,
                changes=tuple(each.changes[0] for each in ordered),
                marked=tuple(each.marked[0] for each in ordered),
            )
