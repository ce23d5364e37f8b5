"""`so3 demo`."""

from pathlib import Path

import click

from autograder.commands import FILE, course_option


@click.command()
@click.argument("name", required=False)
@click.option("--list", "listing", is_flag=True, help="Print the demos, one a line.")
@click.option("--html", type=FILE, help="Write one page that needs neither Python nor a network.")
@click.option("--gif", type=FILE, help="Write an animation for slides.")
@course_option
def command(
    course_folder: Path | None, name: str | None, listing: bool, html: Path | None, gif: Path | None
) -> None:
    """Open a lecture demo, or the gallery of them all."""
    from autograder.authoring.course import find_course
    from autograder.authoring.demos import demos_of
    from so3ref.scenes.demo.command import demo, listed

    if listing and (name or html or gif):
        raise click.UsageError("--list goes alone.")
    scenes = demos_of(find_course(course_folder))
    for line in listed(scenes) if listing else demo(scenes, name, html=html, gif=gif):
        click.echo(line)
