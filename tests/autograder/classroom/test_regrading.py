"""Running again: only what changed is graded, and what people entered is kept."""

import json
import shutil
import subprocess

import pytest
from support.classes import (
    PARTLY,
    RIGHT,
    SO3,
    START,
    TRANSPOSED,
    VECTOR,
    Classroom,
    model_work,
    snapshot,
    so3,
    work,
)
from support.courses import Folder, cell, text
from support.downloads import write_folder

from autograder.authoring.course import shipped_course
from autograder.classroom import results
from autograder.runs import pools


def dates(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "lock")
    return {path: path.stat().st_mtime_ns for path in files}


def test_an_unchanged_class_is_neither_graded_nor_written_again(room, graded_files):
    room.send(ada=work(RIGHT, "Angles add."), bo=work(PARTLY), cy="")
    room.grade()
    before = dates(room.folder)
    graded_files.clear()
    assert "Graded 0 notebooks; 2 unchanged" in room.grade()
    assert graded_files == []
    assert dates(room.folder) == before


def test_only_a_changed_submission_is_graded_again(room, graded_files):
    room.send(ada=work(RIGHT), bo=work(TRANSPOSED))
    room.grade()
    graded_files.clear()
    room.send(bo=work(PARTLY))
    room.grade()
    assert graded_files == ["bo.ipynb"]
    assert room.grades() == {"ada": "3", "bo": "2"}
    assert "2 of 3 points" in room.page("bo")


def test_equal_files_are_graded_once_and_count_for_each(room, graded_files):
    output = room.download("sent", {"ada/x.ipynb": work(RIGHT), "bo/x.ipynb": work(RIGHT)})
    assert graded_files == ["x.ipynb"]
    assert "Graded 2 notebooks." in output
    assert room.grades() == {"ada": "3", "bo": "3"}


@pytest.fixture
def edit_library(tmp_path, monkeypatch):
    """Edits a copy of so3ref, which stands in for it wherever the tests are fingerprinted."""

    def forget():
        for each in (results.fingerprint, results._common_fingerprint):
            each.cache_clear()

    def edit(name):
        with (copy / name).open("a") as file:
            file.write("# changed\n")
        forget()

    copy = shutil.copytree(results._LIBRARY, tmp_path / "so3ref")
    monkeypatch.setattr(results, "_LIBRARY", copy)
    yield edit
    forget()


@pytest.mark.parametrize(
    "module, again",
    [
        (f"lessons/l{VECTOR}/exercises.py", ["bo.ipynb"]),
        ("lessons/l02_rotation_vector/mistakes.py", ["bo.ipynb"]),
        ("lessons/l07_bases/mistakes.py", []),
        ("exercises/judges.py", ["ada.ipynb", "bo.ipynb"]),
        ("scenes/_camera.py", []),
    ],
)
def test_changed_tests_regrade_their_lessons_after_the_download_is_gone(
    room, graded_files, edit_library, module, again
):
    room.send(ada=work(RIGHT), bo=model_work(VECTOR))
    room.grade()
    totals = room.totals()
    shutil.rmtree(room.sent)
    graded_files.clear()
    edit_library(module)
    room.update()
    assert graded_files == again
    assert room.totals() == totals


@pytest.mark.parametrize("module", ["draws", "judges", "mistakes"])
def test_every_module_in_one_import_counts_as_the_lessons(edit_library, module):
    master = shipped_course()["19_outliers"]
    before = results.fingerprint(master)
    edit_library(f"lessons/l19_outliers/{module}.py")
    assert results.fingerprint(master) != before


@pytest.mark.parametrize(
    "pattern, options",
    [("so3-secret.txt", []), ("records/results/*", []), ("no file", ["--force"])],
)
def test_a_new_secret_a_damaged_result_or_force_grades_again(room, pattern, options):
    room.send(ada=work(PARTLY))
    room.grade()
    for path in room.folder.glob(pattern):
        path.write_text("something else")
    assert "Graded 1 notebook." in room.grade(*options)
    assert room.grades() == {"ada": "2"}


def test_manual_marks_and_comments_reach_every_report_and_survive_regrading(room):
    room.send(ada=work(TRANSPOSED, "Angles add."), bo=work(RIGHT, "They commute."))
    assert "2 written answers still to mark" in room.grade()
    room.mark_by_hand("ada", 1.5, "Where is the nose?")
    room.mark_by_hand("ada", 1, "Nearly.", exercise="RotZ", extra=0.25)
    for options in ([], ["--force"]):
        assert "1 written answer still to mark" in room.grade(*options)
        assert room.grades("written") == {"ada": "1.5", "bo": ""}
        assert room.totals() == {"ada": "2.75", "bo": "3"}
        assert room.totals("unmarked") == {"ada": "0", "bo": "1"}
        assert "Where is the nose?" in room.grades("written", "remark")["ada"]
        assert "Where is the nose?" in room.page("ada")
        assert "Nearly." in room.page("ada")
        with room.gradebook() as gradebook:
            ada, bo = (gradebook.find_submission(START, name) for name in ("ada", "bo"))
            assert (ada.score, ada.needs_manual_grade, bo.needs_manual_grade) == (2.75, False, True)


