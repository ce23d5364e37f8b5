"""Whose each file is, in every platform's download and in plain folders. Names are simulated."""

from datetime import UTC, datetime

import pytest
from support.downloads import NOTEBOOK, write_folder, zipped

from autograder.intake import Student, find_submissions
from autograder.intake.records import Person
from autograder.intake.roster import Roster
from so3ref.common.errors import UserError

folder_or_zip = pytest.mark.parametrize("packed", [None, "download.zip"])


def ids(intake):
    return [sent.student.id for sent in intake.files]


def students(intake):
    return list({sent.student.id: sent.student for sent in intake.files}.values())


@folder_or_zip
def test_canvas(take_in, packed):
    intake = take_in(
        [
            "kimalex_101_9001_02_rotation_vector.ipynb",
            "kimalex_LATE_102_9002_my_1_2_work-1.ipynb",
            "de_núñezmaría_103_9003_a, b.ipynb",
            "LATE_anon_a8F2k_9004_x.ipynb",
        ],
        packed=packed,
    )
    assert intake.layout == "a Canvas download"
    assert [
        (s.student.id, s.label.late, s.label.attempt, s.label.submitted_at) for s in intake.files
    ] == [
        ("anon_a8F2k", True, 9004, None),
        ("de_núñezmaría_103", False, 9003, None),
        ("kimalex_101", False, 9001, None),
        ("kimalex_102", True, 9002, None),
    ]


def test_canvas_student_with_only_a_link_is_listed(take_in):
    intake = take_in({"ada_1_50_x.ipynb": NOTEBOOK, "bo_2_link.html": "<html>"})
    assert [(r.name, r.student.id) for r in intake.refused] == [("bo_2_link.html", "bo_2")]


def test_canvas_student_keeps_their_id_after_a_change_of_name(take_in):
    first = students(take_in(["oldname_101_1_x.ipynb"]))
    assert ids(take_in(["newname_101_2_x.ipynb"], known=first)) == ["oldname_101"]


@pytest.mark.parametrize("ending", ["file/", "file_/", "file_", "file/deep/er/"])
def test_moodle(take_in, ending):
    people = ["Zoë O'Neil, Jr_7", "Alex Kim_8", "Alex Kim_9"]
    intake = take_in([f"{p}_assignsubmission_{ending}x.ipynb" for p in people], packed="a.zip")
    assert intake.layout == "a Moodle download"
    assert ids(intake) == ["Alex Kim_8", "Alex Kim_9", "Zoë O'Neil, Jr"]
    assert intake.notes == []


def moodle(*people):
    return [f"{person}_assignsubmission_file/x.ipynb" for person in people]


def test_moodle_student_stays_one_across_assignments(take_in):
    first = students(take_in(moodle("Ada Byron_1", "Bo Li_2")))
    second = take_in(moodle("Ada Byron_31"), known=first)
    assert students(second) == [Student("Ada Byron", "Ada Byron", ("moodle:1", "moodle:31"))]


def test_moodle_namesakes_are_not_guessed_in_the_next_assignment(take_in):
    first = students(take_in(moodle("Alex Kim_1", "Alex Kim_2")))
    assert ids(take_in(moodle("Alex Kim_2"), known=first)) == ["Alex Kim_2"]
    second = take_in(moodle("Alex Kim_31"), known=first)
    assert ids(second) == ["Alex Kim_31"]
    (note,) = second.notes
    assert '"Alex Kim_1" or "Alex Kim_2"' in note
    assert "[same_student]" in note


def test_moodle_namesake_who_turns_up_later_is_another_student(take_in):
    first = students(take_in(moodle("Alex Kim_1")))
    again = take_in(moodle("Alex Kim_1", "Alex Kim_2"), known=first)
    assert (ids(again), again.notes) == (["Alex Kim", "Alex Kim_2"], [])


