"""Makes the students' notebooks from the solutions, once the model answers have passed."""

import builtins
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from autograder.authoring import cells
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.demos import demos_of
from autograder.authoring.editions import EDITIONS
from autograder.authoring.master import Master
from autograder.authoring.release import as_file
from autograder.authoring.settings import FILE_NAME
from autograder.authoring.source import CourseError
from autograder.common.files import paths_under, read_or_empty, write_files
from autograder.grading import Settings, grade_notebook
from autograder.notebooks.statements import bound_by
from so3ref.common.errors import UserError
from so3ref.exercises.report import as_text

# Recorded results differ in their last bits from one computer to the next, and so does the
# checksum of the cell that holds them.
_SAMPLE_DATA = re.compile(rb'(samples=\\"\d+:\w+:|"checksum": ")[\w+/=]*')
_GIVEN_BY_JUPYTER = {*dir(builtins), "display", "get_ipython", "define", "hidden_test"}


def build(course: Course, names: Sequence[str], *, write: bool) -> list[str]:
    """The assignments whose release was out of date. With `write`, they no longer are."""
    # Not the outline of the last build: an upgrade may release the same source differently.
    masters = {name: replace(course[name], built=None) for name in names}
    releases = {n: release_files(m) | {EDITIONS: m.editions_file} for n, m in masters.items()}
    stale = []
    for name, files in releases.items():
        folder = course.built / name
        gone = [path for file, path in paths_under(folder).items() if file not in files]
        if gone or any(_differs(folder / path, data) for path, data in files.items()):
            stale.append(name)
            if write:
                for each in gone:
                    each.unlink()
                write_files(folder, files)
    return stale


def release_files(master: Master) -> dict[str, bytes]:
    """All that students get of an assignment, by its path in the assignment's folder."""
    for name, data in master.given_files.items():
        if any(f"BEGIN {region}".encode() in data for region in cells.REGIONS):
            raise CourseError(
                f"{Path(master.shown).parent / name}: students would get this file, and it holds "
                "a solution or a hidden test. Move it out of the assignment's folder."
            )
    return {f"{master.name}.ipynb": as_file(master.release), **master.given_files}


def _differs(path: Path, data: bytes) -> bool:
    old, new = (
        _SAMPLE_DATA.sub(rb"\1", each).replace(b"\r\n", b"\n")
        for each in (read_or_empty(path), data)
    )
    return old != new or not path.exists()


def edited(course: Course, names: Sequence[str]) -> list[str]:
    """Those of the assignments that are not as we ship them, and so have yet to be tried."""
    ours = shipped_course().masters
    return [name for name in names if name not in ours or course[name].digest != ours[name].digest]


def make_ready(course: Course, names: Sequence[str]) -> None:
    """Build what is about to go to students, so that they never get an old or a faulty edition."""
    if course is not shipped_course():
        try_models(course, edited(course, names))
        build(course, names, write=True)


def try_models(course: Course, names: Sequence[str]) -> None:
    """Grade each solution notebook as a student's, and raise `CourseError` for every fault."""
    faults: list[str] = []
    for name in names:
        try:
            faults += _model_faults(course.with_only([course[name]]), course[name])
        except CourseError as error:
            faults.append(str(error))
        except UserError:
            raise
        except Exception as error:  # The instructor's inputs, judges and models run here.
            cause = f"{type(error).__name__}: {error}"
            faults.append(f"{course[name].shown}: marking the model solutions raised {cause}")
    if faults:
        raise CourseError("\n".join(faults))


def _model_faults(course: Course, master: Master) -> Iterator[str]:
    settings = Settings(seed=1, course=course, shows_hidden_tests=True)
    for mark in grade_notebook(as_file(master.solved), f"{master.name}.ipynb", settings).marks:
        if not mark.full:
            question = master.questions[mark.exercise]
            advice = _ONLY_PLAIN_DATA if question.has_asserts else ""
            where = master.source.where(master.place(question.cell))
            report = as_text(mark).partition("\n")[2]
            yield f"{where}: the model solution does not pass this cell.{advice}\n{report}"
    if any(cells.STARTER.search(cell["source"]) for cell in master.source.cells):
        untouched = grade_notebook(as_file(master.release), f"{master.name}.ipynb", settings)
        for mark in untouched.marks:
            question = master.questions[mark.exercise]
            if mark.points and question.answer_cell:
                place = master.place(question.answer_cell)
                if cells.STARTER.search(master.source.cells[place]["source"]):
                    yield f"{master.source.where(place)}: its STARTER code earns points untouched."


_ONLY_PLAIN_DATA = (
    " If it does in JupyterLab, the cell cannot run here: tests stay outside the student's "
    "process, and reach only their functions and plain data."
)


def warnings(course: Course, names: Sequence[str]) -> Iterator[str]:
    """What is probably a mistake, and need not stop the build."""
    listed = [
        *course.settings.order,
        *(n for p in course.settings.paths.values() for n in p.assignments),
    ]
    for name in dict.fromkeys(listed):
        if name not in course.masters:
            notebook = course.folder_of(name) / f"{name}.ipynb"
            yield f"{course.root / FILE_NAME} lists {name}, and there is no {notebook}."
    for folder in sorted(course.built.glob("[!.]*/")):
        if folder.is_dir() and folder.name not in course.masters:
            yield f"{folder} is left from an assignment that is gone. It is not handed out."
    for name in names:
        for stray in sorted(course.folder_of(name).glob("[!.]*.ipynb")):
            if stray.stem != name:
                yield f"{stray} is neither handed out nor graded. An assignment is one notebook."
        yield from _idle_cells(course[name])
        try:
            demos_of(course.with_only([course[name]]))
        except CourseError as error:
            yield f"A scene cannot be drawn. {error}"


def _idle_cells(master: Master) -> Iterator[str]:
    source = master.source
    answered = {each.answer_cell for each in master.questions.values()}
    tested = {name for each in master.automatic for name in each.names}
    bound = bound_by([*master.imports, *(each for code in source.code for each in code)])
    for place, (cell, code) in enumerate(zip(source.cells, source.code, strict=True)):
        where, name = source.where(place), cells.grade_id(cell)
        if cells.is_answer(cell) and name not in answered and not bound_by(code) & tested:
            yield f"{where}: no test uses this answer, so it earns nothing."
        if cells.is_test(cell) and all(each.kind == "import" for each in code):
            yield f"{where}: it tests nothing, so everyone gets its points."
        unknown = {name for each in code for name in each.reads} - bound - _GIVEN_BY_JUPYTER
        if unknown and "*" not in bound:
            yield f"{where}: it uses {', '.join(sorted(unknown))}, which no cell defines."
