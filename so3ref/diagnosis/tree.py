"""Source text with its syntax tree, and the text that comes of changing or instrumenting it."""

import ast
import itertools
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

Span: TypeAlias = tuple[int, int]
Style: TypeAlias = Literal["plain", "guarded", "switched", "traced"]
"""Each does what the one before does, and more.

Guarded code reports to a `Meter`, switched code asks at each site for a replacement, and traced
code hands over each site's value.
"""

PLACEHOLDER = re.compile(r"\b_(\d+)\b")

_SITES = (
    *(ast.Attribute, ast.BinOp, ast.BoolOp, ast.Call, ast.Compare, ast.Constant, ast.IfExp),
    *(ast.List, ast.ListComp, ast.Name, ast.Subscript, ast.Tuple, ast.UnaryOp),
)
_ATOMS = (ast.Attribute, ast.Call, ast.List, ast.ListComp, ast.Name, ast.Subscript)
_CHECKED = (ast.BinOp, ast.Call, ast.Compare, ast.Subscript)
_GROWING = {ast.Mult: "_times_", ast.Pow: "_power_", ast.LShift: "_shift_"}
_LEFT_ALONE = ("annotation", "returns", "decorator_list", "pattern", "type_params", "ctx", "op")


class Change(NamedTuple):
    """`node` becomes `template`, in which `_0`, `_1` and so on stand for `parts`."""

    node: ast.AST
    template: str
    parts: tuple[ast.AST, ...] = ()


