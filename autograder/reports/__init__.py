"""What instructors and students read: tables, feedback pages, the class page, the summary."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from autograder.classroom.standing import Standing


def refresh(folder: Path) -> "Standing":
    """Carry new marks, manual marks and policy into the gradebook and every report."""
    # Imported here, because the class folder's modules use `reports.text`.
    from autograder.reports.writing import write_everything

    return write_everything(folder)
