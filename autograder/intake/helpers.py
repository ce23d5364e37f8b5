"""Finds the student's own `.py` files that a notebook or a script imports or runs."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from autograder.intake.found import MB, Found, Parts
from autograder.intake.records import Label
from autograder.notebooks.files import Unreadable, read_document
from autograder.notebooks.modules import files_named, statements_in
from autograder.notebooks.parsing import parse_cell
from so3ref.exercises.needs import COURSE_PACKAGES

MAX_HELPERS = 50
MAX_HELPER_BYTES = MB
EXPORT_SIGN = b"so3ref.exercises"
"""A script with this in it is an exported notebook."""

_Labelled = tuple[Found, Label]


def helpers_of(file: Found, label: Label, scripts: Sequence[_Labelled]) -> dict[str, Found]:
    """By the path at which the code looks for each, whatever the platform has named it."""
    found: dict[str, Found] = {}
    scripts = [(script, its) for script, its in scripts if script != file]
    waiting = list(dict.fromkeys(_wanted(file))) if scripts else []
    for name in waiting:
        package = re.split(r"[/.]", name)[0]
        if name in found or package in sys.stdlib_module_names or package in COURSE_PACKAGES:
            continue
        fitting = [each for each in scripts if _fits(each[0].parts, name)]
        if fitting and len(found) < MAX_HELPERS:
            found[name], _ = max(fitting, key=partial(_nearness, file, label, name))
            waiting += files_named(statements_in(_read(found[name])), name)
    return found


def with_loose_scripts(
    labelled: Sequence[tuple[Found, Label | None]],
) -> list[tuple[Found, Label | None]]:
    """Where files are named after students, a folder's only notebook takes the scripts it uses."""
    loose: dict[Parts, list[_Labelled]] = defaultdict(list)
    for file, label in labelled:
        if label and label.platform == "folder" and file.parts[-1].startswith(f"{label.name}."):
            loose[file.parts[:-1]].append((file, label))
    owners: dict[Found, Label] = {}
    for files in loose.values():
        notebooks = [(file, label) for file, label in files if file.suffix == ".ipynb"]
        if len(notebooks) == 1:
            # An exported notebook is somebody's submission, and never another's module.
            scripts = [e for e in scripts_among(files) if EXPORT_SIGN not in _read(e[0])]
            helpers = helpers_of(*notebooks[0], scripts)
            exact = (file for name, file in helpers.items() if file.parts[-1] == name)
            owners |= dict.fromkeys(exact, notebooks[0][1])
    return [(file, owners.get(file, label)) for file, label in labelled]


def scripts_among(files: Iterable[_Labelled]) -> list[_Labelled]:
    return [
        (file, label)
        for file, label in files
        if file.suffix == ".py" and file.path and file.path.stat().st_size <= MAX_HELPER_BYTES
    ]


def as_paths(helpers: dict[str, Found]) -> tuple[tuple[str, Path], ...]:
    return tuple((name, file.path) for name, file in sorted(helpers.items()) if file.path)


def _wanted(file: Found) -> Iterator[str]:
    with suppress(Unreadable):
        for cell in read_document(_read(file), file.parts[-1]).cells:
            if cell.is_code:
                yield from files_named(parse_cell(cell.text, cell.number).statements)


def _read(file: Found) -> bytes:
    with suppress(OSError):
        return file.path.read_bytes() if file.path else b""
    return b""


def _fits(parts: Parts, name: str) -> bool:
    """Platforms put the sender in front of a name, and number a second upload of it."""
    *folders, last = name.lower().split("/")
    pattern = rf"(.*(_| - ))?{re.escape(last.removesuffix('.py'))}(-\d+| ?\(\d+\))?\.py"
    above = [part.lower() for part in parts[-1 - len(folders) : -1]]
    return above == folders and bool(re.fullmatch(pattern, parts[-1].lower()))


def _nearness(file: Found, label: Label, name: str, other: _Labelled) -> tuple[int, ...]:
    """In the same folder, then under the very name, then of the same attempt."""
    script, its = other
    home = script.parts[: -1 - name.count("/")]
    shared = sum(file.parts[: n + 1] == home[: n + 1] for n in range(len(home)))
    exact = script.parts[-1] == name.rpartition("/")[2]
    return shared, -len(home), exact, -abs(its.attempt - label.attempt), -len(script.parts[-1])
