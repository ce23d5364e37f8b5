"""The student's wheel. `.ci/try_student.py` installs it and runs notebooks on it."""

import base64
import csv
import hashlib
from dataclasses import replace
from urllib.parse import unquote

import pytest
from packaging.metadata import Metadata
from packaging.utils import parse_wheel_filename
from support.downloads import unzipped

from autograder.authoring import wheel
from autograder.authoring.course import shipped_course

# As googlecolab/backend-info lists them.
COLAB = {
    "anywidget": "0.9.21",
    "ipywidgets": "7.7.1",
    "matplotlib": "3.10.0",
    "numpy": "2.1.3",
    "pooch": "1.9.0",
    "scipy": "1.16.3",
    "tqdm": "4.67.3",
}


@pytest.fixture(scope="module")
def made():
    name, data = wheel.student_wheel(shipped_course(), ["00_start"])
    return name, unzipped(data), f"so3ref-{parse_wheel_filename(name)[1]}.dist-info"


def test_its_record_lists_every_file_truly(made):
    _, files, info = made
    rows = list(csv.reader(files[f"{info}/RECORD"].decode().splitlines()))
    assert [row[0] for row in rows] == list(files)
    for name, digest, size in rows[:-1]:
        stated = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
        assert (stated, int(size)) == (hashlib.sha256(files[name]).digest(), len(files[name]))


def test_colab_has_all_that_it_asks_for(made):
    name, files, info = made
    about = Metadata.from_email(files[f"{info}/METADATA"])
    assert about.version == parse_wheel_filename(name)[1]
    assert all(COLAB[each.name] in each.specifier for each in about.requires_dist)


def test_it_holds_no_notebook_and_no_grader(made):
    _, files, info = made
    assert {name.split("/")[0] for name in files} == {"so3ref", info}
    assert not [name for name in files if name.endswith((".ipynb", ".toml")) or "_course/" in name]
    assert not any(b"set1_rotations" in data for data in files.values())


def test_the_name_changes_only_with_the_contents(made, monkeypatch):
    assert wheel.student_wheel(shipped_course(), ["00_start"])[0] == made[0]
    mended = wheel.library_files() | {"so3ref/axis.py": b""}
    monkeypatch.setattr(wheel, "library_files", lambda: mended)
    assert wheel.student_wheel(shipped_course(), ["00_start"])[0] != made[0]


def test_the_list_that_notebooks_name_leads_to_it(made):
    course = shipped_course()
    course = replace(course, settings=replace(course.settings, site="https://example.org/so3/"))
    files = wheel.package_files(course, ["00_start"])
    assert set(files) == {made[0], "requirements.txt"}
    assert unquote(files["requirements.txt"].decode()) == f"https://example.org/so3/{made[0]}\n"
