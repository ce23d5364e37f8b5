"""`so3 new`."""

from pathlib import Path

import click

from autograder.commands import FOLDER, lessons_option


@click.command()
@click.argument("folder", type=FOLDER, metavar="DIR")
@lessons_option
def command(folder: Path, lessons: tuple[str, ...]) -> None:
    """Make a course folder of your own, from the shipped lessons.

    Edit its notebooks in JupyterLab, as for nbgrader. Any solutions/NAME/NAME.ipynb that you add
    is an assignment too.
    """
    from autograder.authoring.new import new_course

    names = new_course(folder.expanduser(), lessons)
    click.echo(f"Made {folder} with {', '.join(names)}.")
    click.echo(f"Edit the notebooks in {folder / 'solutions'}, then run `so3 build` in {folder}.")
