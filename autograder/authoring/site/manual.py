"""The manual and the library's reference, as pages of the book."""

import inspect
import re
import sys
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import groupby

import so3ref
from autograder.authoring import cells
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.release import for_students
from autograder.common.files import Files, files_under

_FIRST = ("students", "instructors", "authors", "site", "lecturers", "library")
_BLOCK = re.compile(r"(?ms)^```.*?^```$")
_WITHHELD = "*An example is left out here, since it comes close to the answer to an exercise.*"
# A line that is shorter than this, without its names, is anyone's.
_TELLING = 24


def manual_files(course: Course) -> Files:
    """The manual's pages, in order, and its pictures. No example gives an answer away."""
    answers = set(_answers(course))

    def guarded(block: re.Match[str]) -> str:
        lines = filter(None, map(_shape, block[0].split("\n")))
        tells = any(get_close_matches(line, answers, 1, 0.93) for line in lines)
        return (
            _WITHHELD if tells or any(map(defined.__contains__, _defined(block[0]))) else block[0]
        )

    defined = {
        name
        for master in course.masters.values()
        for cell in master.source.cells
        if cells.is_answer(cell)
        for name in _defined(cell["source"])
    }
    files = files_under(shipped_course().root / "docs", "manual")
    order = [f"manual/{name}.md" for name in _FIRST if f"manual/{name}.md" in files]
    files = {name: files[name] for name in [*order, *files]}
    for name, data in files.items():
        if name.endswith(".md"):
            files[name] = _BLOCK.sub(guarded, data.decode().replace("\r\n", "\n")).encode()
    return files


def _defined(code: str) -> list[str]:
    """The functions that it defines and solves."""
    return re.findall(r"(?m)^def (\w+)", code) if "return" in code else []


def _answers(course: Course) -> Iterator[str]:
    for master in course.masters.values():
        for cell in master.source.cells:
            if cells.is_answer(cell) and cells.is_code(cell):
                hidden = set(cell["source"].split("\n")) - set(for_students(cell).split("\n"))
                yield from filter(None, map(_shape, hidden))


def _shape(line: str) -> str:
    """A line of code, less its variables' names, brackets and comment. Empty if little is left."""
    code = line.partition("#")[0].rpartition("│")[2]
    shape = re.sub(r"[\s()]", "", re.sub(r"(?<![.\w])(?!np\b)[^\W\d]\w*", "_", code))
    return shape if len(shape) >= _TELLING else ""


def reference_page() -> bytes:
    """Each function's docstring, and never its source."""
    functions = [each for name in so3ref.__all__ if callable(each := getattr(so3ref, name))]
    parts = ["# The library's reference", *_paragraphs(so3ref.__doc__)]
    functions.sort(key=lambda each: each.__module__)
    for module, members in groupby(functions, lambda each: each.__module__):
        parts += [f"## {module.rpartition('.')[2].replace('_', ' ').capitalize()}"]
        parts += _paragraphs(sys.modules[module].__doc__)[:1]
        for function in members:
            given = inspect.signature(function).parameters.values()
            plain = inspect.Signature([each.replace(annotation=each.empty) for each in given])
            text = "\n\n".join(_paragraphs(function.__doc__))
            head = f"{{py:function}} {function.__name__}{plain}\n:module: so3ref"
            parts += [f"````{head}\n\n{text}\n````"]
    return "\n\n".join(parts).encode()


def _paragraphs(docstring: str | None) -> list[str]:
    """A docstring is plain text, with code between backticks or indented."""
    found: Iterable[str] = inspect.cleandoc(docstring or "").split("\n\n")
    return [
        each
        if each.startswith("    ")
        else re.sub(r"(`[^`]*`)|([*_<>\[\]$|\\])", lambda m: m[1] or f"\\{m[2]}", each)
        for each in found
    ]
