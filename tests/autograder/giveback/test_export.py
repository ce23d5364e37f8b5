"""Filling in Canvas's and Moodle's sheets for a simulated class whose marks are given."""

import csv
import io

import openpyxl
import pytest
from support.classes import START, VECTOR
from support.downloads import unzipped, write_folder

from autograder.authoring.course import shipped_course
from autograder.classroom.entries import Entry, Item
from autograder.classroom.standing import Standing
from autograder.classroom.unread import Unread
from autograder.giveback import export as exporting
from autograder.giveback import filling
from autograder.giveback.export import export
from autograder.giveback.pairing import naming
from autograder.intake import Student
from so3ref.common.errors import UserError

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Essay (7),Lesson 0 (8),Current Score\r\n"
    ",,,,,Manual Posting,,\r\n"
    "    Points Possible,,,,,1000.00,10.00,(read only)\r\n"
    '"Müller, Zoë",11,007,zm,"A ""1""",EX,<zoe>,50.00\r\n'
    '"Kim, Alex",12,008,ak1,A,,<alex>,\r\n'
    '"Kim, Alex",13,009,ak2,A,3.00,,\r\n'
    '"Li, Bo",14,010,bl,A,,EX,\r\n'
)
MOODLE = (
    "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments\n"
    '"Participant 51","Zoë Müller",zm@uni.example,Submitted,<zoe>,10.00,Yes,-,-,"Two\nlines"\n'
    '"Participant 52","Alex Kim",ak1@uni.example,Submitted,<alex>,10.00,Yes,-,-,\n'
    '"Participant 53","Alex Kim",ak2@uni.example,Submitted,,10.00,Yes,-,-,\n'
)


def sheet(text, zoe="", alex=""):
    return text.replace("<zoe>", zoe).replace("<alex>", alex)


def work(student, origin, auto, written=None, lesson=START, **extra):
    items = (Item("RotZ", 4, "", auto), Item("written", 2, "text", None, manual=written))
    return student, Entry(
        student.id, shipped_course()[lesson], origin, content="", items=items, **extra
    )


def from_canvas(name, user, *marks, **extra):
    student = Student(f"{name}_{user}", name, (f"canvas:{user}",))
    return work(student, f"{name}_LATE_{user}_9{user}_x.zip/a_1_2_b.ipynb", *marks, **extra)


def from_moodle(name, number, *marks, **extra):
    student = Student(f"{name}_{number}", name, (f"moodle:{number}",))
    return work(student, f"{name}_{number}_assignsubmission_file/x.ipynb", *marks, **extra)


def from_folder(name, *marks):
    return work(Student(name, name, (f"folder:{name}",)), f"{name}.ipynb", *marks)