def test_moodle_worksheet_as_roster_tells_namesakes_apart(take_in):
    def worksheet(first, second):
        people = {first: "a@uni.example", second: "b@uni.example"}
        return Roster(tuple(Person("Alex Kim", (), mail, n) for n, mail in people.items()))

    first = students(take_in(moodle("Alex Kim_1", "Alex Kim_2"), roster=worksheet("1", "2")))
    second = take_in(moodle("Alex Kim_31"), known=first, roster=worksheet("32", "31"))
    assert (ids(second), second.notes) == (["Alex Kim_2"], [])


def test_moodle_anonymous_participants_stay_apart(take_in):
    first = students(take_in(moodle("Participant_1")))
    second = take_in(moodle("Participant_31"), known=first)
    assert ids(second) == ["Participant_31"]
    assert "cannot be followed from week to week" in second.notes[0]


def test_blackboard(take_in):
    head = "Week_2_{}_attempt_2027-03-0{}-23-10-05"
    intake = take_in(
        {
            head.format("a_byron", 2) + "_x.ipynb": NOTEBOOK,
            head.format("a_byron", 1) + "_y.ipynb": NOTEBOOK,
            head.format("a_byron", 1) + ".txt": "Name: Ada Byron (a_byron)\r\nAssignment: Week 2",
            head.format("007", 1) + "_x.ipynb": NOTEBOOK,
        },
        packed="gradebook.zip",
    )
    assert (intake.layout, intake.refused) == ("a Blackboard download", [])
    assert [(s.student.id, s.student.name, s.label.submitted_at) for s in intake.files] == [
        ("007", "007", datetime(2027, 3, 1, 23, 10, 5)),
        ("a_byron", "Ada Byron", datetime(2027, 3, 1, 23, 10, 5)),
        ("a_byron", "Ada Byron", datetime(2027, 3, 2, 23, 10, 5)),
    ]


@pytest.mark.parametrize("users", [["ada_b", "bo"], ["ada_b", "bo_b"], ["ada", "adam"]])
def test_blackboard_usernames_without_receipts(take_in, users):
    names = [f"Week_2_{user}_attempt_2027-03-01-23-10-05_x.ipynb" for user in users]
    assert ids(take_in(names)) == users


@pytest.mark.parametrize("ending", [" - x.ipynb", "/x.ipynb"])
def test_brightspace(take_in, ending):
    intake = take_in(
        {
            f"11-500 - Anne-Marie Roy - Mar 29, 2027 1205 AM{ending}": NOTEBOOK,
            f"11-500 - Anne-Marie Roy - Mar 9, 2027 905 PM{ending}": NOTEBOOK,
            f"12-500 - Anne-Marie Roy - 29 March 2027 1205 PM{ending}": NOTEBOOK,
            "index.html": "<html>",
        }
    )
    assert (intake.layout, intake.refused) == ("a Brightspace download", [])
    assert [(sent.student.id, sent.label.submitted_at) for sent in intake.files] == [
        ("Anne-Marie Roy_11", datetime(2027, 3, 9, 21, 5)),
        ("Anne-Marie Roy_11", datetime(2027, 3, 29, 0, 5)),
        ("Anne-Marie Roy_12", datetime(2027, 3, 29, 12, 5)),
    ]


def test_brightspace_time_in_another_language_is_reported(take_in):
    intake = take_in(["11-500 - Luc Roy - 9 avr. 2027 2105 - x.ipynb"])
    assert intake.files[0].label.submitted_at is None
    assert "[[submissions]]" in intake.notes[0]


@pytest.mark.parametrize(
    ("stamp", "hour"),
    [
        ("2027-03-01 12:00:00.000000 UTC", 12),
        ("2027-03-01 12:00:00 +0100", 11),
        ("2027-03-01T12:00:00-05:00\n", 17),
        ("2027-03-01 12:00:00", 12),
        ("2027-03-01 12:00:00 CST", None),
    ],
)
def test_nbgrader(take_in, stamp, hour):
    intake = take_in(
        {
            "submitted/ada/ps1/x.ipynb": NOTEBOOK,
            "submitted/ada/ps1/timestamp.txt": stamp,
            "source/ps1/x.ipynb": NOTEBOOK,
        }
    )
    assert (intake.layout, ids(intake)) == ("nbgrader's submitted folder", ["ada"])
    assert intake.files[0].label.submitted_at == (hour and datetime(2027, 3, 1, hour, tzinfo=UTC))
    assert len(intake.notes) == (hour is None)


