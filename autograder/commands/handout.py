"""`so3 handout`."""

from pathlib import Path

import click

from autograder.commands import FILE, course_option, lessons_option


@click.command()
@click.argument("file", type=FILE, metavar="FILE.zip")
@lessons_option
@course_option
def command(course_folder: Path | None, file: Path, lessons: tuple[str, ...]) -> None:
    """Write the student kit: lessons, so3ref and instructions.

    It holds no solutions, hidden tests or secret. An assignment that course.toml lists as
    `unpublished` is in it only if --lessons names it.
    """
    from autograder.authoring.build import make_ready
    from autograder.authoring.course import find_course
    from autograder.authoring.handout import write_kit

    course = find_course(course_folder)
    chosen = course.choose(lessons) if lessons else course.published(())
    make_ready(course, chosen)
    write_kit(file, course, chosen)
    click.echo(f"Wrote {file} with {', '.join(chosen)}.")
