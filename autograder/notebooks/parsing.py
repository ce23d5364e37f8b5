"""From a cell's text to its statements. A syntax error spoils only the statement that it is in."""

import ast
import re
import threading
import warnings
from dataclasses import dataclass, replace

from autograder.notebooks.files import Unreadable
from autograder.notebooks.magics import plain_python
from autograder.notebooks.statements import Statement, statements_of
from so3ref.common.answers import Raised, Spot

MAX_STATEMENTS = 3_000
_MOST_ERRORS = 10
_MOST_REREAD = 100_000  # Characters. Each error has its cell parsed anew.
_LONGEST_LINE = 200
_STARTS_A_STATEMENT = re.compile(r"(?!(else|elif|except|finally|return)\b)[^\s#)\]}]")
_DEFINES = re.compile(r"(?m)^[ \t]{0,3}(?:def|class)\s+(\w+)|\A(\w+) *=")
_UNREAD = "too complex for Python to read"
_TOO_COMPLEX = (RecursionError, MemoryError, ValueError)

# Warning filters are shared by all threads, and Python 3.11's parser can fail in two at once.
_lock = threading.Lock()


@dataclass(frozen=True)
class Parsed:
    statements: tuple[Statement, ...]
    has_magics: bool = False


def refuse_too_many(statements: int) -> None:
    if statements > MAX_STATEMENTS:
        raise Unreadable(f"The code has more than the limit of {MAX_STATEMENTS:,} statements.")


def parse_cell(text: str, cell: int) -> Parsed:
    with _lock, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Or the student's stray backslashes fill the terminal.
        has_magics = False
        tree = _tree(text)
        if isinstance(tree, SyntaxError) or "get_ipython()" in text:
            text, has_magics = plain_python(text)
            tree = _tree(text)
        return Parsed(tuple(_recovered(text.split("\n"), tree, cell)), has_magics)


def _tree(text: str) -> ast.Module | SyntaxError:
    try:
        return ast.parse(text)
    except SyntaxError as error:
        return error
    except _TOO_COMPLEX:
        return SyntaxError(_UNREAD)


def _recovered(lines: list[str], tree: ast.Module | SyntaxError, cell: int) -> list[Statement]:
    """Cut out each statement that doesn't parse, leaving blank lines in its place."""
    found: list[tuple[int, Statement]] = []
    most = min(_MOST_ERRORS, _MOST_REREAD // sum(map(len, lines), 1))
    while isinstance(tree, SyntaxError):
        at = min(max(tree.lineno or 1, 1), len(lines)) - 1
        start, end = _extent(lines, at) if len(found) < most else (0, len(lines))
        found.append((start, _broken("\n".join(lines[start:end]), cell, tree, lines[at], at + 1)))
        lines = [*lines[:start], *[""] * (end - start), *lines[end:]]
        tree = _tree("\n".join(lines))
    refuse_too_many(sum(len(getattr(node, "names", [node])) for node in tree.body))
    encoded = [line.encode() for line in lines]
    for node in tree.body:
        line, analysed = _first_line(node), _analysed(node, _source(encoded, node), cell)
        found += [(node.lineno - 1, replace(each, line=line)) for each in analysed]
    return [statement for _, statement in sorted(found, key=lambda pair: pair[0])]


def _extent(lines: list[str], at: int) -> tuple[int, int]:
    """The lines of the top-level statement that holds the line `at`."""
    starts = [
        index
        for index, line in enumerate(lines)
        if _STARTS_A_STATEMENT.match(line) and not (index and lines[index - 1].startswith("@"))
    ]
    # A line at the margin may also lie inside brackets or a string; then what precedes it is open.
    earlier = [index for index in starts if index <= at][::-1][:_MOST_ERRORS]
    whole = (index for index in earlier if isinstance(_tree("\n".join(lines[:index])), ast.Module))
    return next(whole, 0), next((index for index in starts if index > at), len(lines))


def _first_line(node: ast.stmt) -> int:
    return min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])


def _source(lines: list[bytes], node: ast.stmt) -> str:
    """The parser counts columns in bytes."""
    own = lines[_first_line(node) - 1 : node.end_lineno]
    own[-1] = own[-1][: node.end_col_offset]
    own[0] = own[0][node.col_offset :]
    return b"\n".join(own).decode()


def _analysed(node: ast.stmt, text: str, cell: int) -> list[Statement]:
    try:
        return statements_of(node, text, cell)
    except SyntaxError as error:
        at = (error.lineno or 1) - 1
        line = "".join(text.split("\n")[at:][:1])
        return [_broken(text, cell, error, line, _first_line(node) + at)]
    except _TOO_COMPLEX:
        unread = SyntaxError(_UNREAD)
        return [_broken(text, cell, unread, text.split("\n")[0], _first_line(node))]


def _broken(text: str, cell: int, error: SyntaxError, line: str, number: int) -> Statement:
    names = frozenset(name or variable for name, variable in _DEFINES.findall(text))
    shown, margin = line.strip()[:_LONGEST_LINE], len(line) - len(line.lstrip())
    start = max(0, min((error.offset or 1) - 1 - margin, len(shown) - 1))
    end = (error.end_offset or 0) - 1 - margin if error.end_lineno == error.lineno else len(shown)
    spot = Spot(cell, number, start, min(max(end, start + 1), len(shown)))
    is_placed = bool(shown and error.lineno)
    raised = Raised(
        "SyntaxError", error.msg[:_LONGEST_LINE], shown, spot=spot if is_placed else None
    )
    return Statement(text.strip("\n"), cell, binds=names, error=raised)
