"""`so3 lab` copies the course, and no update ever costs a student their work."""

import json
from pathlib import Path

import pytest
from support.downloads import write_folder

from so3ref.common.errors import UserError
from so3ref.workspace.lab import split_arguments
from so3ref.workspace.work_folder import RECORD, copy_course


def notebook(source, **extra):
    return json.dumps({"cells": [{"cell_type": "code", "source": source, **extra}]})


@pytest.fixture
def work(tmp_path):
    return tmp_path / "work" / "a"


@pytest.fixture
def release(tmp_path, work):
    """Delivers a version of the course, and returns the sources that the student then has."""

    def deliver(source):
        course = write_folder(tmp_path / "course", {"a/a.ipynb": notebook(source)})
        copy_course(course, work.parent)
        cells = {path.stem: json.loads(path.read_bytes())["cells"] for path in work.iterdir()}
        return {name: "".join(each[0]["source"]) for name, each in cells.items()}

    return deliver


def test_lesson_that_was_only_run_is_updated(release, work):
    assert release("one") == {"a": "one"}
    write_folder(work, {"a.ipynb": notebook(["o", "ne"], outputs=["ran"])})
    assert release("one") == {"a": "one"}
    assert "ran" in (work / "a.ipynb").read_text(encoding="utf-8")
    assert release("two") == {"a": "two"}


def test_fixed_lesson_lands_beside_a_changed_one_once(release, work):
    release("one")
    write_folder(work, {"a.ipynb": notebook("mine")})
    assert release("one") == {"a": "mine"}
    assert release("two") == release("two") == {"a": "mine", "a_revised": "two"}
    assert release("three") == {"a": "mine", "a_revised": "three"}
    write_folder(work, {"a_revised.ipynb": notebook("mine too")})
    assert release("four") == {"a": "mine", "a_revised": "mine too", "a_revised_2": "four"}
    (work / "a_revised_2.ipynb").unlink()
    assert release("four") == {"a": "mine", "a_revised": "mine too"}


def test_what_pip_compiled_beside_a_notebook_stays_behind(tmp_path, work):
    files = {"a/scenes.py": "", "a/__pycache__/scenes.cpython-311.pyc": "", "a/.editions": ""}
    copy_course(write_folder(tmp_path / "course", files), work.parent)
    assert [path.name for path in work.iterdir()] == ["scenes.py"]


def test_deleted_lesson_comes_back(release, work):
    release("one")
    (work / "a.ipynb").unlink()
    assert release("one") == {"a": "one"}


@pytest.mark.parametrize("record", ["", "[]", '{"format": 1, "files": 3}'])
def test_work_survives_a_damaged_record(release, work, record):
    write_folder(work.parent, {"a/a.ipynb": notebook("mine"), RECORD: record})
    assert release("one") == {"a": "mine", "a_revised": "one"}


def test_refusals(release, work, tmp_path):
    release("one")
    with pytest.raises(UserError, match="another folder"):
        copy_course(tmp_path / "course", tmp_path / "course")
    with pytest.raises(UserError, match="is a file"):
        copy_course(tmp_path / "course", work / "a.ipynb")
    write_folder(work.parent, {RECORD: '{"format": 2}'})
    with pytest.raises(UserError, match="newer so3ref"):
        release("two")


@pytest.mark.parametrize(
    ("typed", "folder"),
    [
        ("--no-browser --port 8899", "so3-course"),
        ("mine --no-browser --port 8899", "mine"),
        ("--no-browser mine --port 8899", "mine"),
        ("--no-browser --port 8899 mine", "mine"),
        ("--port=8899 mine", "mine"),
    ],
)
def test_folder_is_told_from_the_flags(typed, folder):
    flags = [word for word in typed.split() if word != "mine"]
    assert split_arguments(typed.split(), {"no-browser"}) == (Path(folder), flags)
