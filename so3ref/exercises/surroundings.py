"""The conditions that an answer runs under. Each is undone afterwards."""

import contextlib
import io
import random
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


class _Nowhere(io.RawIOBase):
    """Remembers that something was written, and keeps none of it."""

    used = False

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.used = True
        return len(data)


@contextlib.contextmanager
def quiet(notes: list[str]) -> Iterator[None]:
    """Hold back prints and warnings, and add to `notes` if there were any.

    Stock nbgrader gives no points to a test cell that writes to stderr.
    """
    nowhere = _Nowhere()
    # Of the kind that sys.stdout is, so that an error about it names nothing of ours.
    sink = io.TextIOWrapper(nowhere, "utf-8", "replace", write_through=True)  # type: ignore[type-var]
    with (
        contextlib.redirect_stdout(sink),
        contextlib.redirect_stderr(sink),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("default")
        yield
    if nowhere.used:
        notes.append("Your function prints. That is hidden here: call it yourself to see it.")
    if caught:
        notes.append(f"Your function gave a warning: {str(caught[0].message)[:120]}")


@contextlib.contextmanager
def repeatable(seed: int, namespace: Mapping[str, Any]) -> Iterator[None]:
    """Seed the random generators that an answer might use, so that its marks can be repeated."""
    source = random.Random(seed)
    with contextlib.ExitStack() as undo:
        undo.callback(random.setstate, random.getstate())
        undo.callback(np.random.set_state, np.random.get_state())
        random.seed(source.getrandbits(64))
        np.random.seed(source.getrandbits(32))
        names = [name for name, value in namespace.items() if type(value) is np.random.Generator]
        for name in sorted(names, key=str):
            bits = namespace[name].bit_generator
            undo.callback(setattr, bits, "state", bits.state)
            bits.state = type(bits)(source.getrandbits(64)).state
        # This is where `default_rng()` takes its entropy from.
        entropy = vars(np.random.bit_generator)
        undo.callback(entropy.update, randbits=entropy.get("randbits"))
        entropy.update(randbits=source.getrandbits)
        yield
