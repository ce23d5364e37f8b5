"""Writes everything that follows from a class's standing. Files that would not change are left."""

from dataclasses import replace
from pathlib import Path

from autograder.classroom import gradebook
from autograder.classroom.changes import compare, read_log, write_log
from autograder.classroom.folder import CLASS_PAGE, FEEDBACK, locked
from autograder.classroom.ledger import require_class
from autograder.classroom.standing import Standing, read_standing
from autograder.common.workers import shared_out
from autograder.reports.class_page import write_class_page
from autograder.reports.feedback import write_feedback
from autograder.reports.progress import progress
from autograder.reports.stock_folders import StockFolders
from autograder.reports.tables import write_tables


def refresh(folder: Path) -> Standing:
    """Carry new marks, manual marks and policy into the gradebook and every report."""
    require_class(folder)
    with locked(folder):
        standing = read_standing(folder)
        before = read_log(folder, standing)
        log, changes = compare(before, standing)
        standing = replace(standing, changes=changes, history=log.history)
        submissions = standing.submissions
        gradebook.record(folder, standing.senders, submissions, standing.aliases)
        stock = StockFolders(folder)
        stock.write_lessons(standing.course[lesson] for lesson in standing.lessons)
        for key in {*stock.keep_only(submissions), *before.marks} - standing.entries.keys():
            stock.remove(FEEDBACK, *key)
        entries = list(submissions.values())

        def write_pages(number: int) -> None:
            """Both of an entry's pages in one go, so that its pictures are drawn once."""
            stock.write_entry(entry := entries[number])
            for student in entry.group.members if entry.group else [entry.student]:
                theirs = standing.entries[student, entry.lesson]
                write_feedback(folder, theirs, standing.addressee(theirs))

        with shared_out(write_pages, len(entries)) as written:
            write_class_page(standing, folder / CLASS_PAGE)
            for _ in progress(written, "Writing feedback", len(entries)):
                pass
        # Late, because a table that is open in a spreadsheet cannot be replaced on Windows.
        write_tables(folder, standing)
        # Last, so that a run that stops before it can tell of its changes leaves them to the next.
        write_log(folder, log)
    return standing
