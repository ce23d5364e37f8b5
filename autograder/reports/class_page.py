"""The class page: one offline file, with no script, that tells an instructor what to reteach."""

import os
import re
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from autograder.classroom.folder import feedback_page
from autograder.classroom.standing import Standing
from autograder.reports import class_figures as figures
from autograder.reports.pages import TEMPLATES
from autograder.reports.similarity.stored import stored_alike
from so3ref.common.atomic import write_atomically


def write_class_page(standing: Standing, path: Path) -> None:
    page = TEMPLATES.get_template("class_page.html.j2").render(
        standing=standing,
        lessons=[_lesson(standing, lesson, path.parent) for lesson in standing.lessons],
        names=_names(standing),
        unplaced=[file for file in standing.unread if file.lesson not in standing.lessons],
        kind=figures.kind,
        link=_link,
        breakable=_breakable,
    )
    write_atomically(path, page)


def _lesson(standing: Standing, lesson: str, folder: Path) -> dict[str, Any]:
    entries = standing.entries_for(lesson)
    # Partners are alike by right, so one member stands for a group.
    works = [e for e in entries if not e.group or e.student == e.group.members[0]]
    unread = [file for file in standing.unread if file.lesson == lesson]
    borrowed = [
        (item.name, entry.student)
        for entry in entries
        for item in entry.items
        if figures.kind(item) == "borrowed"
    ]
    doubtful = {student for _, student in borrowed} | {e.student for e in entries if e.attention}
    return {
        "name": lesson,
        "title": standing.course[lesson].title,
        "written": [question.name for question in standing.course[lesson].written],
        "most": standing.lessons[lesson],
        "entries": sorted(entries, key=lambda entry: entry.raw),
        "spread": figures.spread(entries, standing.lessons[lesson]),
        "outcomes": figures.outcomes(entries),
        "mistakes": figures.mistakes(entries),
        "slips": figures.slips(entries),
        "is_credited": any(item.slip_credit for entry in entries for item in entry.items),
        "unread": unread,
        "missing": (standing.missing or {}).get(lesson, ()),
        "open": [e.student for e in standing.submissions.values() if e.lesson == lesson and e.open],
        "late": figures.by_reason((e.lateness, e.student) for e in entries if e.lateness),
        "groups": [entry.group for entry in works if entry.group],
        "borrowed": figures.by_reason(borrowed),
        "doubtful": len(unread) + len(doubtful),
        "attention": figures.by_reason((why, e.student) for e in entries for why in e.attention),
        "remarks": figures.by_reason((remark, e.student) for e in entries for remark in e.remarks),
        "alike": stored_alike(folder, standing.course[lesson], works),
    }


def _names(standing: Standing) -> dict[str, str]:
    """What to call each student. Those who share a name have their id beside it."""
    times = Counter(student.name for student in standing.students.values())
    return {
        key: f"{student.name} ({key})"
        if times[student.name] > 1 and student.name not in ("", key)
        else student.name or key
        for key, student in standing.students.items()
    }


def _link(student: str, lesson: str) -> str:
    return quote(os.fsencode(feedback_page(Path(), student, lesson).as_posix()))


def _breakable(name: str) -> Markup:
    """A narrow column may break RotMat2RotVect between its words."""
    return Markup("<wbr>").join(re.split(r"(?<=[a-z2])(?=[A-Z])", name))
