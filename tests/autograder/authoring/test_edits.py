"""The notebook is the assignment: `check`, the marks and the reports follow an edit to it."""

import pytest
from support.classes import PARTLY, RIGHT, START, VECTOR, rows, so3
from support.courses import Folder, cell, ours, printed, text, written
from support.notebooks import EXP, SKEW

from autograder.notebooks import Unreadable


@pytest.fixture
def course(tmp_path):
    return Folder(tmp_path / "mine", "0,2")


def with_exam(course):
    pasted = [*ours(VECTOR).exercise("RotVect2RotMat"), *ours(START).exercise("RotZ")]
    course.source("exam", [text("# The exam"), *pasted]).points("test_RotZ", 9).save()
    course.build()
    return course.handed_out("exam").write(RotZ=PARTLY, RotVect2RotMat=EXP)


def test_changed_points_reach_the_text_check_and_the_marks(course, room, capsys):
    course.source(START).points("test_RotZ", 5).points("written", 1).save()
    course.build(START)
    work = course.handed_out(START).write(RotZ=PARTLY)
    statement = work.cells[work.place("RotZ") - 1]["source"]
    assert "· 5 points" in statement
    assert [row.split("|")[-2] for row in statement.splitlines() if "| 1e-9" in row] == [
        " 3.33 ",
        " 1.67 ",
    ]
    assert "· 1 point\n" in work.cells[work.place("written") - 1]["source"]
    shown = printed(work, capsys)
    assert "RotZ: 3.33 of 5 points" in shown
    assert f"{START}: 3.33 of 5 points so far" in shown
    room.send(ada=str(work), bo=str(work.write(RotZ=RIGHT)))
    room.grade("--course", course.root)
    assert float(room.grades()["ada"]) == pytest.approx(5 * 2 / 3, abs=0.005)
    assert (room.grades()["bo"], room.totals("max_total")["bo"]) == ("5", "6")


def test_a_translation_keeps_its_words_and_gets_the_points(course):
    book = course.source(START).points("test_RotZ", 6)
    book.cells[book.place("RotZ") - 1]["source"] = (
        "### Úloha · ? bodů\n\n| Kritérium | Body |\n| --- | --- |\n| běžné | ? |\n| jiné | 1 |"
    )
    book.save()
    course.build(START)
    work = course.handed_out(START)
    assert work.cells[work.place("RotZ") - 1]["source"] == (
        "### Úloha · 6 bodů\n\n| Kritérium | Body |\n| --- | --- |\n| běžné | 4 |\n| jiné | 2 |"
    )


def test_later_answers_get_the_reference_of_a_dropped_exercise(course, capsys):
    course.build(VECTOR)
    earlier = course.handed_out(VECTOR).write(RotVect2RotMat=EXP)
    course.source(VECTOR).drop("SkewSymMat").drop("written").save()
    course.build(VECTOR)
    work = course.handed_out(VECTOR).write(RotVect2RotMat=EXP)
    shown = printed(work, capsys)
    assert "RotVect2RotMat: 5 of 5 points" in shown
    assert "5 of 14 points so far" in shown
    assert "written question" not in shown
    for notebook in (work, earlier):
        graded = course.grade(notebook, f"{VECTOR}.ipynb")
        marks = [(mark.exercise, mark.points, mark.followed) for mark in graded.marks]
        assert marks == [
            ("VerifyCross", 0, ()),
            ("RotVect2RotMat", 5, ()),
            ("RotMat2RotVect", 0, ()),
        ]
        assert graded.remarks == ()


def test_an_example_of_an_earlier_edition_is_not_taken_for_the_students_code(course):
    whole = course.source(START)
    course.source(START).add(cell("sine = np.cos\nprint(sine(0))")).save()
    course.build(START)
    work = course.handed_out(START).write(RotZ=RIGHT.replace("np.sin", "sine"))
    work.cells.insert(work.place("RotZ"), cell("sine = np.sin"))
    whole.save()
    course.build(START)
    graded = course.grade(work, f"{START}.ipynb")
    assert (graded.marks[0].points, graded.added) == (3, "sine = np.sin")


