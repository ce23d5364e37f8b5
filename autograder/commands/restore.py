"""`so3 restore`."""

from pathlib import Path

import click

from autograder.commands import class_argument


@click.command()
@class_argument
@click.option("--student", default="", metavar="ID", help="As it was given to `so3 withdraw`.")
@click.option("--lesson", default="", metavar="LESSON", help="As it was given to `so3 withdraw`.")
@click.option("--file", default="", metavar="NAME", help="One file, by its name in the download.")
@click.option(
    "--drafts", is_flag=True, help="Count Moodle's drafts: all, or a lesson's or student's."
)
def command(folder: Path, student: str, lesson: str, file: str, drafts: bool) -> None:
    """Undo `so3 withdraw`, or count a draft or a file that was set aside.

    Without options, it lists what is withdrawn, and the drafts.
    """
    from autograder.classroom.standing import read_standing
    from autograder.runs import summary
    from autograder.runs.withdrawals import Naming, count_drafts, restore

    if drafts and not file:
        click.echo(summary.after_change(*count_drafts(folder, Naming(student, lesson))))
    elif student or lesson or file:
        click.echo(summary.after_change(*restore(folder, Naming(student, lesson, file))))
    else:
        standing = read_standing(folder)
        lines = summary.withdrawn(standing) or ["Nothing is withdrawn."]
        click.echo("\n".join([*lines, *summary.drafts(standing)]))
