"""`so3 new` and `so3 build`, and what they say of a mistake in a course folder."""

import json

import pytest
from support.classes import START, VECTOR, snapshot, so3
from support.courses import Folder, cell, text
from support.downloads import unzipped, write_folder

from autograder.authoring.build import build, warnings
from autograder.authoring.course import shipped_course

ANSWER = cell(
    "def f(x):\n    ### BEGIN SOLUTION\n    return x\n    ### END SOLUTION", "f", answer=True
)
HIDDEN = "### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS"


def test_the_committed_course_is_up_to_date():
    """Without grading the model solutions first, which tests/course does."""
    course = shipped_course()
    assert build(course, [*course.masters], write=False) == []
    assert [*warnings(course, [*course.masters])] == []


def test_new_never_replaces_a_file(course):
    course.source(START).replace("Start here", "Mine").save()
    before = snapshot(course.root)
    result = so3("new", course.root)
    assert result.exit_code == 1
    assert "exists already" in result.output
    assert snapshot(course.root) == before


def test_the_course_is_found_above_the_current_folder(course, monkeypatch):
    monkeypatch.chdir(course.root / "solutions" / START)
    assert so3("build").output == f"Built {START}.\n"
    monkeypatch.chdir(course.root.parent)
    assert "so3 new" in so3("build").output


def test_check_notices_an_edit_and_writes_nothing(course):
    course.build()
    course.source(START).replace("Start here", "Begin here").save()
    before = snapshot(course.root)
    result = course.run("build", "--check")
    assert (result.exit_code, snapshot(course.root)) == (1, before)
    assert START in result.output


def test_running_a_built_notebook_leaves_the_course_up_to_date(course):
    course.build()
    left = ["__pycache__/scenes.pyc", ".ipynb_checkpoints/old.ipynb"]
    write_folder(course.root / "course" / START, dict.fromkeys(left, "x"))
    assert course.build("--check") == "course/ is up to date.\n"


def test_a_kit_has_the_edit_although_nobody_built(course, tmp_path):
    course.build()
    course.source(START).replace("Start here", "Začněte zde").save()
    assert course.run("handout", tmp_path / "kit.zip").exit_code == 0
    kit = unzipped(tmp_path / "kit.zip")
    (name,) = (name for name in kit if name.endswith(".ipynb"))
    assert "Začněte zde" in kit[name].decode()


