"""A notebook's cells as nbgrader sees them, in plain JSON: nbformat is slow to import."""

import hashlib
import re
from typing import Any, TypeAlias

Cell: TypeAlias = dict[str, Any]
"""As in the file, but with its source as one text."""

SETUP = "setup"
SOLUTION, HIDDEN_TESTS, MARK_SCHEME = REGIONS = ("SOLUTION", "HIDDEN TESTS", "MARK SCHEME")
STARTER = re.compile(r"(?m)^([ \t]*)### STARTER: ?(.*\n?)")
"""A line in a solution region, which students get in place of that region."""
_SOLUTIONS = re.compile(rf"(?m)^.*BEGIN {SOLUTION}(?s:.*?)END {SOLUTION}.*")


def settings(cell: Cell) -> dict[str, Any]:
    """What nbgrader's toolbar has stored."""
    found: dict[str, Any] = cell["metadata"].get("nbgrader", {})
    return found


def grade_id(cell: Cell) -> str:
    return str(settings(cell).get("grade_id", ""))


def is_code(cell: Cell) -> bool:
    return bool(cell["cell_type"] == "code")


def is_answer(cell: Cell) -> bool:
    return bool(settings(cell).get("solution"))


def is_task(cell: Cell) -> bool:
    return bool(settings(cell).get("task"))


def has_points(cell: Cell) -> bool:
    return bool(settings(cell).get("grade")) or is_task(cell)


def is_test(cell: Cell) -> bool:
    return has_points(cell) and not is_answer(cell) and not is_task(cell)


def is_locked(cell: Cell) -> bool:
    meta = settings(cell)
    return bool(not is_answer(cell) and (meta.get("grade") or meta.get("locked")))


def checksum(cell: Cell) -> str:
    """The sum by which nbgrader notices that a cell was edited."""
    graded = bool(settings(cell).get("grade"))
    parts = [cell["source"], cell["cell_type"], graded, is_answer(cell), is_locked(cell)]
    parts += [grade_id(cell), float(settings(cell)["points"]) if graded else ""]
    return hashlib.md5("".join(map(str, parts)).encode(), usedforsecurity=False).hexdigest()


def split_region(text: str, region: str, stub: str = "") -> tuple[str, str]:
    """The text with `stub` in place of each marked region, and what the regions held.

    Raises ValueError if the markers do not pair up.
    """
    outside: list[str] = []
    inside: list[str] = []
    is_open = False
    for line in text.split("\n"):
        begins, ends = f"BEGIN {region}" in line, f"END {region}" in line
        if begins and not is_open:
            indent = line[: len(line) - len(line.lstrip())]
            outside += [indent + each for each in stub.split("\n") if stub]
        elif begins:
            raise ValueError(f"BEGIN {region} comes twice with no END {region} between")
        elif ends and not is_open:
            raise ValueError(f"END {region} has no BEGIN {region} above it")
        elif not ends:
            (inside if is_open else outside).append(line)
        is_open = begins or (is_open and not ends)
    if is_open:
        raise ValueError(f"BEGIN {region} has no END {region}")
    return "\n".join(outside), "\n".join(inside)


def with_starter(text: str) -> str:
    """The text with its starter lines in place of each solution region that has any."""
    return _SOLUTIONS.sub(
        lambda region: "".join(map("".join, STARTER.findall(region[0])))[:-1] or region[0], text
    )


def without_markers(text: str) -> str:
    markers = rf"(?m)^.*(BEGIN|END) ({'|'.join(REGIONS)}).*\n?"
    return re.sub(markers, "", STARTER.sub("", text))


def without_pictures(cell: Cell) -> Cell:
    return {key: value for key, value in cell.items() if key != "attachments"}


def new_code_cell(source: str, cell_id: str | None) -> Cell:
    """Notebooks before format 4.5 must have no cell ids."""
    cell: Cell = {"cell_type": "code", "metadata": {}, "source": source, "outputs": []}
    return cell | {"execution_count": None} | ({"id": cell_id} if cell_id else {})
