"""Finds the submissions under a path: which files are work, and whose."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from autograder.intake.files import list_files
from autograder.intake.found import Found
from autograder.intake.helpers import (
    EXPORT_SIGN,
    as_paths,
    helpers_of,
    scripts_among,
    with_loose_scripts,
)
from autograder.intake.identity import identify
from autograder.intake.layouts import DOCUMENTS, OTHER_ARCHIVES, recognise
from autograder.intake.participants import relabel
from autograder.intake.records import Intake, Label, Refusal, Sent, Student
from autograder.intake.roster import Roster
from so3ref.common.errors import UserError

MAX_FILES_PER_STUDENT = 100
_HEAD_BYTES = 200_000
_MAX_LISTED = 5


def find_submissions(
    path: Path,
    scratch: Path,
    *,
    exclude: Collection[Path] = (),
    known: Iterable[Student] = (),
    roster: Roster | None = None,
    lessons: Iterable[str] = (),
) -> Intake:
    """The work in a notebook, a folder or a zip archive, which is only read.

    Archives are unpacked under `scratch`. Files and folders in `exclude` are passed over.
    `known` are the class's students so far: they keep their ids, and come back with any new
    accounts added. `lessons` are the course's names, which are nobody's. Raises UserError if
    there is no notebook at all.
    """
    if not path.exists():
        raise UserError(f"{path} does not exist.")
    scratch.mkdir(parents=True, exist_ok=True)
    layout = recognise(path, list_files(path, scratch.resolve(), exclude), tuple(lessons))
    known = list(known)
    layout = replace(layout, labelled=relabel(with_loose_scripts(layout.labelled), known, roster))
    students, doubts = identify((label for _, label in layout.labelled if label), known, roster)
    intake = Intake(layout.name, [], [], list(dict.fromkeys([*layout.notes, *doubts])))
    bundles: dict[Student, dict[Found, Label]] = {}
    for file, label in layout.labelled:
        if label:
            bundles.setdefault(students[label.account, label.name], {})[file] = label
        elif not file.clutter:
            intake.refused.append(Refusal(file.origin, _cause(file)))
    for student in sorted(bundles, key=lambda student: student.id):
        _sort_out(student, bundles[student], intake)
    if not intake.files:
        causes = "".join(f" {each.name}: {each.cause}." for each in intake.refused[:_MAX_LISTED])
        raise UserError(f"{path} holds no notebook.{causes}")
    return intake


def _sort_out(student: Student, bundle: dict[Found, Label], intake: Intake) -> None:
    """Adds one student's files to the intake, as work or as refusals."""
    work = _work(bundle)
    if len(work) > MAX_FILES_PER_STUDENT:
        cause = f"one of {len(work):,} notebooks; the limit is {MAX_FILES_PER_STUDENT} a student"
        intake.refused.append(Refusal(next(iter(work)).origin, cause, student))
        return
    scripts = scripts_among(bundle.items())
    for file in sorted(work, key=lambda file: (bundle[file].attempt, file.origin)):
        label = bundle[file]
        helpers = as_paths(helpers_of(file, label, scripts))
        intake.files.append(Sent(student, file.origin, work[file], label, helpers))
    rest = [file for file in bundle if file not in work]
    listed = [file for file in rest if _needs_a_look(file, work)]
    if not work and not listed:
        # Whatever they sent, a student without a notebook must not go unnoticed.
        listed = [file for file in rest if not file.clutter][:_MAX_LISTED] or rest[:1]
    intake.refused.extend(
        Refusal(file.origin, _cause(file), student) for file in listed[:MAX_FILES_PER_STUDENT]
    )


def _work(bundle: dict[Found, Label]) -> dict[Found, Path]:
    """The notebooks, and the scripts that stand in for one rather than help one."""
    readable = {file: file.path for file in bundle if file.path}
    notebooks = {file: path for file, path in readable.items() if _is_notebook(file, path)}
    stems = {_stem(file) for file in notebooks}
    scripts = {file: path for file, path in readable.items() if file.suffix == ".py"}
    exports = {file: path for file, path in scripts.items() if EXPORT_SIGN in _head(path)}
    if not notebooks:
        return exports or scripts
    return notebooks | {file: path for file, path in exports.items() if _stem(file) not in stems}


def _is_notebook(file: Found, path: Path) -> bool:
    if file.suffix in {".ipynb", ".py"}:
        return file.suffix == ".ipynb"
    head = _head(path)
    return head.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n").startswith(b"{") and b'"cell_type"' in head


def _head(path: Path) -> bytes:
    """The start of a file, without the zeros that UTF-16 puts between ASCII letters."""
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES).replace(b"\0", b"")


def _stem(file: Found) -> PurePosixPath:
    return PurePosixPath(*file.parts[:-1], PurePosixPath(file.parts[-1]).stem)


def _needs_a_look(file: Found, work: Collection[Found]) -> bool:
    """Whether a file that is not graded could be somebody's answer."""
    if file.clutter:
        return False
    if file.suffix in {".html", ".htm"} and not file.problem:
        return not work  # Platforms put a student's covering note in a web page.
    return bool(file.problem) or file.suffix in DOCUMENTS | OTHER_ARCHIVES


def _cause(file: Found) -> str:
    if file.problem:
        return file.problem
    if file.clutter:
        return "no notebook, only autosaves, hidden files or a copy of the library"
    if file.suffix in OTHER_ARCHIVES:
        return "only zip archives are opened; unpack it by hand, or ask for the .ipynb file"
    if file.suffix in DOCUMENTS:
        kind = "a PDF" if file.suffix == ".pdf" else f"a {file.suffix} document"
        return f"{kind}, not a notebook; only the .ipynb file or a .py export can be graded"
    return "not a notebook"
