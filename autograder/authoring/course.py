"""A course folder: finding it, reading it, and naming its assignments as people type them."""

import pickle
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from autograder.authoring.cells import without_pictures
from autograder.authoring.editions import EDITIONS, read_editions
from autograder.authoring.master import Master, source_stamp
from autograder.authoring.release import as_file
from autograder.authoring.settings import FILE_NAME, CourseSettings, read_settings, settings_text
from autograder.authoring.source import CourseError
from autograder.common.files import digest, paths_under, read_or_empty
from autograder.notebooks.recognition import Templates
from autograder.stock import RELEASE_DIRECTORY, SOURCE_DIRECTORY
from so3ref.common.errors import UserError
from so3ref.workspace.course_files import course_folder

SIMULATED = "simulated"


@dataclass(frozen=True, eq=False)
class Course:
    """Its assignments by name, in order. It is all in memory, and can be sent to a worker."""

    masters: Mapping[str, Master] = field(repr=False)
    settings: CourseSettings = field(repr=False)
    root: Path = Path()
    built: Path = Path()
    """The folder that `so3 build` writes."""

    def __getitem__(self, name: str) -> Master:
        return self.masters[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self._packed,)

    @cached_property
    def _packed(self) -> bytes:
        """Without figures, which grading has no use for."""
        facts = [
            (m.name, _lean(m), dict(m.files), m.editions, m.shown, m.outline)
            for m in self.masters.values()
        ]
        return zlib.compress(pickle.dumps((facts, self.settings, self.root)), 1)

    @cached_property
    def digest(self) -> str:
        return digest(*(master.digest for master in self.masters.values()))

    @cached_property
    def templates(self) -> Templates:
        outlines = {name: master.outline for name, master in self.masters.items()}
        return Templates(outlines, lambda name: self[name].template)

    def rivals(self, master: Master) -> list[str]:
        """The digests of the other assignments that share an exercise with this one."""
        names = set(master.outline.exercises)
        others = (each for each in self.masters.values() if each.name != master.name)
        return [each.digest for each in others if names.intersection(each.outline.exercises)]

    def folder_of(self, name: str) -> Path:
        return self.root / SOURCE_DIRECTORY / name

    def find(self, typed: str) -> str:
        """The full name for "02_rotation_vector", "02" or "2"."""
        if typed in self.masters:
            return typed
        found = [name for name in self.masters if name.partition("_")[0] in (typed, typed.zfill(2))]
        if len(found) > 1:
            raise UserError(f"{typed!r} could be {' or '.join(found)}. Give the whole name.")
        if not found:
            raise UserError(
                f"There is no lesson {typed!r}. The lessons are {', '.join(self.masters)}."
            )
        return found[0]

    def choose(self, typed: Iterable[str]) -> list[str]:
        """The named assignments and paths, in order, or all if none is named. Commas separate."""
        names = [name.strip() for each in typed for name in each.split(",") if name.strip()]
        chosen: set[str] = set()
        for name in names:
            route = None if name in self.masters else self.settings.paths.get(name)
            chosen.update(route.assignments if route else [self.find(name)])
        return [name for name in self.masters if name in chosen or not names]

    def published(self, typed: Iterable[str]) -> list[str]:
        """As `choose`, less those that course.toml holds back."""
        settings, held_back = self.root / FILE_NAME, self.settings.unpublished
        try:
            # A misspelt name must stop the command, or the exam would be published.
            hidden = {name for each in held_back for name in self.choose([each or "?"])}
        except UserError as error:
            raise CourseError(f"{settings}: unpublished: {error}") from None
        if names := [name for name in self.choose(typed) if name not in hidden]:
            return names
        raise UserError(f"Nothing is left to publish: `unpublished` in {settings} names it all.")

    def with_only(self, masters: Iterable[Master]) -> "Course":
        chosen = {master.name: master for master in masters}
        paths = {k: v for k, v in self.settings.paths.items() if set(v.assignments) <= set(chosen)}
        settings = replace(self.settings, order=tuple(chosen), paths=paths)
        return replace(self, masters=chosen, settings=settings)

    def as_files(self) -> dict[str, bytes]:
        """The folder's files by their paths, from which `read_course` gives this course again."""
        files = {FILE_NAME: settings_text(self.settings).encode()}
        for name, master in self.masters.items():
            held = {f"{name}.ipynb": master.data, **master.files}
            files |= {f"{SOURCE_DIRECTORY}/{name}/{path}": data for path, data in held.items()}
            files[f"{RELEASE_DIRECTORY}/{name}/{EDITIONS}"] = master.editions_file
        return files


