"""nbgrader's gradebook: reading what people marked by hand, and recording all else in bulk.

Manual marks, extra credit and manual comments belong to the formgrader, and are never changed here.
"""

import json
import re
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import UTC
from pathlib import Path
from typing import Any, TypeAlias
from uuid import uuid4

from autograder.authoring import cells
from autograder.authoring.master import Master
from autograder.classroom import shelf
from autograder.classroom.entries import Entry, Item
from autograder.classroom.folder import GRADEBOOK
from autograder.common.files import digest
from autograder.intake import Student
from so3ref.common.errors import UserError

_COURSE = ""  # What nbgrader calls a course that its settings give no name.
# Three tables are our own. This has the answer that each grade stands beside, and the manual mark
# that was left over when that answer last changed. It is written in one transaction with the marks.
_ANSWERS = """CREATE TABLE IF NOT EXISTS so3_answer (
    id VARCHAR(32) NOT NULL PRIMARY KEY, digest VARCHAR(32) NOT NULL, stale_score FLOAT)"""
# And this has the id under which work was sent, while the policy joins that id to another.
_JOINED = """CREATE TABLE IF NOT EXISTS so3_joined (
    id VARCHAR(32) NOT NULL PRIMARY KEY, sender VARCHAR(128) NOT NULL)"""
# And this has what a person entered for a cell that has left its assignment, in case it returns.
_SET_ASIDE = """CREATE TABLE IF NOT EXISTS so3_set_aside (
    notebook_id VARCHAR(32) NOT NULL, cell VARCHAR(128) NOT NULL, field VARCHAR(32) NOT NULL, value,
    PRIMARY KEY (notebook_id, cell, field))"""
_BY_HAND = {"grade": ("manual_score", "extra_credit"), "comment": ("manual_comment",)}
_WHOSE_NOTEBOOK = """
    JOIN submitted_notebook AS notebook ON notebook.id = mark.notebook_id
    JOIN submitted_assignment AS sent ON sent.id = notebook.assignment_id
    JOIN assignment ON assignment.id = sent.assignment_id"""
_WHOSE = f"JOIN base_cell AS cell ON cell.id = cell_id {_WHOSE_NOTEBOOK}"

Key: TypeAlias = tuple[str, str, str]
"""A student's id, a lesson, and the ID of a cell."""


@dataclass(frozen=True)
class Manual:
    """What a person entered for one answer."""

    points: float | None = None
    extra_credit: float = 0.0
    comment: str = ""
    answer: str | None = None
    """The digest of the answer that the formgrader showed."""
    unconfirmed: bool = False
    shelved: bool = False
    """It is on a submission that the formgrader no longer shows."""

    def is_stale(self, answer: str) -> bool:
        changed = self.answer not in (None, digest(answer))
        return self.points is not None and (changed or self.unconfirmed)


@contextmanager
def _opened(folder: Path, begin: str) -> Iterator[sqlite3.Connection]:
    """One transaction, which a kill or a full disk rolls back whole."""
    path = folder / GRADEBOOK
    try:
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as db, db:
            db.execute(begin)
            yield db
    except sqlite3.Error as error:
        raise UserError(f"{path}: {error}. The gradebook is as it was before.") from error


def _tables(db: sqlite3.Connection) -> set[str]:
    return {name for (name,) in db.execute("SELECT name FROM sqlite_master")}


def read_manual(folder: Path) -> dict[Key, Manual]:
    if not (folder / GRADEBOOK).exists():
        return {}
    found: dict[Key, Manual] = {}
    with _opened(folder, "BEGIN") as db:
        tables = _tables(db)
        if "grade" not in tables:
            return {}
        shelved = shelf.take_down(db)
        answers = db.execute("SELECT * FROM so3_answer") if "so3_answer" in tables else ()
        beside = {row[0]: row[1:] for row in answers}
        senders = dict(db.execute("SELECT * FROM so3_joined") if "so3_joined" in tables else ())
        for sent, student, lesson, cell, grade, points, extra, waiting in db.execute(
            "SELECT sent.id, student_id, assignment.name, cell.name, mark.id, manual_score, "
            f"extra_credit, needs_manual_grade FROM grade AS mark {_WHOSE} "
            "WHERE manual_score IS NOT NULL OR extra_credit IS NOT NULL"
        ):
            answer, stale_score = beside.get(grade, (None, None))
            # Saving a mark in the formgrader, even the same one, ends the waiting.
            unconfirmed = bool(waiting) and stale_score == points
            key = (senders.get(sent, student), lesson, cell)
            found[key] = Manual(points, extra or 0.0, "", answer, unconfirmed, sent in shelved)
        for sent, student, lesson, cell, comment in db.execute(
            "SELECT sent.id, student_id, assignment.name, cell.name, manual_comment "
            f"FROM comment AS mark {_WHOSE} WHERE manual_comment <> ''"
        ):
            key = (senders.get(sent, student), lesson, cell)
            found[key] = replace(found.get(key, Manual()), comment=comment, shelved=sent in shelved)
        for sent, student, lesson, cell, column, value in (
            db.execute(
                "SELECT sent.id, student_id, assignment.name, cell, field, value "
                f"FROM so3_set_aside AS mark {_WHOSE_NOTEBOOK}"
            )
            if "so3_set_aside" in tables
            else ()
        ):
            key = (senders.get(sent, student), lesson, cell)
            name = {"manual_score": "points", "manual_comment": "comment"}.get(column, column)
            found[key] = replace(found.get(key, Manual()), **{name: value})
        db.rollback()  # What was taken down only to be read.
    return found


