"""Simulated Canvas and Moodle downloads and sheets, and a class that grades each answer once."""

import csv
import io
import json
import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace

import pytest
from support.classes import Classroom, rows, so3
from support.downloads import write_folder, zipped

from autograder.runs import pools

WORKSHEET = (
    "Identifier,Full name,Email address,Status,Group,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade)"
)
_SENT = (
    "submitted_assignment AS sent JOIN assignment ON assignment.id = assignment_id WHERE name = ?"
)
_GRADED = {}


def resaved(notebook, nonce):
    """Other bytes with the same answers."""
    parsed = json.loads(notebook)
    return json.dumps(parsed | {"metadata": parsed["metadata"] | {"saved": nonce}})


def table(heading, body):
    text = io.StringIO()
    csv.writer(text).writerows([heading.split(","), *body])
    return text.getvalue()


def worksheet_row(number, name, group="", *, email=None, status="Submitted", time=None):
    email = email or f"{name.split()[0].lower()}@uni.example"
    sent = f"{time:%A, %d %B %Y, %I:%M %p}" if time else "Monday, 1 March 2027, 9:00 AM"
    return [f"Participant {number}", name, email, status, group, "", "100.00", "Yes", sent, "-"]


def moodle(name, number):
    return f"{name}_{number}_assignsubmission_file/work.ipynb"


class Term(Classroom):
    def save(self, name, content):
        return write_folder(self.root, {name: content}) / name

    def take(self, name, files, *options, roster=None):
        """Grade these files as a zip, with the text of a roster if there is one."""
        listing = ["--roster", self.save("roster.csv", roster)] if roster else []
        return self.grade(*options, *listing, path=self.save(f"{name}.zip", zipped(files)))

    def run(self, command, *options):
        result = so3(command, self.folder, *options)
        assert result.exit_code == 0, result.output
        return result.output

    def export(self, platform, sheet, *options):
        """The rows of the upload, and what was printed."""
        template, out = self.save("sheet.csv", sheet), self.root / "upload.csv"
        out.unlink(missing_ok=True)
        said = self.run("export", "--to", platform, "--template", template, "--out", out, *options)
        return rows(out) if out.exists() else None, said

    def _query(self, statement, *values):
        with closing(sqlite3.connect(self.folder / "gradebook.db")) as db, db:
            return [row[0] for row in db.execute(statement, values)]

    def submissions(self, lesson):
        """The ids under which the formgrader lists the lesson's work."""
        return sorted(self._query(f"SELECT student_id FROM {_SENT}", lesson))

    def set_written(self, student, lesson, points):
        """As the formgrader saves a mark, without the seconds that nbgrader takes to import."""
        self._query(
            "UPDATE grade SET manual_score = ?, needs_manual_grade = 0 WHERE cell_id IN "
            "(SELECT id FROM base_cell WHERE name = 'written') AND notebook_id IN "
            "(SELECT id FROM submitted_notebook WHERE assignment_id IN "
            f"(SELECT sent.id FROM {_SENT} AND student_id = ?))",
            *(points, lesson, student),
        )

    def class_page(self):
        return (self.folder / "index.html").read_text(encoding="utf-8")


@pytest.fixture
def term(tmp_path, monkeypatch):
    """For tests of what becomes of marks. The real grader runs, but once for the same cells."""

    def grade(path, filename, settings):
        data = path.read_bytes()
        cells = json.dumps(json.loads(data)["cells"]) if data.startswith(b"{") else data
        if (key := (cells, settings.course.digest)) not in _GRADED:
            _GRADED[key] = pools.grade_bytes(data, filename, replace(settings, private=()))
        return _GRADED[key]

    @contextmanager
    def pool(jobs):
        yield pools.Pool(grade, 1)

    monkeypatch.setattr(pools, "local_pool", pool)
    monkeypatch.chdir(tmp_path)  # In the checkout, every command would read its course afresh.
    return Term(tmp_path)
