"""The notebooks and settings that nbgrader's own commands expect in a course folder."""

import json
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from autograder import stock
from autograder.classroom import lessons
from autograder.classroom.entries import WRITTEN, Entry, Item
from autograder.classroom.files import digest, read_or_empty, write_atomically
from autograder.classroom.folder import AUTOGRADED, CONFIG, RECORDS, SUBMITTED
from autograder.classroom.gradebook import timestamp
from autograder.classroom.ledger import Attempt, read_ledger, sent_path
from autograder.classroom.results import fingerprint
from autograder.classroom.standing import Standing
from autograder.course import release_notebook, solution_notebook
from so3ref.exercises._marks import Mark
from so3ref.exercises._report import as_html, as_text

_CONFIG = '''\
"""Settings for stock nbgrader. Add your own below the call."""

from autograder.stock import configure

c = get_config()  # noqa: F821
configure(c)
'''

mark_html = lru_cache(maxsize=2048)(as_html)


def write_course_folder(folder: Path, standing: Standing) -> None:
    if not (folder / CONFIG).exists():
        write_atomically(folder / CONFIG, _CONFIG)
    for lesson in standing.lessons:
        _copy_lesson(folder, stock.SOURCE_DIRECTORY, solution_notebook(lesson))
        _copy_lesson(folder, stock.RELEASE_DIRECTORY, release_notebook(lesson))
    copied = _copied_from_elsewhere(read_ledger(folder).attempts)
    for entry in standing.entries.values():
        place = Path(entry.student, entry.lesson, f"{entry.lesson}.ipynb")
        answers = [(item.answer, item.mark) for item in entry.items]
        stamp = digest(fingerprint(entry.lesson), entry.content, repr(answers), entry.added)
        stamp = digest(stamp, timestamp(entry) or "")
        if stamp.encode() in read_or_empty(folder / AUTOGRADED / place):
            continue
        if entry.content in copied:
            _copy_submission(folder, entry, folder / SUBMITTED / place, copied)
        _write_timestamp(folder / AUTOGRADED / place.parent, entry)
        write_atomically(folder / AUTOGRADED / place, json.dumps(_autograded(entry, stamp)))


def _copy_lesson(folder: Path, directory: str, notebook: Path) -> None:
    """Keep a copy of the notebook up to date, unless somebody has edited the copy."""
    copy = folder / directory / notebook.stem / notebook.name
    receipt = folder / RECORDS / "copies" / f"{directory}-{notebook.stem}"
    if not copy.exists() or digest(copy.read_bytes()).encode() == read_or_empty(receipt):
        write_atomically(copy, notebook.read_bytes())
        write_atomically(receipt, digest(notebook.read_bytes()))


def _copied_from_elsewhere(attempts: list[Attempt]) -> set[str]:
    return {a.content for a in attempts} - {a.content for a in attempts if a.in_place}


def _copy_submission(folder: Path, entry: Entry, target: Path, copied: set[str]) -> None:
    """Put the file that counts in `submitted/`, but never over one that somebody else put there."""
    present = [path for path in (target, target.with_suffix(".py")) if path.exists()]
    if any(digest(path.read_bytes()) not in copied for path in present):
        return
    if entry.origin.lower().endswith(".py"):
        target = target.with_suffix(".py")
    _write_timestamp(target.parent, entry)
    write_atomically(target, sent_path(folder, entry.content).read_bytes())
    for path in set(present) - {target}:
        path.unlink()


def _write_timestamp(directory: Path, entry: Entry) -> None:
    path = directory / "timestamp.txt"
    if time := timestamp(entry):
        write_atomically(path, f"{time} UTC")
    else:
        path.unlink(missing_ok=True)


def _autograded(entry: Entry, stamp: str) -> dict[str, Any]:
    """The lesson with the student's answers in it. None of their output or markup is kept."""
    notebook = lessons.release(entry.lesson)
    answered = {item.name: item for item in entry.items if item.answer}
    marks = {lessons.cell_name(item.name): item.mark for item in entry.items}
    cells = []
    for cell in notebook["cells"]:
        name = lessons.grade_id(cell)
        if name in answered:
            cell = cell | {"source": _source(answered[name])}
        elif mark := marks.get(name):
            cell = cell | {"outputs": _outputs(mark)}
        cells.append(cell)
        if name == "setup" and entry.added:
            cells.append(_added_cell(entry.added, with_id="id" in cell))
    return notebook | {"cells": cells, "metadata": notebook["metadata"] | {"so3_stamp": stamp}}


def _source(item: Item) -> str:
    text = item.answer.encode("utf-8", "replace").decode()
    if item.name != WRITTEN:
        return text
    # One line of HTML in which every sign is a character reference: Markdown passes it through,
    # the browser shows it as typed, and MathJax still typesets the formulas.
    inert = re.sub(r"[^\w .,]", lambda found: f"&#{ord(found[0])};", text)
    return f'<div style="white-space: pre-wrap">{inert}</div>'


def _outputs(mark: Mark) -> list[dict[str, Any]]:
    report = {"text/plain": as_text(mark), "text/html": mark_html(mark)}
    score = {"text/plain": repr(mark.points)}
    return [
        {"output_type": "display_data", "metadata": {}, "data": report},
        {"output_type": "execute_result", "metadata": {}, "data": score, "execution_count": None},
    ]


def _added_cell(code: str, *, with_id: bool) -> lessons.Cell:
    source = "# The student's other code\n" + code.encode("utf-8", "replace").decode()
    cell = {"cell_type": "code", "metadata": {}, "source": source, "execution_count": None}
    return cell | {"outputs": []} | ({"id": "added-code"} if with_id else {})
