"""What a student's function gave back, reduced to data that is safe to compare, draw and send."""

import math
import os
import traceback
from collections.abc import Sized
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Plain: TypeAlias = "str | NDArray[Any] | list[Plain] | None"
"""Arrays are bool, float64 or complex128. Text describes something that was not numbers."""

_MOST_NUMBERS = 200_000
_DEEPEST = 5
_FLOAT = np.dtype(float)
_LONGEST_MESSAGE = 300
_NEGLIGIBLE_IMAGINARY = 1e-9
_OUR_CODE = tuple(
    f"{Path(__file__).parents[2] / name}{os.sep}" for name in ("so3ref", "autograder")
)


class Misshapen(ValueError):
    """A result of the wrong kind or shape. The message fits after "you returned"."""


def plain(value: object) -> Plain:
    """`value` as bare numbers, so that no method of a student's object takes part in marking."""
    if type(value) is np.ndarray and value.dtype == _FLOAT and value.size <= _MOST_NUMBERS:
        return value.copy(order="K")  # By far the commonest, and a sampler gives thousands.
    return _plain(value, _DEEPEST, [_MOST_NUMBERS])


def _plain(value: object, depth: int, room: list[int]) -> Plain:
    if value is None:
        return None
    if isinstance(value, str | bytes):
        return "text"
    if isinstance(value, list | tuple):
        room[0] -= len(value)
        if depth == 0 or room[0] < 0:
            return "a list that is far too large"
        return [_plain(item, depth - 1, room) for item in value]
    try:
        if hasattr(value, "toarray"):  # NumPy takes a sparse matrix for one opaque object.
            sparse: Any = value
            if math.prod(sparse.shape) > room[0]:
                return f"an array of shape {tuple(map(int, sparse.shape))}"
            value = sparse.toarray()
        elif not hasattr(value, "__array__") and isinstance(value, Sized) and len(value) > room[0]:
            return "a list that is far too large"
        array = np.asarray(value)
        room[0] -= array.size
        if room[0] < 0:
            return f"an array of shape {array.shape}"
        if array.dtype.kind in "bciuf":
            return np.array(array, dtype={"b": bool, "c": complex}.get(array.dtype.kind, float))
        if array.dtype.kind == "O":
            return _of_objects(array, depth, room)
    except Exception:  # Converting runs the object's own methods, which can raise anything.
        pass
    return f"an object of type {type(value).__name__[:40]}"


def _of_objects(array: NDArray[Any], depth: int, room: list[int]) -> Plain:
    """Entries that NumPy left as they were: exact numbers, such as fractions, or more arrays."""
    if array.ndim:
        parts = _plain(array.tolist(), depth, room)
        whole = _as_array(parts)
        return parts if whole is None else whole
    number = complex(array.item())
    return np.array(number if number.imag else number.real)


def conform(value: Plain, like: Any) -> tuple[Any, list[str]]:
    """`value` in the form of `like`, a right result: a real array, or a tuple of them.

    Forms that hold the same numbers, such as lists and column vectors, are accepted, and
    come with notes for the student. Anything else raises `Misshapen`.
    """
    if type(value) is type(like) is np.ndarray and _is_same_form(value, like):
        return value, []
    if not isinstance(like, tuple):
        return _conform_array(value, np.asarray(like))
    if isinstance(value, np.ndarray) and value.ndim and len(value) == len(like):
        value = [np.asarray(row) for row in value]
    if not isinstance(value, list) or len(value) != len(like):
        raise Misshapen(f"{_describe(value)}, where {len(like)} results are needed")
    results, notes = [], []
    for place, (part, model) in enumerate(zip(value, like, strict=True), start=1):
        try:
            result, part_notes = conform(part, model)
        except Misshapen as error:
            raise Misshapen(f"as result {place} of {len(like)} {error}") from None
        results.append(result)
        notes += part_notes
    return tuple(results), notes


def _is_same_form(array: Any, like: Any) -> bool:
    return bool(array.shape == like.shape and array.dtype == like.dtype == _FLOAT)