class Tree:
    """`sites` are the expressions that can be traced and replaced, each after those inside it."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.root = ast.parse(text)
        self.sites: list[ast.expr] = []
        self.number: dict[ast.AST, int] = {}
        self.span: dict[ast.AST, Span] = {self.root: (0, len(text))}
        self.parent: dict[ast.AST, ast.AST] = {}
        self.children: dict[ast.AST, list[ast.AST]] = {}
        self._loops: dict[ast.AST, ast.AST] = {}
        self._functions: dict[ast.AST, ast.AST | None] = {}
        self._lines = text.split("\n")
        self._starts = [0, *itertools.accumulate(len(line) + 1 for line in self._lines)]
        self._rendered: dict[tuple[ast.AST, Style], str] = {}
        self._index(self.root)
        self.conditions = {
            site
            for node, site in self.number.items()
            if getattr(self.parent[node], "test", 0) is node
        }
        self.assigned = {
            self.number[value]: name
            for node in self.span
            if isinstance(node, ast.Assign | ast.AnnAssign)
            for target in (node.targets if isinstance(node, ast.Assign) else [node.target])
            for name, value in _pairs(target, node.value)
            if value in self.number
        }
        """The variable that gets a site's value."""
        self.read = {node.id for node in self.sites if isinstance(node, ast.Name)}

    def _index(self, node: ast.AST) -> None:
        children = [] if isinstance(node, ast.JoinedStr) else list(self._placed_in(node))
        for child in children:
            self.parent[child] = node
            self.span[child] = (
                self._offset(child.lineno, child.col_offset),
                self._offset(child.end_lineno, child.end_col_offset),
            )
        self.children[node] = sorted(children, key=self.span.__getitem__)
        for child in self.children[node]:
            self._index(child)
        if isinstance(node, _SITES) and self._is_value(node):
            self.number[node] = len(self.sites)
            self.sites.append(node)

    def _placed_in(self, node: ast.AST, owner: ast.AST | None = None) -> Iterator[Any]:
        """The nearest nodes below that have a place in the text."""
        if isinstance(node, ast.For | ast.comprehension):
            self._loops[node.iter] = owner or node
        for name in node._fields:
            value = None if name in _LEFT_ALONE else getattr(node, name, None)
            for child in value if isinstance(value, list) else (value,):
                if hasattr(child, "lineno"):
                    yield child
                elif isinstance(child, ast.AST):
                    yield from self._placed_in(child, node)

    def _is_value(self, node: ast.expr) -> bool:
        parent = self.parent[node]
        if not isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
            return False
        if isinstance(node, ast.Tuple):
            return not isinstance(parent, ast.Subscript) or parent.value is node
        if isinstance(node, ast.Name):  # The `np` of `np.sin` is of no interest.
            return not (isinstance(parent, ast.Attribute) and node.id in ("np", "_np_", "math"))
        return not (isinstance(node, ast.Constant) and isinstance(parent, ast.Expr))

    def _offset(self, line: int, column: int) -> int:
        text = self._lines[line - 1]
        # The parser counts columns in bytes.
        characters = column if text.isascii() else len(text.encode()[:column].decode())
        return self._starts[line - 1] + characters

    def source(self, node: ast.AST) -> str:
        return self.text[slice(*self.span[node])]

    def quoted(self, node: ast.AST) -> str:
        """Its source, short enough for a sentence."""
        return " ".join(self.source(node).split())[:60]

    def margin(self, node: ast.AST) -> str:
        """What stands before it on its line."""
        start = self.span[node][0]
        return self.text[self.text.rfind("\n", 0, start) + 1 : start]

    def comment(self, node: ast.expr) -> str:
        """The one that ends its first line."""
        return self._lines[node.lineno - 1].partition("#")[2]

    def readers(self, value: ast.AST) -> list[ast.expr]:
        """Where the variable that gets `value` is read, from there to its next definition."""
        name, statement = self.target(value), self.statement(value)
        found: list[ast.expr] = []
        for node in self.sites[self.number[value] + 1 :] if name else ():
            is_later = self.span[node][0] >= self.span[statement][1]
            if not is_later or self.function(node) is not self.function(value):
                continue
            if isinstance(node, ast.Name) and node.id == name:
                found.append(node)
            is_beside = self.parent[self.statement(node)] is self.parent[statement]
            if is_beside and self.target(node) == name:
                break
        return found

    def target(self, value: ast.AST) -> str:
        """The variable that gets `value`, or is updated by it."""
        match self.parent[value]:
            case ast.AugAssign(ast.Name(name)):
                return name
        return self.assigned.get(self.number.get(value, -1), "")

    def is_written_into(self, node: ast.AST) -> bool:
        """As `R` is in `R[0][1] = 2`."""
        while isinstance(outer := self.parent[node], ast.Subscript) and outer.value is node:
            node = outer
        return isinstance(getattr(node, "ctx", None), ast.Store)

    def above(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parent:
            node = self.parent[node]
            yield node

    def statement(self, node: ast.AST) -> ast.stmt:
        while not isinstance(node, ast.stmt):
            node = self.parent[node]
        return node

    def function(self, node: ast.AST) -> ast.AST | None:
        """The function in whose body `node` stands. A default value stands in none."""
        if node not in self._functions:
            self._functions[node] = self._function(node)
        return self._functions[node]

    def _function(self, node: ast.AST) -> ast.AST | None:
        for outer in self.above(node):
            if isinstance(outer, ast.FunctionDef | ast.Lambda):
                body = outer.body[0] if isinstance(outer.body, list) else outer.body
                if self.span[node][0] >= self.span[body][0]:
                    return outer
        return None

    def operands(self, node: ast.AST) -> Iterator[ast.expr]:
        """The sites just inside `node`. For `x.sum()` that is `x`."""
        for child in self.children[node]:
            is_method = isinstance(child, ast.Attribute) and getattr(node, "func", None) is child
            if isinstance(child, ast.expr) and child in self.number and not is_method:
                yield child
            else:
                yield from self.operands(child)

    def test_around(self, node: ast.AST) -> ast.AST | None:
        """The comparison, or else the whole condition of a branch, that `node` is part of."""
        outer = [node, *self.above(node)]
        if not any(self.number.get(each) in self.conditions for each in outer):
            return None
        return next(
            each
            for each in outer
            if isinstance(each, ast.Compare) or self.number.get(each) in self.conditions
        )

    def holds(self, outer: ast.AST, inner: ast.AST) -> bool:
        (start, end), (first, last) = self.span[outer], self.span[inner]
        return start <= first and last <= end

    def render(
        self, node: ast.AST, style: Style, changes: Mapping[ast.AST, Change] | None = None
    ) -> str:
        if changes and any(self.holds(node, changed) for changed in changes):
            return self._render(node, style, changes)
        if style == "plain":
            return self.source(node)
        if (node, style) not in self._rendered:
            self._rendered[node, style] = self._render(node, style, {})
        return self._rendered[node, style]

    def part(
        self, node: ast.AST, style: Style, changes: Mapping[ast.AST, Change] | None = None
    ) -> str:
        """As `render`, but fit to stand anywhere in an expression."""
        text = self.render(node, style, changes)
        if isinstance(node, ast.Slice):
            return f"_np_.s_[{text}]"
        is_whole = isinstance(node, ast.stmt) or (isinstance(node, _ATOMS) and "\n" not in text)
        return text if is_whole else f"({text})"

    def _render(self, node: ast.AST, style: Style, changes: Mapping[ast.AST, Change]) -> str:
        if change := changes.get(node):
            rest = {
                key: each
                for key, each in changes.items()
                if key is not node and self.holds(node, key)
            }
            parts = [self.part(each, style, rest) for each in change.parts]
            template = change.template if style == "plain" else guarded(change.template)
            text = PLACEHOLDER.sub(lambda match: parts[int(match[1])], template)
            return text if isinstance(node, ast.stmt) else f"({text})"
        texts = [self.render(child, style, changes) for child in self.children[node]]
        if style == "plain":
            return self._spliced(node, texts)
        text = self._guarded(node, texts)
        if (site := self.number.get(node)) is None:
            return text
        if style == "traced":
            return f"_seen_({site},_other_({site}) if {site} in _switched_ else ({text}))"
        if isinstance(node, _CHECKED):
            text = f"_checked_({text})"
        if style == "switched":
            return f"(_checked_(_other_({site})) if {site} in _switched_ else ({text}))"
        return text

    def _guarded(self, node: ast.AST, texts: list[str]) -> str:
        children = self.children[node]
        for place, child in enumerate(children):
            if loop := self._loops.get(child):
                texts[place] = f" _counted_({self._weight(loop)},({texts[place]}))"
        if isinstance(node, ast.While):
            texts[0] = f" _spend_({self._weight(node)}) and ({texts[0]})"
        elif isinstance(node, ast.Call):
            texts[0] = f"_callee_({texts[0]})"
        elif isinstance(node, ast.BinOp) and type(node.op) in _GROWING:
            return f" {_GROWING[type(node.op)]}(({texts[0]}),({texts[1]}))"
        elif isinstance(node, ast.AugAssign):
            operator = type(node.op).__name__
            texts[1] = f"_growing_({self.source(node.target)},{operator!r},({texts[1]}))"
        return self._spliced(node, texts)

    def _spliced(self, node: ast.AST, texts: list[str]) -> str:
        at, end = self.span[node]
        pieces = []
        for child, text in zip(self.children[node], texts, strict=True):
            start, stop = self.span[child]
            # In `return-x` and `if(a)`, a name must not run into the keyword before it.
            joins = text[:1] == "_" and start > at and self.text[start - 1].isalpha()
            pieces += [self.text[at:start], " " * joins, text]
            at = stop
        return "".join(pieces) + self.text[at:end]

    def _weight(self, loop: ast.AST) -> int:
        """About how many microseconds one pass takes, apart from its calls."""
        start, end = self.span[loop]
        return 2 + len("".join(self.text[start:end].split())) // 8


@lru_cache(maxsize=2048)
def guarded(template: str) -> str:
    if not re.search(r"[*(]|while", template):
        return template
    tree = Tree(template)
    return tree.render(tree.root, "guarded").strip()


def called(node: ast.AST) -> str:
    """The `sin` of `np.sin(x)` and of `sin(x)`, or "" if `node` is no call."""
    function = getattr(node, "func", None)
    return str(getattr(function, "attr", None) or getattr(function, "id", ""))


def _pairs(target: ast.expr, value: ast.expr | None) -> Iterator[tuple[str, ast.expr]]:
    if isinstance(target, ast.Name) and value:
        yield target.id, value
    elif isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        for pair in zip(target.elts, value.elts, strict=False):
            yield from _pairs(*pair)
