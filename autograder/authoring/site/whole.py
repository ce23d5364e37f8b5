"""Chooses what a site holds, and puts its parts together."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from autograder.authoring.build import make_ready
from autograder.authoring.course import Course
from autograder.authoring.demos import demos_of
from autograder.authoring.handout import write_kit
from autograder.authoring.site.book import write_book
from autograder.authoring.site.folder import earlier_files, install
from autograder.authoring.site.lite import write_lite
from autograder.authoring.site.manual import manual_files
from autograder.authoring.site.scenes import Studio
from autograder.authoring.wheel import package_files
from autograder.common.files import write_files, zipped
from autograder.stock import SOURCE_DIRECTORY
from so3ref.common.errors import UserError


def write_site(
    whole: Course,
    lessons: Sequence[str],
    folder: Path,
    pyodide: Path | None,
    say: Callable[[str], None],
) -> None:
    """`folder` stays as it is until all of the new site has been made."""
    for own in (whole.root / SOURCE_DIRECTORY, whole.built):
        if folder.resolve().is_relative_to(own.resolve()):
            raise UserError(f"{folder} lies in {own}, which is for assignments. Name another.")
    earlier_files(folder)
    make_ready(whole, lessons)
    # No part gets so much as the name of an assignment that is left off.
    course = whole.with_only(whole[name] for name in lessons)
    course = replace(course, settings=replace(course.settings, unpublished=()))
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, "site")
        made.mkdir()
        say("Making JupyterLite.")
        write_lite(course, lessons, made, pyodide)
        write_kit(made / "so3-kit.zip", course, lessons)
        package = package_files(course, lessons)
        # Without .nojekyll, GitHub Pages drops every folder that begins with an underscore.
        write_files(made, package | {".nojekyll": b""})
        demos, studio = demos_of(course), Studio()
        say(f"Making {len(demos)} demos.")
        gallery = {f"demos/{k}": v for k, v in studio.gallery(course, demos).items()}
        write_files(made, gallery | {"demos.zip": zipped(gallery)})
        say("Making the book.")
        write_book(
            course,
            made,
            manual=manual_files(whole),
            wheel=next(name for name in package if name.endswith(".whl")),
            offline=pyodide is not None,
            demos=demos,
            studio=studio,
            warn=lambda line: say(f"Warning: {line}"),
        )
        install(made, folder)