CANVAS_CLASS = [
    from_canvas("müllerzoë", 11, 4, 2, penalty=0.6),
    from_canvas("kimalex", 12, 4),
    from_canvas("libo", 14, 1, 1),
]
MOODLE_CLASS = [from_moodle("Zoë Müller", 51, 4, 2, penalty=0.6), from_moodle("Alex Kim", 52, 4)]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Exports these marks into this sheet, and returns the new sheet and the summary."""

    def run_export(platform, template, sent, *, lesson=None, column=None, suffix=".csv"):
        entries = {(entry.student, entry.lesson): entry for _, entry in sent}
        lessons = {name: 6.0 for _, name in entries}
        unread = (Unread("kimalex_13_9_x.pdf", "a PDF", "kimalex_13", None),)
        standing = Standing({s.id: s for s, _ in sent}, lessons, entries, {}, unread=unread)
        monkeypatch.setattr(exporting, "refresh", lambda folder: standing)
        monkeypatch.setattr(filling, "returned_file", lambda _, e, *__: f"for {e.student}".encode())
        write_folder(tmp_path, {f"in{suffix}": template})
        paths = (tmp_path / f"in{suffix}", tmp_path / f"out{suffix}")
        lines = export(tmp_path, platform, *paths, lesson=lesson, column=column)
        return paths[1].read_bytes(), "\n".join(lines)

    return run_export


def packed(tmp_path):
    files = unzipped(tmp_path / "out-feedback-00_start.zip")
    return {name: data.decode() for name, data in files.items()}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_canvas_sheet_changes_in_two_cells_only(run, tmp_path, encoding):
    out, summary = run("canvas", sheet(CANVAS).encode(encoding), CANVAS_CLASS)
    assert out == sheet(CANVAS, "9.00", "6.67").encode(encoding)
    for part in ("scaled from 6 points to 10", "1 written answer still open", "keeps EX", "a PDF"):
        assert part in summary
    assert packed(tmp_path)["kimalex_12_912_feedback-00_start.zip"] == "for kimalex_12"


@pytest.mark.parametrize(
    ("template", "zoe"),
    [
        ("Student;ID;Section;00_start (8)\nPoints Possible;;;1.000,00\nZ;11;A;<zoe>", "900,00"),
        ('Student,ID,Section,00_start (8)\nPoints Possible,,,"6,00"\nZ,11,A,<zoe>\n', '"5,40"'),
        ("Student,ID,Section,Week 1 (8),Final Score\nZ,11,A,<zoe>,\n", "5.40"),
        ("LastName,FirstName,ID,Section,Start\nM,Z,11,A,<zoe>\n", "5.40"),
    ],
)
def test_other_canvas_sheets(run, template, zoe):
    out, summary = run("canvas", sheet(template), CANVAS_CLASS)
    assert out.decode() == sheet(template, zoe)
    assert '"kimalex_12" has no row' in summary


def test_canvas_takes_every_lesson_that_has_a_column(run):
    template = "Student,ID,Section,Rotation vectors (2),00_start (1)\nZ,11,A,<zoe>\n"
    sent = [from_canvas("z", 11, 1, 1), from_canvas("z", 11, 3, 0, lesson=VECTOR)]
    assert run("canvas", sheet(template, ","), sent)[0].decode() == sheet(template, "3.00,2.00")


def test_column_that_is_in_doubt_takes_a_flag(run):
    template = CANVAS.replace("Lesson 0", "Homework 1")
    with pytest.raises(UserError, match=r'--column \("Essay \(7\)" or "Homework 1 \(8\)"\)'):
        run("canvas", sheet(template), CANVAS_CLASS)
    with pytest.raises(UserError, match='No column is called "Quiz"'):
        run("canvas", sheet(template), CANVAS_CLASS, column="Quiz")
    out, _ = run("canvas", sheet(template), CANVAS_CLASS, column="homework 1")
    assert out.decode() == sheet(template, "9.00", "6.67")


def test_another_lessons_column_is_not_taken(run):
    with pytest.raises(UserError, match="--column"):
        run("canvas", "Student,ID,Section,11_quaternions (8)\nZ,11,A,\n", CANVAS_CLASS)


@pytest.mark.parametrize(
    ("title", "score"),
    [
        ("HW: 11 Quaternions", 2),
        ("quaternions", 1),
        ("Lesson 11", 1),
        ("Lesson 1", 0),
        ("HW 11", 0),
    ],
)
def test_titles(title, score):
    assert naming(title, "11_quaternions") == score


def test_work_from_a_plain_folder_goes_by_id_or_unique_name(run):
    sent = [from_folder("Zoe Muller", 3, 0), from_folder("008", 0, 0), from_folder("Alex Kim", 4)]
    out, summary = run("canvas", sheet(CANVAS, "1.00"), sent[:2])
    assert out.decode() == sheet(CANVAS, "5.00", "0.00")
    assert "had 1.00 and now has 5.00" in summary
    out, summary = run("canvas", sheet(CANVAS), sent[::2])
    assert out.decode() == sheet(CANVAS, "5.00")
    assert '"Alex Kim" is a name that several' in summary


def test_file_name_that_only_looks_like_a_platforms_claims_no_row(run, tmp_path):
    student = Student("zm", "zm", ("folder:zm",))
    sent = [work(student, "zm/Alex Kim_52_assignsubmission_file/kimalex_12_9_x.ipynb", 3, 0)]
    assert run("moodle", sheet(MOODLE), sent)[0].decode() == sheet(MOODLE, "5.00")
    assert run("canvas", sheet(CANVAS), sent)[0].decode() == sheet(CANVAS, "5.00")
    assert list(packed(tmp_path)) == ["zm_feedback-00_start.html"]


def test_a_file_with_one_rows_number_and_anothers_name_gets_neither(run):
    out, summary = run("canvas", sheet(CANVAS), [CANVAS_CLASS[0], from_canvas("libo", 12, 4)])
    assert out.decode() == sheet(CANVAS, "9.00")
    assert "but the name of another row" in summary


def test_a_spoilt_maximum_is_not_taken_for_none(run):
    with pytest.raises(UserError, match='is "#REF!", which is no number'):
        run("canvas", sheet(CANVAS).replace("10.00", "#REF!"), CANVAS_CLASS)


def test_two_students_never_share_a_row(run):
    out, summary = run("canvas", sheet(CANVAS), [*CANVAS_CLASS, from_folder("ak1", 1)])
    assert out.decode() == sheet(CANVAS, "9.00")
    assert "[same_student]" in summary


def test_moodle(run, tmp_path):
    out, _ = run("moodle", sheet(MOODLE).encode("utf-8-sig"), MOODLE_CLASS)
    assert out == sheet(MOODLE, "9.00", "6.67").encode("utf-8-sig")
    assert packed(tmp_path) == {
        f"{who}_assignsubmission_file_feedback-00_start{suffix}": f"for {who}"
        for who in ("Zoë Müller_51", "Alex Kim_52")
        for suffix in (".html", ".ipynb")
    }


def test_moodle_in_another_language(run):
    template = (
        "ID,Vollständiger Name,Matrikelnummer,Status,Bewertung,Bestwertung,Änderbar,Geändert\n"
        'Teilnehmer/in51,Zoë Müller,007,Abgegeben,<zoe>,"100,00",Ja,-\n'
        'Teilnehmer/in52,Alex Kim,008,Abgegeben,<alex>,"100,00",Ja,-\n'
    )
    out, _ = run("moodle", sheet(template), MOODLE_CLASS)
    assert out.decode() == sheet(template, '"90,00"', '"66,67"')


def test_moodle_worksheet_tells_its_lesson_by_its_numbers(run):
    other_week = [from_moodle("Zoë Müller", 71, 1, lesson=VECTOR)]
    out, _ = run("moodle", sheet(MOODLE), other_week + MOODLE_CLASS)
    assert out.decode() == sheet(MOODLE, "9.00", "6.67")
    with pytest.raises(UserError, match="another course or assignment"):
        run("moodle", sheet(MOODLE), other_week + MOODLE_CLASS, lesson="2")
    with pytest.raises(UserError, match="--lesson 00_start or 02_rotation_vector"):
        run(
            "moodle",
            sheet(MOODLE),
            [*MOODLE_CLASS, from_moodle("Zoë Müller", 51, 1, lesson=VECTOR)],
        )


def test_moodle_gets_no_more_than_its_maximum(run):
    out, _ = run("moodle", sheet(MOODLE), [from_moodle("Zoë Müller", 51, 4, 5)])
    assert out.decode() == sheet(MOODLE, "10.00")


def test_workbook(run, tmp_path):
    rows = [("Student", "ID", "Section", "00_start (8)"), ("Z", 11, "=1+1", None)]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "made.xlsx")
    run("canvas", (tmp_path / "made.xlsx").read_bytes(), CANVAS_CLASS, suffix=".xlsx")
    values = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert values == [rows[0], ("Z", 11, "=1+1", 5.4)]
    assert (tmp_path / "out.csv").read_text().splitlines()[1] == "Z,11,,5.40"


def test_a_workbook_gives_a_csv_file_to_upload_with_its_comments_whole(run, tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(sheet(MOODLE))):
        book.active.append(row)
    book.save(tmp_path / "made.xlsx")
    out, _ = run("moodle", (tmp_path / "made.xlsx").read_bytes(), MOODLE_CLASS)
    expected = csv.reader(io.StringIO(sheet(MOODLE, "9.00", "6.67")))
    assert list(csv.reader(io.StringIO(out.decode()))) == list(expected)


def test_ids_with_decimals_and_a_number_in_two_rows(run):
    template = "Student,ID,Section,00_start (8)\nZ,11.0,A,<zoe>\nA,12,A,\nB,12,B,\n"
    out, summary = run("canvas", sheet(template), CANVAS_CLASS)
    assert out.decode() == sheet(template, "5.40")
    assert '"kimalex_12" fits several rows' in summary


@pytest.mark.parametrize(
    ("title", "score"),
    [("Midterm", 2), ("Mid-term", 1), ("Midterm retake", 0), ("Homework 2", 0)],
)
def test_titles_of_an_assignment_without_a_number(title, score):
    assert naming(title, "midterm") == score


@pytest.mark.parametrize(
    ("platform", "template", "message"),
    [
        ("canvas", MOODLE, "not from Canvas"),
        ("moodle", CANVAS, "no column with cells like Participant 123"),
        ("moodle", MOODLE.replace("10.00", "#REF!", 1), "one number all down its column Maximum"),
        ("moodle", "Identifier,Full name,Grade,Scale\nParticipant 51,Z,,Pass\n", "on a scale"),
    ],
    ids=["canvas", "moodle", "spoilt maximum", "scale"],
)
def test_wrong_sheet_writes_nothing(run, tmp_path, platform, template, message):
    with pytest.raises(UserError, match=message):
        run(platform, template, MOODLE_CLASS)
    assert list(tmp_path.glob("out*")) == []


def test_template_is_never_overwritten(tmp_path):
    path = write_folder(tmp_path, {"in.csv": CANVAS}) / "in.csv"
    with pytest.raises(UserError, match="overwrite"):
        export(tmp_path, "canvas", path, path, lesson=None, column=None)