def test_downloads_are_recognised_inside_folders_and_archives(take_in):
    weeks = {
        f"term/week{n}.zip": zipped(
            {f"ada_1_{n}0_x.ipynb": NOTEBOOK, f"bo_2_{n}1_x.ipynb": NOTEBOOK}
        )
        for n in (2, 3)
    }
    assert ids(take_in(weeks)) == ["ada_1", "ada_1", "bo_2", "bo_2"]


def test_file_added_to_a_download_by_hand(take_in):
    intake = take_in(["ada_1_50_x.ipynb", "bo_2_51_x.ipynb", "cy.ipynb", "ada_1.ipynb"])
    assert ids(intake) == ["ada_1", "ada_1", "bo_2", "cy"]
    assert [note.split()[0] for note in intake.notes] == ['"cy"']


@folder_or_zip
def test_plain_ids_are_the_names_as_they_are(take_in, packed):
    names = ["007.ipynb", "Zoë, A. B/deep/x.ipynb", "j.doe.ipynb", "ada/hw_1_2_final.ipynb"]
    intake = take_in([*names, "bo_2041_11_quaternions.ipynb"], packed=packed)
    assert intake.layout == "a plain folder"
    assert ids(intake) == ["007", "Zoë, A. B", "ada", "bo_2041_11_quaternions", "j.doe"]
    assert {(sent.label.submitted_at, sent.label.late) for sent in intake.files} == {(None, False)}


def test_a_student_cannot_pass_for_another_by_naming_a_folder(take_in):
    names = ["ada/x.ipynb", "bo/x.ipynb", "cy/ada_1_assignsubmission_file/x.ipynb"]
    assert ids(take_in(names)) == ["ada", "bo", "cy"]
    assert ids(take_in(moodle("Cy_2_assignsubmission_file/Ada_1"))) == ["Cy"]


def test_ids_are_safe_and_distinct_on_every_system(take_in):
    names = ["a:b", "a_b", "Ada", "ada", "CON", "x.", "\x1b[2Jz", "é" * 200]
    intake = take_in([f"{name}/x.ipynb" for name in names], packed="class.zip")
    assert ids(intake) == sorted(["a_b_2", "a_b", "Ada", "ada_2", "_CON", "x_", "_[2Jz", "é" * 50])
    again = take_in(["ada/x.ipynb", "a:b/x.ipynb"], packed="class.zip", known=students(intake))
    assert ids(again) == ["a_b_2", "ada_2"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["class/ada.ipynb", "class/bo/x.ipynb", "__MACOSX/class/._ada.ipynb"], ["ada", "bo"]),
        (["ada/00_start.ipynb", "ada/11_quaternions.ipynb"], ["ada", "ada"]),
        (["ada/homework/x.ipynb"], ["ada"]),
        (["so3-course/00_start/00_start.ipynb"], ["sent"]),
        (["00_start.ipynb"], ["sent"]),
    ],
)
def test_zipped_folder_is_a_class_or_one_student(take_in, names, expected):
    assert ids(take_in(names, packed="sent.zip")) == expected


def test_single_notebook(tmp_path):
    write_folder(tmp_path, {"Ada B.ipynb": NOTEBOOK})
    intake = find_submissions(tmp_path / "Ada B.ipynb", tmp_path / "scratch")
    assert (intake.layout, ids(intake)) == ("a single file", ["Ada B"])


def test_class_folder_inside_the_download_is_passed_over(take_in, tmp_path):
    files = ["ada.ipynb", "out/submitted/bo/00_start/00_start.ipynb"]
    assert ids(take_in(files, exclude=[tmp_path / "download0" / "out"])) == ["ada"]


def test_nothing_to_grade_is_an_error(take_in, tmp_path):
    with pytest.raises(UserError, match="does not exist"):
        find_submissions(tmp_path / "nowhere", tmp_path / "scratch")
    with pytest.raises(UserError, match=r"holds no notebook\. ada\.pdf: a PDF"):
        take_in({"ada.pdf": "%PDF"})
