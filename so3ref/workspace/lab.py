"""`so3 lab`: the course in a work folder, open in JupyterLab. The student kit has this too."""

import os
import sys
import sysconfig
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from so3ref.common.errors import UserError
from so3ref.workspace.course_files import course_folder, course_notebooks
from so3ref.workspace.work_folder import copy_course

DEFAULT_FOLDER = "so3-course"

# Turns off news, update checks, the extension manager and nbgrader's menus. Its kernel, whose
# "python" Jupyter takes to mean the running one, outranks any other "python3" on the machine.
_CONFIG = Path(__file__).with_name("lab_config")
_KIT_USAGE = f"""Usage: so3 lab [DIR] [JUPYTERLAB FLAGS]

Copies the course into DIR ({DEFAULT_FOLDER} unless given), never over your work,
and opens it in JupyterLab."""


def open_lab(arguments: Sequence[str], course: Path, lessons: Sequence[str]) -> None:
    """Runs JupyterLab in this process until it is stopped. `arguments` follow `so3 lab`."""
    # Jupyter reads these as it is imported. PATH is for terminals and `!pip` in a notebook.
    first = {"JUPYTER_CONFIG_PATH": _CONFIG, "JUPYTER_PATH": _CONFIG}
    for name, path in {**first, "PATH": sysconfig.get_path("scripts")}.items():
        os.environ[name] = os.pathsep.join(filter(None, [str(path), os.environ.get(name)]))
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    folder, flags = split_arguments(arguments, {*serverapp.flags, *LabApp.flags})
    if not lessons:
        raise UserError(f"There are no lessons in {course}. Install so3ref again.")
    lesson = quote(lessons[0])
    for line in [*copy_course(course, folder, lessons), f"Your work is kept in {folder.resolve()}"]:
        print(line, flush=True)
    if not any("default_url" in flag for flag in flags):
        flags.append(f"--LabApp.default_url=/lab/tree/{lesson}/{lesson}.ipynb")
    LabApp.serverapp_config["tornado_settings"] = {"page_config_hook": _without_disabled}
    LabApp.launch_instance([str(folder.resolve()), *flags])


def _without_disabled(_handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """JupyterLab loads even a disabled extension, and JupyterLite's kernel fails as it loads."""
    extensions, disabled = page.get("federated_extensions", ()), page.get("disabledExtensions", ())
    return page | {"federated_extensions": [e for e in extensions if e["name"] not in disabled]}


def split_arguments(
    arguments: Sequence[str], switches: Collection[str], default: str = DEFAULT_FOLDER
) -> tuple[Path, list[str]]:
    """The folder, and the flags for Jupyter. `switches` are its flags that take no value."""
    folders: list[str] = []
    flags: list[str] = []
    wants_value = False
    for argument in arguments:
        is_flag = argument.startswith("-")
        (flags if is_flag or wants_value else folders).append(argument)
        wants_value = is_flag and "=" not in argument and argument.lstrip("-") not in switches
    if len(folders) > 1:
        raise UserError(f"Give one folder, not {' and '.join(folders)}.")
    return Path(folders[0] if folders else default).expanduser(), flags


def main() -> None:
    """The kit's `so3` command, in which `lab` is all there is."""
    arguments = sys.argv[1:]
    if {"-h", "--help"} & set(arguments):
        print(_KIT_USAGE)
    elif arguments[:1] != ["lab"]:
        sys.exit(_KIT_USAGE)
    else:
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
        try:
            open_lab(arguments[1:], course_folder(), list(course_notebooks()))
        except (UserError, OSError) as error:
            sys.exit(f"Error: {error}")
