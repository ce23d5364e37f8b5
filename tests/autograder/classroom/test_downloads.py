"""Which files of a download count, and what Moodle's worksheet adds. Everyone is simulated."""

from datetime import datetime

import pytest
from support.classes import PARTLY, RAISES, RIGHT, START, TRANSPOSED, VECTOR, model_work, rows, work
from support.downloads import zipped
from support.shipped import release_notebook
from support.terms import CANVAS, WORKSHEET, moodle, resaved, table, worksheet_row

LATE = f'timezone = "Europe/Riga"\nlate.percent_per_day = 10\nlessons.{START}.due = "2027-03-02"\n'


def lessons(term):
    return [name for name in rows(term.folder / "totals.csv")[0] if name[0].isdigit()]


@pytest.mark.parametrize("order", [1, -1])
def test_an_earlier_lesson_attached_again_changes_no_mark(term, order):
    first = {"volkira_71_301_a.ipynb": work(PARTLY), "roosmax_72_302_a.ipynb": work(RIGHT)}
    second = {
        "volkira_71_401_b.ipynb": model_work(VECTOR),
        "volkira_71_402_a.ipynb": work(RIGHT),
        "roosmax_LATE_72_403_b.ipynb": model_work(VECTOR),
        "roosmax_LATE_72_404_a.ipynb": resaved(work(RIGHT), 1),
    }
    term.policy(LATE)
    output = [term.take(*each) for each in [("one", first), ("two", second)][::order]][-1]
    assert term.totals(START) == {"roosmax_72": "3", "volkira_71": "2"}
    assert term.totals(VECTOR) == {"roosmax_72": "14.4", "volkira_71": "16"}
    assert "volkira_71_402_a.ipynb" in output
    assert "volkira_71_402_a.ipynb" in term.class_page()

    # Asked for, the better answers count, and the same answers are still not late.
    output = term.take("two", second, "--lesson", "0")
    assert term.totals(START) == {"roosmax_72": "3", "volkira_71": "3"}
    assert f"volkira_71, {START}: from 2 of 5 to 3 of 5" in output


def test_a_download_given_again_keeps_its_assignment_when_only_a_stray_file_is_new(term):
    term.take("one", {moodle("Ira Volk", 1): work(PARTLY)})
    second = {moodle("Ira Volk", 11): model_work(VECTOR)}
    term.take("two", second)
    term.take("two", second | {"Ira Volk_11_assignsubmission_file/old.ipynb": work(RIGHT)})
    assert term.grades() == {"Ira Volk": "2"}
    term.run("restore", "--file", "old.ipynb")
    assert term.grades() == {"Ira Volk": "3"}


def test_next_weeks_plain_folder_replaces_no_mark_and_several_downloads_stay_apart(term):
    term.download("one", {"ira/a.ipynb": work(PARTLY)})
    second = {"ira/a.ipynb": work(RIGHT), "ira/b.ipynb": model_work(VECTOR)}
    assert "ira/a.ipynb: It is 00_start" in term.download("two", second)
    weeks = {
        "1.zip": zipped({"roosmax_72_301_a.ipynb": work(RIGHT), "dal_73_302_a.ipynb": work(RIGHT)}),
        "2.zip": zipped({"roosmax_72_401_a.ipynb": model_work(VECTOR), "dal_73_402_a.pdf": "%"}),
    }
    term.download("all", weeks)
    assert term.totals() == {"dal_73": "3", "ira": "18", "roosmax_72": "19"}


def test_lesson_takes_only_that_assignment(term):
    files = {"ira/a.ipynb": work(RIGHT), "ira/b.ipynb": model_work(VECTOR)}
    assert "ira/b.ipynb: It is" in term.download("sent", files, "--lesson", START)
    assert lessons(term) == [START]
    term.grade()
    assert lessons(term) == [START, VECTOR]


