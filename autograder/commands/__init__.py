"""One module per subcommand of `so3`, each with a click command named `command`.

`so3 --help` loads them all, so they import anything heavier than click inside the command.
"""

from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)
FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

class_argument = click.argument("folder", type=PATH, metavar="DIR")
course_option = click.option(
    "--course",
    "course_folder",
    type=PATH,
    metavar="DIR",
    help="The course folder. [default: the course.toml in or above this folder, else the class's "
    "own copy, else the shipped course]",
)


def lessons_option(command: Any) -> Any:
    return click.option(
        "--lesson",
        "--lessons",
        "lessons",
        multiple=True,
        metavar="LESSON",
        help="A lesson or a path to include, by name or number. Repeat it, or write 0,1,2. "
        "Default: all.",
    )(command)
