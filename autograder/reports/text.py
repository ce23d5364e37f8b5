"""Writing for a spreadsheet or a terminal, where students' text must stay text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from autograder.classroom.files import write_atomically

_T = TypeVar("_T")

# Control characters, line separators, overrides of the writing direction, and lone surrogates.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# Where a spreadsheet may start a cell: at the start, or after a semicolon in much of Europe.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])")


def one_line(text: str) -> str:
    """`text` on one line, with whatever could steer a terminal spelled out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], " ".join(text.split()))


def number(value: float) -> str:
    """Points as people write them: 4, 2.5, 0.3333."""
    return f"{round(value, 4) + 0.0:.10g}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def progress(items: Iterable[_T], doing: str, total: int) -> Iterable[_T]:
    """Shows a bar in a terminal. There is none in a log, which it would only clutter."""
    bar: Iterable[_T] = tqdm(items, doing, total, leave=False, unit=" notebooks", disable=None)
    return bar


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
