"""The class page: one offline file for the instructor."""

from pathlib import Path

from autograder.classroom.files import write_atomically
from autograder.classroom.standing import Standing
from autograder.reports.pages import TEMPLATES


def write_class_page(standing: Standing, path: Path) -> None:
    write_atomically(path, TEMPLATES.get_template("class_page.html.j2").render(standing=standing))