@pytest.mark.parametrize("name", ["volkira_71_301_all.zip", "volkira_71.zip"])
def test_untouched_notebooks_beside_a_worked_one_are_no_submissions(term, name):
    blanks = {f"{n}.ipynb": release_notebook(n).read_bytes() for n in (VECTOR, "05_metric")}
    others = {name.replace("volkira_71", "dal_73"): zipped(blanks | {"start.ipynb": work()})}
    term.take("one", {name: zipped(blanks | {"start.ipynb": work(RIGHT)})} | others)
    assert term.totals("max_total") == {"dal_73": "5", "volkira_71": "5"}
    assert term.totals() == {"dal_73": "0", "volkira_71": "3"}


def sheet(*body):
    return table(WORKSHEET, body)


def test_the_worksheets_times_and_statuses_are_used_even_if_it_comes_later(term):
    names = ["Ira Volk", "Max Roos", "Noor Dal", "Zoe Abe"]
    files = {moodle(name, n): work(RIGHT) for n, name in enumerate(names, 1)}
    extended = "Submitted - Extension granted until: Friday, 5 March 2027, 11:00 AM"
    fifth = datetime(2027, 3, 5, 10)
    worksheet = sheet(
        worksheet_row(1, names[0]),
        worksheet_row(2, names[1], status="Submitted - 1 day 2 hours late", time=fifth),
        worksheet_row(3, names[2], status="Draft (not submitted)"),
        worksheet_row(4, names[3], status=extended, time=fifth),
    )
    term.policy("late.percent_per_day = 10")
    term.take("one", files)
    upload, said = term.export("moodle", worksheet)
    assert [row["Grade"] for row in upload] == ["60.00", "60.00", "", "60.00"]
    assert "says 1 day 2 hours late" in said and '"Noor Dal" is a draft' in said
    assert "fresh worksheet" in said and "Allow updating records" in said

    # With no due date of our own, Moodle's lateness counts: two days begun.
    output = term.update("--roster", term.save("w.csv", worksheet))
    assert term.totals() == dict(zip(names, ["3", "2.4", "", "3"], strict=True))
    assert "Max Roos, 00_start: from 3 of 5 to 2.4 of 5: the late penalty went from 0" in output
    assert "Noor Dal, 00_start: from 3 of 5 to no mark" in output and "is a draft" in output
    term.policy(LATE)
    term.take("again", files)
    assert term.totals() == dict(zip(names, ["3", "2.1", "", "3"], strict=True))


DRAFT = "Draft (not submitted)"


@pytest.mark.parametrize("asking", [["--drafts"], ["--student", "Max Roos", "--lesson", "0"]])
def test_a_draft_has_no_mark_until_a_person_lets_it_count(term, asking):
    rows = [worksheet_row(1, "Ira Volk"), worksheet_row(2, "Max Roos", status=DRAFT)]
    files = {moodle("Ira Volk", 1): work(RIGHT), moodle("Max Roos", 2): work(PARTLY)}
    term.take("one", files, roster=sheet(*rows))
    upload, said = term.export("moodle", sheet(*rows))
    assert [row["Grade"] for row in upload] == ["60.00", ""]
    for output in (term.update(), said, term.run("restore"), term.class_page()):
        assert "never submitted, so it has no mark. Its automatic points would be 2" in output
        assert "missing from" not in output and "sent nothing" not in output
    assert "only a draft" in term.totals("remark")["Max Roos"]

    term.run("restore", *asking)
    assert [row["Grade"] for row in term.export("moodle", sheet(*rows))[0]] == ["60.00", "40.00"]

    # A later worksheet is still about the whole download.
    rows[0] = worksheet_row(1, "Ira Volk", status="Submitted - 2 hours late")
    term.policy("late.percent_per_day = 10")
    assert "Drafts" not in term.update("--roster", term.save("w.csv", sheet(*rows)))
    assert term.totals() == {"Ira Volk": "2.7", "Max Roos": "2"}


