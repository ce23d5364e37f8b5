"""`so3 grade` as an instructor types it."""

import json
import os
import re
import subprocess

import pytest
from support.classes import (
    PARTLY,
    PDF,
    RIGHT,
    SO3,
    START,
    TRANSPOSED,
    Classroom,
    rows,
    script,
    snapshot,
    so3,
    work,
)
from support.downloads import write_folder, zipped

from autograder.authoring.simulation.classes import write_class


def test_a_class_gets_marks_by_criterion(room):
    room.send(ada=work(RIGHT, "Angles add."), bo=work(PARTLY), cy=work(TRANSPOSED), di=work())
    room.grade()
    table = rows(room.folder / "grades.csv")
    assert list(table[0]) == [
        "student",
        "lesson",
        "exercise",
        "points",
        "max_points",
        "remark",
        "lines",
    ]
    assert [list(row.values())[:5] for row in table[:2]] == [
        ["ada", START, "RotZ", "3", "3"],
        ["ada", START, "written", "", "2"],
    ]
    assert room.grades() == room.totals(START) == {"ada": "3", "bo": "2", "cy": "0", "di": "0"}
    remarks = room.grades(column="remark")
    assert remarks["bo"].startswith("fails: any angle")
    assert "mistake: transposed result" in remarks["cy"]
    assert "not started" in remarks["di"]
    assert (room.folder / "index.html").exists()


@pytest.mark.parametrize(
    "name, content",
    [
        ("ada.ipynb", work(PARTLY)),
        ("class.zip", zipped({"ada/week 1/x.ipynb": work(PARTLY), "bo.ipynb": work(RIGHT)})),
    ],
    ids=["notebook", "zip"],
)
def test_a_notebook_or_a_zip_may_be_the_path(room, name, content):
    room.grade(path=room.save(name, content))
    assert room.grades()["ada"] == "2"
    assert not (room.folder / "records" / "unpacked").exists()


def test_the_sample_works_from_any_folder_with_no_environment_activated(tmp_path):
    output = script("so3", "grade", "--sample", 4, cwd=tmp_path)
    assert "Simulated 4 students" in output
    assert "Graded 12 notebooks." in output
    table = rows(tmp_path / "so3-sample" / "grades.csv")
    shares = {float(row["points"]) / float(row["max_points"]) for row in table if row["points"]}
    assert {0, 1} < shares
    assert len(list(tmp_path.glob("so3-sample/feedback/*/*/*.html"))) == 12


def test_simulated_notebooks_are_distinct_and_repeatable(tmp_path):
    many = write_class(tmp_path / "many", students=40, lessons=[START])
    few = write_class(tmp_path / "few", students=3, lessons=[START])
    assert len({path.read_bytes() for path in many}) == 40
    assert [path.read_bytes() for path in few] == [path.read_bytes() for path in many[:3]]


def test_the_sample_stays_out_of_a_real_class(room):
    room.send(ada=work(RIGHT))
    room.grade()
    result = so3("grade", "--sample", "--out", room.folder)
    assert result.exit_code == 1
    assert "holds a real class" in result.output
    assert not (room.folder / "simulated").exists()


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_a_progress_bar_and_then_the_summary(tmp_path):
    import pty
    import termios

    room = Classroom(tmp_path)
    room.send(ada=work(RIGHT), bo=work(PARTLY))
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [*SO3, "grade", room.sent, "--out", room.folder, "--jobs", "2"]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, timeout=120)
    shown = os.read(screen, 10_000).decode()
    os.close(screen)
    os.close(terminal)
    assert re.search(r"Grading: .*/2", shown)
    assert b"Graded 2 notebooks." in done.stdout
    assert room.grades() == {"ada": "3", "bo": "2"}


def test_accents_survive_a_locale_that_is_not_utf8(tmp_path):
    room = Classroom(tmp_path)
    files = {"Zoë 李.ipynb": work(RIGHT, "π"), "Đức.ipynb": work(PARTLY), "Åsa.pdf": PDF}
    write_folder(tmp_path, {"class.zip": zipped(files)})
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*SO3, "grade", "class.zip", "--out", "class", "--jobs", "1"]
    for _ in range(2):
        subprocess.run(command, cwd=tmp_path, env=os.environ | ascii_only, check=True, timeout=120)
    assert room.totals() == {"Zoë 李": "3", "Đức": "2", "Åsa": ""}
    assert "Zoë 李" in room.page("Zoë 李")


