"""From an instructor's notebook to the one that students get, in two steps.

`completed` adds what is ours: points in the text, the set-up lines, and test cells that stock
nbgrader can run. `released` then does what nbgrader's `generate_assignment` does. It is written
out here because grading needs the result, and nbgrader takes seconds to import.
"""

import copy
import json
import re
from collections.abc import Sequence
from typing import Any

from autograder.authoring import cells
from autograder.authoring.cells import HIDDEN_TESTS, MARK_SCHEME, SOLUTION, Cell
from autograder.authoring.points import with_points
from autograder.authoring.questions import Question
from autograder.authoring.set_up import complete_set_up
from autograder.authoring.source import Source
from autograder.notebooks.statements import Statement
from so3ref.exercises.model import Assignment
from so3ref.scenes.sealing import seal

_CODE_STUB, _TEXT_STUB = "# YOUR CODE HERE\nraise NotImplementedError()", "YOUR ANSWER HERE"
_BLANK = "so3_blank"
_KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
_SCORING = {
    "lesson": 'from so3ref.exercises import hidden_test\n\nhidden_test("{name}", globals())',
    "own": 'from autograder.stock import own_test\n\nown_test({assignment}, "{name}", globals())',
}
# Jupyter's own notes on a cell, which may hold the time of a run or hide the student's output.
_PASSING = ("execution", "ExecuteTime", "collapsed", "scrolled", "trusted")


def completed(
    source: Source,
    questions: Sequence[Question],
    assignment: Assignment,
    imports: Sequence[str],
    samples: str,
    install_line: str,
) -> dict[str, Any]:
    notebook = copy.deepcopy(source.notebook)
    places = {cells.grade_id(cell): place for place, cell in enumerate(source.cells)}
    for question in questions:
        place = places[question.cell]
        above = notebook["cells"][
            : places[question.answer_cell] if question.answer_cell else place + 1
        ]
        shared = [each for each in questions if each.answer_cell == question.answer_cell]
        points = sum(each.points for each in shared) if question.answer_cell else question.points
        _state_points(above, question, points, assignment)
        if question.is_exercise:
            cell = notebook["cells"][place]
            cell["source"] = _test(cell["source"], source.code[place], question, assignment.name)
    for place, cell in enumerate(notebook["cells"]):
        cell["source"] = _scoring_this(cell, assignment.name)
        if cells.is_code(cell) and not cells.is_answer(cell):
            try:
                cell["source"] = seal(cell["source"])
            except (ValueError, TypeError) as error:
                raise source.error(place, str(error)) from None
        _keep_attachments_shown(cell)
        for key in _PASSING:
            cell["metadata"].pop(key, None)
    complete_set_up(notebook, assignment, imports, samples, install_line)
    _give_distinct_ids(notebook)
    # The instructor's kernel may have another name, and saved widgets hold their results.
    kept = {k: v for k, v in notebook["metadata"].items() if k not in ("widgets", "celltoolbar")}
    ours = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    notebook["metadata"] = kept | ours | {"so3": {"format": 1, "assignment": assignment.name}}
    return notebook


def _give_distinct_ids(notebook: dict[str, Any]) -> None:
    """Cells that a script has gathered from several notebooks may share an id, or lack one."""
    if notebook.get("nbformat_minor", 0) >= 5 or any("id" in cell for cell in notebook["cells"]):
        notebook["nbformat_minor"] = max(5, notebook.get("nbformat_minor", 0))
        seen = set()
        for place, cell in enumerate(notebook["cells"]):
            if cell.get("id") in seen or not cell.get("id"):
                cell["id"] = f"so3-{place}"
            seen.add(cell["id"])


def _state_points(
    above: list[Cell], question: Question, points: float, assignment: Assignment
) -> None:
    exercise = assignment.find(question.name) if question.is_exercise else None
    name, criteria = (exercise.name, exercise.criteria) if exercise else ("", ())
    for cell in reversed(above):
        if cells.grade_id(cell) != question.cell and (
            cells.has_points(cell) or cells.is_answer(cell)
        ):
            return
        if not cells.is_code(cell) and (
            text := with_points(cell["source"], points, name, criteria)
        ):
            cell["source"] = text
            return


def _test(text: str, code: Sequence[Statement], question: Question, assignment: str) -> str:
    """A test cell whose hidden part ends with the score. A definition is hidden wherever it is."""
    if question.kind == "lesson" and code[-1].call == "hidden_test":
        return text
    shown, hidden = cells.split_region(text, HIDDEN_TESTS)
    if question.kind == "own":
        definition = next(each.text for each in code if each.call == "define")
        if definition not in hidden:
            shown, hidden = "", cells.without_markers(text)
        call = f"check({question.name})"
        shown = shown if call in shown else f"{shown.rstrip()}\n{call}".lstrip()
        hidden = hidden.replace(definition, "").replace(call, "") if question.has_asserts else ""
    scoring = _SCORING[question.kind].format(name=question.name, assignment=json.dumps(assignment))
    parts = [shown.rstrip(), f"### BEGIN {HIDDEN_TESTS}", hidden.strip(), scoring]
    return "\n".join([*filter(None, parts), f"### END {HIDDEN_TESTS}"])


def _scoring_this(cell: Cell, assignment: str) -> str:
    """A `score` cell that was pasted from a lesson still has that lesson's name."""
    call = f"score({json.dumps(assignment, ensure_ascii=False)})"
    text: str = cell["source"]
    if not cells.is_code(cell) or cells.is_answer(cell):
        return text
    return re.sub(r"""(?m)^score\((["']).*\1\)""", lambda _: call, text)


def for_students(cell: Cell) -> str:
    text: str = cell["source"]
    if cells.is_answer(cell) and _BLANK not in cell["metadata"]:
        stub = _CODE_STUB if cells.is_code(cell) else _TEXT_STUB
        text = cells.with_starter(text) if f"BEGIN {SOLUTION}" in text else stub
        text = cells.split_region(text, SOLUTION, stub)[0]
    return cells.split_region(cells.split_region(text, HIDDEN_TESTS)[0], MARK_SCHEME)[0]


def blanked(cell: Cell) -> Cell:
    """An answer cell without its solution, for a notebook that is still read as a source."""
    return cell | {"source": for_students(cell), "metadata": cell["metadata"] | {_BLANK: True}}


def _keep_attachments_shown(cell: Cell) -> None:
    """nbgrader would hand out the picture in a model answer, with only its mention removed."""
    if attachments := cell.pop("attachments", None):
        shown = for_students(cell).replace("%20", " ")
        if kept := {k: v for k, v in attachments.items() if f"attachment:{k}" in shown}:
            cell["attachments"] = kept


def released(notebook: dict[str, Any]) -> dict[str, Any]:
    notebook = copy.deepcopy(notebook)
    for cell in notebook["cells"]:
        cell["source"] = for_students(cell)
        if meta := cells.settings(cell):
            cell["metadata"] |= {"deletable": False} | (
                {} if meta["solution"] else {"editable": False}
            )
            meta |= {"checksum": cells.checksum(cell), "cell_type": cell["cell_type"]}
    return notebook


def as_file(notebook: dict[str, Any]) -> bytes:
    """As Jupyter writes it."""
    split = [cell | {"source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps(notebook | {"cells": split}, indent=1, sort_keys=True, ensure_ascii=False)
    return f"{text}\n".encode()
