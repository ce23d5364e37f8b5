"""Keeps one student as one from download to download, and two students as two.

Canvas, Blackboard and Brightspace give each person a lasting key. Moodle numbers people afresh
in every assignment, so there the name decides, unless two people bear it. Then the e-mail address
in a grading worksheet decides, and failing that the work goes to a new student, with a note.
"""

import itertools
from collections.abc import Iterable
from dataclasses import replace

from autograder.intake.platforms import Label
from autograder.intake.records import Student
from autograder.intake.roster import Person, Roster
from autograder.intake.text import folder_name, words


class _Register:
    """The students so far, found by id or by account."""

    def __init__(self, known: Iterable[Student]) -> None:
        self.by_id: dict[str, Student] = {}
        self.by_account: dict[str, str] = {}
        for student in known:
            self.keep(student)

    def keep(self, student: Student, *accounts: str) -> Student:
        student = replace(student, accounts=tuple(dict.fromkeys((*student.accounts, *accounts))))
        self.by_id[student.id.casefold()] = student
        self.by_account.update(dict.fromkeys(student.accounts, student.id.casefold()))
        return student

    def find(self, accounts: Iterable[str]) -> Student | None:
        return next(
            (self.by_id[self.by_account[a]] for a in accounts if a in self.by_account), None
        )

    def add(self, wish: str, name: str, accounts: Iterable[str]) -> Student:
        base = folder_name(wish)
        ids = itertools.chain([base], (f"{base}_{number}" for number in itertools.count(2)))
        free = next(id_ for id_ in ids if id_.casefold() not in self.by_id)
        return self.keep(Student(free, name), *accounts)


def identify(
    labels: Iterable[Label], known: Iterable[Student], roster: Roster | None
) -> tuple[dict[str, Student], list[str]]:
    """The student behind each label's account, and notes on those that are in doubt."""
    register = _Register(known)
    distinct = {label.account: label for label in labels}
    people = roster.people if roster else ()
    emails = _emails(people)
    accounts = {account: [account, *emails.get(account, [])] for account in distinct}
    students = {}
    for account, label in distinct.items():
        if student := register.find(accounts[account]) or _called(label, register):
            students[account] = register.keep(student, *accounts[account])

    notes = []
    earlier = _by_name(set(register.by_id.values()) - set(students.values()))
    bearers = _bearers(distinct.values(), people)
    # A name that needs no change comes first, so that it is the one to stay as it is.
    for account, label in sorted(distinct.items(), key=lambda i: folder_name(i[1].id) != i[1].id):
        if account in students:
            continue
        wish, doubtful = label.id, []
        if label.platform == "moodle":
            namesakes = earlier.get(_name(label.name), [])
            doubtful = [other for other in namesakes if _may_be(other, accounts[account])]
            unique = bearers.count(_name(label.name)) == 1 and not _is_blind(label, distinct)
            if unique and len(namesakes) == len(doubtful) == 1:
                students[account] = register.keep(doubtful[0], *accounts[account])
                continue
            if namesakes or not unique:
                wish = f"{label.name}_{label.key}"
        elif alike := register.by_id.get(folder_name(wish).casefold()):
            doubtful = [alike]
        students[account] = register.add(wish, label.name, accounts[account])
        if doubtful and not _is_blind(label, distinct):
            notes.append(_doubt(students[account], doubtful))
    return {a: register.by_id[s.id.casefold()] for a, s in students.items()}, notes


def _called(label: Label, register: _Register) -> Student | None:
    """A file that the instructor named after a student's id is that student's."""
    student = register.by_id.get(label.id.casefold())
    named = label.platform in {"folder", "blackboard"}
    return student if named and student and student.id == label.id else None


def _emails(people: Iterable[Person]) -> dict[str, list[str]]:
    """The lasting account behind each participant number in a Moodle grading worksheet."""
    return {
        f"moodle:{person.participant}": [f"email:{person.email.casefold()}"]
        for person in people
        if person.participant and person.email
    }


def _name(name: str) -> str:
    return " ".join(name.casefold().split())


def _by_name(students: Iterable[Student]) -> dict[str, list[Student]]:
    groups: dict[str, list[Student]] = {}
    for student in sorted(students, key=lambda student: student.id):
        groups.setdefault(_name(student.name), []).append(student)
    return groups


def _bearers(labels: Iterable[Label], people: Iterable[Person]) -> list[str]:
    """The name of everyone in the download, twice if the roster has it more than once."""
    listed = [sorted(words(person.name)) for person in people]
    names = [label.name for label in labels if label.platform == "moodle"]
    shared = [name for name in names if listed.count(sorted(words(name))) > 1]
    return [_name(name) for name in (*names, *shared)]


def _is_blind(label: Label, labels: dict[str, Label]) -> bool:
    """Under anonymous marking everyone is called Participant, in the site's language."""
    everyone = len(labels) > 2 and all(other.name == label.name for other in labels.values())
    return label.platform == "moodle" and (everyone or label.name == "Participant")


def _may_be(student: Student, accounts: list[str]) -> bool:
    """False if both have an e-mail address: had it been the same one, they would have matched."""
    return not all(
        any(account.startswith("email:") for account in each)
        for each in (student.accounts, accounts)
    )


def _doubt(student: Student, others: list[Student]) -> str:
    candidates = " or ".join(f'"{other.id}"' for other in others)
    return (
        f'"{student.id}" may be the same person as {candidates}, and is kept apart. If so, add '
        f'a line such as "{student.id}" = "{others[0].id}" under [same_student] in policy.toml.'
    )
