"""A file that was found in a folder or an archive, and what its name tells."""

import os
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from autograder.common.text import printable

MB = 1_000_000
MAX_FILE_BYTES = 200 * MB

LINK = "a link, which is not followed; put the file itself in its place"
TOO_LARGE = f"larger than the limit of {MAX_FILE_BYTES // MB} MB for one file"

Parts = tuple[str, ...]

_CLUTTER = {"__macosx", "__pycache__", "site-packages", "node_modules", "thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Found:
    """A file, by the names of the folders and archives that lead to it.

    `path` is None if there is a `problem`, or if a file with such a name is never read.
    `clutter` stands for what nobody meant to hand in, such as autosaves or a copy of so3ref.
    """

    parts: Parts
    path: Path | None = None
    problem: str | None = None
    clutter: bool = False

    @property
    def origin(self) -> str:
        return "/".join(self.parts)

    @property
    def suffix(self) -> str:
        return suffix_of(self.parts[-1])


def disk_name(path: Path) -> str:
    """A file's name as it was meant, also where the locale is not UTF-8."""
    name = path.name
    if any("\udc80" <= char <= "\udcff" for char in name):
        name = decode_name(os.fsencode(name), "latin-1")
    return printable(name)


def decode_name(raw: bytes, fallback: str) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeError:
        return raw.decode(fallback)


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower().strip()


def is_read(name: str) -> bool:
    """Browsers and mail programs add .txt or .json to a notebook's name, or drop its suffix."""
    return ".ipynb" in name.lower() or suffix_of(name) in {".py", ".zip", ".txt", ".json", ""}


def is_clutter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _CLUTTER or name.endswith(".egg-info")


def marks_software(folder: str, file: str) -> bool:
    """Whether this file shows its folder to be a virtual environment or the library."""
    return file == "pyvenv.cfg" or (folder, file) == ("so3ref", "__init__.py")
