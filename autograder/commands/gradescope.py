"""`so3 gradescope`."""

from pathlib import Path

import click

from autograder.commands import FILE, course_option


@click.command()
@click.argument("lesson")
@click.argument("file", type=FILE, metavar="FILE.zip")
@course_option
def command(course_folder: Path | None, lesson: str, file: Path) -> None:
    """Write a Gradescope autograder for one lesson.

    LESSON is a name such as 02_rotation_vector, or its number.
    """
    from autograder.authoring.build import edited, try_models
    from autograder.authoring.course import find_course
    from autograder.giveback.gradescope.archive import write_autograder

    course = find_course(course_folder)
    master = course[course.find(lesson)]
    try_models(course, edited(course, [master.name]))
    write_autograder(course, master.name, file)
    click.echo(f"Wrote {file}. It holds a secret and your tests, so keep it from students.")
    points = sum(question.points for question in master.automatic)
    by_hand = (
        f", and turn on manual grading for the written question{'s' * (len(master.written) > 1)}"
    )
    click.echo(
        f"In Gradescope, give the autograder {points:g} points{by_hand if master.written else ''}."
    )
