"""Keeps one student as one from download to download, and two students as two.

Canvas, Blackboard and Brightspace give each person a lasting key. Moodle numbers people afresh
in every assignment, so there the name decides, unless two people bear it. Then the e-mail address
in a grading worksheet decides, and failing that the work goes to a new student, with a note.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache

from autograder.common.grouping import grouped
from autograder.intake.names import could_be_one, folder_name, sounds_like_a_group
from autograder.intake.records import Label, Person, Student
from autograder.intake.roster import Roster

_ANONYMOUS = (
    "This download is anonymous, so its students go by their numbers, and cannot be followed from "
    "week to week. Once the names are revealed, download it and grade it again."
)


class _Register:
    """The students so far, found by id or by account."""

    def __init__(self, known: Iterable[Student]) -> None:
        self.by_id: dict[str, Student] = {}
        self.by_account: dict[str, dict[str, None]] = defaultdict(dict)
        for student in known:
            self.keep(student)

    def keep(self, student: Student, *accounts: str) -> Student:
        student = replace(student, accounts=tuple(dict.fromkeys((*student.accounts, *accounts))))
        self.by_id[student.id.casefold()] = student
        for account in student.accounts:
            self.by_account[account][student.id.casefold()] = None
        return student

    def holders(self, account: str) -> list[Student]:
        return [self.by_id[key] for key in self.by_account.get(account, ())]

    def find(self, label: Label) -> Student | None:
        """Moodle's numbers for groups and for people overlap, so there the name must agree too."""
        holders = self.holders(label.account)
        if label.platform == "moodle":
            named = [s for s in holders if not s.anonymous and could_be_one(s.name, label.name)]
            numbered = [s for s in holders if s.anonymous and label.anonymous]
            holders = named or numbered
        return next(iter(holders), None)

    def add(self, wish: str, label: Label, accounts: Iterable[str]) -> Student:
        base = folder_name(wish)
        ids = itertools.chain([base], (f"{base}_{number}" for number in itertools.count(2)))
        free = next(id_ for id_ in ids if id_.casefold() not in self.by_id)
        return self.keep(Student(free, label.name, (), label.anonymous), *accounts)


def identify(
    labels: Iterable[Label], known: Iterable[Student], roster: Roster | None
) -> tuple[dict[tuple[str, str], Student], list[str]]:
    """The student behind each label's account and name, and notes on those that are in doubt."""
    register = _Register(known)
    people = roster.people if roster else ()
    distinct = {(label.account, label.name): label for label in labels}
    rows = {f"moodle:{person.participant}": person for person in people if person.email}
    found: dict[Label, Student] = {}
    strangers = {}
    for label in sorted(distinct.values(), key=_precedence):
        row = rows.get(label.account)
        is_theirs = row and (label.anonymous or could_be_one(row.name, label.name))
        emails = [row.account] if row and is_theirs else []
        by_email = (student for email in emails for student in register.holders(email))
        if student := register.find(label) or next(by_email, None):
            found[label] = register.keep(student, label.account, *emails)
        else:
            strangers[label] = (label.account, *emails)

    from_moodle = (label for label in distinct.values() if label.platform == "moodle")
    downloads = grouped(from_moodle, lambda label: label.assignment)
    participants = {name: _Participants(each, people, found) for name, each in downloads.items()}
    in_download = any(label.platform != "folder" for label in distinct.values())
    notes = [_ANONYMOUS] if any(label.anonymous for label in distinct.values()) else []
    for label, accounts in strangers.items():
        if label.platform == "moodle":
            found[label], doubts = participants[label.assignment].place(label, accounts, register)
        else:
            found[label], doubts = _place(label, register, in_download=in_download)
        notes += doubts
    return {key: register.by_id[found[each].id.casefold()] for key, each in distinct.items()}, notes


def enrol(
    people: Iterable[Person], known: Iterable[Student], roster: Roster
) -> tuple[list[Student], list[str]]:
    """These rows of a Moodle worksheet as students, as if each had sent a file."""
    labels = (
        Label(
            "moodle",
            p.participant,
            p.name.replace(" ", "_") if p.anonymous else p.name,
            p.name,
            anonymous=p.anonymous,
        )
        for p in people
    )
    students, notes = identify(labels, known, roster)
    return list(students.values()), notes


def _precedence(label: Label) -> tuple[bool, bool]:
    """Ids go first to those whom a platform named, then to names that need no change."""
    return label.platform == "folder", folder_name(label.id) != label.id


def _place(label: Label, register: _Register, *, in_download: bool) -> tuple[Student, list[str]]:
    """Registers someone with a lasting key. A file named after a student's id is that student's."""
    alike = register.by_id.get(folder_name(label.id).casefold())
    if same := register.find(label) or (alike if alike and alike.id == label.id else None):
        return register.keep(same, label.account), []
    student = register.add(label.id, label, [label.account])
    if alike:
        return student, [_doubt(student, [alike])]
    if in_download and label.platform == "folder":
        return student, [
            f'"{student.id}" is not named as the platform names files, and counts as a student '
            "of that name. To give the work to another, join the two under [same_student] in "
            "policy.toml."
        ]
    return student, []


class _Participants:
    """The people in a Moodle download, whose numbers mean nothing in the next assignment."""

    def __init__(
        self, labels: list[Label], people: Iterable[Person], found: Mapping[Label, Student]
    ) -> None:
        self.sent = Counter(_name(label.name) for label in labels)
        self.listed = Counter(_name(person.name) for person in people)
        self.present = {found[label].id for label in labels if label in found}

    def place(
        self, label: Label, accounts: tuple[str, ...], register: _Register
    ) -> tuple[Student, list[str]]:
        """Registers someone whose number is new."""
        student, doubts = self._place(label, accounts, register)
        self.present.add(student.id)
        return student, [_doubt(student, doubts)] if doubts else []

    def _place(
        self, label: Label, accounts: tuple[str, ...], register: _Register
    ) -> tuple[Student, list[Student]]:
        if label.anonymous:
            return register.add(label.id, label, accounts), []
        name = _name(label.name)
        absent = [student for student in register.by_id.values() if student.id not in self.present]
        namesakes = [student for student in absent if _name(student.name) == name]
        possible = [student for student in namesakes if _may_be(student, accounts)]
        unique = self.sent[name] == 1 and self.listed[name] <= 1
        if unique and len(namesakes) == len(possible) == 1:
            return register.keep(possible[0], *accounts), []
        wish = label.name if unique and not namesakes else f"{label.name}_{label.key}"
        with_team = [student for student in absent if student.name.endswith(f"-{label.name}")]
        # Format 1 kept Moodle 3's team in the student's name.
        if unique and not namesakes and len(with_team) == 1:
            is_team = sounds_like_a_group(with_team[0].name.removesuffix(label.name))
            if is_team and _may_be(with_team[0], accounts):
                return register.keep(replace(with_team[0], name=label.name), *accounts), []
        return register.add(wish, label, accounts), possible or with_team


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