def test_a_notebook_that_was_run_builds_without_its_outputs(course):
    book = course.source(START)
    book["RotZ"]["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "the secret"}]
    book.content["metadata"]["widgets"] = {"state": "the secret"}
    book.save()
    course.build()
    assert "the secret" not in str(course.handed_out(START))


def test_students_get_data_and_figures_and_nothing_of_a_model_answers(course):
    book = course.source(START)
    book["written"]["source"] += "\n![](attachment:proof.png) ![](sketch.png)"
    book["written"]["attachments"] = {"proof.png": {"image/png": "UFJPT0Y="}}
    book.add(text("See ![](robot.png)")).save()
    files = {"sketch.png": "x", "robot.png": "x", "data/log.csv": "1", "Copy1.ipynb": str(book)}
    write_folder(book.path.parent, files)
    assert "Copy1.ipynb is neither handed out nor graded" in course.build()
    built = snapshot(course.root / "course" / START)
    assert set(built) == {f"{START}.ipynb", "robot.png", "data/log.csv", ".editions"}
    assert b"UFJPT0Y" not in built[f"{START}.ipynb"]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([cell(HIDDEN.format("assert 1"))], "cell 2: its hidden tests would never run"),
        ([cell("### BEGIN SOLUTION\n1\n### END SOLUTION")], "cell 2: it holds a solution"),
        ([cell("### Begin Solution\n1\n### End Solution", "g", answer=True)], "in capitals"),
        ([cell("### BEGIN SOLUTION\n1", "g", answer=True)], "has no END SOLUTION"),
        ([cell("assert f(1)", "f", points=1)], "cell 1 has the same ID"),
        ([cell("assert f(1)", "t", points=-1)], "cell 2 (t): its points must be a number"),
        ([cell("assert f(1", "t", points=1)], "Python cannot read `assert f(1`"),
        ([cell("def test_f():\n    assert f(1)", "t", points=1)], "nothing calls test_f"),
        ([cell("### AUTOTEST f(1)", "t", points=1)], "AUTOTEST lines would never run"),
        ([cell("check(f)", "t", points=1)], "define(f, inputs=...)"),
        ([cell("check(RotZ)", "t", points=1)], "no answer cell above it defines RotZ"),
        ([cell("assert f(1) == 2", "t", points=1)], "(t): the model solution does not pass"),
        ([cell("define(f)", "t", points=1)], "cell 2 (t): `define(f)` raised TypeError"),
        ([cell("define(f, inputs=lambda rng: 1 / 0)", "t", points=1)], "ZeroDivisionError"),
        ([], "no cell has points"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_cell_and_nothing_is_written(course, cells, words):
    course.source("mine", [ANSWER, *cells]).save()
    before = snapshot(course.root)
    said = course.refusal()
    assert "mine.ipynb" in said
    assert words in said
    assert snapshot(course.root) == before


def test_cells_with_one_id_or_none_make_a_valid_notebook(course):
    book = course.source(START)
    book.cells += [text("More") | {"id": "setup"}, text("Still more")]
    book.save()
    course.build()
    ids = [each["id"] for each in course.handed_out(START).cells]
    assert len(set(ids)) == len(book.cells)


def test_a_hidden_test_whose_markers_were_lost_is_not_handed_out(course):
    course.source(START).replace("HIDDEN TESTS", "tests").save()
    assert "hidden_test belongs between" in course.refusal()


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"solutions/ps1/problem1.ipynb": "{}"}, "Move it to"),
        ({"solutions/exam.ipynb": "{}"}, "Move it to"),
        ({"solutions/exam/exam.ipynb": '{"cells": ['}, "exam.ipynb: The notebook is truncated"),
        ({"solutions/exam/exam.ipynb": "[]"}, "exam.ipynb is not a notebook"),
        ({f"solutions/{START}/key.py": "### BEGIN SOLUTION"}, "key.py: students would get"),
        ({"course.toml": 'title = "三维旋转"'.encode("gbk")}, "Save it as UTF-8"),
        ({"course.toml": "format = 2"}, "needs a newer so3ref"),
        (
            {"course.toml": "asignments = []"},
            'asignments: unknown key. Did you mean "assignments"?',
        ),
        ({"course.toml": "assignments = [0, 1]"}, "assignments: must be a list of names"),
        ({"course.toml": "assignments = [00_start]"}, "cannot read `assignments = [00_start]`"),
    ],
)
def test_a_mistake_in_the_folder_is_named(course, files, words):
    write_folder(course.root, files)
    assert words in course.refusal()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_course_toml_gives_the_order_and_other_notebooks_come_after(tmp_path, encoding):
    course = Folder(tmp_path / "mine", "0,2")
    course.source("a_quiz", [ANSWER, cell("assert f(1)", "t", points=1)]).save()
    order = json.dumps([VECTOR, "gone", START])
    (course.root / "course.toml").write_text(f"format = 1\r\nassignments = {order}", encoding)
    output = course.build()
    assert "course.toml lists gone" in output
    assert f"Built {VECTOR}, {START}, a_quiz." in output


def test_a_path_chooses_its_lessons(tmp_path):
    course = Folder(tmp_path / "mine", "0,1,2")
    (course.root / "course.toml").write_text(
        f'[paths.short]\nassignments = ["{START}", "{VECTOR}"]'
    )
    assert course.build("short") == f"Built {START}, {VECTOR}.\n"


def test_an_unknown_lesson_lists_the_known_ones(course):
    result = course.run("build", "99")
    assert result.exit_code == 1
    assert START in result.output
