"""The process that holds a student's code. Nothing that happens here is trusted.

It is sent its limits and files, then a program in parts, then requests. Those come from the
grader, so they are pickles; what it sends back is not.
"""

import __future__

import builtins
import gc
import io
import linecache
import os
import pickle
import random
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import IO, Any, NoReturn

import numpy as np

from autograder.sandbox import wire
from autograder.sandbox.callbacks import Callback
from autograder.sandbox.confinement import Confinement
from autograder.sandbox.errands import Errand, perform
from autograder.sandbox.limits import OUT_OF_MEMORY
from autograder.sandbox.program import NOTEBOOK_TOOLS, Program, Step
from so3ref.common.answers import Raised
from so3ref.exercises.calls import Outcome, Reply, Request, answer


def main(scratch: Path, private: tuple[Path, ...]) -> NoReturn:
    """The entry point of a spawned child, which talks over its standard streams."""
    serve(os.dup(0), os.dup(1), Confinement(scratch, private))


def serve(incoming: int, outgoing: int, confinement: Confinement) -> NoReturn:
    status = 1
    try:
        with os.fdopen(incoming, "rb") as inbox, os.fdopen(outgoing, "wb") as outbox:
            # Before waiting: standard input is the server's socket, which must close if that dies.
            _silence()
            limits, grader, files = pickle.load(inbox)
            _lay_out(files)  # While it can still make folders.
            wire.send(outbox, [str(os.getpid()), *confinement.enter(limits, grader)])
            _converse(inbox, outbox)
    except MemoryError:
        status = OUT_OF_MEMORY
    finally:
        os._exit(status)


def _converse(inbox: IO[bytes], outbox: IO[bytes]) -> NoReturn:
    gc.enable()
    notebook = _Notebook()
    Callback.pipes = inbox, outbox
    while True:
        message: Request | Errand | Program = pickle.load(inbox)
        if isinstance(message, Request):
            wire.send(outbox, wire.pack_reply(_reply(message, notebook.names)))
        elif isinstance(message, Errand):
            wire.send(outbox, perform(message, notebook.names))
        else:
            for step in message.steps:
                wire.send(outbox, wire.pack_raised(notebook.run(step, message.exercises)))


def _lay_out(files: dict[str, bytes]) -> None:
    """Put them in the working folder, which is the child's scratch folder."""
    for name, data in files.items():
        with suppress(OSError):  # A name that this system refuses is a missing file, no more.
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(data)
    if files:
        sys.path.append(str(Path.cwd()))


def _reply(request: Request, names: dict[str, Any]) -> Reply:
    try:
        function = names.get(request.exercise)
        # As in `check`, an answer from the student's own module builds on that module's names.
        home = getattr(function, "__globals__", names)
        is_own = str(home.get("__file__")).startswith(os.environ.get("HOME", "\0"))
        return answer(request, home if is_own else names, function)
    except MemoryError:
        raise
    except BaseException as error:  # Such as KeyboardInterrupt, which `answer` lets through.
        return Reply((Outcome(raised=Raised.of(error)),) * len(request.calls))


def _silence() -> None:
    """Output goes nowhere, and `input()` finds that Enter was pressed."""
    null = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(null, stream)
    sys.stdout = sys.stderr = os.fdopen(null, "w", encoding="utf-8", errors="replace")
    sys.stdin = io.StringIO("\n" * 10_000)


class _Nothing(ModuleType):
    """Stands in for what only a live notebook has. It takes any call, and has any attribute."""

    def __getattr__(self, name: str) -> "_Nothing":
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *args: object, **options: object) -> "_Nothing":
        return self


class _Notebook:
    """The student's names, kept as a kernel would keep them."""

    def __init__(self) -> None:
        module = sys.modules["__main__"] = ModuleType("__main__")
        self.names = vars(module)
        self._flags = 0
        self._cells: dict[str, list[str]] = defaultdict(list)
        nothing = _Nothing("nothing")
        vars(builtins).update(dict.fromkeys([*NOTEBOOK_TOOLS, "display", "get_ipython"], nothing))
        sys.modules.update(dict.fromkeys(["google", "google.colab"], nothing))
        sys.argv, sys.dont_write_bytecode = [""], True
        random.seed(0)
        np.random.seed(0)

    def _filed(self, step: Step) -> str:
        """Put the statement on its own lines of its cell, where tracebacks and diagnosis look."""
        own, start = [f"{line}\n" for line in step.text.split("\n")], max(0, step.line - 1)
        filename = f"<cell {step.cell}>"
        if not step.line or any(map(str.strip, self._cells[filename][start : start + len(own)])):
            filename = f"<statement {hash(step.text):x}>"
        lines = self._cells[filename]
        lines += ["\n"] * (start - len(lines))
        lines[start : start + len(own)] = own
        linecache.cache[filename] = (0, None, lines, filename)
        return filename

    def run(self, step: Step, exercises: tuple[str, ...]) -> Raised | None:
        filename = self._filed(step)
        before = dict(self.names)
        try:
            code = compile(
                "\n" * max(0, step.line - 1) + step.text,
                filename,
                "exec",
                self._flags,
                dont_inherit=True,
            )
            self._flags |= code.co_flags & __future__.annotations.compiler_flag
            exec(code, self.names)
        except MemoryError:
            raise  # What it took may still be held, so the rest needs a new process.
        except BaseException as error:
            return Raised.of(error)
        finally:
            # An answer outlives `del f` and `f = f(x)`: its test cell came before them.
            lost = [
                name
                for name in exercises
                if callable(before.get(name)) and not callable(self.names.get(name))
            ]
            self.names.update({name: before[name] for name in {*lost, *step.keeps} & before.keys()})
        return None