@pytest.mark.parametrize(
    "files, path, cause",
    [
        ({}, "nowhere", "does not exist"),
        ({"notes/plan.txt": "Week 1"}, "notes", "holds no notebook"),
        ({"ada.pdf": PDF}, "ada.pdf", "ada.pdf: a PDF"),
        ({"class.zip": b"PK\3\4 cut short"}, "class.zip", "damaged or cut short"),
    ],
)
def test_a_path_without_a_notebook_is_one_line_and_leaves_nothing(room, files, path, cause):
    result = so3("grade", write_folder(room.root, files) / path, "--out", room.folder)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert path in line
    assert cause in line
    assert not room.folder.exists()


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "Give the PATH"),
        (["sent", "--sample"], "not both"),
        (["--sample", "0"], "--sample"),
        (["sent", "--jobs", "2", "--scheduler", "127.0.0.1:1"], "its own workers"),
        (["sent", "--time-limit", "0"], "--time-limit"),
        (["sent", "--time-limit", "nan"], "limit"),
        (["sent", "--out", "sent/ada.ipynb"], "is a file"),
        (["sent", "--out", "sent/ada.ipynb/class"], "ada.ipynb"),
        (["sent", "--roster", "nobody.csv"], "nobody.csv"),
        (["--out", "sent"], "not a class folder"),
    ],
)
def test_a_wrong_command_line_names_its_fault(room, arguments, cause):
    room.send(ada=work(RIGHT))
    result = so3("grade", *arguments)
    assert result.exit_code
    assert cause in result.output.splitlines()[-1]
    assert list(snapshot(room.root)) == ["sent/ada.ipynb"]


@pytest.mark.parametrize("pattern", ["records/class.json", "records/results/*.json"])
def test_a_newer_format_is_refused_and_left_alone(room, pattern):
    room.send(ada=work(RIGHT))
    room.grade()
    (path,) = room.folder.glob(pattern)
    assert json.loads(path.read_bytes())["format"] == 2
    path.write_text('{"format": 3, "layout": "unheard of"}')
    before = snapshot(room.folder)
    result = so3("grade", room.sent, "--out", room.folder)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert "newer so3ref" in line
    assert snapshot(room.folder) == before


@pytest.mark.parametrize("name", ["records/class.json", "gradebook.db"])
def test_a_damaged_record_is_named_and_never_replaced(room, name):
    room.send(ada=work(RIGHT))
    room.grade()
    write_folder(room.folder, {name: "damaged " * 100})
    result = so3("grade", room.sent, "--out", room.folder)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert str(room.folder / name) in line
    assert (room.folder / name).read_text() == "damaged " * 100


def test_files_that_were_in_the_class_folder_are_kept(room):
    room.send(ada=work(RIGHT))
    write_folder(room.folder, {"grades.csv": "last year's", "nbgrader_config.py": "# mine"})
    assert "is now before-so3-grades.csv" in room.grade()
    assert (room.folder / "before-so3-grades.csv").read_text() == "last year's"
    assert (room.folder / "nbgrader_config.py").read_text() == "# mine"


@pytest.mark.parametrize("out", [".", "marks"])
def test_the_class_folder_may_lie_among_the_submissions(room, out):
    room.folder = room.send(ada=work(RIGHT)) / out
    room.grade()
    room.send(bo=work(PARTLY))
    assert "Graded 1 notebook; 1 unchanged" in room.grade()
    assert room.totals() == {"ada": "3", "bo": "2"}
    assert room.unreadable() == {}


def test_another_class_folder_is_not_taken_for_a_student(room):
    room.folder = room.send(ada=work(PARTLY)) / "first"
    room.grade()
    room.folder = room.sent / "second"
    room.grade()
    assert room.totals() == {"ada": "2"}


def test_a_class_folder_as_the_path_is_brought_up_to_date(room):
    room.send(ada=work(RIGHT))
    room.grade()
    room.policy(f"[lessons.{START}]\nweight = 2")
    assert "Graded 0 notebooks; 1 unchanged" in so3("grade", "class").output
    assert room.totals() == {"ada": "6"}
    assert not (room.root / "so3-class").exists()


def test_limits_can_be_changed_and_are_remembered(room):
    slow = "import time\n" + RIGHT.replace(
        "    c, s", "    while time.process_time() < 0.7:\n        pass\n    c, s"
    )
    room.send(ada=work(slow))
    room.grade("--time-limit", 0.2)
    assert room.grades() == {"ada": "0"}
    assert "Graded 0 notebooks" in room.grade()
    assert "the limits were changed: RotZ" in room.grade("--time-limit", 10)
    assert room.grades() == {"ada": "3"}
