"""Modules that students hand in, and packages that the grader lacks, through a term."""

import shutil

from bs4 import BeautifulSoup
from support.classes import RIGHT, START, work

from autograder.classroom.standing import read_standing
from autograder.sandbox import launch

IMPORTING = work("from trig_tools import sine\n" + RIGHT.replace("np.sin", "sine"))
SINE = "import numpy as np\n\ndef sine(t):\n    return {}np.sin(t)\n"


def attention(room, student="ada"):
    return " ".join(read_standing(room.folder).entries[student, START].attention)


def test_each_student_has_their_own_module_and_the_class_keeps_it(room):
    files = {"ada/w.ipynb": IMPORTING, "ada/trig_tools.py": SINE.format("")}
    files |= {"bo/w.ipynb": IMPORTING, "bo/trig_tools.py": SINE.format("-")}
    room.download("week", files)
    shutil.rmtree(room.root / "week")
    room.update("--force")
    assert room.grades() == {"ada": "3", "bo": "0"}
    code = BeautifulSoup(room.page("bo"), "html.parser").select_one("#RotZ pre.code").text
    assert "return -np.sin(t)" in code and "def RotZ" in code


def test_a_forgotten_module_needs_a_person_until_it_arrives(room):
    summary = room.download("week", {"ada/w.ipynb": IMPORTING})
    assert "RotZ lost points, and needs trig_tools" in " ".join(summary.split())
    assert "This needs trig_tools" in room.page("ada")
    summary = room.download("week", {"ada/trig_tools.py": SINE.format("")})
    assert room.grades() == {"ada": "3"} and not attention(room)
    assert "own modules changed" in " ".join(summary.split())


def test_a_module_that_is_put_beside_our_copy_counts(room):
    room.download("week", {"ada/w.ipynb": IMPORTING})
    (room.folder / "submitted/ada" / START / "trig_tools.py").write_text(SINE.format(""), "utf-8")
    room.grade(path=room.folder / "submitted")
    assert room.grades() == {"ada": "3"}


def test_installing_the_package_grades_the_notebook_again(room, tmp_path, monkeypatch):
    room.download("week", {"ada/w.ipynb": IMPORTING})
    assert "trig_tools" in attention(room)
    (site := tmp_path / "site-packages").mkdir()
    (site / "trig_tools.py").write_text(SINE.format(""), encoding="utf-8")
    monkeypatch.syspath_prepend(site)
    launch.close_servers()  # As a new run of the command starts without one.
    summary = room.update()
    launch.close_servers()
    assert room.grades() == {"ada": "3"} and not attention(room)
    assert "what it imports was supplied" in " ".join(summary.split())
