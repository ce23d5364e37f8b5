"""The set-up cell as students get it: a guard, the imports, and what the notebook asks for."""

import json
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from autograder.authoring import cells
from autograder.authoring.cells import SETUP, Cell
from autograder.notebooks.installing import guard, without_guard
from so3ref.exercises.model import Assignment

_WIDTH = 88
# A cell that was copied from a built notebook names the assignment that it came from.
_NAMING = re.compile(
    r"(?m)^(use_assignment\(\n( .*\n)*\)|(from \S+ import )?use_assignment\b.*)\n?"
)


def complete_set_up(
    notebook: dict[str, Any],
    assignment: Assignment,
    imports: Sequence[str],
    samples: str,
    install_line: str,
) -> None:
    """An assignment of plain asserts is left alone, unless its set-up cell uses our package."""
    cell = next((each for each in notebook["cells"] if cells.grade_id(each) == SETUP), None)
    if not assignment.exercises and not (cell and "so3ref" in cell["source"]):
        return
    cell = cell or _inserted(notebook)
    kept = _NAMING.sub("", without_guard(cell["source"])).strip()
    parts = [guard(install_line), "\n".join([kept, *imports]).strip()]
    parts += [_naming(assignment, samples)] if assignment.exercises else []
    cell["source"] = "\n\n".join(filter(None, parts))
    if samples:  # They are one line of many thousand letters.
        cell["metadata"]["jupyter"] = cell["metadata"].get("jupyter", {}) | {"source_hidden": True}


def _naming(assignment: Assignment, samples: str) -> str:
    """The lines are the same with samples and without, but for the one that holds them."""
    points = {name: int(n) if n.is_integer() else n for name, n in assignment.points.items()}
    arguments = [json.dumps(each, ensure_ascii=False) for each in (assignment.name, points)]
    arguments += [f"written={assignment.written}"] * (assignment.written != 1)
    line = f"use_assignment({', '.join(arguments)})"
    if len(line) <= _WIDTH and not any(each.own for each in assignment.exercises):
        return line
    # A line may break after a comma, and not between a name and its points.
    rows = textwrap.wrap(
        arguments[1].replace(": ", ":"), _WIDTH - 12, subsequent_indent=" ", break_long_words=False
    )
    arguments[1] = "\n    ".join(rows).replace(":", ": ")
    arguments += [f'samples="{samples}"'] * bool(samples)
    return "\n".join(["use_assignment(", *(f"    {each}," for each in arguments), ")"])


def _inserted(notebook: dict[str, Any]) -> Cell:
    """A new set-up cell, at the top or under the title."""
    opening = notebook["cells"][0]
    cell = cells.new_code_cell("", "so3-setup" if "id" in opening else None)
    flags = dict.fromkeys(("grade", "solution", "task"), False)
    cell["metadata"]["nbgrader"] = flags | {"grade_id": SETUP, "locked": True, "schema_version": 3}
    is_title = not cells.is_code(opening) and not re.search(r"(?m)^#+ .*· *\d", opening["source"])
    notebook["cells"].insert(int(is_title), cell)
    return cell
