"""A new course folder, which starts as a copy of ours."""

from collections.abc import Sequence
from pathlib import Path

from autograder.authoring.course import SIMULATED, shipped_course
from autograder.common.files import files_under
from autograder.stock import CONFIG, CONFIG_FILE, RELEASE_DIRECTORY, SOURCE_DIRECTORY
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError


def new_course(folder: Path, typed: Sequence[str]) -> list[str]:
    """Returns the names of its assignments. No file that is there already is replaced."""
    ours = shipped_course()
    names = ours.choose(typed)
    whole = ours.with_only(ours[name] for name in names).as_files()
    files = {p: data for p, data in whole.items() if not p.startswith(f"{RELEASE_DIRECTORY}/")}
    for name in names:
        files |= files_under(
            ours.folder_of(name) / SIMULATED, f"{SOURCE_DIRECTORY}/{name}/{SIMULATED}"
        )
    files[CONFIG_FILE] = CONFIG.encode()
    if taken := [path for path in files if (folder / path).exists()]:
        raise UserError(
            f"{folder / taken[0]} exists already, so nothing was written. Name a new folder."
        )
    for path, data in reversed(files.items()):  # course.toml last: without it, this is no course.
        write_atomically(folder / path, data)
    return names
