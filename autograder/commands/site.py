"""`so3 site`."""

from pathlib import Path

import click

from autograder.commands import FOLDER, course_option, lessons_option


@click.command()
@click.argument("folder", type=FOLDER, metavar="DIR")
@click.option(
    "--pyodide",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Carry this copy of Pyodide, so that the site asks nothing of any other host.",
)
@lessons_option
@course_option
def command(
    course_folder: Path | None, folder: Path, pyodide: Path | None, lessons: tuple[str, ...]
) -> None:
    """Write the course as a static site, with nothing to install.

    It holds no solutions, hidden tests or secret, and nothing that course.toml lists as
    `unpublished`.
    """
    from autograder.authoring.course import find_course
    from autograder.authoring.site.tools import require_tools

    require_tools()
    from autograder.authoring.site.whole import write_site

    course = find_course(course_folder)
    chosen = course.published(lessons)
    click.echo(f"On the site: {', '.join(chosen)}.")
    if left_off := [name for name in course.masters if name not in chosen]:
        click.echo(f"Left off: {', '.join(left_off)}.")
    write_site(course, chosen, folder, pyodide, click.echo)
    click.echo(f'Wrote {folder}. To look at it: python -m http.server -b 127.0.0.1 -d "{folder}"')
