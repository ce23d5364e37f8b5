"""The manual and the library's reference, as pages of the book."""

import inspect
import re
import sys
import textwrap
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import groupby

import so3ref
from autograder.authoring import cells
from autograder.authoring.cells import Cell
from autograder.authoring.course import Course, shipped_course
from autograder.authoring.release import for_students
from autograder.common.files import Files, files_under

# Any other page comes after these.
_FIRST = (
    "students",
    *("instructors", "site", "submissions", "marks", "export", "class-folder"),
    *("diagnosis", "confinement"),
    *("authors", "own-exercises", "own-scenes"),
    *("lecturers", "library", "texts", "figures"),
)
_BLOCK = re.compile(r"(?ms)^( *)```.*?^\1```$")
_PICTURE = re.compile(r"<img [^>]*>|!\[[^]]*\]\([^)]*\)")
_WITHHELD = "*An example is left out here, since it comes close to the answer to an exercise.*"
# A line that is shorter than this, without its names, is anyone's.
_TELLING = 24


def manual_files(course: Course) -> Files:
    """The manual's pages, in order, and the pictures in them. No example gives an answer away."""
    answers = [
        cell
        for master in course.masters.values()
        for cell in master.source.cells
        if cells.is_answer(cell) and cells.is_code(cell)
    ]
    names = {name for cell in answers for name in _defined(cell["source"])}
    shapes = {shape for cell in answers for shape in _hidden_shapes(cell)}

    def guarded(block: re.Match[str]) -> str:
        lines = filter(None, map(_shape, block[0].split("\n")))
        is_near = any(get_close_matches(line, shapes, 1, 0.93) for line in lines)
        is_same = names.intersection(_defined(textwrap.dedent(block[0])))
        return block[1] + _WITHHELD if is_near or is_same else block[0]

    def page(text: str) -> bytes:
        kept = _BLOCK.sub(guarded, text)
        # A picture on that page may show the same example.
        return (text if kept == text else _PICTURE.sub("", kept)).encode()

    files = files_under(shipped_course().root / "docs", "manual")
    pages = {
        name: page(files[name].decode().replace("\r\n", "\n"))
        for name in dict.fromkeys([*(f"manual/{name}.md" for name in _FIRST), *files])
        if name in files and name.endswith(".md")
    }
    text = b"".join(pages.values())
    return pages | {
        name: data
        for name, data in files.items()
        if name not in pages and name.removeprefix("manual/").encode() in text
    }


def _defined(code: str) -> list[str]:
    """The functions that it defines and solves."""
    return re.findall(r"(?m)^def (\w+)", code) if "return" in code else []


def _hidden_shapes(answer: Cell) -> Iterator[str]:
    hidden = set(answer["source"].split("\n")) - set(for_students(answer).split("\n"))
    return filter(None, map(_shape, hidden))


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
