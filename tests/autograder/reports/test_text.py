"""Whatever students write stays text: in a page, a spreadsheet, a terminal and a path."""

import csv
import re

import pytest
from bs4 import BeautifulSoup
from support.classes import PDF, RIGHT, rows, snapshot, work
from support.terms import moodle

from autograder.common.csv_files import write_csv
from autograder.common.text import number, one_line

MARKUP = "</pre></title><img id=planted src=x>"
CONTROLS = "\x1b[2J\x1b]0;title\x07\x9b\u202e"


def raising(message):
    return f"def RotZ(theta):\n    raise ValueError({message!r})\n"


def test_markup_in_names_code_messages_and_comments_is_shown_as_typed(room):
    name = "<img id=planted src=x>"
    code = f"helper = {MARKUP!r}\n" + raising(MARKUP).replace("raise", "helper; raise")
    room.take("sent", {moodle(name, 1, f"{name}.ipynb"): work(code, MARKUP), f"{name}.pdf": PDF})
    (student,) = room.grades()
    room.mark_by_hand(student, 1, MARKUP)
    room.update()
    pages = [room.page(student), room.class_page()]
    feedback, class_page = (BeautifulSoup(page, "html.parser") for page in pages)
    assert not feedback.select("#planted") + class_page.select("#planted")
    assert name in feedback.title.text
    assert f"ValueError: {MARKUP}" in feedback.text
    assert feedback.select_one("blockquote").text == MARKUP
    assert f"Comment. {MARKUP}" in feedback.text
    with room.gradebook() as gradebook:  # The formgrader escapes no name.
        assert not re.search("[<>]", str(gradebook.students[0].to_dict()))


@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_of_any_table_is_a_formula(room, delimiter):
    names = ["=1+1", "+1", "-1", "@SUM(1)", "a;=1", 'b",=1']
    files = {moodle(name, n): work(RIGHT, "=1") for n, name in enumerate(names)}
    room.take("sent", files | {"=2+2.pdf": PDF})
    assert len(room.grades()) == len(names)
    assert room.totals("name")["'=1+1"] == "'=1+1"
    for table in room.folder.glob("*.csv"):
        with table.open(encoding="utf-8", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_numbers_stay_numbers_and_odd_text_stays_in_its_cell(tmp_path):
    cells = [-1.5, None, "\t=1", 'Zoë, "Z"\nMüller', "\ud800"]
    write_csv(tmp_path / "t.csv", "abcde", [cells])
    (row,) = rows(tmp_path / "t.csv")
    assert list(row.values()) == ["-1.5", "", "'=1", 'Zoë, "Z" Müller', "\\ud800"]


def test_nothing_from_a_student_steers_the_terminal(room, monkeypatch):
    # click would strip colour codes by itself, as the output is no terminal here.
    monkeypatch.setattr("click.utils.should_strip_ansi", lambda *_: False)
    crashing = f"def fail():\n    raise ValueError({CONTROLS!r})\nx = fail()\n{RIGHT}"
    files = {f"a{CONTROLS}.ipynb": work(), f"b{CONTROLS}.pdf": PDF, "c.ipynb": work(crashing)}
    output = room.take("sent", files)
    assert "title" in output
    tables = "".join(path.read_text(encoding="utf-8") for path in room.folder.glob("*.csv"))
    assert not re.search("[\x07\x1b\x9b\u202e]", output + tables)
    assert one_line(f"a\r\nb{CONTROLS}") == r"a b\x1b[2J\x1b]0;title\x07\x9b\u202e"


def test_no_name_leads_outside_the_class_folder(room):
    room.folder = room.root / "deep" / "down" / "class"
    names = ["../up.ipynb", "..\\..\\up.ipynb", f"{room.root}/up.ipynb", "a/../../up.ipynb"]
    names += ["x..ipynb", "CON.ipynb", "c:up.ipynb", "é" * 300 + ".ipynb", "ada.ipynb"]
    room.take("sent", dict.fromkeys(names, work(RIGHT)))
    assert {name for name in snapshot(room.root) if not name.startswith("deep/down/class/")} == {
        "sent.zip"
    }
    assert len(room.grades()) + len(room.unreadable()) == len(names)
    assert {path.name for path in (room.folder / "feedback").iterdir()} == room.grades().keys()


@pytest.mark.parametrize(
    "value, text", [(4.0, "4"), (0.1 + 0.2, "0.3"), (1 / 3, "0.3333"), (-1e-17, "0")]
)
def test_points_are_written_as_people_write_them(value, text):
    assert number(value) == text
