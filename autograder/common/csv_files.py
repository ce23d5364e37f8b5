"""Writes a table for a spreadsheet, in which students' text must stay text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from autograder.common.text import number, one_line
from so3ref.common.atomic import write_atomically

# Where a spreadsheet may start a cell: at the start, or after a semicolon in much of Europe.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a table in which no text can be taken for a formula. None is an empty cell."""
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    write_atomically(path, table.getvalue())


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return number(value)
    return _FORMULA.sub(r"\1'", one_line(str(value)))