def _lean(master: Master) -> bytes:
    return as_file(
        master.source.notebook | {"cells": [*map(without_pictures, master.source.cells)]}
    )


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Course:
    """A Dask worker gets the course with every notebook, and reads it once."""
    facts, settings, root = pickle.loads(zlib.decompress(packed))
    return Course({each[0]: Master(*each) for each in facts}, settings, root)


def named_course(named: Path | None) -> Course | None:
    """The course in the folder `named`, or else in or above the current folder, if there is one."""
    if named is not None:
        named = named.expanduser()
        return read_course(named.parent if named.name == FILE_NAME else named)
    here = Path.cwd()
    root = next((each for each in (here, *here.parents) if (each / FILE_NAME).is_file()), None)
    return read_course(Path() if root == here else root) if root else None


def find_course(named: Path | None) -> Course:
    return named_course(named) or shipped_course()


@cache
def shipped_course() -> Course:
    """Inside the packages in a wheel, and beside them in a checkout."""
    packed = Path(__file__).resolve().parents[1] / "_course"
    return read_course(packed if packed.is_dir() else packed.parents[1], course_folder())


def read_course(root: Path, built: Path | None = None) -> Course:
    if not (root / FILE_NAME).is_file():
        raise CourseError(
            f"{root} is no course folder: it has no {FILE_NAME}. `so3 new DIR` makes one."
        )
    settings = read_settings(root / FILE_NAME)
    built = built or root / RELEASE_DIRECTORY
    folders = {each.name: each for each in sorted((root / SOURCE_DIRECTORY).glob("[!.]*"))}
    names = (name for name in dict.fromkeys([*settings.order, *folders]) if name in folders)
    masters = {
        name: read_master(folders[name], built, settings.install_line)
        for name in names
        if _is_assignment(folders[name])
    }
    if not masters:
        raise CourseError(f"{root} has no assignment. Each is {SOURCE_DIRECTORY}/NAME/NAME.ipynb.")
    return Course(masters, settings, root, built)


def read_master(folder: Path, built: Path | None = None, install_line: str = "") -> Master:
    notebook = folder / f"{folder.name}.ipynb"
    # A course that began as ours may have students who began on our notebooks.
    data = notebook.read_bytes()
    places = (each / folder.name / EDITIONS for each in (built, course_folder()) if each)
    found = [read_editions(read_or_empty(place), source_stamp(data)) for place in places]
    editions = frozenset().union(*(known for known, _ in found))
    outline = next((outline for _, outline in found if outline), None)
    return Master(
        folder.name, data, _files_in(folder), editions, str(notebook), outline, install_line
    )


def _is_assignment(folder: Path) -> bool:
    if (folder / f"{folder.name}.ipynb").is_file():
        return True
    for stray in [folder] if folder.suffix == ".ipynb" else sorted(folder.glob("[!.]*.ipynb")):
        raise CourseError(
            f"{stray}: an assignment is one notebook, in a folder of the same name. "
            f"Move it to {folder.parent / stray.stem / stray.name}."
        )
    return False


def _files_in(folder: Path) -> dict[str, bytes]:
    """Never another notebook, which may be a copy of the solutions."""
    return {
        name: path.read_bytes()
        for name, path in paths_under(folder).items()
        if name.partition("/")[0] != SIMULATED and path.suffix != ".ipynb"
    }
