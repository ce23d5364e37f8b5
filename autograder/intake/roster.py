"""The class list: reading it, and matching the students who sent work against it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from autograder.common.decoding import CODE_PAGES
from autograder.common.text import printable
from autograder.intake.headings import columns_by_kind
from autograder.intake.names import could_be_one, means_participant, run_together, words
from autograder.intake.records import Person, Receipt, Student
from autograder.intake.tables import read_table, whole_number
from autograder.intake.worksheet import Worksheet, read_worksheet
from so3ref.common.errors import UserError

_ID_KINDS = ("number", "id", "login", "participant")
_NUMBERING = {"canvas", "brightspace", "moodle"}
# Canvas puts these among the students of its grade sheet.
_NOT_PEOPLE = {"points possible", "student, test", "test student"}


@dataclass(frozen=True)
class Roster:
    """The people in a class. `code_page` is the encoding assumed, if the file didn't tell.

    `receipts` are a Moodle worksheet's, by participant. They hold for one download, and are not
    stored with the roster.
    """

    people: tuple[Person, ...]
    code_page: str = ""
    receipts: Mapping[str, Receipt] = field(default_factory=dict, compare=False)

    def to_json(self) -> dict[str, Any]:
        return {"people": [*map(asdict, self.people)], "code_page": self.code_page}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(tuple(map(Person.from_json, data["people"])), data["code_page"])


@dataclass(frozen=True)
class Matching:
    """Who is who. `matched` is by student id; `ambiguous` holds sentences for the instructor.

    A person or a student that one of those sentences names is neither missing nor unmatched.
    """

    matched: dict[str, Person]
    missing: tuple[Person, ...]
    unmatched: tuple[Student, ...]
    ambiguous: tuple[str, ...]


def read_roster(path: Path) -> Roster:
    table = read_table(path, is_heading=columns_by_kind)
    if (sheet := read_worksheet(table)) and _is_moodles(sheet):
        people = {sheet.person(index): index + 1 for index in sheet.body}
        _check_ids(path, people, lambda person: person.participant)
        said = {person.participant: sheet.receipt(row - 1) for person, row in people.items()}
        return Roster(tuple(people), table.code_page, {n: r for n, r in said.items() if r})
    start, columns = _header(path, table.rows)
    people = {}
    for number, row in enumerate(table.rows[start + 1 :], start + 2):
        cells = {kind: [printable(row[at]) for at in places] for kind, places in columns.items()}
        person = _person(defaultdict(lambda: [""], cells))
        if not words(person.id) or row == table.rows[start] or person.name.lower() in _NOT_PEOPLE:
            continue
        if people.setdefault(person, number) != number and person.id == person.name:
            raise UserError(
                f"{path}: rows {people[person]} and {number} are both {person.name}. Remove "
                "one, or add a column Student ID or Email if they are two people."
            )
    if not people:
        raise UserError(f"{path} has no student under its headings in row {start + 1}.")
    _check_ids(path, people, lambda person: person.id)
    return Roster(tuple(people), table.code_page)


def _is_moodles(sheet: Worksheet) -> bool:
    """Any class list may number its rows st1, st2, ..., so there must be a further sign."""
    word = sheet.cell(next(iter(sheet.body)), "participant").rstrip("0123456789")
    has_marks = bool(sheet.at.keys() & {"most", "scale"}) and len(sheet.heading) > 5
    return means_participant(word) or (has_marks and len(word) > 2 and not word.isupper())


def _header(path: Path, rows: list[list[str]]) -> tuple[int, dict[str, list[int]]]:
    """The row with the most known headings, and the columns of each kind."""
    candidates = [columns_by_kind(row) for row in rows[:30]]
    if not any(each.keys() - {"group"} for each in candidates):
        raise UserError(
            f"{path} has no heading that says who the students are. Put one such as "
            "Student ID, Username, Email, Name, or First name and Last name above a column."
        )
    start = max(range(len(candidates)), key=lambda n: len(candidates[n].keys() - {"group"}))
    columns = candidates[start]
    body = [row for row in rows[start + 1 :] if any(row)]
    for at, cells in enumerate(zip(*body, strict=True)):
        if all(re.fullmatch(r"\S+@\S+", cell) for cell in cells):
            columns.setdefault("email", [at])
    return start, columns


def _person(cells: Mapping[str, list[str]]) -> Person:
    first, last, name = cells["first"][0], cells["last"][0], cells["name"][0]
    if first and not last and first not in name:
        last = name  # As in Vorname and Name.
    ids = [whole_number(cell.removeprefix("#")) for kind in _ID_KINDS for cell in cells[kind]]
    return Person(
        f"{first} {last}" if first and last else name or first or last,
        tuple(filter(None, ids)),
        cells["email"][0],
        group=whole_number(cells["group"][0]) if words(cells["group"][0]) else "",
    )


def _check_ids(path: Path, people: Mapping[Person, int], key: Callable[[Person], str]) -> None:
    rows: dict[str, int] = {}
    for person, row in people.items():
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+", person.id):
            raise UserError(
                f"{path}, row {row}: a spreadsheet has rounded the id to {person.id}. "
                "Download the list again, or format the column as text before saving."
            )
        if rows.setdefault(key(person), row) != row:
            raise UserError(
                f"{path}: rows {rows[key(person)]} and {row} differ but have the same id, "
                f"{key(person)}. Correct one of them."
            )


def match_roster(roster: Roster, students: Iterable[Student]) -> Matching:
    """Matches by id, login or e-mail address, then by name where only one person bears it."""
    students = list(students)
    matchings = (_match(people, students) for people in dict.fromkeys(_readings(roster)))
    return min(matchings, key=lambda matching: len(matching.unmatched))


def _readings(roster: Roster) -> Iterable[tuple[Person, ...]]:
    """The people as read, then in each other code page: the students' names settle which it is."""
    yield roster.people
    for page in CODE_PAGES if roster.code_page else ():
        with suppress(UnicodeError):
            yield tuple(
                replace(person, name=printable(person.name.encode(roster.code_page).decode(page)))
                for person in roster.people
            )


