"""Moodle's worksheet and its names for files, in several languages. Everyone is simulated."""

import csv
import random
from datetime import datetime, timedelta

import pytest
from support.downloads import NOTEBOOK

from autograder.giveback.sheets import canvas_sheet, moodle_sheet
from autograder.intake import Student
from autograder.intake.dates import read_duration, read_time
from autograder.intake.matching import match_roster
from autograder.intake.records import Person
from autograder.intake.roster import read_roster
from autograder.intake.tables import read_table
from so3ref.common.errors import UserError

SENT = datetime(2027, 11, 5, 22, 15)
# Headings, the word before the number, three statuses, and the time of sending.
LANGUAGES = {
    "English": (
        "Identifier|Full name|Email address|Status|Group|Grade|Maximum grade|Grade can be changed"
        "|Last modified (submission)|Last modified (grade)|Feedback comments",
        "Participant ",
        "Submitted for grading - Graded|Submitted for grading - 2 days 3 hours late"
        "|Draft (not submitted)",
        "Friday, 5 November 2027, 10:15 PM",
    ),
    "German": (
        "ID|Vollständiger Name|E-Mail-Adresse|Status|Gruppe|Bewertung|Bestwertung|Änderbar"
        "|Zuletzt geändert (Abgabe)|Zuletzt geändert (Bewertung)|Feedback als Kommentar",
        "Teilnehmer/in",
        "Zur Bewertung abgegeben|Zur Bewertung abgegeben - 2 Tage 3 Stunden zu spät"
        "|Entwurf (nicht abgegeben)",
        "Freitag, 5. November 2027, 22:15",
    ),
    "French": (
        "Identifiant|Nom complet|Adresse de courriel|Statut|Groupe|Note|Note maximale|Modifiable"
        "|Dernière modification (travail remis)|Dernière modification (note)|Commentaires",
        "Participant",
        "Remis pour évaluation|Remis pour évaluation - En retard de 2 jours 3 heures"
        "|Brouillon (non remis)",
        "vendredi 5 novembre 2027, 22:15",
    ),
    "Lithuanian, whose headings are not known": (
        "Kodas|Vardas ir pavardė|Paštas|Būsena|Komanda|Įvertis|Daugiausia|Keičiamas|Įkelta"
        "|Įvertinta|Atsiliepimas",
        "Dalyvis ",
        "Pateikta vertinimui|Pateikta vertinimui - 2 dienos 3 valandos|Juodraštis (nepateiktas)",
        "penktadienis, 2027 lapkričio 5, 22:15",
    ),
}
PEOPLE = [("Ira Volk", "Owls"), ("Max Roos", "Owls"), ("Max Roos", "Foxes")]


def worksheet(language, *, without=()):
    headings, word, statuses, time = LANGUAGES[language]
    rows = [headings.split("|")]
    for n, ((name, team), status) in enumerate(zip(PEOPLE, statuses.split("|"), strict=True), 7):
        who = [f"{word}{n}", name, f"p{n}@uni.example"]
        rows.append([*who, status, team, "", "20,00", "+", time, "-", ""])
    return [[cell for at, cell in enumerate(row) if at not in without] for row in rows]


@pytest.fixture
def save(tmp_path):
    def write(rows):
        with (tmp_path / "sheet.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / "sheet.csv"

    return write


def check_worksheet(path, grade_heading):
    roster = read_roster(path)
    assert roster.people == tuple(
        Person(name, (), f"p{n}@uni.example", str(n), team)
        for n, (name, team) in enumerate(PEOPLE, 7)
    )
    assert [(r.time, r.late_by, r.draft) for r in roster.receipts.values()] == [
        (SENT, None, False),
        (SENT, timedelta(days=2, hours=3), False),
        (SENT, None, True),
    ]
    (grade,) = moodle_sheet(read_table(path)).likely
    assert (grade.heading, grade.most) == (grade_heading, "20,00")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_worksheet_is_read_in_any_language(save, language):
    rows = worksheet(language)
    check_worksheet(save(rows), rows[0][5])


@pytest.mark.parametrize("language", ["English", "German", "French"])
def test_and_with_its_columns_in_any_order(save, language):
    rows = worksheet(language)
    for seed in range(20):
        order = random.Random(seed).sample(range(11), 11)
        check_worksheet(save([[row[at] for at in order] for row in rows]), rows[0][5])


def test_the_grade_is_not_guessed_among_unknown_headings_out_of_order(save):
    rows = worksheet("Lithuanian, whose headings are not known")
    order = [1, 0, 2, 3, 4, 10, 6, 5, 7, 8, 9]
    assert moodle_sheet(read_table(save([[row[at] for at in order] for row in rows]))).likely == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("without", [(1, 2), (1, 2, 4)])
def test_an_anonymous_worksheet_gives_numbers_and_not_statuses_as_names(save, language, without):
    people = read_roster(save(worksheet(language, without=without))).people
    word = LANGUAGES[language][1]
    assert [(p.name, p.anonymous) for p in people] == [(f"{word}{n}", True) for n in (7, 8, 9)]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_scale_is_refused_whatever_it_is_called(save, language):
    rows = worksheet(language)
    rows[0][6] = "Mastelis"
    for row in rows[1:]:
        row[6] = "no\nyes"
    with pytest.raises(UserError, match=r"on a scale \(its column Mastelis\)"):
        moodle_sheet(read_table(save(rows)))


def test_an_extension_and_an_overdue_row_are_no_lateness(save):
    rows = worksheet("English")
    rows[1][3] = "Submitted for grading - Extension granted until: Monday, 8 November 2027, 9:00 AM"
    rows[2][3], rows[2][8] = "No submission - Assignment is overdue by: 4 days", "-"
    receipts = read_roster(save(rows)).receipts
    assert (receipts["7"].late, receipts["7"].extended_to) == ("", datetime(2027, 11, 8, 9))
    assert "8" not in receipts


@pytest.mark.parametrize(
    "text",
    [
        "Friday, November 5, 2027, 10:15 PM",
        "viernes, 5 de noviembre de 2027, 22:15",
        "Pátek, 5. listopadu 2027, 22.15",
        "piątek, 5 listopada 2027, 22:15",
        "petak, 5. studenoga 2027., 22:15",
        "пятница, 5 ноября 2027, 22:15",
        "2027年 11月 5日(金曜日) 22:15",
        "2027-11-05 22:15:00",
        "05.11.2027 22:15",
        "5 Nov 2027 10:15pm",
    ],
)
def test_times(text):
    assert read_time(text) == SENT


def test_times_that_are_easily_misread():
    assert read_time("utorak, 5. listopada 2027., 12:15").month == 10
    assert read_time("Friday, 5 November 2027, 12:15 AM").hour == 0
    assert read_time("Freitag, 5. November 2027 am 12:15").hour == 12
    assert [read_time(text) for text in ("5/11/2027 22:15", "-", "5 Smarch 2027, 9:00")] == [
        None
    ] * 3


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("1 day late", 1440),
        ("5 mins 30 secs late", 5.5),
        ("1 hora 2 minutos después", 62),
        ("2 dny 1 hodina", 2940),
        ("1 dag 1 uur laat", 1500),
    ],
)
def test_lengths_of_time(text, minutes):
    assert read_duration(text) == timedelta(minutes=minutes)