def _conform_array(value: Plain, like: NDArray[Any]) -> tuple[NDArray[Any], list[str]]:
    array = _as_array(value)
    is_truth = like.dtype.kind == "b" and like.ndim == 0
    if array is None or not _same_layout(array.shape, like.shape):
        needed = "True or False" if is_truth else _describe_shape(like.shape)
        raise Misshapen(f"{_describe(value)}, where {needed} is needed")
    notes = []
    if isinstance(value, list) and like.ndim:
        notes.append("You return a list or a tuple. A NumPy array would work with @ and .T.")
    if array.shape != like.shape and array.size:
        notes.append(f"Your result has shape {array.shape}; the course uses {like.shape}.")
    if array.dtype.kind == "c":
        if np.any(np.abs(array.imag) > _NEGLIGIBLE_IMAGINARY):
            raise Misshapen("complex numbers, where real ones are needed")
        notes.append("Your result is complex with no imaginary part. Its .real would be tidier.")
        array = array.real
    array = array.reshape(like.shape).astype(float, copy=False)
    if is_truth:
        if array.item() not in (0, 1):
            raise Misshapen(f"the number {array.item():g}, where True or False is needed")
        return array.astype(bool), notes
    return array, notes


def _as_array(value: Plain) -> NDArray[Any] | None:
    if not isinstance(value, list):
        return value if isinstance(value, np.ndarray) else None
    parts = []
    for item in value:
        part = _as_array(item)
        if part is None:
            return None
        parts.append(part)
    if len({part.shape for part in parts}) > 1:
        parts = [part.squeeze() for part in parts]
    return np.array(parts) if len({part.shape for part in parts}) <= 1 else None


def _same_layout(given: tuple[int, ...], needed: tuple[int, ...]) -> bool:
    if given == needed or (0 in given and 0 in needed):
        return True
    # A row is as good as a column for a vector, but not for a matrix with one column.
    if len(needed) > 1 and len(given) == len(needed):
        return False
    return [n for n in given if n != 1] == [n for n in needed if n != 1]


def _describe(value: Plain) -> str:
    if value is None or isinstance(value, str):
        return str(value)
    array = _as_array(value)
    return f"a list of {len(value)} items" if array is None else _describe_shape(array.shape)


def _describe_shape(shape: tuple[int, ...]) -> str:
    return f"an array of shape {shape}" if shape else "a single number"


@dataclass(frozen=True)
class Spot:
    """Where Python stopped reading a cell. `start` and `end` are columns of the stripped line."""

    cell: int
    number: int
    start: int
    end: int


@dataclass(frozen=True)
class Raised:
    """An exception as text, with the innermost line that the student wrote."""

    kind: str
    message: str
    line: str = ""
    function: str = ""
    refusal: bool = False
    """Whether it was a ValueError, the course's way to turn down an input."""
    spot: Spot | None = None
    """Of a syntax error. `function` is then the helper that it spoils, if in another cell."""

    @classmethod
    def of(cls, error: BaseException) -> Self:
        line = function = ""
        if isinstance(error, SyntaxError):
            line, message = error.text or "", str(error.msg)
        else:
            message = _message(error)
            frames = traceback.StackSummary.extract(
                traceback.walk_tb(error.__traceback__), lookup_lines=False
            )
            if own := [frame for frame in frames if _is_students(frame.filename)]:
                line, function = own[-1].line or "", own[-1].name
        return cls(
            type(error).__name__[:_LONGEST_MESSAGE],
            message[:_LONGEST_MESSAGE],
            line.strip()[:_LONGEST_MESSAGE],
            function[:_LONGEST_MESSAGE],
            isinstance(error, ValueError),
        )

    @property
    def not_started(self) -> bool:
        return self.kind == "NotImplementedError"

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}" if self.message else self.kind


def _message(error: BaseException) -> str:
    try:
        return str(error)
    except Exception:  # A student's exception class can have a broken __str__.
        return ""


def _is_students(filename: str) -> bool:
    libraries = (*_OUR_CODE, str(Path(traceback.__file__).parent), "<frozen")
    return not filename.startswith(libraries) and not (
        "-packages" in filename or filename.endswith(".pyx")
    )
