"""`so3 demo`."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autograder.commands import FILE, course_option

if TYPE_CHECKING:
    from so3ref.scenes.model import Scene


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
    from so3ref.scenes.catalogue import all_scenes
    from so3ref.scenes.demo.server import present

    if listing and (name or html or gif):
        raise click.UsageError("--list goes alone.")
    scenes = demos_of(find_course(course_folder))
    if listing:
        width = max((len(scene.name) for scene in scenes), default=0)
        for scene in scenes:
            click.echo(f"{scene.name:{width}}  {scene.lesson.partition('_')[0]}  {scene.title}")
    elif name is not None:
        _one_demo(scenes, name, html, gif)
    elif html or gif:
        first = next(chain(scenes, all_scenes())).name
        raise click.ClickException(
            f"Say which demo to write, as in: so3 demo {first} --html {first}.html\n"
            "so3 demo --list prints the names."
        )
    else:
        present(scenes)


def _one_demo(scenes: Sequence["Scene"], name: str, html: Path | None, gif: Path | None) -> None:
    """Write the files or, if none is asked for, open a browser."""
    from so3ref.scenes.catalogue import find_scene
    from so3ref.scenes.demo.pages import demo_page
    from so3ref.scenes.demo.server import present

    try:
        scene = find_scene(name, scenes)
    except ValueError as error:
        raise click.ClickException(str(error)) from None
    if html and gif and html.resolve() == gif.resolve():
        raise click.ClickException(f"--html and --gif cannot both be written to {html}.")
    if html:
        _write(html, demo_page(scene))
    if gif:
        from so3ref.scenes.demo import animation

        _write(gif, animation.gif(scene))
    if not (html or gif):
        present(scenes if scene in scenes else [*scenes, scene], name)


def _write(path: Path, data: bytes) -> None:
    from so3ref.common.atomic import write_atomically

    try:
        write_atomically(path, data)
    except OSError as error:
        raise click.ClickException(f"Cannot write {path}: {error.strerror}.") from None
    click.echo(f"Wrote {path} ({len(data) / 1000:,.0f} kB).")