def read_recorded(folder: Path) -> list[tuple[Any, ...]]:
    """Each mark that we recorded: student, lesson, cell, points, maximum, by hand?, penalty."""
    if not (folder / GRADEBOOK).exists():
        return []
    with _opened(folder, "BEGIN") as db:
        if "so3_answer" not in _tables(db):
            return []
        return db.execute(
            "SELECT student_id, assignment.name, cell.name, "
            "COALESCE(manual_score, auto_score) + COALESCE(extra_credit, 0), "
            "COALESCE(graded.max_score, task.max_score), manual_score IS NOT NULL, "
            f"COALESCE(late_submission_penalty, 0) FROM grade AS mark {_WHOSE} "
            "JOIN so3_answer ON so3_answer.id = mark.id "
            "LEFT JOIN grade_cells AS graded ON graded.id = cell.id "
            "LEFT JOIN task_cells AS task ON task.id = cell.id"
        ).fetchall()


def record(
    folder: Path,
    students: Mapping[str, Student],
    entries: Mapping[tuple[str, str], Entry],
    same_student: Mapping[str, str],
) -> None:
    """Bring the gradebook up to date with these entries, creating it if need be."""
    with _opened(folder, "BEGIN IMMEDIATE") as db:
        if "grade" not in _tables(db):
            schema = Path(__file__).with_suffix(".sql").read_text(encoding="utf-8")
            for statement in schema.split(";"):
                db.execute(statement)
        db.execute(_ANSWERS)
        db.execute(_SET_ASIDE)
        shelf.take_down(db)
        _join_students(db, same_student)
        known: dict[str, _LessonRows] = {}
        for entry in entries.values():
            if entry.lesson not in known:
                known[entry.lesson] = _record_lesson(db, entry.master)
            _record_student(db, students[entry.student])
            _record_entry(db, entry, known[entry.lesson])
        shelf.put_up(db, entries)


def _join_students(db: sqlite3.Connection, same_student: Mapping[str, str]) -> None:
    """Work moves with its manual marks to the id that it counts for, and back if that is undone."""
    db.execute(_JOINED)
    query = """SELECT id, student_id, COALESCE(sender, student_id)
        FROM submitted_assignment LEFT JOIN so3_joined USING (id)"""
    for sent, holder, sender in db.execute(query).fetchall():
        person = same_student.get(sender, sender)
        move = "UPDATE OR IGNORE submitted_assignment SET student_id = ? WHERE id = ?"
        # It stays where it is if that person has the lesson already.
        if person != holder and db.execute(move, [person, sent]).rowcount:
            _put(db, "so3_joined", {"id": sent}, {"sender": sender})


def _put(
    db: sqlite3.Connection,
    table: str,
    key: dict[str, Any],
    values: dict[str, Any] | None = None,
    *,
    if_new: dict[str, Any] | None = None,
) -> str:
    """Give the row with this key these values, adding it if need be, and return its id."""
    values = values or {}
    where = " AND ".join(f"{column} = ?" for column in key)
    query = f"SELECT {', '.join(['id', *values])} FROM {table} WHERE {where}"
    old = db.execute(query, [*key.values()]).fetchone()
    if old is None:
        row = {"id": uuid4().hex} | key | values | (if_new or {})
        slots = ", ".join("?" * len(row))
        db.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({slots})", [*row.values()])
        return str(row["id"])
    if old[1:] != tuple(values.values()):
        changes = ", ".join(f"{column} = ?" for column in values)
        db.execute(f"UPDATE {table} SET {changes} WHERE id = ?", [*values.values(), old[0]])
    return str(old[0])


@dataclass(frozen=True)
class _LessonRows:
    assignment: str
    notebook: str
    grade_cells: dict[str, str]
    solution_cells: dict[str, str]


