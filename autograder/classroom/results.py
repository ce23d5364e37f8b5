"""Stored results, one small file for each distinct submission, and when they go out of date."""

import json
import re
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from pathlib import Path

import autograder
import so3ref
from autograder.authoring.course import Course
from autograder.authoring.master import Master
from autograder.classroom.folder import FORMAT, RECORDS, refuse_newer
from autograder.classroom.ledger import Attempt
from autograder.common.files import digest, read_or_empty
from autograder.grading import Graded, Settings
from autograder.sandbox.readable import can_import
from so3ref.common.atomic import write_atomically
from so3ref.common.lessons import package_of
from so3ref.exercises.catalogue import lesson_of

_LIBRARY = Path(so3ref.__file__).parent
_GRADER = Path(autograder.__file__).parent


@dataclass(frozen=True, slots=True)
class Result:
    """Marks, or the `cause` of there being none.

    `stamp` names the secret, limits and tests behind it. It is empty where the grader itself
    failed, so that the next run tries again. `basis` names each apart, to explain a change.
    """

    graded: Graded | None
    cause: str = ""
    stamp: str = ""
    basis: dict[str, str] = field(default_factory=dict)


def result_path(folder: Path, attempt: Attempt) -> Path:
    # The name is part of the key, because it is part of what the grader reads.
    said = [attempt.expected] if attempt.expected else []
    key = digest(attempt.content, attempt.filename, *said, *chain(*attempt.helpers))
    return folder / RECORDS / "results" / f"{key}.json"


def read_result(path: Path) -> Result | None:
    """None if there is none, or if it is damaged: it can always be made again."""
    try:
        stored = json.loads(read_or_empty(path))
        refuse_newer(stored, path)
        graded = stored["graded"] and Graded.from_json(stored["graded"])
        return Result(graded, stored["cause"], stored["stamp"], stored.get("basis", {}))
    except (ValueError, KeyError, TypeError):
        return None


def write_result(path: Path, result: Result) -> None:
    graded = result.graded and result.graded.to_json()
    stored = {"format": FORMAT, "stamp": result.stamp, "cause": result.cause, "graded": graded}
    write_atomically(path, json.dumps(stored | {"basis": result.basis}))


def stamp(result: Result, settings: Settings) -> str:
    """What `result.stamp` would be if it were made now."""
    course = settings.course
    graded = result.graded and course.masters.get(result.graded.lesson)
    # Another assignment can change which one a file is taken for.
    tests = (
        [fingerprint(graded), *course.rivals(graded)] if graded else [course_fingerprint(course)]
    )
    return digest(str(settings.seed), repr(settings.limits), *tests, *_installed_since(result))


def _installed_since(result: Result) -> list[str]:
    """What an answer lacked, and would find now."""
    lacking = result.graded.lacking.values() if result.graded else ()
    return [name for name in chain(*lacking) if can_import(name)]


def basis(result: Result, settings: Settings) -> dict[str, str]:
    if result.graded is None:
        return {}
    parts = {
        "course": settings.course[result.graded.lesson].digest,
        "program": _program_fingerprint(),
        "secret": str(settings.seed),
        "limits": repr(settings.limits),
        "modules": " ".join(digest(name, data) for name, data in settings.helpers.items()),
        "lacking": " ".join(chain(*result.graded.lacking.values())),
    }
    return {name: digest(part)[:8] for name, part in parts.items() if part}


@cache
def _program_fingerprint() -> str:
    return digest(_common_fingerprint(), _text_digest(sorted(_LIBRARY.glob("lessons/**/*.py"))))


@cache
def fingerprint(master: Master) -> str:
    """Changes with anything that could change this assignment's marks, and not with others."""
    lessons = {lesson_of(each.name).name for each in master.automatic if each.kind == "lesson"}
    modules = [path for lesson in sorted(lessons) for path in _modules_behind(lesson)]
    return digest(_common_fingerprint(), _text_digest(modules), master.digest)


def course_fingerprint(course: Course) -> str:
    return digest(*map(fingerprint, course.masters.values()))


@cache
def _common_fingerprint() -> str:
    folders = [
        _LIBRARY / name for name in ("", "common", "diagnosis", "diagnosis/edits", "exercises")
    ]
    folders += [_GRADER / name for name in ("common", "notebooks", "sandbox", "authoring")]
    paths = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    return _text_digest([*paths, _GRADER / "grading.py", _GRADER / "asserts.py"])


def _modules_behind(lesson: str) -> list[Path]:
    """The lesson's exercises, and the modules of lessons and recordings that they rest on."""
    found = [_LIBRARY / "lessons" / package_of(lesson) / "exercises.py"]
    for path in found:
        imports = re.findall(
            r"from so3ref\.((?:lessons|recordings)[\w.]+) import (\([^)]*|.*)",
            path.read_text("utf-8"),
        )
        for module, names in imports:
            place = _LIBRARY.joinpath(*module.split("."))
            for name in re.findall(r"(\w+)(?: as \w+)?", names):
                module_file = (place / name if place.is_dir() else place).with_suffix(".py")
                found += [module_file] if module_file not in found else []
    return found


def _text_digest(paths: list[Path]) -> str:
    return digest(*(read_or_empty(path).replace(b"\r\n", b"\n") for path in paths))
