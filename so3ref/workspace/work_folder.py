"""Copies the course into a student's work folder, never over their work."""

import hashlib
import itertools
import json
from collections.abc import Collection
from pathlib import Path

from so3ref.common.atomic import write_atomically
from so3ref.common.errors import UserError

# Remembers every version that was handed over, which is how an untouched copy is recognised.
RECORD = ".so3-course.json"
FORMAT = 1


def copy_course(course: Path, folder: Path, lessons: Collection[str] | None = None) -> list[str]:
    """Brings `folder` up to date, and returns a sentence for each file that was revised.

    A missing file is copied and an untouched one is replaced. Where the student has changed a
    file, a revised version lands beside it, once.
    """
    if any(
        folder.resolve().is_relative_to(ours)
        for ours in (course.resolve(), Path(__file__).parents[1])
    ):
        raise UserError(f"{folder} is replaced when the course is updated. Work in another folder.")
    if folder.resolve().is_relative_to(course.resolve().with_name("solutions")):
        raise UserError(f"{folder} holds the solutions. Work in another folder.")
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file. Name a folder for your copy of the course.")
    record = _read_record(folder / RECORD)
    news = []
    for source in sorted(course.rglob("*")):
        name = source.relative_to(course)
        is_wanted = lessons is None or name.parts[0] in lessons
        is_litter = any(part.startswith(".") or part == "__pycache__" for part in name.parts)
        if is_wanted and source.is_file() and not is_litter:
            versions = record.setdefault(name.as_posix(), [])
            news += _deliver(source, folder / name, versions)
    write_atomically(
        folder / RECORD, json.dumps({"format": FORMAT, "files": record}, indent=1).encode()
    )
    return news


def _deliver(source: Path, target: Path, versions: list[str]) -> list[str]:
    """Adds the source's version to `versions`, those that were handed over before."""
    version = _version(source)
    is_new = version not in versions
    if is_new:
        versions.append(version)
    if not target.exists():
        write_atomically(target, source.read_bytes())
    elif (theirs := _version(target)) == version:
        pass
    elif theirs in versions:
        write_atomically(target, source.read_bytes())
        return [f"{target.name} has been updated."]
    elif is_new:
        suffixes = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
        places = (target.with_stem(f"{target.stem}_revised{suffix}") for suffix in suffixes)
        beside = next(path for path in places if not path.exists() or _version(path) in versions)
        write_atomically(beside, source.read_bytes())
        return [f"Your {target.name} is as you left it. The course's new version is {beside.name}."]
    return []


def _version(path: Path) -> str:
    """A digest of what a person typed: running a notebook and saving it changes nothing."""
    data = path.read_bytes()
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(data)["cells"]]
    except (ValueError, LookupError, TypeError):
        return hashlib.sha256(data).hexdigest()
    return hashlib.sha256(json.dumps([cell for cell in cells if cell[1]]).encode()).hexdigest()


def _read_record(path: Path) -> dict[str, list[str]]:
    """Without a record every difference counts as the student's work, which is the safe side."""
    try:
        record = json.loads(path.read_bytes())
        if record["format"] > FORMAT:
            raise UserError(f"{path.parent} was set up by a newer so3ref. Update this one.")
        return {name: list(versions) for name, versions in record["files"].items()}
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return {}
