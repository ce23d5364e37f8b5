"""`so3 export`."""

from pathlib import Path

import click

from autograder.commands import FILE, class_argument, course_option


@click.command()
@class_argument
@click.option(
    "--to", "platform", required=True, type=click.Choice(["canvas", "moodle"], case_sensitive=False)
)
@click.option(
    "--template",
    required=True,
    type=FILE,
    help="Canvas's gradebook export, or the assignment's grading worksheet from Moodle.",
)
@click.option("--out", required=True, type=FILE, help="The filled-in sheet, to upload.")
@click.option("--lesson", help="The lesson, by name or number, if the sheet doesn't tell.")
@click.option("--column", help="The heading of the column to fill in, if it isn't found.")
@course_option
def command(
    course_folder: Path | None,
    folder: Path,
    platform: str,
    template: Path,
    out: Path,
    lesson: str | None,
    column: str | None,
) -> None:
    """Fill in the platform's grade sheet, and pack the feedback.

    DIR is the class folder that `so3 grade` wrote. Marks are scaled to the sheet's maximum.
    Every other cell stays as it was, also that of a student with no graded work.
    """
    from autograder.authoring.course import named_course
    from autograder.giveback.export import export
    from autograder.runs.batch import follow_course
    from autograder.runs.summary import summary

    if regraded := follow_course(folder, named_course(course_folder)):
        click.echo(summary(*regraded, folder))
    for line in export(folder, platform, template, out, lesson=lesson, column=column):
        click.echo(line)
