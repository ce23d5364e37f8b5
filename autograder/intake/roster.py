"""Reads the class list, as a spreadsheet or a platform saved it."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from autograder.common.text import printable
from autograder.intake.headings import columns_by_kind
from autograder.intake.names import means_participant, words
from autograder.intake.records import Person, Receipt
from autograder.intake.tables import read_table, whole_number
from autograder.intake.worksheet import Worksheet, read_worksheet
from so3ref.common.errors import UserError

_ID_KINDS = ("number", "id", "login", "participant")
# Canvas puts these among the students of its grade sheet.
_NOT_PEOPLE = {"points possible", "student, test", "test student"}
# And people add rows that sum up. These are their words, without case, accents or spaces.
_SUMMING_UP = re.compile(
    r"(?:class|course|section|group|grand|sub|overall|no|number|of|all|students?|marks?|grades?)*"
    r"(?:total[es]?|totaux|totaal|sum|summe|summa|somme|suma|gesamt\w*|insgesamt|celkem|razem|count"
    r"|anzahl|average|avg|mean|median|minimum|maximum|stdd?ev|standarddeviation|mittelwert|moyenne"
    r"|durchschnitt|promedio|gemiddelde|prumer|итого|всего|среднее|合计|总计|合計|平均)"
    r"(?:of|students?|marks?|grades?|scores?|points|enrolled)*"
)


@dataclass(frozen=True)
class Roster:
    """The people in a class. `code_page` is the encoding assumed, if the file didn't tell.

    `receipts` are a Moodle worksheet's, by participant. They hold for one download, and are not
    stored with the roster.
    """

    people: tuple[Person, ...]
    code_page: str = ""
    receipts: Mapping[str, Receipt] = field(default_factory=dict, compare=False)

    @property
    def doubts(self) -> list[str]:
        """A sentence on the code page, if a name depends on the guess."""
        names = [each.name for each in self.people if self.code_page and not each.name.isascii()]
        return [
            f"The roster does not say how it is encoded, and was read as {self.code_page}. If "
            f'"{name}" is not a name in it, save it as "CSV UTF-8" or xlsx, and give it again.'
            for name in names[:1]
        ]

    def to_json(self) -> dict[str, Any]:
        return {"people": [*map(asdict, self.people)], "code_page": self.code_page}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(tuple(map(Person.from_json, data["people"])), data["code_page"])


def read_roster(path: Path) -> Roster:
    table = read_table(path, is_heading=columns_by_kind)
    if (sheet := read_worksheet(table)) and _is_moodles(sheet):
        people = {sheet.person(index): index + 1 for index in sheet.body}
        _check_ids(path, people, lambda person: person.participant)
        said = {person.participant: sheet.receipt(row - 1) for person, row in people.items()}
        return Roster(tuple(people), table.code_page, {n: r for n, r in said.items() if r})
    start, columns = _header(path, table.rows)
    people = {}
    for number, person in _people_below(start, table.rows, columns).items():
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
        if any(cells) and all(re.fullmatch(r"\S+@\S+", cell) for cell in filter(None, cells)):
            columns.setdefault("email", [at])
    return start, columns


def _people_below(
    start: int, rows: list[list[str]], columns: Mapping[str, list[int]]
) -> dict[int, Person]:
    """By the numbers of their rows. Somebody called Sum has an id, and is not last in the list."""
    people = {}
    for number, row in enumerate(rows[start + 1 :], start + 2):
        cells = {kind: [printable(row[at]) for at in places] for kind, places in columns.items()}
        person = _person(defaultdict(lambda: [""], cells))
        if words(person.id) and row != rows[start] and person.name.lower() not in _NOT_PEOPLE:
            people[number] = person
    sums = {number for number, person in people.items() if _sums_up(person)}
    last = max(people.keys() - sums, default=0)
    return {n: p for n, p in people.items() if n not in sums or (p.name and p.ids and n < last)}


def _sums_up(person: Person) -> bool:
    said = words(" ".join([person.name, *person.ids, person.email]))
    return bool(_SUMMING_UP.fullmatch("".join(word for word in said if not word.isdigit())))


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