def test_a_manual_mark_stands_while_only_other_answers_change(room):
    room.download("first", {"ada.ipynb": work(TRANSPOSED, "Angles add.")})
    room.mark_by_hand("ada", 2)
    assert "Need a look" not in room.download("second", {"ada.ipynb": work(RIGHT, "Angles add.")})
    assert room.totals() == {"ada": "5"}


def test_a_manual_mark_on_a_changed_answer_is_kept_and_queried_until_it_is_saved_again(room):
    query = "the answer has changed since it was marked by hand"
    room.download("first", {"ada.ipynb": work(RIGHT, "Angles add.")})
    room.mark_by_hand("ada", 1, "Go on.")
    assert query in room.download("second", {"ada.ipynb": work(RIGHT, "Angles add, and so on.")})
    assert query in room.update()
    assert room.totals() == {"ada": "4"}
    assert "earlier version of your answer" in room.page("ada")
    room.mark_by_hand("ada", 1, "Go on.")
    assert query not in room.update()


def test_a_manual_mark_out_of_range_is_queried(room):
    room.download("sent", {"ada.ipynb": work(RIGHT, "Angles add.")})
    room.mark_by_hand("ada", 20)
    assert "the manual mark 20 is outside 0 to 2" in room.update()


@pytest.mark.parametrize("graded_before", [False, True])
def test_a_fault_of_the_grader_is_no_zero_and_is_tried_again(room, monkeypatch, graded_before):
    def faulty(data, filename, settings):
        if filename == "bo.ipynb":
            raise KeyError("a simulated fault")
        return real(data, filename, settings)

    room.send(ada=work(RIGHT), bo=work(PARTLY))
    if graded_before:
        room.grade()
    real = pools.grade_notebook
    with monkeypatch.context() as patch:
        patch.setattr(pools, "grade_notebook", faulty)
        result = so3("grade", room.sent, "--out", room.folder, "--force")
    assert result.exit_code == 1
    assert "a simulated fault" in result.output
    assert room.totals() == {"ada": "3", "bo": "2" if graded_before else ""}
    assert "Graded 1 notebook; 1 unchanged" in room.grade()
    assert room.totals() == {"ada": "3", "bo": "2"}


def test_submissions_are_never_modified(room):
    room.send(ada=work(RIGHT), bo="\ufeff" + work(PARTLY), cy="")
    before = snapshot(room.sent), dates(room.sent)
    room.grade()
    assert (snapshot(room.sent), dates(room.sent)) == before


@pytest.mark.parametrize("name", [f"{START}.ipynb", "renamed.ipynb"])
def test_nor_are_those_in_the_class_folders_own_submitted(room, name):
    files = {f"ada/{START}/{name}": work(PARTLY), f"ada/{START}/timestamp.txt": "2027-03-01 10:00"}
    submitted = write_folder(room.folder / "submitted", files)
    before = snapshot(submitted)
    room.grade(path=submitted)
    room.download("by mail", {"ada.ipynb": work(RIGHT)})
    assert room.grades() == {"ada": "3"}
    assert snapshot(submitted) == before


def test_our_own_copies_in_submitted_are_not_new_attempts(room):
    room.download("sent", {"ada_7_99_x.ipynb": work(RIGHT)})
    write_folder(room.folder / "submitted", {f"bo/{START}/{START}.ipynb": work(PARTLY)})
    assert "Graded 1 notebook; 1 unchanged" in room.grade(path=room.folder)
    assert room.grades() == {"ada_7": "3", "bo": "2"}


def test_trying_the_model_solutions_leaves_nothing_that_reaches_a_mark(tmp_path):
    """They are tried only in the first run, and this instructor's inputs depend on their past."""
    course, room = Folder(tmp_path / "course"), Classroom(tmp_path)
    model = "def Twice(x):\n    ### BEGIN SOLUTION\n    return 2 * x\n    ### END SOLUTION"
    test = "own = np.random.default_rng(5)\ndefine(Twice, inputs=lambda rng: own.normal(size=3))"
    cells = [text("# Quiz"), cell(model, "Twice", answer=True), cell(test, "t_twice", points=4)]
    course.source("quiz", cells).save()
    course.build()
    room.send(ada=str(course.handed_out("quiz").write(Twice="def Twice(x):\n    return x * x")))
    results = []
    for flags in (["--course", course.root], ["--force"]):
        command = [*SO3, "grade", room.sent, "--out", room.folder, *flags]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        (path,) = room.folder.glob("records/results/*.json")
        results.append(json.loads(path.read_bytes())["graded"]["marks"])
    assert results[0][0]["findings"]
    assert results[0] == results[1]