def _match(people: tuple[Person, ...], students: list[Student]) -> Matching:
    index: dict[str, set[Person]] = defaultdict(set)
    for person in people:
        for key in _person_keys(person):
            index[key].add(person)
    matched: dict[str, Person] = {}
    doubts: dict[str, set[Person]] = {}
    for look_up in (_by_id, _by_name):
        taken = set(matched.values())
        waiting = [s for s in students if s.id not in matched and s.id not in doubts]
        found = {s.id: look_up(index, s) - taken for s in waiting}
        claims = Counter(person for candidates in found.values() for person in candidates)
        for student_id, candidates in found.items():
            certain = look_up is _by_id or all(claims[each] == 1 for each in candidates)
            if len(candidates) == 1 and certain:
                (matched[student_id],) = candidates
            elif candidates:
                doubts[student_id] = candidates
    accounted = {*matched.values(), *(person for each in doubts.values() for person in each)}
    return Matching(
        matched,
        tuple(person for person in people if person not in accounted),
        tuple(s for s in students if s.id not in matched and s.id not in doubts),
        tuple(_doubt(student_id, candidates) for student_id, candidates in doubts.items()),
    )


def _look_up(index: Mapping[str, set[Person]], keys: Iterable[str]) -> set[Person]:
    """The people under the first key that has any."""
    return next((index[key] for key in keys if key in index), set())


def _person_keys(person: Person) -> set[str]:
    ids = [*person.ids, person.email, person.email.partition("@")[0]]
    keys = {f"id:{value.casefold()}" for value in ids if value}
    # A spreadsheet may have dropped leading zeros.
    keys |= {f"number:{value.lstrip('0')}" for value in person.ids if value.isdigit()}
    if person.participant:
        keys.add(f"moodle:{person.participant}")
    if person.anonymous or not (parts := words(person.name)):
        return keys
    return keys | {f"name:{sorted(parts)}", *(f"joined:{n}" for n in run_together(person.name))}


def _by_id(index: Mapping[str, set[Person]], student: Student) -> set[Person]:
    accounts = [account.partition(":")[::2] for account in student.accounts]
    own = [student.id, *(value for kind, value in accounts if kind not in _NUMBERING)]
    numbered = (person for account in student.accounts for person in index.get(account, ()))
    if found := {person for person in numbered if is_participant(person, student)}:
        return found
    keys = [
        *(f"id:{value.casefold()}" for value in own),
        *(f"number:{value.lstrip('0')}" for value in own if value.isdigit()),
    ]
    if found := _look_up(index, keys):
        return found
    # A platform's internal number may happen to be someone else's student number.
    numbers = (f"id:{value}" for kind, value in accounts if kind in _NUMBERING - {"moodle"})
    found, named = _look_up(index, numbers), _by_name(index, student)
    return found & named if named else found


def is_participant(person: Person, student: Student) -> bool:
    """Whether a worksheet's row is the student who has its number."""
    if person.anonymous or student.anonymous:
        return student.anonymous
    return f"email:{person.email.casefold()}" in student.accounts or could_be_one(
        person.name, student.name
    )


def _by_name(index: Mapping[str, set[Person]], student: Student) -> set[Person]:
    parts = words(student.name)
    return _look_up(index, [f"name:{sorted(parts)}", f"joined:{''.join(parts)}"])


def _doubt(student_id: str, candidates: set[Person]) -> str:
    return (
        f'"{student_id}" could be {" or ".join(sorted(map(str, candidates)))} on the roster, but '
        f'the name does not settle it. Add a column Username with "{student_id}" in the right '
        "row, or use the platform's own grade sheet as the roster."
    )