def test_a_draft_replaces_no_submitted_work_and_waits_until_it_is_settled(term):
    def week(code, day, status="Submitted"):
        row = worksheet_row(1, "Ira Volk", "Owls", status=status, time=datetime(2027, 3, day))
        listing = sheet(row, ["Participant 2", "Max Roos", "max@uni.example", *row[3:]])
        output = term.take(f"day{day}", {moodle("Owls", 7): work(code)}, roster=listing)
        return "Drafts, which need a person" in output, term.totals()

    none, partly, right = (dict.fromkeys(["Ira Volk", "Max Roos"], n) for n in ("", "2", "3"))
    assert week(PARTLY, 1, DRAFT) == (True, none)
    assert week(PARTLY, 2) == (False, partly)
    assert week(TRANSPOSED, 3, DRAFT) == (True, partly)
    term.run("withdraw", "--file", moodle("Owls", 7))
    assert "Drafts" not in term.update() and term.totals() == partly
    assert week(RAISES, 4, DRAFT) == (True, partly)
    assert week(RIGHT, 5) == (False, right)


def test_an_old_worksheet_does_not_make_a_new_file_early(term):
    worksheet = sheet(worksheet_row(1, "Ira Volk"))
    term.take("one", {moodle("Ira Volk", 1): work(PARTLY)}, roster=worksheet)
    output = term.take("two", {moodle("Ira Volk", 1): work(RIGHT)}, roster=worksheet)
    assert "The worksheet's time is that of another file" in output
    assert term.totals() == {"Ira Volk": "3"}


def test_namesakes_stay_two_with_a_german_worksheet(term):
    heading = "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Änderbar"

    def week(numbers, notebooks):
        body = [
            [f"Teilnehmer/in{n}", "Max Roos", f"{mail}@uni.example", "Abgegeben", "", "5,00", "Ja"]
            for n, mail in zip(numbers, "ab", strict=True)
        ]
        files = {moodle("Max Roos", n): each for n, each in zip(numbers, notebooks, strict=False)}
        term.take(str(numbers), files, roster=table(heading, body))

    week((1, 2), [work(RIGHT), work(PARTLY)])
    week((12, 11), [model_work(VECTOR)])
    assert term.totals() == {"Max Roos_1": "19", "Max Roos_2": "2"}


def test_anonymous_moodle_work_is_exported_by_number_and_follows_its_name_later(term):
    blind = table(
        "Identifier,Status,Grade,Maximum grade,Last modified (submission)",
        [[f"Participant {n}", "Submitted for grading", "", "5.00", "-"] for n in (7, 8)],
    )
    notebook = work(RIGHT, "Why.")
    output = term.take("blind", {moodle("Participant", 8): notebook}, roster=blind)
    assert "cannot be followed from week to week" in output
    assert sorted(term.totals("name").values()) == ["Participant 7", "Participant 8"]
    term.mark_by_hand("Participant_8", 1)
    assert [row["Grade"] for row in term.export("moodle", blind)[0]] == ["", "4.00"]
    named = sheet(worksheet_row(8, "Ira Volk"))
    output = term.take("named", {moodle("Ira Volk", 8): notebook}, roster=named)
    assert term.totals() == {"Ira Volk": "4"}
    assert 'it was recorded under "Participant_8"' in output


def test_anonymous_canvas_work_gets_its_feedback_now_and_its_marks_once_posted(term):
    notebook = work(RIGHT, "Why.")
    term.take("blind", {"anon_k3Xp9_301_a.ipynb": notebook})
    term.mark_by_hand("anon_k3Xp9", 2)
    upload, said = term.export("canvas", CANVAS)
    assert upload is None and "Once its grades are posted" in said
    assert list(term.returned()) == [f"anon_k3Xp9_301_feedback-{START}.ipynb"]
    term.take("named", {"volkira_71_301_a.ipynb": notebook})
    assert term.totals() == {"volkira_71": "5"}
    assert term.export("canvas", CANVAS)[0][0]["Lesson 0 (5)"] == "5.00"
