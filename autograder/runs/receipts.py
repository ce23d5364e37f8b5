"""What a roster adds to the downloads: a Moodle worksheet's times and statuses, and groups."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from autograder.classroom.ledger import Attempt, Download, Ledger
from autograder.common.grouping import grouped
from autograder.intake.identity import enrol
from autograder.intake.matching import is_participant
from autograder.intake.names import group_key
from autograder.intake.records import Person, Receipt
from autograder.intake.roster import Roster

_OF_ANOTHER = (
    "The worksheet's numbers and groups fit none of the files, so its times and statuses are not "
    "used. Is it another assignment's?"
)


def with_roster(
    ledger: Ledger, download: Download, *, is_given: bool, is_fresh: bool
) -> tuple[Download, list[str]]:
    """The download with the roster's groups. A worksheet's times hold only when it is given."""
    roster = ledger.roster
    if roster is None:
        return download, []
    is_worksheet = any(row.participant for row in roster.people)
    members = _in_groups(roster)
    if is_given and is_worksheet and not _rows_for(ledger, download, roster):
        notes = [_OF_ANOTHER] if download.kind == "platform" else []
        return replace(download, members=members), notes
    download = replace(download, members=members, with_roster=is_given and bool(members))
    if is_worksheet and is_given:
        return _apply_worksheet(ledger, download, roster, is_fresh=is_fresh)
    return download, []


def note_download(ledger: Ledger, download: Download) -> None:
    """Add it, unless it would say nothing new."""
    if download.with_roster:
        is_known = [each for each in ledger.downloads if each.with_roster][-1:] == [download]
    else:
        same = (each for each in ledger.downloads if each.files == download.files)
        is_known = any(each.lessons == download.lessons for each in same)
    if not is_known:
        ledger.downloads.append(download)


def give_roster(ledger: Ledger, downloads: Sequence[Download], *, is_asked: bool) -> list[str]:
    """Apply a roster that came without a download to those of `downloads` that it is about.

    A worksheet is about the last that it fits. Another roster gives its groups only to downloads
    that had none, unless the instructor named the lesson: it may be meant for next week.
    """
    roster = ledger.roster
    if roster is None:
        return []
    numbers = {row.participant for row in roster.people} - {""}
    fitting = [
        d for d in downloads if numbers and d.kind != "folder" and _rows_for(ledger, d, roster)
    ]
    if numbers:
        # Teams keep their names from week to week, and participants do not keep their numbers.
        own = [d for d in fitting if d.with_roster and numbers & {r.participant for r in d.members}]
        unclaimed = [each for each in fitting if not each.with_roster]
        chosen = (own or (fitting if is_asked else unclaimed))[-1:]
    else:
        chosen = [each for each in downloads if is_asked or not each.members]
    notes = [_OF_ANOTHER] if numbers and not fitting else []
    if numbers and fitting and not chosen:
        notes.append(
            "The worksheet's groups fit work that has one already. Say which with --lesson."
        )
    for old in chosen:
        download, more = with_roster(ledger, old, is_given=True, is_fresh=False)
        notes += more
        if download.members:
            ledger.downloads[ledger.downloads.index(old)] = download
    kept = (each for each in downloads if each.members and each not in chosen)
    if not numbers and any(each.members != _in_groups(roster) for each in kept):
        notes.append(
            "Lessons that came with other groups keep those. To regroup one, give this roster "
            "with --lesson."
        )
    return notes


def _in_groups(roster: Roster) -> tuple[Person, ...]:
    return tuple(row for row in roster.people if row.group)


def _rows_for(ledger: Ledger, download: Download, roster: Roster) -> dict[Attempt, list[Person]]:
    """The worksheet's rows for each of the download's files: its sender's, or its team's."""
    by_number = {row.participant: row for row in roster.people if row.participant}
    by_group = grouped((r for r in by_number.values() if r.group), lambda r: group_key(r.group))
    found, keys = {}, {*download.files}
    for attempt in (each for each in ledger.attempts if by_number and each.key in keys):
        if label := ledger.label(attempt, "moodle"):
            student, own = ledger.students[attempt.sender], by_number.get(label.key)
            team = by_group[group_key(label.name)]
            team = [row for row in team if row.group == label.name] or team
            if rows := [own] if own and is_participant(own, student) else team:
                found[attempt] = rows
    return found


def _apply_worksheet(
    ledger: Ledger, download: Download, roster: Roster, *, is_fresh: bool
) -> tuple[Download, list[str]]:
    """Enrol those whose work is in the download, and note on each file what its row says.

    `is_fresh` says that the download came with the worksheet, so that its files are as new.
    """
    rows = _rows_for(ledger, download, roster)
    people = dict.fromkeys(row for each in rows.values() for row in each)
    students, notes = enrol(people, ledger.students.values(), roster)
    ledger.students.update({student.id: student for student in students})
    history, batch, keys = ledger.history(), ledger.next_batch, {*download.files}
    amended: dict[Attempt, Attempt] = {}
    again: dict[str, Attempt] = {}
    for attempt, (row, *_) in rows.items():
        if (receipt := roster.receipts.get(row.participant)) is None:
            continue
        others = [each for each in history[attempt.sender] if each.key not in keys]
        known = attempt.submitted_at
        if not known and _describes_another(receipt, attempt, others):
            notes.append(f"The worksheet's time is that of another file than {attempt.origin}.")
        elif not (known and receipt.time and receipt.time > known) or attempt.is_draft:
            amended[attempt] = _with(attempt, receipt)
        elif is_fresh:
            again[attempt.key] = replace(_with(attempt, receipt), batch=batch)
        else:
            notes.append(f"{row} has sent something since {attempt.origin}. Download it again.")
    ledger.attempts = [amended.get(each, each) for each in ledger.attempts] + [*again.values()]
    unread = (each.receipt for each in amended.values() if not each.submitted_at)
    if text := next((receipt.time_text for receipt in unread if receipt), ""):
        notes.append(
            f'The worksheet\'s times, such as "{text}", could not be read, so only its statuses '
            "make work late. Give the worksheet as Moodle wrote it, not as a spreadsheet saved it."
        )
    files = tuple(again[key].key if key in again else key for key in download.files)
    return replace(download, files=files), notes


def _with(attempt: Attempt, receipt: Receipt) -> Attempt:
    time = receipt.time or attempt.submitted_at
    return replace(attempt, submitted_at=time, late=bool(receipt.late), receipt=receipt)


def _describes_another(receipt: Receipt, attempt: Attempt, others: Collection[Attempt]) -> bool:
    """An old worksheet given with a new download would make a late file look early."""
    sender = attempt.origin.partition("_assignsubmission")[0].rpartition("/")[2]
    same_time = (each for each in others if receipt.time and each.submitted_at == receipt.time)
    return any(sender in each.origin and each.content != attempt.content for each in same_time)
