"""What a student gets back: an offline page, and their own notebook with the same feedback.

Neither holds a script, a hidden test or a solution of ours.
"""

import re
from functools import cache
from pathlib import Path

from markupsafe import Markup, escape
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer

from autograder.authoring.master import Master
from autograder.classroom.entries import Entry
from autograder.classroom.folder import feedback_page
from autograder.classroom.ledger import sent_path
from autograder.classroom.results import fingerprint
from autograder.common.files import digest, read_or_empty, zipped
from autograder.notebooks import Unreadable
from autograder.reports import feedback_notes
from autograder.reports.autograded import mark_html
from autograder.reports.feedback_notebook import feedback_notebook, feedback_script
from autograder.reports.maths import comment_as_html, lesson_text_as_html
from autograder.reports.pages import TEMPLATES
from so3ref.common.atomic import write_atomically

_TEMPLATE = "feedback.html.j2"
_LONGEST_COLOURED = 10_000
_LEXER = PythonLexer()
_FORMATTER: "HtmlFormatter[str]" = HtmlFormatter(nowrap=True)


def write_feedback(folder: Path, entry: Entry, name: str) -> None:
    """Write the page and the notebook for the student called `name`, unless they are up to date."""
    stamp = digest(_design(), fingerprint(entry.master), name, repr(entry))
    page = feedback_page(folder, entry.student, entry.lesson)
    notebook = page.with_suffix(".ipynb")
    if stamp.encode() not in read_or_empty(page) or not notebook.exists():
        write_atomically(notebook, returned_file(folder, entry, name, ".ipynb"))
        write_atomically(page, _render(entry, name, stamp))  # Last: its stamp speaks for both.


def returned_file(folder: Path, entry: Entry, name: str, suffix: str) -> bytes:
    """The feedback as a file that opens under this suffix.

    Canvas gives our file the name of the student's upload. One that is no page, script or zip
    held a notebook, such as `work.ipynb.txt`, and so gets a notebook.
    """
    suffix = suffix.lower()
    if suffix in (".html", ".htm"):
        return _render(entry, name, "").encode("utf-8", "replace")
    if suffix == ".zip":
        both = {kind: returned_file(folder, entry, name, kind) for kind in (".html", ".ipynb")}
        return zipped({f"feedback-{entry.lesson}{kind}": data for kind, data in both.items()})
    write = feedback_script if suffix == ".py" else feedback_notebook
    try:
        return write(read_or_empty(sent_path(folder, entry.content)), entry, name)
    except Unreadable:  # Our copy of the file is gone, and its marks are not.
        answers = "\n\n\n".join(item.answer for item in entry.exercises)
        return write(f"import numpy as np\n\n\n{answers}".encode(), entry, name)


@cache
def _design() -> str:
    here = Path(__file__).parent
    parts = [here / "templates" / name for name in (_TEMPLATE, "palette.css")]
    return digest(
        *map(Path.read_bytes, [*parts, here / "maths.py", *sorted(here.glob("feedback*.py"))])
    )


def _render(entry: Entry, name: str, stamp: str) -> str:
    return TEMPLATES.get_template(_TEMPLATE).render(
        entry=entry,
        name=name,
        stamp=stamp,
        title=entry.master.title,
        question=lambda item: _question(entry.master, item.name),
        report=lambda mark: Markup(mark_html(mark)),
        coloured=_coloured,
        comment=lambda text: Markup(comment_as_html(text)),
        notes=feedback_notes,
    )


@cache
def _question(master: Master, name: str) -> Markup:
    """Without its heading, and without how to answer: this page has no cell to write in."""
    text = re.sub(r"\A#+ .*|Double-click[^.]*\.", "", master.asking(name))
    return Markup(lesson_text_as_html(text))


def _coloured(*parts: str) -> Markup:
    code = "\n\n".join(filter(None, parts))
    if len(code) > _LONGEST_COLOURED:
        return escape(code)
    return Markup(highlight(code, _LEXER, _FORMATTER).rstrip("\n"))
