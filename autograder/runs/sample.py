"""`so3 grade --sample`: a simulated class, in a class folder that holds no real one."""

from pathlib import Path

from autograder.authoring.course import Course
from autograder.authoring.simulation.classes import PREFIX, write_class
from autograder.classroom.folder import SIMULATED, locked
from autograder.classroom.ledger import read_ledger
from so3ref.common.errors import UserError

_SAMPLE_LESSONS = 3


def write_sample(folder: Path, students: int, course: Course) -> Path:
    """Put simulated submissions for the first lessons in a class folder, and say where."""
    with locked(folder):
        if not all(name.startswith(PREFIX) for name in read_ledger(folder).students):
            raise UserError(f"{folder} holds a real class. Choose another --out for the sample.")
        lessons = list(course.masters)[:_SAMPLE_LESSONS]
        write_class(folder / SIMULATED, students=students, lessons=lessons, course=course)
    return folder / SIMULATED
