"""The quantities that a derivation passes through, worked out from the input alone.

They follow from what each argument is: a rotation has an angle and an axis, a vector a length and
a direction. So they need no list for each exercise, and they reveal no expected result.
"""

import itertools
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

import so3ref

_LARGEST = 64


def quantities(args: Sequence[Any]) -> dict[str, Any]:
    """By name. A name is words for the student, in which `{0}` stands for the first argument."""
    arrays = [
        np.asarray(arg if isinstance(arg, np.ndarray | float | int) else None) for arg in args
    ]
    key = tuple(
        (each.shape, each.astype(float).tobytes())
        if each.dtype.kind in "fi" and each.size <= _LARGEST
        else None
        for each in arrays
    )
    return _worked_out(key)


def quantity(name: str, args: Sequence[Any]) -> Any:
    return quantities(args)[name].copy()


@lru_cache(maxsize=256)
def _worked_out(key: tuple[tuple[tuple[int, ...], bytes] | None, ...]) -> dict[str, Any]:
    given = {
        f"{{{place}}}": np.frombuffer(each[1]).reshape(each[0])
        for place, each in enumerate(key)
        if each
    }
    given = {name: value for name, value in given.items() if np.isfinite(value).all()}
    found = dict(pair for name, value in given.items() for pair in _of_one(name, value))
    for (first, a), (second, b) in itertools.combinations(given.items(), 2):
        if _is_rotation(a) and _is_rotation(b):
            name = f"the turn from {first} to {second}"
            found[name] = a.T @ b
            found |= _of_rotation(name, a.T @ b)
        elif a.shape == b.shape == (4,):
            found[f"the scalar product of {first} and {second}"] = a @ b
            arc = 2 * np.arctan2(*sorted(np.linalg.norm([a - b, a + b], axis=1)))
            found[f"the shorter arc between {first} and {second}"] = arc
    return {name: np.asarray(value)[()] for name, value in found.items()}


def _of_one(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if value.ndim == 0:
        yield from _of_angle(name, value)
    elif _is_rotation(value):
        yield from _of_rotation(name, value)
    elif value.shape == (3, 3):
        skew = (value - value.T) / 2
        yield f"the skew part of {name}", skew
        yield from _of_vector(f"the vector of {name}", skew[[2, 0, 1], [1, 2, 0]])
    elif value.shape in ((3,), (4,)):
        yield from _of_vector(name, value)
    elif value.ndim == 2 and value.shape[1] == 3 and len(value):
        yield f"the centre of {name}", value.mean(axis=0)
        yield f"{name} less its centre", value - value.mean(axis=0)


def _is_rotation(M: Any) -> bool:
    if M.shape != (3, 3):
        return False
    return bool(np.abs(M.T @ M - np.eye(3)).max() < 1e-9 and np.linalg.det(M) > 0)


def _of_angle(name: str, angle: Any) -> Iterator[tuple[str, Any]]:
    yield f"the cosine of {name}", np.cos(angle)
    yield f"the sine of {name}", np.sin(angle)
    yield f"1 less the cosine of {name}", 1 - np.cos(angle)
    yield f"half of {name}", angle / 2
    yield f"the cosine of half of {name}", np.cos(angle / 2)
    yield f"the sine of half of {name}", np.sin(angle / 2)


def _of_vector(name: str, vector: Any) -> Iterator[tuple[str, Any]]:
    length = np.linalg.norm(vector)
    unit = vector / (length or 1)
    yield name, vector
    yield f"the length of {name}", length
    yield f"the squared length of {name}", length**2
    yield f"the direction of {name}", unit
    if len(vector) == 3:
        yield f"the skew matrix of {name}", _skew(vector)
        yield f"the skew matrix of the direction of {name}", _skew(unit)
        yield f"the projection on {name}", np.outer(unit, unit)
        yield from _of_angle(f"the length of {name}", length)
    else:
        yield f"the conjugate of {name}", vector * [1, -1, -1, -1]
        for place, part in enumerate("wxyz"):
            yield f"the {part} of {name}", vector[place]
            yield f"the {part} of the direction of {name}", unit[place]


def _of_rotation(name: str, R: Any) -> Iterator[tuple[str, Any]]:
    angle, axis = so3ref.RotMat2AngleAxis(R)
    yield f"the angle of {name}", angle
    yield f"the axis of {name}", axis
    yield f"the rotation vector of {name}", angle * axis
    yield f"the logarithm of {name}", _skew(angle * axis)
    yield f"the trace of {name}", np.trace(R)
    yield f"the skew part of {name}", (R - R.T) / 2
    yield f"twice the skew part of {name}", R - R.T
    yield f"the vector of the skew part of {name}", np.sin(angle) * axis
    yield f"twice the vector of the skew part of {name}", 2 * np.sin(angle) * axis
    yield from _of_angle(f"the angle of {name}", angle)


def _skew(vector: Any) -> Any:
    x, y, z = vector
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


def recognised(value: Any, known: dict[str, Any], *, within: float = 1e-9) -> list[str]:
    """The names of the quantities that `value` equals."""
    if not isinstance(value, float | np.ndarray) or np.size(value) > _LARGEST:
        return []
    array = np.squeeze(np.asarray(value))[()]
    if array.dtype.kind != "f":
        return []
    alike = (name for name, each in known.items() if each.shape == array.shape)
    if not array.shape:
        return [name for name in alike if abs(known[name] - array) < within]
    return [name for name in alike if abs(known[name] - array).max(initial=0) < within]
