"""The notebooks and settings that nbgrader's own commands expect in a course folder."""

import json
import shutil
from collections.abc import Container, Iterable
from contextlib import suppress
from pathlib import Path

from autograder import stock
from autograder.authoring.build import release_files
from autograder.authoring.master import Master
from autograder.authoring.settings import FILE_NAME
from autograder.classroom.entries import Entry
from autograder.classroom.folder import AUTOGRADED, RECORDS, SUBMITTED, on_disk
from autograder.classroom.gradebook import timestamp
from autograder.classroom.ledger import read_ledger, sent_path
from autograder.classroom.results import fingerprint
from autograder.common.files import digest, read_or_empty
from autograder.intake.found import disk_name
from autograder.reports.autograded import STAMP, autograded_notebook
from so3ref.common.atomic import write_atomically

_COPY = ".so3-copy"
_TIMESTAMP = "timestamp.txt"


class StockFolders:
    """Writes `solutions/`, `course/`, `submitted/` and `autograded/`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        attempts = read_ledger(folder).attempts
        in_place = {attempt.content for attempt in attempts if attempt.in_place}
        self._from_elsewhere = {attempt.content for attempt in attempts} - in_place

    def write_lessons(self, masters: Iterable[Master]) -> None:
        if not (self._folder / stock.CONFIG_FILE).exists():
            write_atomically(self._folder / stock.CONFIG_FILE, stock.CONFIG)
        if (self._folder / FILE_NAME).exists():
            return  # The class shares the folder of its course, whose files are the instructor's.
        for master in masters:
            source = {f"{master.name}.ipynb": master.data, **master.files}
            self._copy_lesson(stock.SOURCE_DIRECTORY, master.name, source)
            self._copy_lesson(stock.RELEASE_DIRECTORY, master.name, release_files(master))

    def write_entry(self, entry: Entry) -> None:
        autograded = self._folder / AUTOGRADED / on_disk(entry.student) / entry.lesson
        notebook = autograded / f"{entry.lesson}.ipynb"
        answers = repr([(item.answer, item.mark) for item in entry.items])
        facts = (entry.content, answers, entry.added, timestamp(entry) or "")
        stamp = digest(fingerprint(entry.master), *facts)
        if stamp.encode() not in read_or_empty(notebook):
            self._copy_submission(entry)
            _write_timestamp(autograded, entry)
            write_atomically(notebook, json.dumps(autograded_notebook(self._folder, entry, stamp)))

    def keep_only(self, submissions: Container[tuple[str, str]]) -> list[tuple[str, str]]:
        """Remove what we wrote for work that no longer counts under its id, and say whose."""
        removed = []
        for notebook in list(self._folder.glob(f"{AUTOGRADED}/*/*/*.ipynb")):
            key = disk_name(notebook.parents[1]), notebook.parent.name
            if key in submissions or STAMP.encode() not in notebook.read_bytes():
                continue
            if self._holds_only_our_copy(self._folder.joinpath(SUBMITTED, *notebook.parts[-3:-1])):
                self.remove(SUBMITTED, *key)
            self.remove(AUTOGRADED, *key)
            removed.append(key)
        return removed

    def remove(self, directory: str, student: str, lesson: str) -> None:
        shutil.rmtree(self._folder / directory / on_disk(student) / lesson, ignore_errors=True)
        with suppress(OSError):
            (self._folder / directory / on_disk(student)).rmdir()

    def _copy_lesson(self, directory: str, lesson: str, files: dict[str, bytes]) -> None:
        """Keep a copy of the files up to date, unless somebody has edited the notebook's."""
        folder, name = self._folder / directory / lesson, f"{lesson}.ipynb"
        receipt = self._folder / RECORDS / "copies" / f"{directory}-{lesson}"
        old, new = read_or_empty(folder / name), files[name]
        if old in (b"", new) or digest(old).encode() == read_or_empty(receipt):
            for path, data in files.items():
                write_atomically(folder / path, data)
            write_atomically(receipt, digest(new))

    def _copy_submission(self, entry: Entry) -> None:
        """Put the file that counts in `submitted/`, but not where somebody else has put one."""
        directory = self._folder / SUBMITTED / on_disk(entry.student) / entry.lesson
        if entry.content in self._from_elsewhere and self._holds_only_our_copy(directory):
            is_script = entry.origin.lower().endswith(".py")
            suffix, other = (".py", ".ipynb") if is_script else (".ipynb", ".py")
            data = sent_path(self._folder, entry.content).read_bytes()
            write_atomically(directory / _COPY, entry.content)
            write_atomically(directory / f"{entry.lesson}{suffix}", data)
            (directory / f"{entry.lesson}{other}").unlink(missing_ok=True)
            _write_timestamp(directory, entry)

    def _holds_only_our_copy(self, directory: Path) -> bool:
        return all(
            path.is_file() and digest(path.read_bytes()) in self._from_elsewhere
            for path in directory.glob("[!.]*")
            if path.name != _TIMESTAMP
        )


def is_our_copy(path: Path) -> bool:
    """Whether we put this very file in `submitted/`, perhaps under a partner's id."""
    return read_or_empty(path.with_name(_COPY)) == digest(path.read_bytes()).encode()


def _write_timestamp(directory: Path, entry: Entry) -> None:
    path = directory / _TIMESTAMP
    if time := timestamp(entry):
        write_atomically(path, f"{time} UTC")
    else:
        path.unlink(missing_ok=True)
