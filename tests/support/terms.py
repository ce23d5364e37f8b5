"""Simulated Canvas and Moodle downloads and sheets, and a class that grades each answer once."""

import csv
import io
import json

import pytest
from support.classes import grade_here, in_place_of_workers

WORKSHEET = (
    "Identifier,Full name,Email address,Status,Group,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade)"
)
CANVAS = 'Student,ID,Section,Lesson 0 (5)\n"Volk, Ira",71,A,\n'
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


def moodle(name, number, file="work.ipynb"):
    return f"{name}_{number}_assignsubmission_file/{file}"


@pytest.fixture
def term(room, monkeypatch):
    """For tests of what becomes of marks. The real grader runs, but once for the same cells."""

    def grade(path, filename, settings):
        data = path.read_bytes()
        cells = json.dumps(json.loads(data)["cells"]) if data.startswith(b"{") else data
        if (key := (cells, settings.course.digest)) not in _GRADED:
            _GRADED[key] = grade_here(path, filename, settings)
        return _GRADED[key]

    in_place_of_workers(monkeypatch, grade)
    return room
