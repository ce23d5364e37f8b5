"""Run a formula written on components, for one input or for a stack.

A kernel is a function `kernel(xp, u, v, ...)` that receives the components of each input and
returns the components of the result. For one input the components are Python floats, which avoids
NumPy's cost per call. For a stack they are arrays short enough to stay in the processor's cache.
`xp` supplies the few functions that differ between the two, so the formula is written only once.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Component: TypeAlias = Any  # a float, or that component of every item in a block
Components: TypeAlias = Sequence[Component]

# Long enough to hide NumPy's cost per call; a kernel's temporaries still fit in 1 MB of cache.
BLOCK = 4096


class _Floats:
    sin, cos, tan, atan2 = math.sin, math.cos, math.tan, math.atan2
    sqrt, copysign = math.sqrt, math.copysign

    @staticmethod
    def where(condition: bool, a: float, b: float) -> float:
        return a if condition else b

    @staticmethod
    def all_between(low: float, value: float, high: float) -> bool:
        return low < value < high

    @staticmethod
    def with_largest(keys: Components, rows: Sequence[Components]) -> Components:
        return rows[keys.index(max(keys))]


class _Blocks:
    sin, cos, tan, atan2 = np.sin, np.cos, np.tan, np.arctan2
    sqrt, copysign = np.sqrt, np.copysign
    where = staticmethod(np.where)

    @staticmethod
    def all_between(low: float, value: Array, high: float) -> bool:
        return bool(low < value.min() and value.max() < high)

    @staticmethod
    def with_largest(keys: Components, rows: Sequence[Components]) -> Components:
        best, chosen = keys[0], rows[0]
        for key, row in zip(keys[1:], rows[1:], strict=True):
            better = key > best
            best = np.maximum(key, best)
            chosen = [np.where(better, new, old) for new, old in zip(row, chosen, strict=True)]
        return chosen


Maths: TypeAlias = Any  # _Floats or _Blocks


def componentwise(
    kernel: Callable[..., Components], *stacks: Array, shape: tuple[int, ...]
) -> Array:
    """Apply a kernel to stacks of shape (..., k), which broadcast. The result is (..., *shape)."""
    singles = [stack.tolist() for stack in stacks if stack.ndim == 1]
    if len(singles) == len(stacks):
        return np.array(kernel(_Floats, *singles)).reshape(shape)
    batch = np.broadcast_shapes(*[stack.shape[:-1] for stack in stacks])
    tables = [np.broadcast_to(s, (*batch, s.shape[-1])).reshape(-1, s.shape[-1]) for s in stacks]
    result = np.empty((math.prod(batch), math.prod(shape)))
    # Floats overflow to infinity in silence, and kernels test for that: blocks must do the same.
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        for start in range(0, len(result), BLOCK):
            block = slice(start, start + BLOCK)
            components = kernel(_Blocks, *[table[block].T.copy() for table in tables])
            result[block].T[...] = components
    return result.reshape(*batch, *shape)


def on_floats(kernel: Callable[..., Components], item: Array) -> Components:
    """A kernel's components for one input, where no array of them is needed."""
    return kernel(_Floats, item.ravel().tolist())


def entries(M: Array) -> Array:
    """The components of 3 x 3 matrices, row by row: (..., 3, 3) to (..., 9)."""
    return M.reshape(*M.shape[:-2], 9)


def rescaled(xp: Maths, v: Components) -> tuple[Components, Component, Component]:
    """(k v, |k v|², k), where k is 1 unless squaring v would overflow or underflow.

    k is a power of two, so no digit is lost. The square is positive even for v = 0, so it is a
    safe denominator.
    """
    square = _square(v)
    if xp.all_between(1e-200, square, 1e200):
        return v, square, 1.0
    k = xp.where(square >= 1e200, 2.0**-600, xp.where(square <= 1e-200, 2.0**600, 1.0))
    v = [k * component for component in v]
    return v, _square(v) + 1e-307, k


def _square(v: Components) -> Component:
    square = v[0] * v[0]
    for component in v[1:]:
        square += component * component
    return square
