"""Puts a finished site in its place, and touches no file that is not the site's."""

import contextlib
import json
import shutil
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from autograder.common.files import read_or_empty
from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

RECORD = ".so3-site"
"""Lists the files that we wrote, which the next run may replace or delete."""
_FORMAT = 1
# What a host's own folder has before there is any page in it.
_HOSTS_OWN = {".git", ".gitignore", ".htaccess", ".DS_Store", "CNAME", "desktop.ini", "Thumbs.db"}


def earlier_files(folder: Path) -> set[str]:
    """Those of the site that is there. Raises `UserError` if the folder holds something else."""
    if not (folder / RECORD).exists():
        found = {each.name for each in folder.iterdir()} if folder.exists() else set()
        if others := sorted(found - _HOSTS_OWN):
            raise UserError(
                f"{folder} holds {others[0]}, and is no site that `so3 site` wrote. "
                "Nothing was changed. Name a new or an empty folder."
            )
        return set()
    try:
        record = json.loads(read_or_empty(folder / RECORD))
        version, names = record["format"], set(record["files"])
        paths = [PurePosixPath(name.replace("\\", "/")) for name in names]
        is_inside = not any(each.is_absolute() or ".." in each.parts for each in paths)
    except (ValueError, LookupError, TypeError, AttributeError):
        version, is_inside = None, False
    if version != _FORMAT or not is_inside:
        raise UserError(
            f"{folder / RECORD} is damaged, or from a newer so3ref, so the site's files cannot be "
            "told from yours. Delete the folder, or name another."
        )
    return names


def install(made: Path, folder: Path) -> None:
    """Afterwards `folder` has the files of `made`, and none of an earlier site's."""
    old = earlier_files(folder)
    new = {path.relative_to(made).as_posix() for path in made.rglob("*") if path.is_file()}
    # On some disks a name that differs only in case is the same file.
    ours = {name.casefold() for name in old}
    for name in sorted(new):
        if name.casefold() not in ours and (folder / name).exists():
            raise UserError(
                f"{folder / name} is not from `so3 site`, which needs that name. "
                "Nothing was changed. Move it away."
            )
    _record(folder, old | new)  # So that a run that is cut short leaves nothing unaccounted for.
    for name in old - new:
        (folder / name).unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            for parent in PurePosixPath(name).parents[:-1]:
                (folder / parent).rmdir()
    for name in new:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).unlink(missing_ok=True)
        shutil.copyfile(made / name, folder / name)
    _record(folder, new)


def _record(folder: Path, names: Iterable[str]) -> None:
    text = json.dumps({"format": _FORMAT, "files": sorted(names)}, indent=0)
    write_atomically(folder / RECORD, f"{text}\n".encode())
