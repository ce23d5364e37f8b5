"""Keeps one student as one from download to download, and two students as two.

Canvas, Blackboard and Brightspace give each person a lasting key. Moodle numbers people afresh
in every assignment, so there the name decides, unless two people bear it. Then the e-mail address
in a grading worksheet decides, and failing that the work goes to a new student, with a note.
"""

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from autograder.intake.platforms import Label
from autograder.intake.records import Student
from autograder.intake.roster import Person, Roster
from autograder.intake.text import folder_name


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
    people = roster.people if roster else ()
    distinct = sorted({label.account: label for label in labels}.values(), key=_precedence)
    emails = {
        f"moodle:{person.participant}": (f"email:{person.email.casefold()}",)
        for person in people
        if person.participant and person.email
    }
    strangers = {}
    for label in distinct:
        accounts = (label.account, *emails.get(label.account, ()))
        if student := register.find(accounts):
            register.keep(student, *accounts)
        else:
            strangers[label] = accounts

    present = {register.find([label.account]) for label in distinct if label.platform == "moodle"}
    absent = [student for student in register.by_id.values() if student not in present]
    participants = _Participants([each for each in distinct if each.platform == "moodle"], people)
    in_download = any(label.platform != "folder" for label in distinct)
    notes = []
    for label, accounts in strangers.items():
        if label.platform == "moodle":
            notes += participants.place(label, accounts, absent, register)
        else:
            notes += _place(label, register, in_download=in_download)
    return {account: register.by_id[key] for account, key in register.by_account.items()}, notes


def _precedence(label: Label) -> tuple[bool, bool]:
    """Ids go first to those whom a platform named, then to names that need no change."""
    return label.platform == "folder", folder_name(label.id) != label.id


def _place(label: Label, register: _Register, *, in_download: bool) -> list[str]:
    """Registers someone with a lasting key. A file named after a student's id is that student's."""
    alike = register.by_id.get(folder_name(label.id).casefold())
    if alike and alike.id == label.id:
        register.keep(alike, label.account)
        return []
    student = register.add(label.id, label.name, [label.account])
    if alike:
        return [_doubt(student, [alike])]
    if in_download and label.platform == "folder":
        return [
            f'"{student.id}" is not named as the platform names files, and counts as a student '
            "of that name. To give the work to another, join the two under [same_student] in "
            "policy.toml."
        ]
    return []


class _Participants:
    """The people in a Moodle download, whose numbers mean nothing in the next assignment."""

    def __init__(self, labels: list[Label], people: Iterable[Person]) -> None:
        self.sent = Counter(_name(label.name) for label in labels)
        self.listed = Counter(_name(person.name) for person in people)
        # Under anonymous marking everyone is called Participant, in the site's language.
        self.blind = len(self.sent) == 1 and (len(labels) > 3 or "participant" in self.sent)

    def place(
        self, label: Label, accounts: tuple[str, ...], absent: list[Student], register: _Register
    ) -> list[str]:
        """Registers someone whose number is new. `absent` are the students they could be."""
        name = _name(label.name)
        namesakes = [student for student in absent if _name(student.name) == name]
        possible = [student for student in namesakes if _may_be(student, accounts)]
        unique = not self.blind and self.sent[name] == 1 and self.listed[name] <= 1
        if unique and len(namesakes) == len(possible) == 1:
            register.keep(possible[0], *accounts)
            return []
        wish = label.name if unique and not namesakes else f"{label.name}_{label.key}"
        student = register.add(wish, label.name, accounts)
        return [_doubt(student, possible)] if possible and not self.blind else []


@cache
def _name(name: str) -> str:
    """Accents and the order of the words count: they may be all that tells two people apart."""
    family, comma, given = name.casefold().partition(",")
    return " ".join((f"{given} {family}" if comma else family).split())


def _may_be(student: Student, accounts: tuple[str, ...]) -> bool:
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
