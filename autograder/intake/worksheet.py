"""Moodle's grading worksheet, in any language and any order of columns.

A heading that we know decides what a column is. Failing that its cells do, and then its place in
Moodle's own order: identifier, name, other details, status, group, grade, maximum, ..., times.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from autograder.common.text import printable
from autograder.intake.dates import read_duration, read_time
from autograder.intake.headings import columns_by_kind
from autograder.intake.names import means_participant
from autograder.intake.records import Person, Receipt
from autograder.intake.tables import Table, number_in, whole_number

_PARTICIPANT = re.compile(r"([^\W\d][^\d@]*?) ?(\d+)")
_DRAFT = re.compile(r"[(（]|^(draft|entwurf|brouillon|borrador|bozza|rascunho|[ck]oncept)", re.I)


@dataclass(frozen=True)
class Worksheet:
    """`body` has the students' rows by their index, and `at` the column of each kind there is."""

    heading: list[str]
    body: dict[int, list[str]]
    at: dict[str, int]
    details: list[int]
    """The columns of whatever else identifies a person, such as a username."""

    def cell(self, index: int, kind: str) -> str:
        return printable(self.body[index][self.at[kind]]) if kind in self.at else ""

    def person(self, index: int) -> Person:
        identifier = self.cell(index, "participant")
        parts = (self.cell(index, kind) for kind in ("first", "last"))
        name = self.cell(index, "name") or " ".join(filter(None, parts))
        details = (whole_number(printable(self.body[index][at])) for at in self.details)
        return Person(
            name or identifier,
            tuple(cell for cell in details if cell and " " not in cell),
            self.cell(index, "email"),
            participant_number(identifier),
            self.cell(index, "group"),
            anonymous=not name,
        )

    def receipt(self, index: int) -> Receipt | None:
        """None if nothing was handed in. A status reads `Submitted - 2 days late - Graded`."""
        state, *rest = re.split(" [-–—] ", self.cell(index, "status"))
        time = self.cell(index, "submitted")
        if "submitted" in self.at and not re.search(r"\d", time):
            return None
        counted = [part for part in rest if re.search(r"\d", part)]
        dated = [part for part in counted if re.search(r"\d{4}", part)]
        late = next((part for part in counted if part not in dated), "")
        return Receipt(
            time=read_time(time),
            time_text=time,
            draft=bool(_DRAFT.search(state)),
            late=late,
            late_by=read_duration(late),
            extended_to=_last_time(dated),
        )


def _last_time(parts: list[str]) -> datetime | None:
    return read_time(re.split(r": |：", parts[-1])[-1]) if parts else None


def participant_number(cell: str) -> str:
    """The 123 of Moodle's `Participant 123`, in any language; empty if the cell is not one."""
    match = _PARTICIPANT.fullmatch(cell)
    return match[2] if match and len(match[1]) > 1 else ""


def read_worksheet(table: Table) -> Worksheet | None:
    """None unless some column numbers the rows as Moodle does."""
    for start, heading in enumerate(table.rows[:30]):
        if sum(map(bool, heading)) < 2:
            continue
        rows = enumerate(table.rows[start + 1 :], start + 1)
        filled = {n: row for n, row in rows if sum(map(bool, row)) > 1 and row != heading}
        known = columns_by_kind(heading, worksheet=True)
        for column in _identifiers(heading, list(filled.values()), known):
            body = {n: row for n, row in filled.items() if participant_number(row[column])}
            at = {kind: places[0] for kind, places in known.items() if column not in places}
            return _Columns(table, heading, body, at | {"participant": column}).worksheet()
    return None


def _identifiers(
    heading: list[str], rows: list[list[str]], known: dict[str, list[int]]
) -> list[int]:
    """Columns of one word with a new number in each row, the likeliest first."""
    found = []
    other = {at for kind in known.keys() - {"participant", "id", "login"} for at in known[kind]}
    for at, cells in enumerate(zip(*rows, strict=True)):
        numbered = [cell for cell in cells if participant_number(cell)]
        same_word = len({cell.rstrip("0123456789 ").casefold() for cell in numbered}) == 1
        # Somebody may have added a row of their own, such as a total.
        spare = bool(numbered) and means_participant(numbered[0].rstrip("0123456789"))
        is_whole = len(numbered) + spare >= 0.8 * len(cells) and not participant_number(heading[at])
        if heading[at] and at not in other and same_word and is_whole:
            found.append((-len({*numbered}), not numbered[0][0].isupper(), at))
    return [at for *_, at in sorted(found)]