def test_a_class_list_that_numbers_its_rows_is_no_worksheet(save):
    roster = read_roster(save([["Username", "Name", "Team"], ["stu1", "Ira Volk", "3.0"]]))
    assert roster.people == (Person("Ira Volk", ("stu1",), group="3"),)


def test_ids_that_a_spreadsheet_wrote_with_decimals(save):
    path = save([["Student", "ID", "Section"], ["Volk, Ira", "2207.0", "A"]])
    assert read_roster(path).people[0].ids == ("2207",)
    assert canvas_sheet(read_table(path)).rows[0].key == "2207"


def moodle(*people):
    return {f"{who}_assignsubmission_file_/x.ipynb": NOTEBOOK + b" " * n for who, n in people}


def senders(intake):
    return [(sent.student.id, sent.label.group) for sent in intake.files]


def test_a_teams_number_is_not_the_participant_with_that_number(take_in, save):
    team = Student("Owls", "Owls", ("moodle:7",))
    assert senders(take_in(moodle(("Ira Volk_7", 0)), known=[team])) == [("Ira Volk", "")]
    assert match_roster(read_roster(save(worksheet("English"))), [team]).matched == {}


@pytest.mark.parametrize("team", ["Owls", "Night-owls", "Gruppe-3"])
def test_moodle_3_puts_the_team_before_each_members_name(take_in, team):
    files = moodle((f"{team}-Ira Volk_1", 0), (f"{team}-Jean-Luc Roy_2", 0), ("B-Li Na-Yu_3", 1))
    assert senders(take_in(files)) == [
        ("Ira Volk", team),
        ("Jean-Luc Roy", team),
        ("Li Na-Yu", "B"),
    ]


def test_a_member_whom_an_older_class_knows_with_the_team_stays_one_student(take_in):
    known = [Student("Team A-Ira Volk", "Team A-Ira Volk", ("moodle:1",))]
    assert senders(take_in(moodle(("Ira Volk_9", 0)), known=known)) == [("Team A-Ira Volk", "")]


def test_a_total_row_and_a_typographic_dash_change_nothing(save):
    rows = [[cell.replace(" - ", " – ") for cell in row] for row in worksheet("English")]
    check_worksheet(save([*rows, ["Total", *[""] * 5, "60"]]), "Grade")


def test_a_hyphen_in_a_name_is_no_team(take_in):
    files = moodle(("Anne-Marie Roy_1", 0), ("Anne-Sophie Volk_2", 1))
    known = [Student("Marie Roy", "Marie Roy", ("moodle:90",))]
    assert senders(take_in(files, known=known)) == [
        ("Anne-Marie Roy", ""),
        ("Anne-Sophie Volk", ""),
    ]


@pytest.mark.parametrize("word", ["Teilnehmerin", "Dalyvis"])
def test_anonymous_downloads_in_other_languages(take_in, word):
    intake = take_in(moodle((f"{word}_1", 0), (f"{word}_2", 1)))
    assert [sent.student.name for sent in intake.files] == [f"{word} 1", f"{word} 2"]
    assert "cannot be followed" in intake.notes[0]


def test_groups_with_a_number_for_a_name_or_no_number_at_all(take_in):
    (sent,) = take_in(["12_2207_88001_x.ipynb"]).files
    assert (sent.student.accounts, sent.label.attempt) == (("canvas:2207",), 88001)
    assert (
        senders(take_in(["Default group_assignsubmission_file/x.ipynb"]))[0][0] == "Default group"
    )
