"""Recognises how a download is laid out, and so whose each file is."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import takewhile
from pathlib import Path

from autograder.common.text import printable
from autograder.intake import platforms
from autograder.intake.found import Found, Parts, disk_name
from autograder.intake.platforms import first_label
from autograder.intake.records import Label

# What is sent in place of a notebook. Any other file is a side file: data, pictures, notes.
DOCUMENTS = {".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".html", ".htm"}
OTHER_ARCHIVES = {".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".xz"}
_WORK = {".ipynb", ".py", ".zip", *DOCUMENTS, *OTHER_ARCHIVES}
_STEM = re.compile(r"(.+?)(\.ipynb.*|(\.tar)?\.\w+)?", re.IGNORECASE)

# The path as far as the name that holds a label, and that label.
_Place = tuple[Parts, Label | None]


@dataclass(frozen=True)
class Layout:
    """A kind of download, and each of its files with its label, or None if it is nobody's."""

    name: str
    labelled: list[tuple[Found, Label | None]]
    notes: list[str] = field(default_factory=list)


def recognise(path: Path, files: list[Found], lessons: Parts) -> Layout:
    return _platform(files, lessons) or _nbgrader(path, files) or _plain(path, files, lessons)


def _platform(files: list[Found], lessons: Parts) -> Layout | None:
    """The platform that named most of the files. Folders and zips around them don't matter."""
    for name, read in platforms.PLATFORMS.items():
        places = [first_label(file.parts, read) for file in files]
        if name == "Canvas":
            places = _beside_other_students([_unless_typed(each, lessons) for each in places])
        elif name == "Blackboard":
            places = _with_usernames(files, places)
        named = {place for place, label in places if label}
        others = {
            file.parts[:2]
            for file, (_, label) in zip(files, places, strict=True)
            if not label and file.suffix in {".ipynb", ".py"}
        }
        if named and len(named) >= len(others):
            return _download(name, files, places)
    return None


def _unless_typed(place: _Place, lessons: Parts) -> _Place:
    """Drops labels such as ada_2041_11_quaternions.ipynb, which a person named."""
    parts, label = place
    is_typed = label and parts[-1].partition(f"_{label.key}_")[2].startswith(lessons)
    return parts, None if is_typed else label


def _beside_other_students(places: list[_Place]) -> list[_Place]:
    """Drops labels such as ada/week_1_2_final.ipynb, which only look like Canvas's."""
    names = defaultdict(set)
    for place, label in places:
        if label:
            names[place[:-1]].add(label.name)

    def is_download(folder: Parts) -> bool:
        return not folder or len(names[folder]) > 1 or "submissions" in folder[-1].lower()

    return [(place, label if is_download(place[:-1]) else None) for place, label in places]


def _download(name: str, files: list[Found], places: list[_Place]) -> Layout:
    folders = {place[:-1] for place, label in places if label}
    layout = Layout(f"a {name} download", [])
    for file, (place, label) in zip(files, places, strict=True):
        if not label and file.parts[-1] == "index.html":
            continue
        if not label:
            depth = max((len(f) for f in folders if file.parts[: len(f)] == f), default=0)
            label = _by_name(file, depth)
        elif name == "Brightspace" and not label.attempt:
            layout.notes.append(
                f"The time in {place[-1]} could not be read. If it was late, state the time "
                "under [[submissions]] in policy.toml."
            )
        if label and label.platform != "folder":
            label = replace(label, assignment="/".join((*place[:-1], label.assignment)))
        layout.labelled.append((file, label))
    return layout


def _with_usernames(files: list[Found], places: list[_Place]) -> list[_Place]:
    """Blackboard joins the assignment and the username with an underscore, which both may hold.

    A receipt states the username. Without one, the assignment is what the names in a folder share.
    """
    heads = defaultdict(set)
    receipts = {}
    for file, (place, label) in zip(files, places, strict=True):
        head, _, rest = place[-1].partition("_attempt_")
        if label:
            heads[place[:-1]].add(head)
        if label and re.fullmatch(r"[\d-]+\.txt", rest):
            match = re.match(r".+?: *(.+) \((.+)\)", printable(_first_line(file)))
            if match and head.endswith(f"_{match[2]}"):
                receipts[head] = (match[1], match[2])
    skip = {
        folder: len(_shared_start(tuple(head.split("_")[:-1]) for head in names))
        for folder, names in heads.items()
    }

    def settled(place: Parts, label: Label) -> Label:
        head = place[-1].partition("_attempt_")[0]
        user = head.split("_", skip[place[:-1]])[-1] if skip[place[:-1]] else label.key
        name, user = receipts.get(head, (user, user))
        return replace(label, key=user, id=user, name=name, assignment=head.removesuffix(user))

    return [(place, label and settled(place, label)) for place, label in places]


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
            label = replace(label, assignment="/".join(file.parts[depth + 1 : -1][:1]))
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


def _plain(path: Path, files: list[Found], lessons: Parts) -> Layout:
    """`<student>/.../*.ipynb`, `<student>.ipynb` or `<student>.zip`."""
    if path.is_file() and path.suffix.lower() != ".zip":
        return Layout("a single file", [(file, _named(_stem(file.parts[0]))) for file in files])
    work = [file.parts for file in files if file.suffix in _WORK and not file.clutter]
    depth = _wrapping(path, work, lessons) if path.is_file() else 0
    if path.is_file() and _is_one_students([parts[depth:] for parts in work], lessons):
        label = _named(_stem(disk_name(path)))
        return Layout("one student's zip archive", [(file, label) for file in files])
    layout = Layout("a plain folder", [(file, _by_name(file, depth)) for file in files])
    if not depth and _wrapping(path, work, lessons):
        layout.notes.append(
            f"Every file is in {work[0][0]}, so all count for one student of that name. "
            f"If it holds the whole class, grade {path / work[0][0]} into a new class folder."
        )
    return layout


def _wrapping(path: Path, work: list[Parts], lessons: Parts) -> int:
    """How many single folders stand around the students, as when a folder is zipped."""
    shared = len(_shared_start(parts[:-1] for parts in work))
    children = {parts[shared] for parts in work}
    if not shared or any(child.startswith(lessons) for child in children):
        return 0
    if len({_stem(child) for child in children}) > 1:
        return shared
    return int(path.is_file() and work[0][0] == _stem(disk_name(path)) and len(work[0]) > 2)


def _is_one_students(work: list[Parts], lessons: Parts) -> bool:
    """Whether an archive holds lessons under their own names, not under students' names."""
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


def _shared_start(sequences: Iterable[Parts]) -> Parts:
    places = zip(*sequences, strict=False)
    return tuple(each[0] for each in takewhile(lambda each: len(set(each)) == 1, places))


def _named(name: str) -> Label:
    return Label("folder", name, name, name)


def _stem(name: str) -> str:
    match = _STEM.fullmatch(name)
    return match[1] if match else name