class _Columns:
    """Finds the columns whose headings are not known."""

    def __init__(
        self, table: Table, heading: list[str], body: dict[int, list[str]], at: dict[str, int]
    ) -> None:
        self.table, self.heading, self.body, self.at = table, heading, body, at
        self.cells = list(zip(*body.values(), strict=True))

    def worksheet(self) -> Worksheet:
        self.take("email", self.free(lambda cell: re.fullmatch(r"\S+@\S+", cell)))
        self.marks()
        times = self.free(lambda cell: cell == "-" or read_time(cell))
        self.take("submitted", times)
        self.people()
        ids = [self.at[kind] for kind in ("number", "id", "login") if kind in self.at]
        unknown = range(self.at.get("name", len(self.heading)), self.at.get("status", 0))
        details = [at for at in unknown if at not in self.at.values() and self.is_varied(at)]
        return Worksheet(self.heading, self.body, self.at, ids + details)

    def free(self, fits: Callable[[str], object]) -> list[int]:
        """The columns of no kind so far that have something in them, all of which fits."""
        return [
            at
            for at, cells in enumerate(self.cells)
            if at not in self.at.values() and any(cells) and all(map(fits, filter(None, cells)))
        ]

    def take(self, kind: str, places: Iterable[int]) -> None:
        for at in places:
            self.at.setdefault(kind, at)

    def is_varied(self, at: int) -> bool:
        return len({*self.cells[at]}) > 0.6 * len(self.body)

    def marks(self) -> None:
        """The grade stands just before the maximum or the scale, which all rows have alike."""
        same = [at for at in self.free(bool) if len({*self.cells[at]}) == 1]
        numbers = [at for at in same if number_in(self.cells[at][0])]
        with_decimals = [at for at in numbers if not self.cells[at][0].isdigit()]
        if "scale" not in self.at:
            self.take("most", reversed(with_decimals or numbers))
        if "most" not in self.at:
            first = self.table.written[next(iter(self.body))]
            self.take("scale", (at for at in same if "\n" in first[at].strip()))
        before = self.at.get("most", self.at.get("scale", 0)) - 1
        leads = not any(self.heading[: self.at["participant"]])
        in_order = leads and before > self.at["participant"] and before not in self.at.values()
        if in_order and ("scale" in self.at or self.holds_marks(before)):
            self.take("grade", [before])

    def holds_marks(self, at: int) -> bool:
        return all(number_in(cell) is not None for cell in self.cells[at] if cell)

    def people(self) -> None:
        """An anonymous worksheet has no name, so its status comes straight after the identifier."""
        texts = self.free(lambda cell: re.search(r"[^\W\d]", cell))
        if not any(self.heading[: self.at["participant"]]):
            texts = [at for at in texts if at < self.at.get("grade", len(self.heading))]
        names = [
            at for at in texts if not any(re.search(r" - |\(.*\)$", c) for c in self.cells[at])
        ]
        names = [at for at in names if at < self.at.get("status", at + 1) or "email" in self.at]
        has_one = "email" in self.at or len(texts) > ("status" not in self.at)
        if has_one and "last" not in self.at:
            varied = [at for at in names if self.is_varied(at)]
            # Without an address, a first column that repeats is the status, before the group.
            sure = [at for at in varied if at == texts[0]]
            self.take("name", varied or names if "email" in self.at else sure)
        texts = [at for at in texts if at != self.at.get("name")]
        telling = [at for at in texts if any(re.search(r" - |\(", c) for c in self.cells[at])]
        spelt_out = [at for at in texts if all(" " in cell for cell in self.cells[at])]
        self.take("status", telling or spelt_out or texts)
        after = self.at.get("status", len(self.heading)) + 1
        if after < self.at.get("grade", 0) and after not in self.at.values():
            self.take("group", [after])
