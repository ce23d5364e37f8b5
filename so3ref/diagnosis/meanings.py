"""What a student's variables hold, beside what their names and comments say that they should."""

import ast
import re
from collections.abc import Sequence

import numpy as np

from so3ref.diagnosis.quantities import quantities, recognised
from so3ref.diagnosis.traces import Trace

# How a quantity's name begins, and what students call it.
_CALLED = {
    "the squared length": r"sq|2\b",
    "the length": r"^(?!.*(sq|2\b)).*(len|norm|nrm|mag|size|theta|ang|phi)",
    "the angle": r"theta|ang|phi",
    "the shorter arc": r"^om|theta|ang|phi|arc",
    "half of": r"half",
    "the cosine": r"cos|^c\b",
    "the sine": r"sin|^s\b",
    "the trace": r"^tr",
    "the direction": r"unit|axis|dir|hat|^[knu]\b",
    "the axis": r"unit|axis|^[knu]\b",
    "the conjugate": r"conj|star|bar",
    "the centre": r"mean|cent|bar",
    "the turn": r"rel|diff|between",
}


def is_called(words: str, quantity: str) -> bool:
    return any(
        quantity.startswith(start) and re.search(called, words.lower())
        for start, called in _CALLED.items()
    )


def worths(trace: Trace) -> dict[ast.AST, int]:
    """For each definition: 1 if it gives a quantity, and 2 if that is what it is said to give."""
    known = quantities(trace.args)
    found: dict[ast.AST, int] = {}
    for name, node, value in trace.definitions():
        held = recognised(value, known)
        words = f"{name} {trace.tree.comment(node)}"
        found[node] = bool(held) + any(is_called(words, each) for each in held)
    return found


def gain(before: Trace, after: Trace) -> int:
    """How much worthier the variables are. To repeat a quantity that was there is no gain."""
    known = quantities(before.args)
    values = [*before.args, *(value for _, _, value in before.definitions())]
    there = {name for value in values for name in recognised(value, known)}
    was, now = worths(before), worths(after)
    for node in now:
        if there.intersection(recognised(after.value(node), known)):
            now[node] = min(now[node], was.get(node, 0))
    # Among many quantities, one is soon met by chance, unless the variable is called after it.
    is_meant = any(worth == 2 > was.get(node, 0) for node, worth in now.items())
    return min(sum(now.values()) - sum(was.values()), 2 * len(now) if is_meant else 2)


def right_so_far(trace: Trace, parameters: Sequence[str]) -> str:
    """A sentence on the variables that are right, if their names and the input can tell."""
    known = quantities(trace.args)
    latest = {name: value for name, _, value in trace.definitions()}
    told = [
        f"`{name}` is {quantity.format(*parameters)}"
        for name, value in latest.items()
        for quantity in [each for each in recognised(value, known) if is_called(name, each)][:1]
        if " " in quantity and not np.isin(np.round(np.abs(value), 9), (0, 0.5, 1)).all()
    ]
    return f"Your {' and your '.join(told[-2:])}, so the fault is in another step." if told else ""