@pytest.mark.parametrize("strip", [False, True])
def test_two_written_questions_have_their_own_answers(course, room, strip):
    course.source(START).add(*written("second", 4, "And about two axes?")).save()
    course.build(START)
    work = course.handed_out(START).write(written="Angles add.", second="They differ.")
    room.send(ada=str(work.stripped() if strip else work))
    room.grade("--course", course.root)
    table = rows(room.folder / "grades.csv")
    assert [(row["exercise"], row["max_points"]) for row in table][1:] == [
        ("written", "2"),
        ("second", "4"),
    ]
    page = room.page("ada")
    assert (
        page.index("Angles add.") < page.index("And about two axes?") < page.index("They differ.")
    )
    assert page.count("Angles add.") == page.count("They differ.") == 1
    assert room.totals("unmarked") == {"ada": "2"}


def test_an_added_assert_is_run_and_not_shown(course):
    marker = "### END HIDDEN TESTS"
    course.source(START).replace(
        marker, f"assert RotZ(77).flags.writeable and RotZ(77)[2, 2] == 1\n{marker}"
    ).save()
    course.build(START)
    assert "77" not in course.handed_out(START)["test_RotZ"]["source"]
    sly = RIGHT.replace("[0, 0, 1]", "[0, 0, theta != 77]")
    (good,), (bad,) = (
        course.grade(course.handed_out(START).write(RotZ=c)).marks for c in (RIGHT, sly)
    )
    assert (good.points, bad.points) == (3, 0)
    assert bad.findings[0].text == "A hidden test failed."


def test_an_exam_of_pasted_exercises_runs_and_leaves_the_homework_alone(course, room, capsys):
    exam = with_exam(course)
    shown = printed(exam, capsys)
    assert "RotVect2RotMat: 5 of 5 points" in shown
    assert "RotZ: 6 of 9 points" in shown
    homework = course.handed_out(START).write(RotZ=RIGHT)
    room.download("week1", {"ada.ipynb": str(homework)}, "--course", course.root)
    room.download("week2", {"ada.ipynb": str(exam)})  # The class has kept its course.
    assert (room.totals(START), room.totals("exam")) == ({"ada": "3"}, {"ada": "11"})


def test_assignments_that_share_an_exercise_are_told_apart_without_metadata(course):
    exam = with_exam(course).stripped()
    assert course.grade(exam).lesson == "exam"
    assert course.grade(course.handed_out(START).stripped()).lesson == START
    twin = course.source("resit", course.source(START).cells).save()
    course.build("resit")
    assert course.grade(course.handed_out(twin.path.stem).stripped()).lesson == "resit"
    assert course.grade(course.handed_out(START).stripped()).lesson == START


def test_a_file_that_could_be_either_is_not_guessed(course):
    with_exam(course)
    with pytest.raises(Unreadable, match=f"could be {START} or exam"):
        course.grade(RIGHT, "mine.py")
    assert course.grade(RIGHT, "exam_ada.py").lesson == "exam"
    assert course.grade(RIGHT, "mine.py", expected=START).lesson == START
    assert course.grade(f"{SKEW}\n{EXP}", "mine.py").lesson == VECTOR


@pytest.mark.parametrize("named", [True, False])
def test_an_exam_that_the_course_lacks_replaces_no_mark(course, room, named):
    exam = with_exam(course)
    if not named:
        exam.write(setup="import numpy as np")
    room.download("week1", {"ada.ipynb": str(course.handed_out(START).write(RotZ=RIGHT))})
    room.download("week2", {"ada/midterm.ipynb": str(exam)})
    assert room.totals() == {"ada": "3"}
    (cause,) = room.unreadable().values()
    assert "--course" in cause


def test_gradescope_and_the_audit_follow(course, tmp_path):
    with_exam(course)
    result = course.run("gradescope", "exam", tmp_path / "exam.zip")
    assert "give the autograder 14 points." in result.output
    result = course.run("audit", "exam", "--sample", "1")
    assert result.exit_code == 0, result.output


def test_the_demos_are_those_of_the_course(course):
    listed = course.run("demo", "--list").output
    assert {line.split()[1] for line in listed.splitlines()} == {"00", "02"}
    assert len(listed) < len(so3("demo", "--list").output)


def test_a_simulated_class_takes_the_course(course, room):
    course.source(START).drop("written").save()
    room.update("--sample", 2, "--course", course.root)
    table = rows(room.folder / "grades.csv")
    assert {row["exercise"] for row in table if row["lesson"] == START} == {"RotZ"}
