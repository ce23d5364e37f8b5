"""Who is in a class, and which of the ids in its files and its policy mean the same person."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from autograder.classroom.ledger import Ledger
from autograder.common.text import suggestion
from autograder.intake import Student
from autograder.intake.matching import match_roster
from autograder.intake.names import (
    folder_name,
    group_key,
    joined,
    run_together,
    runs_together,
    sounds_like_a_group,
    words,
)
from autograder.intake.platforms import label_in
from autograder.intake.records import Person
from autograder.intake.roster import Roster
from autograder.policy import FILE_NAME, Policy

_CANVAS_ID = re.compile(r"(\w+)_(\d+)")


class People:
    """`senders` are those in the ledger, each under one id. `students` adds the roster's others."""

    def __init__(self, ledger: Ledger, policy: Policy) -> None:
        self._ledger, self._policy = ledger, policy
        self._renamed = dict(_renamings(ledger, policy))
        self.aliases: dict[str, str] = {}
        for old, new in [*policy.same_student.items(), *self._renamed.items(), *_joins(ledger)]:
            if old not in self.aliases and self.person(new) != old:
                self.aliases[old] = new
        self.senders = self._merged()
        self.students = dict(self.senders)
        self.matching = (
            match_roster(ledger.roster, self.senders.values()) if ledger.roster else None
        )
        self.rows = dict(self.matching.matched) if self.matching else {}
        for key, row in self.rows.items():
            if row.name and not row.anonymous:
                self.students[key] = replace(self.students[key], name=row.name)
        for row in self.matching.missing if self.matching else ():
            self.rows[self._add(row)] = row
        self._called: dict[str, set[str]] = defaultdict(set)
        for key, student in self.students.items():
            self._index(key, student, self.rows.get(key))
        self.notes: list[str] = []
        for group in (group for each in policy.groups.values() for group in each):
            for text in group.members:
                self.member(text)

    def person(self, sender: str) -> str:
        """The id under which this sender's work counts."""
        while sender in self.aliases:
            sender = self.aliases[sender]
        return sender

    def find(self, text: str) -> str | None:
        """The one student with this id, or else with this number, login, address or name."""
        if (key := self.person(text)) in self.students:
            return key
        canvas = _CANVAS_ID.fullmatch(text)
        found = self._called[text.casefold()] or self._called[str(sorted(words(text)))]
        if canvas and not found:
            numbered = self._called[canvas[2]]
            named = {k for k, each in self.students.items() if runs_together(canvas[1], each.name)}
            found = self._called[f"canvas:{canvas[2]}"] or numbered & named
        return min(found) if len(found) == 1 else None

    def member(self, text: str) -> str:
        """A group's member in the policy, who may have sent nothing and be on no roster."""
        if key := self.find(text):
            return key
        key, canvas = folder_name(self.person(text)), _CANVAS_ID.fullmatch(text)
        if key not in self.students:
            self.notes.append(
                f'{FILE_NAME}: the group member "{text}" is in no download or roster so far, and '
                f"is listed as a new student.{suggestion(text, self.students)}"
            )
            accounts = (each for student in self.senders.values() for each in student.accounts)
            is_canvas = any(account.startswith("canvas:") for account in accounts)
            student = Student(key, key)
            if canvas and is_canvas:
                student = Student(key, canvas[1], (f"canvas:{canvas[2]}",))
            self.students[key] = student
            self._index(key, student, None)
        return key

    def seated(self, rows: Iterable[Person]) -> dict[Person, str]:
        """The student in each row of an earlier roster. Rows that are in doubt are left out."""
        matching = match_roster(Roster(tuple(rows)), self.senders.values())
        absent = {row: self.find(row.id) or self._add(row) for row in matching.missing}
        return {row: key for key, row in matching.matched.items()} | absent

    def _add(self, row: Person) -> str:
        known = [f"roster:{each}" for each in row.ids]
        known += [row.account] if row.email else []
        key = folder_name(row.id)
        return self.students.setdefault(key, Student(key, row.name, (*known,), row.anonymous)).id

    def _index(self, key: str, student: Student, row: Person | None) -> None:
        lasting = [account for account in student.accounts if not account.startswith("moodle:")]
        names = [key, *lasting, *(account.partition(":")[2] for account in lasting)]
        names += [*row.ids, row.email] if row else []
        for name in filter(None, [*names, str(sorted(words(student.name)))]):
            self._called[name.casefold()].add(key)

    def _merged(self) -> dict[str, Student]:
        people: dict[str, Student] = {}
        for student in self._ledger.students.values():
            key = self.person(student.id)
            name = key.rpartition("_")[0] if key in self._renamed.values() else student.name
            known = people.get(key) or self._ledger.students.get(key)
            person = known or replace(student, id=key, name=name)
            accounts = tuple(dict.fromkeys(person.accounts + student.accounts))
            people[key] = replace(person, accounts=accounts)
        return people


def _joins(ledger: Ledger) -> Iterator[tuple[str, str]]:
    """Ids with one e-mail address, and anonymous ones whose file came again under a name."""
    owners: dict[object, str] = {}
    for student in ledger.students.values():
        for email in (account for account in student.accounts if account.startswith("email:")):
            if owners.setdefault(email, student.id) != student.id:
                yield student.id, owners[email]
    if not any(student.anonymous for student in ledger.students.values()):
        return
    sent = [(ledger.students[a.student], a) for a in ledger.attempts if a.student]
    for student, attempt in sorted(sent, key=lambda each: each[0].anonymous):
        if label := label_in(attempt.origin, student):
            # Canvas keeps the number of the file, and Moodle that of the participant.
            content = attempt.content if label.platform == "moodle" else ""
            file = (label.platform, label.attempt or label.key, content)
            if not student.anonymous:
                owners[file] = student.id
            elif owner := owners.get(file):
                yield student.id, owner


def _renamings(ledger: Ledger, policy: Policy) -> Iterator[tuple[str, str]]:
    """Canvas names a group's file like teamred_1041, which is no id for member 1041 to keep."""
    rows = [row for download in ledger.downloads for row in download.members]
    rows += ledger.roster.people if ledger.roster else ()
    groups = [group for each in policy.groups.values() for group in each]
    teams = {group_key(name) for name in {*(r.group for r in rows), *(g.name for g in groups)}}
    listed = {each: row for row in rows for each in row.ids}
    people = {each for name in {row.name for row in rows} for each in run_together(name)}
    members = (_CANVAS_ID.fullmatch(member) for group in groups for member in group.members)
    stated = {match[2]: match[1] for match in members if match}
    called: dict[str, list[str]] = defaultdict(list)
    for attempt in ledger.attempts:
        if label := ledger.label(attempt, "canvas"):
            called[attempt.sender].append(label.name)

    for key, names in called.items():
        first, _, number = key.rpartition("_")
        if f"canvas:{number}" not in ledger.students[key].accounts:
            continue
        row = listed.get(number)
        # A student number on the roster may happen to be somebody else's number in Canvas.
        if joined(first) in people:
            continue
        is_team = group_key(first) in teams or sounds_like_a_group(first)
        better = [stated.get(number, "")]
        better += [name for name in names if is_team or (row and runs_together(name, row.name))]
        better += [_canvas_name(row.name)] if row and (is_team or row.group) else []
        for name in filter(None, better):
            if group_key(name) not in teams and not sounds_like_a_group(name):
                if f"{name}_{number}" not in ledger.students:
                    yield key, f"{name}_{number}"
                break


def _canvas_name(name: str) -> str:
    given, _, family = name.rpartition(" ")
    return re.sub(r"\W", "", name if "," in name else family + given).lower() or joined(name)
