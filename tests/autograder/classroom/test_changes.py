"""Every change to a recorded mark is told, with its cause; and what is withdrawn can come back."""

import json
from dataclasses import replace

import pytest
from support.classes import PARTLY, PDF, RIGHT, START, VECTOR, model_work, rows, so3, work
from support.terms import CANVAS, WORKSHEET, moodle, table, worksheet_row

from autograder.classroom import results
from autograder.runs import batch


def told(term, output, student, before, after, why):
    """In what was printed, in the table and on the class page."""
    line = f"{student}, {START}: from {before} to {after}: "
    (found,) = (each for each in output.splitlines() if line in each)
    assert why in found
    assert [student, before, after] in [
        [row["student"], row["from"], row["to"]] for row in rows(term.folder / "changes.csv")
    ]
    assert f"{before} → <b>{after}</b>" in term.class_page()


def test_attempts_policy_and_marking(term):
    assert "changed" not in term.take("one", {"volkira_71_301_a.ipynb": work(RIGHT, "Why.")})
    output = term.take("two", {"volkira_LATE_71_302_a.ipynb": work(PARTLY, "Why.")})
    told(term, output, "volkira_71", "3 of 5", "2 of 5", "a new attempt, volkira_LATE_71_302")
    assert "Recorded marks" not in term.update()

    term.policy("late.percent_per_day = 50")
    _, said = term.export("canvas", CANVAS)
    told(term, said, "volkira_71", "2 of 5", "1 of 5", "edited; the late penalty went from 0 to 1")
    term.mark_by_hand("volkira_71", 2)
    told(term, term.update(), "volkira_71", "1 of 5", "2 of 5", "written unmarked to 2, by hand")
    term.policy(f"late.percent_per_day = 50\nlessons.{START}.weight = 3")
    figures = "2 of 5 (2 in the total)", "2 of 5 (6 in the total)"
    told(term, term.update(), "volkira_71", *figures, "weight went from 1 to 3")


def test_an_edited_course(term, course):
    term.take("one", {"ira.ipynb": work(PARTLY)}, "--course", course.root)
    course.source(START).points("test_RotZ", 6).save()
    output = term.update("--course", course.root)
    told(term, output, "ira", "2 of 5", "4 of 8", "the course gives RotZ 6 points, not 3")


def as_format_1(folder):
    """What the first release left: no log, no downloads, and results that name no basis."""
    (folder / "records" / "marks.json").unlink()
    path = folder / "records" / "class.json"
    old = json.loads(path.read_bytes())
    for each in [*old["attempts"], *old["students"]]:
        for name in ("group", "receipt", "expected", "anonymous"):
            each.pop(name, None)
    kept = {name: old[name] for name in ("students", "attempts", "roster", "limits")}
    path.write_text(json.dumps(kept | {"format": 1}))


@pytest.mark.parametrize("is_old", [False, True])
def test_an_upgrade(term, monkeypatch, is_old):
    def stricter(*arguments):
        result = real(*arguments)
        (mark,) = result.graded.marks
        marks = (replace(mark, criteria=tuple(replace(c, passed=False) for c in mark.criteria)),)
        return replace(result, graded=replace(result.graded, marks=marks))

    term.take("one", {"ira.ipynb": work(RIGHT, "Why."), "max.ipynb": work()})
    term.mark_by_hand("ira", 1)
    term.update()
    if is_old:
        as_format_1(term.folder)
    real = batch._try
    monkeypatch.setattr(batch, "_try", stricter)
    monkeypatch.setattr(results, "_program_fingerprint", lambda: "another")
    output = term.update("--force")
    told(term, output, "ira", "4 of 5", "1 of 5", "so3ref was upgraded: RotZ 3 to 0")
    assert "max, " not in output.partition("Need a look")[0]


def test_a_team_that_format_1_took_for_a_participant_is_put_right(term):
    sheet = table(WORKSHEET, [worksheet_row(1, "Ira Volk", "Owls"), worksheet_row(2, "Max Roos")])
    term.take("one", {moodle("Owls", 2): work(RIGHT)})
    as_format_1(term.folder)
    path = term.folder / "records" / "class.json"
    old = json.loads(path.read_bytes())
    old["students"][0]["accounts"].append("email:max@uni.example")
    row = {"name": "Max Roos", "ids": [], "email": "max@uni.example", "participant": "2"}
    path.write_text(json.dumps(old | {"roster": {"people": [row], "code_page": ""}}))
    output = term.update("--roster", term.save("w.csv", sheet))
    told(term, output, "Owls", "3 of 5", "no mark", "the work counts for Ira Volk")
    assert term.totals() == {"Ira Volk": "3", "max@uni.example": ""}


def test_a_student_is_withdrawn_from_every_report_and_restored_with_their_manual_mark(term):
    files = {"ira.ipynb": work(RIGHT, "Why."), "max.ipynb": work(PARTLY)}
    term.take("one", files, roster="Username\nira\nmax\n")
    term.mark_by_hand("ira", 2)
    term.update()
    kept = sorted((term.folder / "records" / "sent").iterdir())
    output = term.run("withdraw", "--student", "ira", "--reason", "Left the course")
    told(term, output, "ira", "5 of 5", "no mark", "withdrawn (Left the course)")
    assert "Nobody is missing" in term.take("again", files)
    assert (term.totals(), term.submissions(START)) == ({"max": "2"}, ["max"])
    assert [path.parent.name for path in term.folder.glob("*/ira")] == []
    assert sorted((term.folder / "records" / "sent").iterdir()) == kept
    assert "the student ira (Left the course)" in term.run("restore")
    told(term, term.run("restore", "--student", "ira"), "ira", "no mark", "5 of 5", "was restored")
    with term.gradebook() as gradebook:
        assert gradebook.find_submission(START, "ira").score == 5


def test_an_assignment_a_submission_and_an_unreadable_file(term):
    term.take("one", {"ira.ipynb": work(PARTLY)})
    term.take("two", {"ira.ipynb": work(RIGHT), "max.pdf": PDF})
    term.take("three", {"ira.ipynb": model_work(VECTOR)})
    term.run("withdraw", "--lesson", "2")
    assert (term.totals()["ira"], term.totals("max_total")["ira"]) == ("3", "5")
    output = term.run("withdraw", "--student", "ira", "--lesson", "0")
    told(term, output, "ira", "3 of 5", "2 of 5", "ira.ipynb was withdrawn")
    term.run("withdraw", "--file", "max.pdf")
    assert term.unreadable() == {}
    for options in (
        ["--lesson", "2"],
        ["--student", "ira", "--lesson", "0"],
        ["--file", "max.pdf"],
    ):
        term.run("restore", *options)
    assert (term.totals()["ira"], list(term.unreadable())) == ("19", ["max.pdf"])

    for command, option, value, message in [
        ("withdraw", "--student", "irra", 'Did you mean "ira"?'),
        ("withdraw", "--lesson", "5", "has no marks for 05_metric"),
        ("withdraw", "--file", "x.ipynb", "has no file"),
        ("restore", "--student", "ira", "That is not withdrawn"),
    ]:
        result = so3(command, term.folder, option, value)
        assert result.exit_code == 1 and message in result.output
