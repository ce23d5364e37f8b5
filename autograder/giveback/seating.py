"""Which student goes in which row of a grade sheet. A match that is in doubt gets no row."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from autograder.classroom.entries import Entry
from autograder.classroom.standing import Standing
from autograder.common.grouping import grouped
from autograder.common.text import number
from autograder.giveback.sheets import Row, Sheet
from autograder.intake.matching import is_participant, match_roster
from autograder.intake.names import could_be_one, group_key, joined, run_together
from autograder.intake.platforms import label_in
from autograder.intake.records import Label
from autograder.intake.roster import Roster


@dataclass(frozen=True)
class Seating:
    """The entries that have a row, and a sentence for each that has none."""

    seated: list[tuple[Row, Entry]] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


def label_of(entry: Entry, standing: Standing, platform: str) -> Label | None:
    """What the platform called the entry's file, if it came from there."""
    keys = (*entry.group.members, entry.group.holder) if entry.group else (entry.student,)
    senders = (standing.students.get(key) or standing.senders[key] for key in keys)
    labels = (label_in(entry.origin, sender) for sender in senders)
    return next((label for label in labels if label and label.platform == platform), None)


class Seats:
    """A student whom the platform numbered goes by that number; others as on a roster."""

    def __init__(self, sheet: Sheet, standing: Standing, platform: str) -> None:
        self._sheet, self._standing, self._platform = sheet, standing, platform
        self._by_key = grouped(sheet.rows, lambda row: row.key)
        in_groups = (row for row in sheet.rows if row.person.group)
        self._by_group = grouped(in_groups, lambda row: group_key(row.person.group))
        self._by_name: dict[str, list[Row]] = defaultdict(list)
        for row in sheet.rows:
            for name in run_together(row.person.name):
                self._by_name[name].append(row)

    def _keys(self, entry: Entry) -> list[str]:
        """Canvas's number belongs to the person, and Moodle's to this one assignment."""
        student = self._standing.students[entry.student]
        if self._platform == "canvas":
            numbers = (re.fullmatch(r"canvas:(\d+)", account) for account in student.accounts)
            return [match[1] for match in numbers if match]
        if entry.participant:
            return [entry.participant]
        label = label_in(entry.origin, student)
        if label is None or label.platform != "moodle":
            return []
        return [label.key] if not entry.group or could_be_one(label.name, student.name) else []

    def numbered(self, entry: Entry) -> list[Row]:
        """Moodle numbers its groups and its participants separately, so the name must agree."""
        rows = [row for key in self._keys(entry) for row in self._by_key.get(key, ())]
        student = self._standing.students[entry.student]
        return [r for r in rows if self._platform == "canvas" or is_participant(r.person, student)]

    def teams_rows(self, entry: Entry) -> list[Row]:
        """The members of the team that a file is named after, by the sheet's Group column."""
        label = label_of(entry, self._standing, "moodle")
        rows = self._by_group.get(group_key(label.name), []) if label else []
        rows = [row for row in rows if label and row.person.group == label.name] or rows
        return rows if len({row.person.group for row in rows}) == 1 else []

    def seat(self, lesson: str) -> Seating:
        entries = {entry.student: entry for entry in self._standing.entries_for(lesson)}
        rows: dict[str, list[Row]] = {}
        doubts: dict[str, str] = {}
        for key, entry in entries.items():
            found = self.numbered(entry)
            if len(found) > 1:
                doubts[key] = "fits several rows"
            elif found := found or ([] if entry.group else self.teams_rows(entry)):
                rows[key] = found
            elif taken := [row for each in self._keys(entry) for row in self._by_key.get(each, ())]:
                doubts[key] = f"has the number of {taken[0].person}, but another name"
        others = [key for key, entry in entries.items() if not self._keys(entry)]
        self._match([key for key in others if key not in rows], rows, doubts)

        claims = Counter(row for each in rows.values() for row in each)
        seating = Seating()
        for key, entry in entries.items():
            for row in rows.get(key, ()):
                if doubt := self._doubt(entry, row, claims[row]):
                    doubts[key] = doubt
                else:
                    seating.seated.append((row, entry))
            mark = f"The mark is {number(entry.points)} of {number(entry.max_points)}."
            if key in doubts:
                seating.left_out.append(f'"{key}" {doubts[key]}. {mark}')
            elif key not in rows:
                seating.left_out.append(f'"{key}" has no row in the sheet.')
        return seating

    def _match(self, keys: list[str], rows: dict[str, list[Row]], doubts: dict[str, str]) -> None:
        by_ids = grouped(self._sheet.rows, lambda row: (row.person.ids, row.person.participant))
        roster = Roster(tuple(row.person for row in self._sheet.rows), self._sheet.code_page)
        matching = match_roster(roster, (self._standing.students[key] for key in keys))
        unmatched = {student.id for student in matching.unmatched}
        for key in keys:
            person = matching.matched.get(key)
            if person and len(found := by_ids[person.ids, person.participant]) == 1:
                rows[key] = found
            elif key not in unmatched:
                doubts[key] = "is a name that several students or rows share. Enter it by hand"

    def _doubt(self, entry: Entry, row: Row, claims: int) -> str:
        group, listed = entry.group, row.person.group
        if claims > 1:
            return (
                f"and another both fit the row of {row.person}. If they are one person, join them "
                "under [same_student] in policy.toml"
            )
        is_draft = row.receipt and row.receipt.draft and not entry.has_receipt
        if is_draft and label_of(entry, self._standing, "moodle"):
            return "is a draft, says the sheet. To decide on it, give that to so3 grade as --roster"
        called = joined(self._standing.students[entry.student].name)
        if self._platform == "canvas" and row not in self._by_name.get(called, [row]):
            return f"has the number of {row.person}, but the name of another row"
        if group and group.in_doubt:
            return f"is in {group.name}, whose file came from outside it. List it under [[groups]]"
        if group and listed and not group.is_stated and group_key(listed) != group_key(group.name):
            return (
                f"was graded with {group.name}, but the sheet says {listed}. If it is right, give "
                "it to so3 grade as --roster"
            )
        return ""
