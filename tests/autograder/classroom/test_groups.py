"""Group work, from each source of groups to the export. Everyone is simulated."""

import pytest
from support.classes import PARTLY, RIGHT, START, VECTOR, model_work, so3, work
from support.terms import WORKSHEET, moodle, table, worksheet_row

NAMES = ["Ira Volk", "Max Roos", "Noor Dal", "Zoe Abe"]
# The groups' numbers are also those of two participants, each in the other group.
TEAMS = {moodle("Owls", 2): work(RIGHT, "Why."), moodle("Foxes: B", 1): work(PARTLY, "So.")}
TEAMS = {name.replace(":", ""): notebook for name, notebook in TEAMS.items()}


def worksheet(*groups, first=1):
    people = enumerate(zip(NAMES, groups, strict=True), first)
    return table(WORKSHEET, [worksheet_row(n, name, group) for n, (name, group) in people])


def by_name(*marks):
    return dict(zip(NAMES, marks, strict=True))


def packed(term):
    return {name: data.decode() for name, data in term.returned().items()}


def group(*members, lesson=START, more=""):
    return f'[[groups]]\nlesson = "{lesson}"\nmembers = {[*members]}\n{more}\n'


def override(student, points):
    whose = f'student = "{student}"\nlesson = "{START}"\nexercise = "written"'
    return f'[[overrides]]\n{whose}\npoints = {points}\nreason = "For {student}."\n'


@pytest.mark.parametrize("as_roster", [True, False])
def test_every_member_of_a_moodle_team_gets_its_mark_and_feedback(term, as_roster):
    sheet = worksheet("Owls", "Foxes: B", "Owls", "Foxes: B")
    term.take("teams", TEAMS, roster=sheet if as_roster else None)
    assert term.submissions(START) == ["Foxes B", "Owls"]
    term.mark_by_hand("Owls", 1)
    upload, said = term.export("moodle", sheet)
    assert [row["Grade"] for row in upload] == ["80.00", "40.00", "80.00", "40.00"]
    assert "1 written answer still open" in said
    for n, (name, answer) in enumerate(by_name("Why.", "So.", "Why.", "So.").items(), 1):
        assert answer in packed(term)[f"{name}_{n}_assignsubmission_file_feedback-{START}.html"]


def test_teams_differ_from_week_to_week_and_a_sheet_that_disagrees_gets_no_mark(term):
    term.take("one", TEAMS, roster=worksheet("Owls", "Foxes: B", "Owls", "Foxes: B"))
    second = worksheet("Owls", "Owls", "Foxes: B", "Foxes: B", first=11)
    term.take("two", {moodle("Owls", 2): model_work(VECTOR)}, roster=second)
    assert term.totals(START) == by_name("3", "2", "3", "2")
    assert term.totals(VECTOR) == by_name("16", "16", "", "")
    assert [row["Grade"] for row in term.export("moodle", second)[0]] == ["88.89"] * 2 + [""] * 2
    upload, said = term.export("moodle", worksheet("Owls", "Owls", "Owls", "Foxes: B"))
    assert [row["Grade"] for row in upload] == ["60.00", "", "60.00", "40.00"]
    assert '"Max Roos" was graded with Foxes: B, but the sheet says Owls' in said


def test_a_teams_number_never_claims_a_participants_row(term):
    term.take("teams", TEAMS)
    template = term.save("w.csv", worksheet("", "", "", ""))
    result = so3("export", term.folder, "--to", "moodle", "--template", template, "--out", "u.csv")
    assert result.exit_code == 1
    assert "has the number of Ira Volk" in result.output


def test_moodle_3_members_are_the_same_students_next_week(term):
    notebook = work(RIGHT, "Why.")
    term.take("one", {moodle(f"Owls-{name}", n): notebook for n, name in enumerate(NAMES[:2], 1)})
    second = {moodle(NAMES[1], 9): model_work(VECTOR)}
    assert "1 written answer still to mark" in term.take("two", second)
    assert term.totals() == {"Ira Volk": "3", "Max Roos": "19"}


