"""Class lists as spreadsheets save them. All names are simulated."""

import json

import openpyxl
import pytest

from autograder.intake import Student
from autograder.intake.matching import match_roster
from autograder.intake.records import Person
from autograder.intake.roster import Roster, read_roster
from so3ref.common.errors import UserError

TEXT = 'Student ID,Name\n007,"Müller, Zoë"\n0420,José Núñez\n'
PEOPLE = (Person("Müller, Zoë", ("007",)), Person("José Núñez", ("0420",)))


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "roster.csv")

    return read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"]
)
def test_encodings(read, encoding):
    assert read(TEXT, encoding).people == PEOPLE


@pytest.mark.parametrize(
    "text",
    [
        "STUDENT_ID;name\r\n007;Müller, Zoë\r\n0420;José Núñez",
        "Student Id\tName\r007\tMüller, Zoë\r0420\tJosé Núñez\r",
        "sep=;\nStudent ID;Name\n007;Müller, Zoë\n0420;José Núñez\n",
        'Robotics, spring,\n\n,Student ID,Name\n,,\n,="007", "Müller, Zoë" \n,\'0420,José  Núñez\n',
        TEXT + TEXT,
    ],
    ids=["semicolons", "tabs", "declared", "title and gaps", "pasted twice"],
)
def test_layouts(read, text):
    assert read(text).people == PEOPLE


def test_an_accent_pasted_in_from_windows_spoils_no_name(read):
    people = read(TEXT.encode().decode("latin-1") + "5,Ren\xe9\n", "latin-1").people
    assert people == (*PEOPLE, Person("René", ("5",)))


def test_the_list_may_be_on_a_later_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Robotics"])
    book.active.append(["Spring term"])
    people = book.create_sheet("People")
    for row in [("Student ID", "Name"), *((each.id, each.name) for each in PEOPLE)]:
        people.append(row)
    book.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx").people == PEOPLE


def test_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Robotics"],
        [],
        ["student id", "NAME"],
        [7, "Müller, Zoë"],
        ["0420", "José Núñez"],
    ):
        book.active.append(row)
    book.active["A4"].number_format = "000"
    book.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx").people == PEOPLE


def test_platforms_own_sheets_are_rosters(read):
    canvas = 'Student,ID,SIS Login ID,Section\n  Points Possible,,,\n"Li, Bo",11,bli,A\n'
    assert read(canvas).people == (Person("Li, Bo", ("11", "bli")),)
    moodle = "ID,Név,Cím,Állapot,Pont,Maximum\nRésztvevő 5,Bo Li,bo@uni.example,,,10\n"
    assert read(moodle).people == (Person("Bo Li", (), "bo@uni.example", "5"),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no heading"),
        ("007,Zoë\n", "no heading"),
        ("id,name\n", "no student"),
        ("id,name\n1,Ada\n1,Bo\n", "rows 2 and 3"),
        ("name\nAda\nAda\n", "rows 2 and 3 are both Ada"),
        ("id,name\n1.23457E+11,Ada\n", "row 2: a spreadsheet has rounded"),
        ("PK\3\4junk", "Save it as CSV or xlsx"),
    ],
)
def test_mistakes(read, text, message):
    with pytest.raises(UserError, match=message):
        read(text)


def test_json_round_trip(read):
    roster = read(TEXT, "cp1252")
    assert Roster.from_json(json.loads(json.dumps(roster.to_json()))) == roster


@pytest.mark.parametrize(
    "student",
    [
        Student("007", "007", ("folder:007",)),
        Student("7", "7", ("folder:7",)),
        Student("ZMuller", "ZMuller", ("blackboard:ZMuller",)),
        Student("müllerzoë_5", "müllerzoë", ("canvas:5",)),
        Student("Zoe Muller", "Zoe Muller", ("moodle:420",)),
    ],
)
def test_matching(student):
    zoe, jose = Person("Zoë Müller", ("007",), "zmuller@uni.example"), PEOPLE[1]
    stranger = Student("cy", "cy")
    matching = match_roster(Roster((zoe, jose)), [student, stranger])
    assert matching.matched == {student.id: zoe}
    assert (matching.missing, matching.unmatched, matching.ambiguous) == ((jose,), (stranger,), ())


def test_a_platforms_number_is_not_taken_for_a_student_number(read):
    roster = read("Student ID,Name\n101,Ada Byron\n102,Bo Li\n")
    matching = match_roster(roster, [Student("libo_101", "libo", ("canvas:101",))])
    assert matching.matched["libo_101"].name == "Bo Li"


@pytest.mark.parametrize(("listed", "sent"), [(2, 1), (1, 2), (2, 2)])
def test_namesakes_are_not_guessed(listed, sent):
    roster = Roster(tuple(Person("Alex Kim", (f"s{n}",)) for n in range(listed)))
    matching = match_roster(roster, [Student(f"Alex Kim_{n}", "Alex Kim") for n in range(sent)])
    assert (matching.matched, matching.missing, matching.unmatched) == ({}, (), ())
    assert len(matching.ambiguous) == sent


def test_namesakes_are_settled_as_the_message_says(read):
    roster = read("ID,Name,Username\ns1,Alex Kim,Alex Kim_9\ns2,Alex Kim,\n")
    matching = match_roster(roster, [Student(f"Alex Kim_{n}", "Alex Kim") for n in (8, 9)])
    assert {s: p.id for s, p in matching.matched.items()} == {
        "Alex Kim_8": "s2",
        "Alex Kim_9": "s1",
    }


@pytest.mark.parametrize(("name", "page"), [("Jiří Dvořák", "cp1250"), ("Иван Петров", "cp1251")])
def test_students_names_settle_the_code_page(read, name, page):
    matching = match_roster(read(f"id,name\n1,{name}\n", page), [Student("x", name)])
    assert matching.matched["x"].name == name


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", ["孙悦"]),
        ("gbk", ["谢薇", "欧阳修文"]),
        ("big5", ["許家瑋", "賴品妤"]),
        ("cp932", ["松本 愛"]),
        ("cp949", ["송지우"]),
        ("cp1255", ["רחל גולן", "אבי שמש"]),
        ("cp1251", ["Вера Зотова"]),
    ],
)
def test_a_few_names_tell_their_code_page(read, page, names):
    roster = read("id,name\n" + "".join(f"{n},{name}\n" for n, name in enumerate(names)), page)
    assert [person.name for person in roster.people] == names
    assert names[0] in roster.doubts[0]


def test_no_doubt_is_raised_where_nothing_was_guessed(read):
    assert read(TEXT).doubts == read("id,name,room\n1,Ada,Süd\n", "cp1252").doubts == []


@pytest.mark.parametrize(
    "rows",
    [
        "Total,,,57",
        "Total,23,,",
        ",Class average,,\nMedian,,,",
        "Summe:,,,",
        "Total students: 2,,,",
    ],
)
def test_rows_that_sum_up_are_no_people(read, rows):
    listing = (
        f'Student,ID,Contact,HW (1)\nSum,11,a@uni.example,\nSubtotal,,,\n"Mean, Bo",,,\n{rows}'
    )
    assert read(listing).people == (Person("Sum", ("11",), "a@uni.example"), Person("Mean, Bo"))
