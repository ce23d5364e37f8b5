"""What is left of an answer when its names, comments and layout are ignored."""

import ast
import builtins
import math
import re
import warnings
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

import so3ref

_RUN = 5
_RUN_OF_WORDS = 3
_LONGEST = 20_000
_LIBRARY_NAMES = frozenset(
    name for module in (builtins, math, np, np.linalg, so3ref) for name in dir(module)
)
_IGNORED_FIELDS = {"annotation", "ctx"}
_NOT_WORK = (ast.Import, ast.ImportFrom, ast.Pass, ast.FunctionDef)


@dataclass(frozen=True, slots=True)
class Part:
    """One statement: its lines, counted from 1, and a hash of each run of tokens in it."""

    lines: range
    runs: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Shape:
    """A text, with one run for each of its tokens. The order of statements plays no part."""

    text: str
    parts: tuple[Part, ...]
    runs: frozenset[int]

    def lines_shared_with(self, other: "Shape") -> list[int]:
        theirs = {part.runs for part in other.parts}
        return sorted({line for part in self.parts if part.runs in theirs for line in part.lines})


def code_shape(code: str) -> Shape:
    """Code that Python cannot read has no runs, and so is like nothing."""
    statements = _statements(_parsed(code))
    return _shape(code, [Part(_own_lines(s), _runs(_tokens(s), _RUN)) for s in statements])


def prose_shape(text: str) -> Shape:
    words = re.findall(r"\w+", text[:_LONGEST].casefold())
    return _shape(text[:_LONGEST], [Part(range(0), _runs(words, _RUN_OF_WORDS))])


def joined(shapes: Sequence[Shape]) -> Shape:
    """The shape of these texts one after another, with an empty line between them."""
    parts, above = [], 0
    for shape in shapes:
        parts += [
            Part(range(part.lines.start + above, part.lines.stop + above), part.runs)
            for part in shape.parts
        ]
        above += shape.text.count("\n") + 2
    return _shape("\n\n".join(shape.text for shape in shapes), parts)


def helpers_in(code: str) -> dict[str, str]:
    """The source of each function that `code` defines, by name."""
    lines = code.split("\n")
    return {
        node.name: "\n".join(lines[node.lineno - 1 : node.end_lineno])
        for node in _parsed(code)
        if isinstance(node, ast.FunctionDef)
    }


def with_helpers(code: str, helpers: dict[str, str]) -> str:
    """`code`, after those of the helpers that it uses, directly or not."""
    unused, pieces = dict(helpers), [code]
    for piece in pieces:
        names = dict.fromkeys(re.findall(r"\w+", piece)) if unused else ()
        pieces += [unused.pop(name) for name in names if name in unused]
    return "\n\n".join(reversed(pieces))


def _shape(text: str, parts: list[Part]) -> Shape:
    counts = Counter(run for part in parts for run in part.runs)
    runs = frozenset(run + repeat for run, count in counts.items() for repeat in range(count))
    return Shape(text, tuple(parts), runs)


def _runs(tokens: Iterable[str], length: int) -> tuple[int, ...]:
    # Python's hash of a string changes from run to run, and that of a tuple of integers doesn't.
    padded = [0] * (length - 1) + [zlib.crc32(token.encode()) for token in tokens]
    return tuple(map(hash, zip(*(padded[start:] for start in range(length)), strict=False)))


def _parsed(code: str) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(code).body if len(code) <= _LONGEST else []
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []


def _statements(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Every statement that does some of the work, at any depth."""
    waiting: list[ast.AST] = list(body)
    for node in waiting:
        if isinstance(node, ast.stmt) and not (isinstance(node, _NOT_WORK) or _is_aside(node)):
            yield node
        for block in ("body", "orelse", "handlers", "finalbody", "cases"):
            waiting += getattr(node, block, ())


def _is_aside(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Constant() | ast.Call(ast.Name("print"))):
            return True
    return False


def _own_lines(statement: ast.stmt) -> range:
    """Without the lines of the block that it opens."""
    opens_a_block = hasattr(statement, "body")
    last = statement.lineno if opens_a_block else statement.end_lineno or statement.lineno
    return range(statement.lineno, last + 1)


def _tokens(statement: ast.stmt) -> Iterator[str]:
    """The statement's tree, parents first. A loop, since a tree can be too deep for recursion."""
    waiting: list[ast.AST] = [statement]
    while waiting:
        node = waiting.pop()
        children: list[ast.AST]
        match node:
            case ast.Name():
                token, children = "name", []
            case ast.Constant(int() | float() as value):
                token, children = str(hash(value)), []  # 2 and 2.0 are one number.
            case ast.BinOp(left, operator, right):
                token, children = type(operator).__name__, [left, right]
            case ast.UnaryOp(operator, operand):
                token, children = type(operator).__name__, [operand]
            case ast.Call(ast.Name(name) | ast.Attribute(_, name) as called, arguments, keywords):
                # np.cos, math.cos and cos are one function; in a.dot(b), a is an argument.
                token = name if name in _LIBRARY_NAMES else "call"
                children = [*_subject(called), *arguments, *keywords]
            case ast.Attribute(_, name):
                token, children = name, _subject(node)
            case ast.Assign([target], right) | ast.AnnAssign(target, _, ast.expr() as right):
                token, children = "=", [target, right]
            case _:
                token, children = type(node).__name__, _children(node)
        yield token
        waiting += reversed(children)


def _subject(node: ast.AST) -> list[ast.AST]:
    """What stands before the dot, unless it is just a name, which may be a module's."""
    match node:
        case ast.Attribute(ast.Name() | ast.Attribute(ast.Name(), "linalg" | "random")):
            return []
        case ast.Attribute(value):
            return [value]
    return []


def _children(node: ast.AST) -> list[ast.AST]:
    return [
        child
        for name, value in ast.iter_fields(node)
        if name not in _IGNORED_FIELDS
        for child in (value if isinstance(value, list) else [value])
        if isinstance(child, ast.AST) and not isinstance(child, ast.stmt)
    ]