def canvas(*groups):
    people = zip(NAMES, groups or [""] * 4, strict=True)
    body = [[", ".join(n.split()[::-1]), at, g, ""] for at, (n, g) in enumerate(people, 71)]
    return table(f"Student,ID,{'Team' if groups else 'Section'},Lesson 0 (5)", body)


@pytest.mark.parametrize("source", ["policy", "roster"])
def test_a_canvas_group_is_not_its_uploader(term, source):
    if source == "policy":
        term.policy(group("volkira_71", "dalnoor_73", more='name = "Night Owls"'))
    roster = canvas("Night Owls", "7", "Night Owls", "7") if source == "roster" else None
    term.take("one", {"nightowls_71_301_a.ipynb": work(RIGHT, "Why.")}, roster=roster)
    assert term.submissions(START) == ["volkira_71"]
    term.mark_by_hand("volkira_71", 2)
    with (term.folder / "policy.toml").open("a") as policy:
        policy.write(override("73", 0.5))
    upload, said = term.export("canvas", canvas())
    assert [row["Lesson 0 (5)"] for row in upload] == ["5.00", "", "3.50", ""]
    ((name, feedback),) = packed(term).items()
    assert name.startswith("nightowls_71_301_") and "For 73." not in feedback
    assert "leaves out the override" in said

    # Next week's work is individual, and only one of the two sends any.
    term.take("two", {"dalnoor_73_401_a.ipynb": model_work(VECTOR)})
    assert {key: total for key, total in term.totals().items() if total} == {
        "dalnoor_73": "19.5",
        "volkira_71": "5",
    }
    assert "For 73." in term.page("dalnoor_73") and "For 73." not in term.page("volkira_71")


def test_a_rosters_groups_hold_only_where_each_sent_one_notebook(term):
    roster = "Username,Group\nira,A\nmax,A\nnoor,B\nzoe,B\n"
    first = {"ira.ipynb": work(RIGHT), "noor.ipynb": work(PARTLY), "zoe.ipynb": work(PARTLY)}
    assert "00_start counts as group work" in term.take("one", first, roster=roster)
    second = {"ira.ipynb": model_work(VECTOR, "A."), "max.ipynb": model_work(VECTOR)}
    term.take("two", second | {"zoe.ipynb": model_work(VECTOR)})
    assert term.totals() == {"ira": "19", "max": "19", "noor": "2", "zoe": "18"}
    term.policy(f"lessons.{START}.groups = false")
    assert "max, 00_start: from 3 of 5 to no mark: no longer with A" in term.update()
    assert not (term.folder / "feedback" / "max" / START).exists()


def test_partners_are_marked_once_are_not_alike_and_can_be_parted(term):
    essay = " ".join(f"word{n} turns" for n in range(30))
    term.take("one", {f"{name}.ipynb": work(RIGHT, essay) for name in ("ira", "max")})
    assert 'class="match"' in term.class_page()
    term.mark_by_hand("max", 2)
    term.policy(group("ira", "max", more="name = 7") + override("7", 1.5) + override("ira", 1))
    term.update()
    assert term.totals() == {"ira": "4", "max": "4.5"}
    assert term.submissions(START) == ["max"]
    assert 'class="match"' not in term.class_page()
    term.policy("")
    term.update(term.folder)
    assert term.totals() == {"ira": "3", "max": "5"}
    assert term.submissions(START) == ["ira", "max"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (group("a", "b") + group("b", "c"), 'groups[2]: "b" is already in groups[1]'),
        ('[[groups]]\nmembers = ["a"]', "groups[1].lesson: is missing"),
        (f'[[groups]]\nlesson = "{START}"\nmembers = "a, b"', "must be a list"),
    ],
)
def test_mistakes_in_the_policy(term, text, message):
    term.policy(text)
    assert message in so3("grade", term.send(a=work(RIGHT)), "--out", term.folder).output
