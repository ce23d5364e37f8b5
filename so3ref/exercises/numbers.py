"""Numbers and arrays, written for a student to read."""

import math
import re
import textwrap
from typing import Any

import numpy as np

_LONGEST_INLINE = 6
_MOST_SHOWN = 64
_LONGEST_TEXT = 200


def number(value: float) -> str:
    """Four significant digits, and no "-0"."""
    return f"{value + 0.0:.4g}"


def _cells(array: Any) -> list[str]:
    """The entries in order, with round-off beside much larger entries written as 0."""
    flat = np.asarray(array, dtype=float).ravel().tolist()
    largest = max(map(abs, filter(math.isfinite, flat)), default=0)
    return [number(0 if abs(value) < 1e-14 * largest else value) for value in flat]


def _has_arrays(value: Any) -> bool:
    """Whether `value` is several results that can't be written as one row of numbers."""
    return isinstance(value, tuple) and not _is_row(value)


def _is_row(value: tuple[Any, ...]) -> bool:
    return all(_is_numbers(each) and np.ndim(each) == 0 for each in value)


def _is_numbers(value: Any) -> bool:
    """False for text, a function, a dict or a ragged list, which an argument may also be."""
    try:
        return np.asarray(value).dtype.kind in "biuf"
    except (TypeError, ValueError):
        return False


def inline(value: Any) -> str | None:
    """`value` for use in a sentence, or None if it is too large for one."""
    if _has_arrays(value) or not _is_numbers(value):
        return None
    array = np.asarray(value)
    if array.ndim == 0:
        return str(array.item()) if array.dtype.kind in "bi" else number(array.item())
    if array.ndim == 1 and array.size <= _LONGEST_INLINE:
        return f"({', '.join(_cells(array))})"
    return None


def block(value: Any) -> str:
    """`value` on as many lines as it needs. A large array is described, not listed."""
    if _has_arrays(value):
        return "\nand\n".join(map(block, value))
    if not _is_numbers(value):
        return "a function" if callable(value) else textwrap.shorten(repr(value), _LONGEST_TEXT)
    array = np.asarray(value)
    if (short := inline(array)) is not None:
        return short
    if not 0 < array.size <= _MOST_SHOWN:
        return f"an array of shape {array.shape}"
    if array.ndim == 1:
        return f"({', '.join(_cells(array))})"
    if array.ndim > 2:
        return "\n\n".join(map(block, array))
    cells = _cells(array)
    width = max(map(len, cells))
    rows = np.reshape([cell.rjust(width) for cell in cells], array.shape)
    return "\n".join(f"[{'  '.join(row)}]" for row in rows)


def exact_call(name: str, args: tuple[Any, ...]) -> str:
    """Python that repeats a call to the last digit, or "" if it would be too long to paste."""
    if sum(np.size(arg) for arg in args if _is_numbers(arg)) > _MOST_SHOWN:
        return ""
    texts = list(map(_literal, args))
    return f"{name}({', '.join(texts)})" if all(texts) else ""


def _literal(arg: Any) -> str:
    """Empty for what can't be written down, such as a function."""
    if isinstance(arg, np.ndarray | np.generic):
        text = repr(arg.tolist())
        return f"np.array({text})" if isinstance(arg, np.ndarray) else text
    text = re.sub(r"\barray\(", "np.array(", repr(arg))
    if isinstance(arg, list | tuple) and _is_numbers(arg):
        text = repr(type(arg)(np.asarray(arg).tolist()))
    return "" if callable(arg) or "<" in text or len(text) > 20 * _MOST_SHOWN else text
