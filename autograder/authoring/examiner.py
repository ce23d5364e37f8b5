"""Runs an instructor's code, in the grader's process and never beside a student's."""

import contextlib
import copy
import linecache
import os
import sys
import tempfile
import threading
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from numpy.random import default_rng

from autograder.authoring import cells
from autograder.authoring.questions import Question, tools_in
from autograder.authoring.release import for_students
from autograder.authoring.source import Source
from autograder.notebooks.parsing import parse_cell
from autograder.notebooks.planning import needed_for
from autograder.notebooks.statements import Statement
from so3ref.exercises.kit import behaves_like, define
from so3ref.exercises.model import Exercise
from so3ref.exercises.own import ASSIGNMENT
from so3ref.exercises.surroundings import quiet, repeatable

# The working folder, the streams and the random generators belong to the whole process.
_ONE_AT_A_TIME = threading.RLock()
_UNCHANGED = (
    "It still gives the results of the code that you were given. Change that code, run its cell, "
    "and then check again."
)


@contextlib.contextmanager
def beside(files: Mapping[str, bytes], seed: int = 0) -> Iterator[None]:
    """As in the assignment's folder, where code can read and import these files."""
    os.environ.setdefault("MPLBACKEND", "Agg")  # A plot must not open a window and wait.
    with _ONE_AT_A_TIME, contextlib.ExitStack() as undo:
        undo.enter_context(repeatable(seed, {}))
        if files:
            folder = undo.enter_context(tempfile.TemporaryDirectory())
            for name, data in files.items():
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).write_bytes(data)
            undo.enter_context(contextlib.chdir(folder))
            sys.path.insert(0, folder)
            undo.callback(_forget, folder)
        yield


def _forget(folder: str) -> None:
    """Another assignment may have a module of the same name."""
    sys.path.remove(folder)
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(folder):
            del sys.modules[name]


def compiled(text: str, mode: str = "exec") -> Any:
    """Code whose source tracebacks and `inspect` can find."""
    filename = f"<cell {zlib.crc32(text.encode())}>"
    linecache.cache[filename] = (len(text), None, text.splitlines(keepends=True), filename)
    return compile(text, filename, mode, dont_inherit=True)


def statements_for(
    source: Source, given: Sequence[Statement], wanted: Collection[Statement]
) -> list[Statement]:
    """The `wanted` statements and those above that they need, with the `given` imports first."""
    tools = tools_in(source) | ({"draw"} - source.own_names)
    last = max(each.cell for each in wanted)
    code = [each for code in source.code[: last + 1] for each in code if not each.error]
    code = [*given, *(each for each in code if each in wanted or each.call not in tools)]
    needed = needed_for(code, {name for each in wanted for name in each.reads})
    return [each for each in code if each in needed or each in wanted]


def run_notebook(
    source: Source,
    given: Sequence[Statement],
    wanted: Collection[Statement],
    files: Mapping[str, bytes],
    tools: Mapping[str, Any],
) -> dict[str, Any]:
    """The names that the wanted statements leave. `tools` take the place of those they call."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    with beside(files), quiet([]):
        for statement in statements_for(source, given, wanted) if wanted else ():
            try:
                namespace.update(tools)
                exec(compiled(statement.text), namespace)
            except Exception as error:
                line = statement.text.partition("\n")[0]
                cause = f"`{line}` raised {type(error).__name__}: {error}"
                raise source.error(statement.cell, cause) from error
    return namespace


def own_exercises(
    source: Source,
    questions: Sequence[Question],
    given: Sequence[Statement],
    files: Mapping[str, bytes],
) -> tuple[dict[str, Exercise], dict[str, Any]]:
    """The exercises that the notebook defines, and the names among which their references live."""
    if not any(each.kind == "own" for each in questions):
        return {}, {}
    homes = {each.answer_cell: each.name for each in questions if each.kind == "own"}
    starters = {
        place: for_students(cell)
        for place, cell in enumerate(source.cells)
        if cells.grade_id(cell) in homes and cells.STARTER.search(cell["source"])
    }
    # A starter may use names that no model solution does.
    parsed = (parse_cell(text, place).statements for place, text in starters.items())
    used = {name for code in parsed for each in code for name in each.reads}
    everything = (each for code in source.code for each in code)
    wanted = [each for each in everything if each.call == "define" or each.binds & used]
    namespace = run_notebook(source, given, wanted, files, {"define": define})
    exercises = {each.name: each for each in namespace[ASSIGNMENT].exercises}
    for place, text in starters.items():
        name, theirs = homes[cells.grade_id(source.cells[place])], dict(namespace)
        try:
            with beside(files), quiet([]):
                exec(compiled(text), theirs)
                first = next(iter(exercises[name].criteria[0].draw(default_rng(0), 1)))
                with contextlib.suppress(ValueError):
                    theirs[name](*copy.deepcopy(first.args))
        except NotImplementedError:
            continue  # A skeleton with a blank in it is not started, like any blank.
        except Exception as error:
            cause = f"with its STARTER lines, it raises {type(error).__name__}: {error}"
            raise source.error(place, f"{cause}. Let it give a wrong result.") from error
        starter = behaves_like("unchanged", _UNCHANGED, theirs[name])
        exercises[name] = replace(exercises[name], starter=starter)
    return exercises, namespace
