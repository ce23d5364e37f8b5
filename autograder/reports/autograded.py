"""The marked notebook in `autograded/`, which nbgrader's formgrader and feedback show."""

import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from autograder.authoring import cells
from autograder.authoring.master import Master
from autograder.classroom.entries import Entry, Item
from autograder.classroom.ledger import sent_path
from autograder.common.text import encodable
from autograder.notebooks.work import pictures_of
from so3ref.exercises.marks import Mark
from so3ref.exercises.report import as_html, as_text

ALSO_ADDED = "so3_also_added"
STAMP = "so3_stamp"
# Commands by which a formula could put a link, a style or a script into the formgrader's page.
_ACTIVE_TEX = re.compile(
    r"\\(href|class|cssId|style|bbox|unicode|mmlToken|require|[gex]?def|let|(re)?new|Declare)"
)
mark_html = lru_cache(maxsize=256)(as_html)


def autograded_notebook(folder: Path, entry: Entry, stamp: str) -> dict[str, Any]:
    """The lesson with the student's answers in it. None of their output or markup is kept."""
    notebook, questions = entry.master.text, entry.master.questions
    answers: dict[str, dict[str, None]] = {}
    for item in (each for each in entry.items if each.answer):
        answers.setdefault(questions[item.name].answer_cell, {})[_source(item, entry.master)] = None
    marks = {questions[item.name].cell: item.mark for item in entry.items}
    added, also, filled = entry.added, _also(folder, entry), []
    for cell in notebook["cells"]:
        name = cells.grade_id(cell)
        if added and cells.is_answer(cell):
            filled.append(_added_cell(added, with_id="id" in cell))
            added = ""
        if name and name in answers:
            cell = cell | {"source": "\n\n".join(answers[name])}
        elif mark := marks.get(name):
            cell = cell | {"outputs": _outputs(mark)}
        elif "attachments" in cell:  # A figure in each student's copy would fill the disk.
            text = re.sub(r"!\[[^]]*]\(attachment:[^)]*\)", "", cell["source"])
            cell = cells.without_pictures(cell) | {"source": text}
        filled.append(cell)
        if also and entry.written and name == entry.written[-1].name:
            note = {"cell_type": "markdown", "metadata": {ALSO_ADDED: True}, "source": also}
            filled.append(note | ({"id": "also-added"} if "id" in cell else {}))
    return notebook | {"cells": filled, "metadata": notebook["metadata"] | {STAMP: stamp}}


def _also(folder: Path, entry: Entry) -> str:
    """The words and pictures that stand in no answer, as HTML that can carry nothing else."""
    parts = [_inert(entry.notes)] if entry.notes else []
    if entry.pictures:
        data = sent_path(folder, entry.content).read_bytes()
        pictures = pictures_of(data, entry.origin, entry.master.template)
        parts += (f'<img src="{uri}" style="max-width: 100%" alt="Added">' for uri in pictures)
    return "\n\n".join(["**The student also added:**", *parts]) if parts else ""


def _source(item: Item, master: Master) -> str:
    if item.mark or cells.is_code(master.graded_cells[master.questions[item.name].cell]):
        return encodable(item.answer)
    return _inert(item.answer)


def _inert(text: str) -> str:
    text = encodable(text)
    # One line of HTML in which every sign is a character reference: Markdown passes it through,
    # the browser shows it as typed, and MathJax still typesets the formulas.
    inert = re.sub(r"[^\w .,]", lambda found: f"&#{ord(found[0])};", text)
    typeset = ' class="tex2jax_ignore mathjax_ignore"' if _ACTIVE_TEX.search(text) else ""
    return f'<div style="white-space: pre-wrap"{typeset}>{inert}</div>'


def _outputs(mark: Mark) -> list[dict[str, Any]]:
    report = {"text/plain": as_text(mark), "text/html": mark_html(mark)}
    score = {"text/plain": repr(mark.points)}
    return [
        {"output_type": "display_data", "metadata": {}, "data": report},
        {"output_type": "execute_result", "metadata": {}, "data": score, "execution_count": None},
    ]


def _added_cell(code: str, *, with_id: bool) -> cells.Cell:
    source = "# The student's other code\n" + encodable(code)
    return cells.new_code_cell(source, "added-code" if with_id else None)
