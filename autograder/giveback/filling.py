"""One lesson's part of an export: the marks for its column, its feedback, and what to tell."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from autograder.classroom.entries import Entry
from autograder.classroom.standing import Standing
from autograder.common.files import Files
from autograder.common.text import counted, number, one_line
from autograder.giveback.parcels import for_canvas, for_moodle
from autograder.giveback.seating import Seating, Seats
from autograder.giveback.sheets import Column, Row, Sheet
from autograder.intake.tables import Place, Table, number_in
from autograder.reports.feedback import returned_file
from so3ref.common.errors import UserError

# Canvas's words for "excused" and "not assigned to this student".
_KEPT = {"EX", "N/A"}
_ANONYMOUS = (
    " Canvas imports no marks for an assignment while it is anonymous. Once its grades are "
    "posted, download the submissions, grade them into this class and export again. The feedback "
    "can be uploaded now."
)


@dataclass
class Filling:
    """One lesson's cells, its feedback pages by their names for upload, and what to tell."""

    numbers: dict[Place, Decimal] = field(default_factory=dict)
    pages: Files = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)

    def pack(self, folder: Path, standing: Standing, entry: Entry, row: Row | None) -> None:
        """For this row of a Moodle worksheet, or without one for Canvas."""
        parcel = for_moodle(standing, entry, row) if row else for_canvas(standing, entry)
        self.lines += [f" {parcel.remark}"] if parcel.remark else []
        for suffix in parcel.suffixes:
            if (name := f"{parcel.prefix}_feedback-{entry.lesson}{suffix}") not in self.pages:
                self.pages[name] = returned_file(folder, parcel.entry, parcel.addressee, suffix)


@dataclass(frozen=True)
class Filler:
    folder: Path
    platform: str
    table: Table
    sheet: Sheet
    standing: Standing

    def is_anonymous(self, lesson: str) -> bool:
        """Moodle's anonymous worksheet takes marks, and Canvas's gradebook does not."""
        students = (entry.student for entry in self.standing.entries_for(lesson))
        return self.platform == "canvas" and all(map(self._is_unnamed, students))

    def _is_unnamed(self, key: str) -> bool:
        student = self.standing.students[key]
        return student.anonymous and student.accounts[0].startswith("canvas:")

    def pack_only(self, lesson: str) -> Filling:
        filling = Filling(lines=[f"{lesson}: no marks were entered.", _ANONYMOUS])
        for entry in self.standing.entries_for(lesson):
            filling.pack(self.folder, self.standing, entry, None)
        return filling

    def fill(self, lesson: str, column: Column) -> Filling:
        if column.most and number_in(column.most) is None:
            raise UserError(
                f'The maximum of "{column.heading}" is "{column.most}", which is no number to '
                "scale the marks to. Download the sheet again."
            )
        seating = Seats(self.sheet, self.standing, self.platform).seat(lesson)
        if not seating.seated:
            raise UserError(
                f"No row of the sheet fits a student who sent {lesson}. "
                f"Is it the sheet of another course or assignment? {one_line(seating.left_out[0])}"
            )
        filling = Filling()
        for row, entry in seating.seated:
            self._enter(filling, row, entry, column)
            filling.pack(
                self.folder, self.standing, entry, row if self.platform == "moodle" else None
            )
        filling.lines += [f" Left out: {line}" for line in seating.left_out]
        filling.lines += [*_unknown_to_us(seating), *self._taken_back(lesson)]
        filling.lines[:0] = self._summary(lesson, column, filling, seating)
        return filling

    def _taken_back(self, lesson: str) -> list[str]:
        standing = self.standing
        people = {*standing.students, *(each.student for each in standing.withdrawn)}
        once = dict.fromkeys(each.student for each in standing.history if each.lesson == lesson)
        return [
            f' "{key}" no longer has a mark. If one was uploaded before, clear it by hand.'
            for key in once
            if key in people and (key, lesson) not in standing.entries
        ]

    def _enter(self, filling: Filling, row: Row, entry: Entry, column: Column) -> None:
        before = self.table.rows[row.index][column.index]
        if before.upper() in _KEPT:
            filling.lines.append(f" {row.person} keeps {before}.")
            return
        most, mark = number_in(column.most), Decimal(number(entry.points))
        if most:
            mark *= most / Decimal(number(entry.max_points))
        if most and mark > most and self.platform == "moodle":
            filling.lines.append(f" {row.person} gets {most}: Moodle takes no extra credit.")
            mark = most
        mark = mark.quantize(Decimal("0.01"), ROUND_HALF_UP)
        if before and number_in(before) != mark:
            filling.lines.append(f" {row.person} had {before} and now has {mark}.")
        filling.numbers[row.index, column.index] = mark

    def _summary(
        self, lesson: str, column: Column, filling: Filling, seating: Seating
    ) -> list[str]:
        ours, most = number(self.standing.lessons[lesson]), number_in(column.most)
        scale = (
            f"out of {ours}" if most else f"out of {ours}: the sheet gives no maximum to scale to"
        )
        if most and most != Decimal(ours):
            scale = f"scaled from {ours} points to {number(float(most))}"
        marks = counted(len(filling.numbers), "mark")
        lines = [f'{lesson}: {marks} in "{column.heading}", {scale}.']
        works = {(e.group.holder if e.group else e.student): e for _, e in seating.seated}
        if waiting := sum(entry.open for entry in works.values()):
            lines.append(
                f" {counted(waiting, 'written answer')} still open, so these are the marks so "
                "far. Mark them with so3 mark, then export again."
            )
        lines += [f' "{e.student}": {why}' for _, e in seating.seated for why in e.attention]
        seats = Counter(entry.student for _, entry in seating.seated)
        if teams := sum(count > 1 for count in seats.values()):
            lines.append(f" The sheet's Group column gave the members of {counted(teams, 'team')}.")
        if empty := len(self.sheet.rows) - len(seating.seated):
            lines.append(f" {counted(empty, 'row')} without graded work left unchanged.")
        return lines


def _unknown_to_us(seating: Seating) -> list[str]:
    """What a worksheet says that the marks take no account of, since it was never the roster."""
    said = [
        f" {row.person}: the worksheet says {row.receipt.late}."
        for row, entry in seating.seated
        if row.receipt and row.receipt.late and not (entry.submitted_at or entry.lateness)
    ]
    advice = (
        " The marks take no account of that. Give the worksheet to so3 grade as --roster first."
    )
    return [*said, advice] if said else []
