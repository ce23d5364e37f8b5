"""The class's own copy of its course, in `records/course/`. An upgrade leaves it as it is."""

import shutil
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from autograder.authoring.course import Course, read_course, read_master, shipped_course
from autograder.authoring.master import Master
from autograder.authoring.settings import FILE_NAME
from autograder.classroom.folder import RECORDS
from autograder.common.files import digest, read_or_empty
from autograder.stock import SOURCE_DIRECTORY
from so3ref.common.atomic import write_atomically

# Marks a class that was never given a course, and so may go on to the lessons that we add.
_FOLLOWS_OURS = "follows-the-shipped-course"


def class_course(folder: Path) -> Course:
    """The copy. A class that has none yet is new, or of format 1."""
    root = _root(folder)
    if not (root / FILE_NAME).is_file():
        return _of_format_1(folder)
    stamps = ((path, path.stat()) for path in sorted(root.rglob("*")) if path.is_file())
    return _read(root, tuple((path, stat.st_mtime_ns, stat.st_ino) for path, stat in stamps))


@lru_cache(maxsize=4)
def _read(root: Path, stamps: object) -> Course:
    """Read again when `stamps` change. What is ours unedited is not worked out a second time."""
    course, ours = read_course(root), shipped_course().masters
    shared = (
        ours[name] if _is_same(each, ours.get(name)) else each
        for name, each in course.masters.items()
    )
    return course.with_only(shared)


def _is_same(one: Master, other: Master | None) -> bool:
    return (
        other is not None
        and (one.data, one.files) == (other.data, other.files)
        and one.editions <= other.outline.known
    )


def _root(folder: Path) -> Path:
    return folder / RECORDS / "course"


def _of_format_1(folder: Path) -> Course:
    """It kept each graded lesson for nbgrader. Edits to those never counted, and still do not."""
    masters = dict(shipped_course().masters)
    for name in masters:
        kept = folder / SOURCE_DIRECTORY / name
        receipt = read_or_empty(folder / RECORDS / "copies" / f"{SOURCE_DIRECTORY}-{name}")
        if digest(read_or_empty(kept / f"{name}.ipynb")).encode() == receipt:
            old = read_master(kept)
            masters[name] = replace(old, editions=old.editions | masters[name].outline.known)
    return shipped_course().with_only(masters.values())


def brought_up_to_date(folder: Path, given: Course | None, graded: Collection[str]) -> Course:
    """What the copy becomes with the course `given`. An assignment that has marks never leaves."""
    kept = class_course(folder)
    if given is None:
        ours = shipped_course().masters if _follows_ours(folder) else {}
        return kept.with_only({**ours, **kept.masters}.values())
    masters = [_after(kept.masters.get(name), master) for name, master in given.masters.items()]
    staying = [
        m for name, m in kept.masters.items() if name in graded and name not in given.masters
    ]
    return given.with_only([*staying, *masters])


def _after(old: Master | None, new: Master) -> Master:
    """Students may still hand in the edition that the class had until now."""
    if old is None or old.outline.known <= new.outline.known:
        return new
    return replace(new, editions=new.editions | old.outline.known)


def _follows_ours(folder: Path) -> bool:
    return (_root(folder) / _FOLLOWS_OURS).exists() or not (_root(folder) / FILE_NAME).exists()


def keep_course(folder: Path, course: Course, *, was_given: bool) -> None:
    root, files = _root(folder), course.as_files()
    if _follows_ours(folder) and not (was_given and course.digest != shipped_course().digest):
        files[_FOLLOWS_OURS] = b""
    for name, data in reversed(files.items()):  # course.toml last: it says that there is a copy.
        write_atomically(root / name, data)
    for path in list(root.rglob("*")):
        if path.parent.parent == root and path.is_dir() and path.name not in course.masters:
            shutil.rmtree(path)
        elif path.is_file() and path.relative_to(root).as_posix() not in files:
            path.unlink()
