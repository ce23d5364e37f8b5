"""A class keeps its course, through edits in mid-term and upgrades of the program."""

import pytest
from support.classes import PARTLY, RIGHT, START, rows, script, snapshot, so3
from support.courses import Folder, cell, ours, text, written
from support.notebooks import SKEW

from autograder.authoring import course as courses
from autograder.classroom import course_copy


@pytest.fixture
def graded(course, room):
    """A class of two, with a manual mark and a comment on each of Ada's answers."""
    course.build()
    work = course.handed_out(START).write(written="Angles add.")
    room.send(ada=str(work.write(RotZ=PARTLY)), bo=str(work.write(RotZ=RIGHT)))
    room.grade("--course", course.root)
    room.mark_by_hand("ada", 1.5, "Nearly.")
    room.mark_by_hand("ada", 2.5, "A slip.", exercise="RotZ")
    return room


def remarks(room):
    return " ".join(row["remark"] for row in rows(room.folder / "grades.csv"))


def test_new_points_keep_manual_marks_and_blame_nobody(course, graded):
    course.source(START).points("test_RotZ", 6).replace("aeroplane", "airplane").save()
    output = graded.update("--course", course.root)
    assert graded.grades() == {"ada": "2.5", "bo": "6"}
    assert graded.grades("written")["ada"] == "1.5"
    assert "bo" in output
    assert "edited" not in remarks(graded)


def test_a_dropped_question_returns_with_its_manual_mark(course, graded):
    whole = course.source(START)
    course.source(START).drop("written").save()
    assert f"bo, {START}: from 3 of 5 to 3 of 3" in graded.update("--course", course.root)
    assert (graded.totals()["ada"], graded.totals("max_total")["ada"]) == ("2.5", "3")
    with graded.gradebook() as gradebook:
        assert gradebook.find_submission(START, "ada").max_score == 3
    whole.save()
    graded.update("--course", course.root)
    assert graded.totals()["ada"] == "4"
    assert "Nearly." in graded.page("ada")
    with graded.gradebook() as gradebook:
        assert gradebook.find_submission(START, "ada").score == 4


def test_an_added_exercise_is_not_started_and_nobodys_fault(course, graded):
    course.source(START).add(*ours("02_rotation_vector").exercise("SkewSymMat")).save()
    assert f"bo, {START}: from 3 of 5 to 3 of 7" in graded.update("--course", course.root)
    assert graded.grades("SkewSymMat", "remark") == {"ada": "not started", "bo": "not started"}
    assert (graded.totals()["ada"], graded.totals("max_total")["ada"]) == ("4", "7")
    assert "Deleted" not in remarks(graded)


def test_a_student_who_edits_points_is_still_remarked_on(course, room):
    course.build()
    room.send(ada=str(course.handed_out(START).write(RotZ=RIGHT).points("test_RotZ", 30)))
    room.grade("--course", course.root)
    assert "Points edited" in remarks(room)


def test_a_faulty_edit_changes_nothing(course, graded):
    course.source(START).add(cell("assert RotZ(0)[0, 0] == 2", "more", points=1)).save()
    before = snapshot(graded.folder)
    result = so3("grade", "--out", graded.folder, "--course", course.root)
    assert result.exit_code == 1
    assert "(more): the model solution does not pass" in result.output
    assert snapshot(graded.folder) == before


def test_marks_stay_when_their_assignment_leaves_the_course(graded, tmp_path):
    graded.update("--course", Folder(tmp_path / "other", "1").root)
    assert graded.totals(START) == {"ada": "4", "bo": "3"}


def test_an_upgrade_changes_no_points(course, room, monkeypatch):
    course.build()
    room.send(ada=str(course.handed_out(START).write(RotZ=RIGHT)))
    room.grade()
    course.source(START).points("test_RotZ", 9).save()
    newer = courses.read_course(course.root)
    monkeypatch.setattr(course_copy, "shipped_course", lambda: newer)
    room.update("--force")
    assert room.grades() == {"ada": "3"}


def test_an_export_follows_the_course_that_it_is_given(course, graded, tmp_path):
    course.source(START).points("test_RotZ", 6).save()
    (tmp_path / "in.csv").write_text("Student,ID,SIS Login ID,Section,Lesson 0 (8)\nBo,1,bo,A,\n")
    sheets = ("--template", tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    result = course.run("export", graded.folder, "--to", "canvas", *sheets)
    assert result.exit_code == 0, result.output
    assert float(rows(tmp_path / "out.csv")[0]["Lesson 0 (8)"]) == 6


def test_stock_nbgrader_makes_the_same_notebook_and_gives_the_same_marks(course, room):
    from nbformat import read
    from nbgrader.api import Gradebook

    own = (
        "def Twice(r):\n    ### BEGIN SOLUTION\n    return 2 * SkewSymMat(r)\n    ### END SOLUTION"
    )
    cells = [
        text("# Quiz"),
        *ours(START).exercise("RotZ"),
        *ours("02_rotation_vector").exercise("SkewSymMat"),
        cell(own, "Twice", answer=True),
        cell("define(Twice, inputs=lambda rng: rng.normal(size=3))", "t_own", points=4),
        cell("assert Twice([0, 0, 0]).shape == (3, 3)", "t_plain", points=1),
        *written("why", 2),
    ]
    course.source("quiz", cells).points("test_RotZ", 4.5).save()
    course.build()
    path = course.handed_out("quiz").path
    built = read(path, 4)
    script("nbgrader", "generate_assignment", "quiz", "--force", cwd=course.root)
    assert read(path, 4) == built

    twice = "def Twice(r):\n    return 2 * SkewSymMat(r)"
    work = course.handed_out("quiz").write(RotZ=PARTLY, SkewSymMat=f"{SKEW}.T", Twice=twice)
    work.path = course.root / "submitted" / "ada" / "quiz" / "quiz.ipynb"
    work.save()
    script("nbgrader", "autograde", "quiz", cwd=course.root)
    with Gradebook(f"sqlite:///{course.root / 'gradebook.db'}") as gradebook:
        (notebook,) = gradebook.find_submission("quiz", "ada").notebooks
        theirs = {grade.name: grade.auto_score for grade in notebook.grades}
    assert theirs == {"test_RotZ": 3, "test_SkewSymMat": 0, "t_own": 4, "t_plain": 1, "why": 0}
    room.grade("--course", course.root, path=course.root / "submitted")
    assert room.totals() == {"ada": "8"}
