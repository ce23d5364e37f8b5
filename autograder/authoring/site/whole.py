"""Puts a site's parts together."""

from collections.abc import Sequence
from pathlib import Path

from autograder.authoring.course import Course
from autograder.authoring.handout import write_kit


def write_site(course: Course, lessons: Sequence[str], folder: Path, pyodide: Path | None) -> None:
    write_kit(folder / "so3-kit.zip", course, lessons)
