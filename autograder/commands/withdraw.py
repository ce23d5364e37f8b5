"""`so3 withdraw`."""

from pathlib import Path

import click

from autograder.commands import class_argument


@click.command()
@class_argument
@click.option("--student", default="", metavar="ID", help="Alone: all of the student's work.")
@click.option("--lesson", default="", metavar="LESSON", help="Alone: the whole assignment.")
@click.option("--file", default="", metavar="NAME", help="One file, by its name in the download.")
@click.option("--reason", default="", metavar="TEXT", help="Why, for the list of changes.")
def command(folder: Path, student: str, lesson: str, file: str, reason: str) -> None:
    """Take a student, a submission or an assignment out of a class.

    With both --student and --lesson, it takes out the submission that counts, so an earlier one
    counts again. Files and manual marks are kept, and `so3 restore` undoes it.
    """
    from autograder.runs.summary import after_change
    from autograder.runs.withdrawals import Naming, withdraw

    if not (student or lesson or file):
        raise click.UsageError("Say what to withdraw, with --student, --lesson or --file.")
    click.echo(after_change(*withdraw(folder, Naming(student, lesson, file), reason)))
