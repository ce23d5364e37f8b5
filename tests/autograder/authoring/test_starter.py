"""Code that students are given to mend, and scenes in a file beside the notebook."""

import nbformat
import pytest
from support.courses import Folder, cell, printed, text

from autograder.authoring.course import read_course
from autograder.authoring.figures import attach
from autograder.stock_plugins import ClearToStarter
from so3ref.scenes import show

ANSWER = """
    def Mirror(n, x):
        height = n @ x
        ### BEGIN SOLUTION
        return x - 2 * height * n
        ### STARTER: step = prod(height) * n
        ### STARTER: return x - step
        ### END SOLUTION
"""
GIVEN = "def Mirror(n, x):\n    height = n @ x\n    step = prod(height) * n\n    return x - step"
TEST = """
    from so3ref.exercises.kit import define, random_axis

    define(Mirror, inputs=lambda rng: (random_axis(rng), rng.normal(size=3)))
"""
SCENES = """
from so3ref.scenes.kit import Arrow, Slider, X, Z, figure, scene

@scene(title="A mirror", sliders=[Slider("up", "Up", 0, 1, 1)], uses=["Mirror"])
def mirror(Mirror, up):
    return Arrow(Mirror(Z, X + up * Z))

@figure()
def normal():
    return Arrow(Z)
"""


def written(root):
    course = Folder(root / "mine")
    cells = [
        text("# Mirrors\n\n![Its normal.](attachment:normal.png)"),
        cell("from numpy import prod"),
        cell(ANSWER, "Mirror", answer=True),
        cell(TEST, "test_Mirror", points=2),
        cell('show("mirror_scenes.mirror", Mirror)'),
    ]
    book = course.source("mirrors", cells).save()
    book.path.with_name("mirror_scenes.py").write_text(SCENES)
    return course, book


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course, _ = written(tmp_path_factory.mktemp("starter"))
    assert "Warning" not in course.build()
    return course


def test_students_start_from_the_starter_under_nbgrader_too(course):
    assert course.handed_out("mirrors")["Mirror"]["source"] == GIVEN
    theirs = nbformat.from_dict(course.source("mirrors")["Mirror"])
    assert ClearToStarter().preprocess_cell(theirs, {}, 0)[0].source == GIVEN
    assert "STARTER" not in read_course(course.root)["mirrors"].model_answer("Mirror")


@pytest.mark.parametrize(
    ("last", "status", "points", "words"),
    [
        ("return x - step", "not started", 0, "the code that you were given"),
        ("print(step); return -step + x", "not started", 0, "the code that you were given"),
        ("return x + step", "marked", 0, "Mirror: 0 of 2 points"),
        ("return x - 2 * step", "marked", 2, "Mirror: 2 of 2 points"),
    ],
)
def test_it_is_not_started_until_its_results_change(course, capsys, last, status, points, words):
    work = course.handed_out("mirrors").replace("return x - step", last)
    assert words in printed(work, capsys)
    (mark,) = course.grade(work, seed=5).marks
    assert (mark.status, mark.points) == (status, points)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("return x - step", "return x - 2 * step", "its STARTER code earns points untouched"),
        ("return x - step", "return x -", "with its STARTER lines, it raises SyntaxError"),
        ("return x - step", "return x - stop", "with its STARTER lines, it raises NameError"),
        ("height = n @ x", "height = n @ x\n    ### STARTER: height = 1", "belongs between"),
    ],
)
def test_a_faulty_starter_is_refused(tmp_path, old, new, words):
    course, book = written(tmp_path)
    book.replace(old, new).save()
    assert words in course.refusal()


def test_a_scene_in_a_file_is_handed_out_and_is_a_demo(course):
    assert (course.root / "course/mirrors/mirror_scenes.py").read_text() == SCENES
    assert "A mirror" in course.run("demo", "--list").output


def test_a_missing_file_is_named_and_may_be_put_back(tmp_path, monkeypatch, capsys):
    monkeypatch.syspath_prepend(tmp_path)
    show("moved_scenes.mirror", max)
    assert "moved_scenes.py, which is not beside the notebook" in capsys.readouterr().out
    (tmp_path / "moved_scenes.py").write_text(SCENES)
    show("moved_scenes.mirror", max)
    assert "to see the scene mirror" in capsys.readouterr().out
    with pytest.raises(ValueError, match=r"moved_scenes\.py has no scene 'miror'"):
        show("moved_scenes.miror", max)


def test_a_figure_in_that_file_is_attached(tmp_path):
    _, book = written(tmp_path)
    attach(book.path)
    assert len(nbformat.read(book.path, 4).cells[0].attachments["normal.png"]["image/png"]) > 500
