"""Recognises how a download is laid out, and so whose each file is."""

import os
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from autograder.intake import platforms
from autograder.intake.files import Found, Parts, disk_name
from autograder.intake.platforms import Label
from autograder.intake.text import printable
from so3ref._course_files import course_notebooks

# What is sent in place of a notebook. Any other file is a side file: data, pictures, notes.
DOCUMENTS = {".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".html", ".htm"}
OTHER_ARCHIVES = {".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".xz"}
_WORK = {".ipynb", ".py", ".zip", *DOCUMENTS, *OTHER_ARCHIVES}
_STEM = re.compile(r"(.+?)(\.ipynb.*|(\.tar)?\.\w+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """A kind of download, and each of its files with its label, or None if it is nobody's."""

    name: str
    labelled: list[tuple[Found, Label | None]]
    notes: list[str] = field(default_factory=list)


def recognise(path: Path, files: list[Found]) -> Layout:
    return _platform(files) or _nbgrader(path, files) or _plain(path, files)


def _platform(files: list[Found]) -> Layout | None:
    """The platform that named most of the files. Folders and zips around them don't matter."""
    for name, read in platforms.PLATFORMS.items():
        if name == "Blackboard":
            read = partial(platforms.blackboard, assignment=_blackboard_assignment(files))
        places = [_first_label(file.parts, read) for file in files]
        if name == "Canvas":
            places = _beside_other_students(places)
        named = {place for place, label in places if label}
        others = {
            file.parts[:2]
            for file, (_, label) in zip(files, places, strict=True)
            if not label and file.suffix in {".ipynb", ".py"}
        }
        if named and len(named) >= len(others):
            return _download(name, files, places)
    return None


def _first_label(parts: Parts, read: Callable[[str], Label | None]) -> tuple[Parts, Label | None]:
    """The outermost label on a path. Students choose the names inside it."""
    for depth, part in enumerate(parts, 1):
        if label := read(part):
            return parts[:depth], label
    return parts, None


def _beside_other_students(
    places: list[tuple[Parts, Label | None]],
) -> list[tuple[Parts, Label | None]]:
    """Drops labels such as ada/week_1_2_final.ipynb, which only look like Canvas's."""
    names = defaultdict(set)
    for place, label in places:
        if label:
            names[place[:-1]].add(label.name)

    def is_download(folder: Parts) -> bool:
        return not folder or len(names[folder]) > 1 or "submissions" in folder[-1].lower()

    return [(place, label if is_download(place[:-1]) else None) for place, label in places]


def _download(name: str, files: list[Found], places: list[tuple[Parts, Label | None]]) -> Layout:
    receipts = _receipts(files) if name == "Blackboard" else {}
    folders = {place[:-1] for place, label in places if label}
    layout = Layout(f"a {name} download", [])
    for file, (place, label) in zip(files, places, strict=True):
        if label and name == "Blackboard":
            if receipt := receipts.get(platforms.blackboard_head(place[-1])):
                person, user = receipt
                label = replace(label, key=user, id=user, name=person)
        elif not label and file.parts[-1] == "index.html":
            continue
        elif not label:
            depth = max((len(f) for f in folders if file.parts[: len(f)] == f), default=0)
            if label := _by_name(file, depth):
                layout.notes.append(
                    f"{file.origin} is not named as {name} names files, so it counts for a "
                    f"student '{label.id}'. To give it to another, name it after that one's id."
                )
        if label and name == "Brightspace" and label.platform != "folder" and not label.attempt:
            layout.notes.append(
                f"The time in {place[-1]} could not be read. If it was late, state the time "
                "under [[submissions]] in policy.toml."
            )
        layout.labelled.append((file, label))
    return layout


def _blackboard_assignment(files: list[Found]) -> str:
    """The assignment's name: what several students' files begin with, to an underscore."""
    places = (_first_label(file.parts, platforms.blackboard) for file in files)
    heads = {platforms.blackboard_head(place[-1]) for place, label in places if label}
    if len({head.rpartition("_")[2] for head in heads}) < 2:
        return ""
    shared = os.path.commonprefix(list(heads)).rpartition("_")[0]
    # With several assignments in one folder, the shared part is shorter than any of their names.
    rests = [head[len(shared) + 1 :] for head in heads]
    return shared if len({rest.rpartition("_")[2] for rest in rests}) == len(rests) else ""


def _receipts(files: list[Found]) -> dict[str, tuple[str, str]]:
    """Full name and username from the first line of Blackboard's receipts, by file name head."""
    receipts = {}
    for file in files:
        place, label = _first_label(file.parts, platforms.blackboard)
        if label and re.fullmatch(r"[\d-]+\.txt", place[-1].partition("_attempt_")[2]):
            head = platforms.blackboard_head(place[-1])
            match = re.match(r".+?: *(.+) \((.+)\)", printable(_first_line(file)))
            if match and head.endswith(f"_{match[2]}"):
                receipts[head] = (match[1], match[2])
    return receipts


def _first_line(file: Found) -> str:
    if file.path is None:
        return ""
    with file.path.open(encoding="utf-8-sig", errors="replace") as text:
        return text.readline(500).strip()


def _nbgrader(path: Path, files: list[Found]) -> Layout | None:
    """`submitted/<student>/<assignment>/`, or a course folder with that in it."""
    root = _submitted_folder(path, files)
    if root is None:
        return None
    depth = len(root)
    inside = [file for file in files if file.parts[:depth] == root and file.parts[depth:]]
    layout = Layout("nbgrader's submitted folder", [])
    times = {}
    for file in inside:
        if file.parts[depth + 2 :] == ("timestamp.txt",):
            times[file.parts[:-1]] = time = _timestamp(_first_line(file))
            if time is None:
                layout.notes.append(
                    f"{file.origin} holds no time that can be read. Write it as "
                    "2027-03-01T23:59:00+01:00, or state it under [[submissions]] in policy.toml."
                )
    for file in inside:
        label, time = _by_name(file, depth), times.get(file.parts[: depth + 2])
        if label:
            label = replace(label, submitted_at=time, attempt=platforms.attempt_at(time))
        layout.labelled.append((file, label))
    return layout


def _submitted_folder(path: Path, files: list[Found]) -> Parts | None:
    for file in files:
        if file.parts[0] == "submitted" and file.parts[2:]:
            return file.parts[:1]
    for file in files:
        wrapped = file.parts[1:2] == ("submitted",) and file.parts[4:]
        if wrapped and all(other.parts[0] == file.parts[0] for other in files):
            return file.parts[:2]
    stamped = any(file.parts[2:] == ("timestamp.txt",) for file in files)
    return () if stamped or path.resolve().name == "submitted" else None


def _timestamp(text: str) -> datetime | None:
    """nbgrader keeps UTC. An abbreviation such as CST could be one of several zones."""
    text = re.sub(r" *(UTC|GMT)$", "", text)
    try:
        time = datetime.fromisoformat(re.sub(r" +(?=[+-]\d\d)", "", text))
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def _plain(path: Path, files: list[Found]) -> Layout:
    """`<student>/.../*.ipynb`, `<student>.ipynb` or `<student>.zip`."""
    if path.is_file() and path.suffix.lower() != ".zip":
        return Layout("a single file", [(file, _named(_stem(file.parts[0]))) for file in files])
    work = [file.parts for file in files if file.suffix in _WORK and not file.clutter]
    depth = _wrapping(path, work) if path.is_file() else 0
    if path.is_file() and _is_one_students([parts[depth:] for parts in work]):
        label = _named(_stem(disk_name(path)))
        return Layout("one student's zip archive", [(file, label) for file in files])
    layout = Layout("a plain folder", [(file, _by_name(file, depth)) for file in files])
    if not depth and _wrapping(path, work):
        layout.notes.append(
            f"Every file is in {work[0][0]}, so all count for one student of that name. "
            f"If it holds the whole class, grade {path / work[0][0]} into a new class folder."
        )
    return layout


def _wrapping(path: Path, work: list[Parts]) -> int:
    """How many single folders stand around the students, as when a folder is zipped."""
    shared = len(os.path.commonprefix([parts[:-1] for parts in work]))
    children = {parts[shared] for parts in work}
    if not shared or any(map(platforms.starts_with_lesson, children)):
        return 0
    if len({_stem(child) for child in children}) > 1:
        return shared
    return int(path.is_file() and work[0][0] == _stem(disk_name(path)) and len(work[0]) > 2)


def _is_one_students(work: list[Parts]) -> bool:
    """Whether an archive holds lessons under their own names, not under students' names."""
    lessons = course_notebooks()
    notebooks = [parts for parts in work if parts[-1].endswith(".ipynb")]
    tops = {_stem(parts[0]) for parts in notebooks}
    return bool(tops) and tops <= {*lessons, "so3-course", "so3-kit"}


def _by_name(file: Found, depth: int) -> Label | None:
    """The student that the folder or the file at this depth is named after."""
    name, *inside = file.parts[depth:] or ("",)
    if inside:
        return _named(_stem(name) if name.lower().endswith(".zip") else name)
    is_work = file.suffix in _WORK or ".ipynb" in name.lower()
    if file.clutter or not is_work or "/" in name or name == "index.html":
        return None
    return _named(_stem(name))


def _named(name: str) -> Label:
    return Label("folder", name, name, name)


def _stem(name: str) -> str:
    match = _STEM.fullmatch(name)
    return match[1] if match else name
