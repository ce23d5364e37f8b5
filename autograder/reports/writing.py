"""Writes everything that follows from a class's standing. Files that would not change are left."""

from pathlib import Path

from autograder.classroom import gradebook
from autograder.classroom.folder import CLASS_PAGE, locked
from autograder.classroom.ledger import require_class
from autograder.classroom.notebooks import write_course_folder
from autograder.classroom.standing import Standing, read_standing
from autograder.policy import load_policy
from autograder.reports.class_page import write_class_page
from autograder.reports.feedback import write_feedback
from autograder.reports.tables import write_tables


def write_everything(folder: Path) -> Standing:
    require_class(folder)
    with locked(folder):
        standing = read_standing(folder)
        write_course_folder(folder, standing)
        same_student = load_policy(folder).same_student
        gradebook.record(folder, standing.students, standing.entries.values(), same_student)
        write_feedback(folder, standing)
        write_class_page(standing, folder / CLASS_PAGE)
        # Last, because a table that is open in a spreadsheet cannot be replaced on Windows.
        write_tables(folder, standing)
    return standing
