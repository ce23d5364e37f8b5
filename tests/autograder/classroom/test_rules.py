"""The roster and the policy, from the files to the totals."""

import pytest
from support.classes import PARTLY, RIGHT, START, VECTOR, model_work, rows, so3, work

from so3ref.exercises.catalogue import lesson

LATE = f"""
timezone = "Europe/Prague"
[late]
percent_per_day = 10
[lessons.{START}]
due = "2027-03-01 23:59"
"""


def attempt(student, time):
    return f"Week1_{student}_attempt_2027-03-{time}-00_x.ipynb"


def entry(kind, student, rest):
    return f'\n[[{kind}]]\nstudent = "{student}"\nlesson = "{START}"\n{rest}\n'


@pytest.mark.parametrize(
    "name, layout",
    [
        ("kimalex_{n}_90{n}_x.ipynb", "a Canvas download"),
        ("Alex Kim_{n}_assignsubmission_file/x.ipynb", "a Moodle download"),
        ("Week1_akim{n}_attempt_2027-03-01-10-00-00_x.ipynb", "a Blackboard download"),
        ("{n}-55 - Alex Kim - Mar 1, 2027 1005 AM - x.ipynb", "a Brightspace download"),
        ("submitted/akim{n}/00_start/00_start.ipynb", "nbgrader's submitted folder"),
    ],
)
def test_the_platform_is_named_and_namesakes_stay_two(room, name, layout):
    files = {name.format(n=1): work(RIGHT), name.format(n=2): work(PARTLY)}
    assert f"This is {layout}." in room.download("sent", files)
    assert list(room.totals().values()) == ["3", "2"]


def test_bringing_a_class_up_to_date_names_no_platform(room):
    room.download("sent", {"kimalex_1_901_x.ipynb": work(RIGHT)})
    assert room.update(room.folder).startswith("Graded 0 notebooks; 1 unchanged")


def test_one_folder_collects_weighted_lessons_week_after_week(room):
    most = sum(exercise.points for exercise in lesson(VECTOR).exercises)
    room.policy(f"[lessons.{START}]\nweight = 0.5")
    room.download("week 1", {"ada.ipynb": work(RIGHT), "bo.ipynb": work(PARTLY)})
    room.download("week 2", {"ada.ipynb": model_work(VECTOR)})
    ada, bo = rows(room.folder / "totals.csv")
    assert list(ada)[:3] == ["student", START, VECTOR]
    assert [float(ada[key]) for key in (START, VECTOR, "total")] == [3, most, 1.5 + most]
    assert [bo[key] for key in (START, VECTOR, "total")] == ["2", "", "1"]
    assert bo["remark"] == f"{VECTOR}: nothing graded"


def test_the_roster_tells_who_is_missing_or_unmatched_and_is_remembered(room):
    listing = "Class list\n\nID;Name\n007;Zoë Müller\n008;Bo Li\n009;Cy Ng\n".encode("cp1252")
    roster = room.save("roster.csv", listing)
    room.send(**{"007": work(RIGHT), "009": "", "stranger": work(PARTLY)})
    first = room.grade("--roster", roster)
    roster.unlink()
    for output in (first, room.grade()):
        assert f"{START} is missing from 1 student: Bo Li (008)" in output
        assert "stranger is not on the roster." in output
    assert room.totals() == {"007": "3", "008": "", "009": "", "stranger": "2"}
    assert room.totals("name")["007"] == "Zoë Müller"
    assert "Zoë Müller" in room.page("007")


def test_an_ambiguous_name_gets_a_message_and_not_a_guess(room):
    roster = room.save("r.csv", "ID,Name\n1,Alex Kim\n2,Alex Kim\n")
    output = room.download("sent", {"Alex Kim.ipynb": work(RIGHT)}, "--roster", roster)
    assert "could be Alex Kim (1) or Alex Kim (2)" in output
    assert room.totals() == {"Alex Kim": "3"}