def _record_lesson(db: sqlite3.Connection, master: Master) -> _LessonRows:
    """What `nbgrader generate_assignment` records."""
    course = _put(db, "course", {"id": _COURSE})
    assignment = _put(db, "assignment", {"name": master.name}, if_new={"course_id": course})
    kernelspec = json.dumps(master.text["metadata"]["kernelspec"])
    key = {"name": master.name, "assignment_id": assignment}
    rows = _LessonRows(assignment, _put(db, "notebook", key, {"kernelspec": kernelspec}), {}, {})
    for name, cell in master.graded_cells.items():
        key = {"name": name, "notebook_id": rows.notebook}
        kind = {"cell_type": cell["cell_type"]}
        text = {"source": cell["source"], "checksum": cells.checksum(cell)}
        _put(db, "source_cell", key, kind | text | {"locked": cells.is_locked(cell)})
        if cells.has_points(cell):
            table, model = (
                ("task_cells", "TaskCell") if cells.is_task(cell) else ("grade_cells", "GradeCell")
            )
            row = rows.grade_cells[name] = _put(db, "base_cell", key | {"type": model})
            _put(
                db, table, {"id": row}, kind | {"max_score": float(cells.settings(cell)["points"])}
            )
            if cells.is_task(cell):
                rows.solution_cells[name] = row
        if cells.is_answer(cell):
            row = rows.solution_cells[name] = _put(db, "base_cell", key | {"type": "SolutionCell"})
            _put(db, "solution_cells", {"id": row})
    _drop_removed_cells(db, rows, master)
    return rows


def _drop_removed_cells(db: sqlite3.Connection, rows: _LessonRows, master: Master) -> None:
    """An exercise that has left the lesson must leave nbgrader's totals too."""
    query = "SELECT id, name FROM {} WHERE notebook_id = ?"
    for row, name in db.execute(query.format("source_cell"), [rows.notebook]).fetchall():
        if name not in master.graded_cells:
            db.execute("DELETE FROM source_cell WHERE id = ?", [row])
    for row, name in db.execute(query.format("base_cell"), [rows.notebook]).fetchall():
        if row in (rows.grade_cells.get(name), rows.solution_cells.get(name)):
            continue
        for table, columns in _BY_HAND.items():
            for column in columns:
                db.execute(
                    f"REPLACE INTO so3_set_aside SELECT notebook_id, ?, ?, {column} FROM {table} "
                    f"WHERE cell_id = ? AND {column} IS NOT NULL",
                    [name, column, row],
                )
            db.execute(f"DELETE FROM {table} WHERE cell_id = ?", [row])
        for table in ("grade_cells", "task_cells", "solution_cells", "base_cell"):
            db.execute(f"DELETE FROM {table} WHERE id = ?", [row])


def _bring_back(db: sqlite3.Connection, notebook: str, rows: _LessonRows) -> None:
    """Give a cell that has returned what a person had entered for it."""
    query = "SELECT cell, field, value FROM so3_set_aside WHERE notebook_id = ?"
    for cell, column, value in db.execute(query, [notebook]).fetchall():
        table, ids = (
            ("grade", rows.grade_cells)
            if column in _BY_HAND["grade"]
            else ("comment", rows.solution_cells)
        )
        if cell in ids:
            _put(db, table, {"cell_id": ids[cell], "notebook_id": notebook}, {column: value})
            done = "DELETE FROM so3_set_aside WHERE notebook_id = ? AND cell = ? AND field = ?"
            db.execute(done, [notebook, cell, column])


def _record_student(db: sqlite3.Connection, student: Student) -> None:
    # The formgrader writes names into its page unescaped.
    name = re.sub(r'[<>&"\\\ud800-\udfff]', "", student.name).replace("'", "’")
    if "," in name:
        last, _, first = name.partition(",")
    else:
        first, _, last = name.rpartition(" ")
    names = {"first_name": first.strip(), "last_name": last.strip()}
    _put(db, "student", {"id": student.id}, if_new=names)


def timestamp(entry: Entry) -> str | None:
    """The time of sending as nbgrader stores it, in UTC."""
    time = entry.submitted_at
    return f"{time.astimezone(UTC):%Y-%m-%d %H:%M:%S.%f}" if time else None


def _record_entry(db: sqlite3.Connection, entry: Entry, rows: _LessonRows) -> None:
    key = {"assignment_id": rows.assignment, "student_id": entry.student}
    sent = _put(db, "submitted_assignment", key, {"timestamp": timestamp(entry)})
    key = {"notebook_id": rows.notebook, "assignment_id": sent}
    penalty = {"late_submission_penalty": entry.penalty or None}
    notebook = _put(db, "submitted_notebook", key, penalty, if_new={"flagged": False})
    for item in entry.items:
        cell = rows.grade_cells[entry.master.questions[item.name].cell]
        _record_grade(db, item, {"cell_id": cell, "notebook_id": notebook})
    blank = {entry.master.questions[i.name].answer_cell for i in entry.items if not i.answer}
    for name, cell in rows.solution_cells.items():
        comment = {"auto_comment": "No response." if name in blank else None}
        _put(db, "comment", {"cell_id": cell, "notebook_id": notebook}, comment)
    _bring_back(db, notebook, rows)


def _record_grade(db: sqlite3.Connection, item: Item, key: dict[str, Any]) -> None:
    values = {
        "auto_score": item.auto if item.override is None else item.override,
        "needs_manual_grade": item.points is None or item.stale,
    }
    grade = _put(db, "grade", key, values)
    beside = {"digest": digest(item.answer), "stale_score": item.manual if item.stale else None}
    _put(db, "so3_answer", {"id": grade}, beside)
