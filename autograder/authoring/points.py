"""Writes an assignment's points into the headings and tables that students read.

The place is after a "·" in the heading above an answer, and in the last column of the table of
criteria below that heading. It may hold "?" or any number, in whatever language the rest is.
"""

import re
from collections.abc import Sequence
from functools import partial

from so3ref.exercises.model import Criterion
from so3ref.exercises.report import shown_points

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\?)"
_HEADING = re.compile(rf"(?m)^(#+ .*· *){_NUMBER}( points?\b)?")
_ROWS = re.compile(r"(?m)(?<=-\|\n)(?:\|.*\| *(?:\n|\Z))+|(?<=[-:] \|\n)(?:\|.*\| *(?:\n|\Z))+")
_LAST_COLUMN = re.compile(rf"\| *{_NUMBER} *\| *$")


def with_points(text: str, points: float, name: str, criteria: Sequence[Criterion]) -> str | None:
    """The text of one cell, or None if it has no heading for the points. `name` is a function's."""
    if name and not _HEADING.search(text):
        titles = list(re.finditer(rf"(?m)^#+ .*\b{name}\b.*$", text))
        text = (
            f"{text[: titles[-1].end()]} · ? points{text[titles[-1].end() :]}" if titles else text
        )
    if not (headings := list(_HEADING.finditer(text))):
        return None
    heading = headings[-1]
    word = heading[2] and (" point" if points == 1 else " points")
    title = f"{text[: heading.start()]}{heading[1]}{shown_points(points)}{word or ''}"
    return title + _with_table(text[heading.end() :], points, criteria)


def _with_table(text: str, points: float, criteria: Sequence[Criterion]) -> str:
    whole = sum(each.points for each in criteria)
    shares = {each.name: shown_points(each.points * points / whole) for each in criteria}
    for table in _ROWS.finditer(text):
        rows = table[0].splitlines()
        if len(rows) == len(shares) and all(map(_LAST_COLUMN.search, rows)):
            filled = map(partial(_filled, shares), rows, _names(rows, list(shares)))
            return (
                text[: table.start()]
                + "\n".join(filled)
                + text[table.start() + len(table[0].rstrip("\n")) :]
            )
    if len(shares) < 2 or any(name in text for name in shares):
        return text
    rows = [f"| {name} | {share} |" for name, share in shares.items()]
    above, fold, hints = text.partition("<details")
    table_text = "\n".join(["| Criterion | Points |", "|---|---|", *rows])
    return f"{above.rstrip()}\n\n{table_text}" + (f"\n\n{fold}{hints}" if fold else "")


def _names(rows: list[str], criteria: list[str]) -> list[str]:
    """Each row's criterion: by its name or, in a translation, by its place."""
    named = [row.split("|")[1].strip() for row in rows]
    return named if sorted(named) == sorted(criteria) else criteria


def _filled(shares: dict[str, str], row: str, name: str) -> str:
    row = re.sub(r"^\| *\? *\|", lambda _: f"| {name} |", row)
    return _LAST_COLUMN.sub(f"| {shares[name]} |", row)
