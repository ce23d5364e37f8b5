"""Small simulated classes whose marks are known, and ways to grade and inspect them.

RotZ is worth 2 points for angles in [0, π] and 1 for any angle. The written question is worth 2.
"""

import csv
import json
import os
import subprocess
import sys
import sysconfig
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.downloads import unzipped, write_folder, zipped

from autograder.authoring.simulation.answers import model_answers
from autograder.authoring.simulation.classes import notebook_with
from autograder.cli import main
from autograder.runs import pools

START, VECTOR = "00_start", "02_rotation_vector"
SO3 = [sys.executable, "-m", "autograder"]

_ROT_Z = "def RotZ(theta):\n    c, s = np.cos(theta), {}\n    return np.array({})\n"
_ROWS = "[[c, -s, 0], [s, c, 0], [0, 0, 1]]"
RIGHT = _ROT_Z.format("np.sin(theta)", _ROWS)
PARTLY = _ROT_Z.format("abs(np.sin(theta))", _ROWS)
TRANSPOSED = _ROT_Z.format("-np.sin(theta)", _ROWS)
RAISES = _ROT_Z.format("np.sine(theta)", _ROWS)
PDF = b"%PDF-1.7 simulated"


def work(code=None, written=""):
    """Lesson 00 with this answer, or untouched."""
    return json.dumps(notebook_with(START, {"RotZ": code} if code else {}, written))


def model_work(lesson, written="", **changed):
    return json.dumps(notebook_with(lesson, model_answers(lesson) | changed, written))


def so3(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False)


def unactivated():
    """The environment of somebody who runs a script by its full path."""
    scripts = sysconfig.get_path("scripts")
    path = [entry for entry in os.environ["PATH"].split(os.pathsep) if entry != scripts]
    rest = {name: value for name, value in os.environ.items() if name != "VIRTUAL_ENV"}
    return rest | {"PATH": os.pathsep.join(path)}


def script(name, *arguments, cwd):
    """Run an installed script, with its environment not activated, and return what it printed."""
    command = [Path(sysconfig.get_path("scripts"), name), *map(str, arguments)]
    done = subprocess.run(
        command, cwd=cwd, env=unactivated(), capture_output=True, encoding="utf-8", timeout=600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def snapshot(folder):
    """Every file's bytes, by its path within the folder."""
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


class Classroom:
    """A folder of submissions, `sent`, and the class folder that it is graded into."""

    def __init__(self, root):
        self.root, self.sent, self.folder = root, root / "sent", root / "class"

    def send(self, **notebooks):
        return write_folder(self.sent, {f"{name}.ipynb": nb for name, nb in notebooks.items()})

    def grade(self, *options, path=None):
        return self.update(path or self.sent, *options)

    def download(self, name, files, *options):
        """Grade these files as a download of their own."""
        return self.grade(*options, path=write_folder(self.root / name, files))

    def update(self, *arguments):
        result = so3("grade", *arguments, "--out", self.folder)
        assert result.exit_code == 0, result.output
        return result.output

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

    def policy(self, text):
        write_folder(self.folder, {"policy.toml": text})

    def grades(self, exercise="RotZ", column="points"):
        table = rows(self.folder / "grades.csv")
        return {row["student"]: row[column] for row in table if row["exercise"] == exercise}

    def totals(self, column="total"):
        return {row["student"]: row[column] for row in rows(self.folder / "totals.csv")}

    def unreadable(self):
        return {row["file"]: row["cause"] for row in rows(self.folder / "unreadable.csv")}

    def returned(self):
        """The feedback files that the last export packed for the first lesson."""
        return unzipped(self.root / f"upload-feedback-{START}.zip")

    def page(self, student, lesson=START):
        path = self.folder / "feedback" / student / lesson / f"{lesson}.html"
        return path.read_text(encoding="utf-8")

    def class_page(self):
        return (self.folder / "index.html").read_text(encoding="utf-8")

    def gradebook(self):
        from nbgrader.api import Gradebook

        return Gradebook(f"sqlite:///{self.folder / 'gradebook.db'}")

    def submissions(self, lesson):
        """The ids under which the formgrader lists the lesson's work."""
        with self.gradebook() as gradebook:
            return sorted(sent.student_id for sent in gradebook.assignment_submissions(lesson))

    def mark_by_hand(
        self, student, points, comment=None, *, exercise="written", extra=None, lesson=START
    ):
        """Store what the formgrader stores when someone saves a mark and a comment."""
        cell = exercise if exercise == "written" else f"test_{exercise}"
        with self.gradebook() as gradebook:
            grade = gradebook.find_grade(cell, lesson, lesson, student)
            grade.manual_score, grade.extra_credit, grade.needs_manual_grade = points, extra, False
            gradebook.find_comment(exercise, lesson, lesson, student).manual_comment = comment
            gradebook.db.commit()


def grade_here(path, filename, settings):
    """With the same private folders, all tests share one warm server."""
    return pools.grade_bytes(path.read_bytes(), filename, replace(settings, private=()))


def in_place_of_workers(monkeypatch, grade):
    monkeypatch.setattr(pools, "local_pool", lambda *_: nullcontext(pools.Pool(grade, 1)))


@pytest.fixture
def graded_files(monkeypatch):
    """Grade in this process, which saves starting workers. Lists the names of the files graded."""
    names = []

    def grade(path, filename, settings):
        names.append(filename)
        return grade_here(path, filename, settings)

    in_place_of_workers(monkeypatch, grade)
    return names


@pytest.fixture
def room(tmp_path, graded_files, monkeypatch):
    monkeypatch.chdir(tmp_path)  # Out of the checkout, which is a course folder.
    return Classroom(tmp_path)