def test_penalties_follow_the_platforms_times_and_stand_apart_from_raw_marks(room):
    room.policy(LATE + entry("extensions", "cy", 'due = "2027-03-04 12:00"'))
    times = {"ada": "01-23-59", "bo": "03-00-30", "cy": "03-00-30"}
    room.download("sent", {attempt(*each): work(RIGHT, "Angles add.") for each in times.items()})
    room.mark_by_hand("bo", 2)
    room.update()
    assert room.totals("raw") == {"ada": "3", "bo": "5", "cy": "3"}
    assert room.totals("penalty") == {"ada": "0", "bo": "1", "cy": "0"}
    assert room.totals() == room.totals(START) == {"ada": "3", "bo": "4", "cy": "3"}
    assert room.grades()["bo"] == "3"
    assert "2 days late" in room.totals("remark")["bo"]
    assert "2 days late" in room.page("bo")
    with room.gradebook() as gradebook:
        sent = gradebook.find_submission(START, "bo")
        assert (sent.score, sent.late_submission_penalty) == (5, 1)
        assert sent.timestamp.isoformat() == "2027-03-02T23:30:00"


def test_without_a_time_only_the_instructor_or_a_flag_makes_work_late(room, graded_files):
    room.download("sent", {"ada_1_91_x.ipynb": work(RIGHT), "bo_LATE_2_92_x.ipynb": work(RIGHT)})
    graded_files.clear()
    room.policy(LATE.replace("2027", "2001"))
    room.update()
    assert room.totals() == {"ada_1": "3", "bo_2": "2.7"}
    room.policy(LATE + entry("submissions", "ada_1", 'time = "2027-03-06 09:00"'))
    room.update()
    assert room.totals() == {"ada_1": "1.5", "bo_2": "2.7"}
    assert graded_files == []


def test_sending_the_same_file_again_does_not_make_it_late(room):
    room.policy(LATE)
    first, again = "01-10-00", "02-10-00"
    files = {attempt("ada", first): work(RIGHT), attempt("ada", again): work(RIGHT)}
    files |= {attempt("bo", first): work(PARTLY), attempt("bo", again): work(RIGHT)}
    room.download("sent", files)
    assert room.totals() == {"ada": "3", "bo": "2.7"}


def test_an_override_counts_with_its_reason_until_it_is_taken_back(room):
    room.policy(entry("overrides", "ada", 'exercise = "RotZ"\npoints = 2.5\nreason = "A slip."'))
    room.download("sent", {"ada.ipynb": work(PARTLY)})
    assert room.grades() == room.totals() == {"ada": "2.5"}
    assert "override: A slip." in room.grades(column="remark")["ada"]
    assert "A slip." in room.page("ada")
    with room.gradebook() as gradebook:
        assert gradebook.find_submission(START, "ada").score == 2.5
    room.policy("")
    room.update()
    assert room.grades() == {"ada": "2"}
    with room.gradebook() as gradebook:
        assert gradebook.find_submission(START, "ada").score == 2


def test_a_rule_for_nobody_is_pointed_out(room):
    room.policy(entry("overrides", "adda", 'exercise = "RotZ"\npoints = 3\nreason = "A slip."'))
    assert 'Did you mean "ada"?' in room.download("sent", {"ada.ipynb": work(PARTLY)})
    assert room.grades() == {"ada": "2"}


def test_a_mistake_in_the_policy_is_reported_with_its_key_before_any_grading(room, graded_files):
    room.policy('[late]\npercent_per_day = "ten"')
    result = so3("grade", room.send(ada=work(RIGHT)), "--out", room.folder)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert "late.percent_per_day" in line
    assert graded_files == []


def test_two_ids_joined_are_one_student_with_their_manual_marks(room):
    room.download("week 1", {"Ada L.ipynb": work(RIGHT, "Angles add.")})
    room.mark_by_hand("Ada L", 2, "Good.")
    room.download("week 2", {"ada.ipynb": model_work(VECTOR)})
    room.policy('[same_student]\n"Ada L" = "ada"')
    for _ in range(2):
        room.update()
        assert room.totals(START) == {"ada": "5"}
    assert "Good." in room.page("ada")
    for name in ("submitted", "autograded", "feedback"):
        assert [path.name for path in (room.folder / name).iterdir()] == ["ada"]


def test_two_ids_joined_by_mistake_can_be_parted_with_their_manual_marks(room):
    room.download("week 1", {"Ada L.ipynb": work(RIGHT, "Angles add.")})
    room.mark_by_hand("Ada L", 2, "Good.")
    room.download("week 2", {"ada.ipynb": model_work(VECTOR)})
    for text in ('[same_student]\n"Ada L" = "ada"', ""):
        room.policy(text)
        room.update()
    assert room.totals(START) == {"Ada L": "5", "ada": ""}
    assert "Good." in room.page("Ada L")
    assert not (room.folder / "feedback" / "ada" / START).exists()
    assert room.submissions(START) == ["Ada L"]
