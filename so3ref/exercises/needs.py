"""What an answer needs that a notebook alone doesn't bring to the grader: packages and files."""

import dis
import inspect
import itertools
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import TypeAlias

COURSE_PACKAGES = frozenset({"matplotlib", "mpl_toolkits", "numpy", "pylab", "scipy", "so3ref"})
"""With Python's own, these are there wherever a notebook is graded."""

_Use: TypeAlias = tuple[str, str]
"""An instruction, and the name that it takes."""


def needs(function: object, notebook: str) -> tuple[str, ...]:
    """Notes for the student. `notebook` is the name of the module that gets handed in."""
    # Few answers need anything, and disassembling would take a fifth of the time of a check.
    for uses in (_possible_uses, _uses):
        found = _Search(notebook, uses)
        found.follow(function)
        if not (found.packages or found.files):
            return ()
    return (
        *(
            f"This uses {package}, which is no part of the course. Where the grader lacks it, "
            "this answer fails. NumPy and SciPy are always there."
            for package in sorted(found.packages)
        ),
        *(
            f"This uses your file {file}. Hand it in with the notebook."
            for file in sorted(found.files)
        ),
    )


class _Search:
    """Follows the names that a function uses, through the student's other functions."""

    def __init__(self, notebook: str, uses: Callable[[CodeType], Iterator[_Use]]) -> None:
        self._uses = uses
        self.packages: set[str] = set()
        self.files: set[str] = set()
        self._notebook = notebook
        self._seen: set[int] = set()

    def follow(self, value: object) -> None:
        if value is None or id(value) in self._seen:
            return
        self._seen.add(id(value))
        if isinstance(value, ModuleType):
            self._note(value.__name__)
        elif isinstance(value, FunctionType):
            self._follow_function(value)
        else:
            kind = value if isinstance(value, type) else type(value)
            if self._note(kind.__module__):
                for member in vars(kind).values():
                    self.follow(getattr(member, "__func__", member))
            self.follow(inspect.getattr_static(value, "__wrapped__", None))

    def _follow_function(self, function: FunctionType) -> None:
        file = function.__code__.co_filename
        if file.startswith("<lambdifygenerated"):  # It names no module as its home.
            self.packages.add("sympy")
        if not self._note(function.__globals__.get("__name__")):
            self.follow(getattr(function, "__wrapped__", None))
            return
        if _is_own(file) and file != getattr(sys.modules.get(self._notebook), "__file__", None):
            self.files.add(Path(file).name)  # After %run, only its code tells where it is from.
        self.follow(getattr(function, "__wrapped__", None))
        uses = [use for code in _nested(function.__code__) for use in self._uses(code)]
        words = {name for step, name in uses if step in ("LOAD_ATTR", "LOAD_METHOD")}
        for step, name in uses:
            if step == "IMPORT_NAME":
                self._note(name)
            elif step in ("LOAD_GLOBAL", "LOAD_NAME"):
                self.follow(used := function.__globals__.get(name))
                if isinstance(used, ModuleType) and self._note(used.__name__):
                    for word in words:
                        self.follow(vars(used).get(word))

    def _note(self, module: object) -> bool:
        """Record where a module comes from. Returns whether it is the student's own."""
        if module in (self._notebook, "__main__"):
            return True
        package = module.partition(".")[0] if isinstance(module, str) else ""
        if not package or package in sys.stdlib_module_names or package in COURSE_PACKAGES:
            return False
        loaded = sys.modules.get(str(module))
        file = getattr(loaded, "__file__", None) or next(iter(getattr(loaded, "__path__", ())), "")
        if _is_own(file):
            self.files.add(Path(file).name if package == module and ".py" in file else package)
        elif loaded is not None:
            self.packages.add(package)
        return _is_own(file)


def _uses(code: CodeType) -> Iterator[_Use]:
    return ((each.opname, each.argval) for each in dis.get_instructions(code))


def _possible_uses(code: CodeType) -> Iterator[_Use]:
    return itertools.product(("IMPORT_NAME", "LOAD_GLOBAL", "LOAD_ATTR"), code.co_names)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _is_own(file: str) -> bool:
    """A debugger has the kernel write cells to files, which are no more the student's for that."""
    installed = "-packages" in file or "ipykernel_" in file or file.startswith("<")
    return bool(file) and not installed and Path(file).exists()
