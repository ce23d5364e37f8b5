"""A `.py` export, cut back into cells.

nbconvert, jupytext and VS Code write text cells as comments, and mark where code cells begin. Colab
writes text cells as strings, and comments out cells that hold magics.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from autograder.notebooks.cells import Cell

_MARKERS = (
    r"In ?\[[\d *]*\]:?|<(code|markdown)cell>",  # nbconvert, now and of old
    r"%%( .*)?|\+( (\[markdown\]|\w+=).*)?|-",  # VS Code and jupytext
    r"!/.*|(-\*- )?coding[:=].*",  # The first lines of the file
)
_BOUNDARY = re.compile(rf"# ?({'|'.join(_MARKERS)})\s*$")


def script_cells(text: str) -> tuple[Cell, ...]:
    cells: list[Cell] = []
    for kind, group in groupby(_classified(text.split("\n")), key=lambda pair: pair[0]):
        lines = [line for _, line in group]
        if kind == "comment":
            lines = [re.sub(r"^# ?", "", line) for line in lines]
        body = "\n".join(lines).strip("\n")
        if kind == "string":
            body = re.sub(r'(?m)^"""|"""$', "", body)
        if kind != "boundary" and body.strip():
            cells.append(Cell(len(cells) + 1, kind == "code", body))
    return tuple(cells)


def _classified(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Each line with its kind: code, comment, string or boundary."""
    kind, in_string = "boundary", False
    for line, before, inside in zip(lines, ["", *lines], _inside_a_block(lines), strict=False):
        if _BOUNDARY.match(line):
            kind, in_string = "boundary", False
        elif line.strip() and not in_string:
            if line.startswith("#"):
                kind = "code" if inside and kind == "code" else "comment"
            else:
                starts_text = line.startswith('"""') and (kind != "code" or not before.strip())
                kind = "string" if starts_text else "code"
        if kind in ("code", "string") and not (line.startswith("#") and not in_string):
            in_string ^= line.count('"""') % 2 == 1
        yield kind, line


def _inside_a_block(lines: list[str]) -> list[bool]:
    """For each line, whether the next line of code goes on with a statement begun earlier."""
    inside, answers = False, []
    for line in reversed(lines):
        if line.strip() and not line.startswith("#"):
            inside = bool(re.match(r"[\s)\]}]|(else|elif|except|finally)\b", line))
        answers.append(inside)
    return answers[::-1]
