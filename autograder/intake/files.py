"""Lists the files under a path, opening zip archives on the way."""

import os
from collections.abc import Collection, Iterator
from pathlib import Path

from autograder.intake.archives import unpack
from autograder.intake.found import (
    LINK,
    MAX_FILE_BYTES,
    TOO_LARGE,
    Found,
    Parts,
    disk_name,
    is_clutter,
    is_read,
    marks_software,
    suffix_of,
)


def list_files(path: Path, scratch: Path, exclude: Collection[Path]) -> list[Found]:
    """Everything under a folder, in an archive, or the one file. Parts leave out `path` itself."""
    if path.is_dir():
        return list(_walk(path.resolve(), (), scratch, {other.resolve() for other in exclude}))
    name = disk_name(path)
    if suffix_of(name) != ".zip":
        return _visit(path.resolve(), (name,), scratch)
    found = unpack(path, (), scratch)
    return [file if file.parts else Found((name,), problem=file.problem) for file in found]


def _walk(folder: Path, parts: Parts, scratch: Path, exclude: set[Path]) -> Iterator[Found]:
    try:
        children = sorted(folder.iterdir())
    except OSError as error:
        if not parts:
            raise
        yield Found(parts, problem=f"cannot be opened: {error.strerror}")
        return
    if parts and any(marks_software(folder.name, child.name) for child in children):
        yield Found(parts, clutter=True)
        return
    for child in children:
        inner = (*parts, disk_name(child))
        if child in exclude or child == scratch:
            continue
        if is_clutter(child.name):
            yield Found(inner, clutter=True)
        elif child.is_symlink():
            yield Found(inner, problem=LINK)
        elif child.is_dir():
            yield from _walk(child, inner, scratch, exclude)
        else:
            yield from _visit(child, inner, scratch)


def _visit(path: Path, parts: Parts, scratch: Path) -> list[Found]:
    if not path.is_file():
        return [Found(parts, problem="not an ordinary file")]
    if not is_read(parts[-1]):
        return [Found(parts)]
    if not os.access(path, os.R_OK):
        return [Found(parts, problem="cannot be opened: no permission to read it")]
    if suffix_of(parts[-1]) == ".zip":
        return unpack(path, parts, scratch)
    if path.stat().st_size > MAX_FILE_BYTES:
        return [Found(parts, problem=TOO_LARGE)]
    return [Found(parts, path)]
