"""Turn what the caller passed into float arrays, or say what is wrong with it, where, and the cure.

The arrays returned here may be the caller's own: never write to one, and never return one.
"""

import contextlib
import math
import operator
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from so3ref._components import Array, Components, Maths, componentwise, entries, on_floats

__all__ = [
    "ROTATION_TOLERANCE",
    "Array",
    "as_array",
    "as_integer",
    "as_matrix",
    "as_nonzero",
    "as_numbers",
    "as_rotation",
    "as_rotation_and",
    "as_rotation_sequence",
    "as_square",
    "check_stacks",
    "refuse",
]

# The largest |RᵀR − I| (Frobenius) that is taken for a rotation. Typing a rotation to three
# decimals gives at most 0.003, so a product of three such still passes.
ROTATION_TOLERANCE = 0.01


def refuse(bad: Any, name: str, complaint: str) -> None:
    """Raise ValueError for the first item of the stack `name` where `bad` is true."""
    if bad.any():
        place = ", ".join(str(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
        raise ValueError(f"{name}[{place}] {complaint}" if place else f"{name} {complaint}")


def as_numbers(value: ArrayLike, name: str) -> Array:
    """A float64 array of any shape, which may hold NaN or infinity."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} is not a rectangular array of numbers. "
            "Pass a list or an array whose rows all have the same length."
        ) from None
    if array is not value and isinstance(value, np.ndarray) and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked values. Drop them, or fill them in with .filled().")
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "c":
        raise ValueError(
            f"{name} is complex. If the imaginary part is only round-off, pass np.real({name})."
        )
    if array.dtype.kind in "US":
        raise ValueError(f"{name} holds text, not numbers. Convert it with float() first.")
    if value is None:
        raise ValueError(f"{name} is None. Is a return statement missing?")
    if array.dtype.kind == "O":  # fractions, decimals and other objects that know their value
        with contextlib.suppress(TypeError, ValueError, OverflowError):
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
    raise ValueError(
        f"{name} must hold real numbers, but is {reprlib.repr(value)}. Pass an array of floats."
    )


def as_array(value: ArrayLike, name: str, *shape: int | str) -> Array:
    """Finite numbers of shape (..., *shape). A letter in `shape` stands for any length."""
    array = as_numbers(value, name)
    if array.shape[array.ndim - len(shape) :] != shape:
        _check_shape(array.shape, name, shape)
    # A sum is finite only if all its terms are, and for a few floats it is the quicker test.
    if array.size <= 16 and math.isfinite(sum(array.ravel().tolist())):
        return array
    if np.count_nonzero(np.isfinite(array)) < array.size:  # on a small stack, quicker than all()
        axes = tuple(range(-len(shape), 0))
        remedy = "Look for 0/0, or arccos or sqrt out of range, where it was computed."
        refuse(np.isnan(array).any(axis=axes), name, f"holds NaN. {remedy}")
        remedy = "Look for an overflow or a division by zero where it was computed."
        refuse(np.isinf(array).any(axis=axes), name, f"holds an infinite value. {remedy}")
    return array


def _check_shape(found: tuple[int, ...], name: str, wanted: tuple[int | str, ...]) -> None:
    if _ends_with(found, wanted):
        return
    sizes = ", ".join(map(str, wanted))
    single = f"({sizes},)" if len(wanted) == 1 else f"({sizes})"
    remedy = "Pass one of that shape, or a stack of them along the first axes."
    if found == (*wanted, 1):
        remedy = f"Flatten the column with np.ravel({name})."
    elif wanted == (3, 3) and found[-2:] == (4, 4):
        remedy = f"The rotation in a homogeneous matrix is {name}[..., :3, :3]."
    elif _ends_with(found[::-1], wanted):
        remedy = "If the stack runs along the last axis, move that axis first with np.moveaxis."
    elif wanted == (3, 3) and found in [(3,), (4,)]:
        remedy = "SkewSymMat, RotVect2RotMat and Quat2RotMat make matrices from vectors."
    raise ValueError(f"{name} must have shape {single} or (..., {sizes}), not {found}. {remedy}")


def _ends_with(found: tuple[int, ...], wanted: tuple[int | str, ...]) -> bool:
    pairs = zip(reversed(found), reversed(wanted), strict=False)
    return len(found) >= len(wanted) and all(isinstance(w, str) or f == w for f, w in pairs)


def as_matrix(value: ArrayLike, name: str) -> Array:
    """One matrix (m, n), for the functions that take no stacks."""
    array = as_numbers(value, name)
    if array.ndim != 2:
        raise ValueError(
            f"{name} must have shape (m, n), not {array.shape}. Pass one matrix, as a list of rows."
        )
    return as_array(array, name, "m", "n")


def as_square(value: ArrayLike, name: str) -> Array:
    """Square matrices (..., n, n), with n at least 1."""
    array = as_array(value, name, "n", "n")
    if array.shape[-1] != array.shape[-2] or array.shape[-1] == 0:
        raise ValueError(
            f"{name} must have shape (n, n) or (..., n, n), not {array.shape}. "
            "Pass a square matrix that is not empty."
        )
    return array


def as_nonzero(value: ArrayLike, name: str, length: int) -> Array:
    """Axes (..., 3) or quaternions (..., 4) of any norm but zero."""
    array = as_array(value, name, length)
    if not (any(array.tolist()) if array.ndim == 1 else array.all()):
        remedy = (
            "The identity is (1, 0, 0, 0)." if length == 4 else "Pass an axis such as (0, 0, 1)."
        )
        refuse(~array.any(axis=-1), name, f"is zero, so it defines no rotation. {remedy}")
    return array


def as_rotation(value: ArrayLike, name: str) -> Array:
    """Rotations (..., 3, 3), to within ROTATION_TOLERANCE. They are not corrected."""
    R = as_array(value, name, 3, 3)
    if R.ndim == 2:
        defect, determinant = on_floats(_defect_and_determinant, R)
        if defect <= ROTATION_TOLERANCE and determinant > 0:
            return R
    health = componentwise(_defect_and_determinant, entries(R), shape=(2,))
    defect, determinant = health[..., 0], health[..., 1]
    good = (defect <= ROTATION_TOLERANCE) & (determinant > 0)
    if not good.all():
        refuse(~good, name, _why_no_rotation(np.ravel(defect)[np.argmin(good)]))
    return R


def _why_no_rotation(defect: float) -> str:
    remedy = "or take the nearest rotation with Mat2RotMat."
    if defect <= ROTATION_TOLERANCE:
        return f"is a reflection (determinant -1), not a rotation. Negate one column, {remedy}"
    size = f"{defect:.2g}" if math.isfinite(defect) else "very far"
    return (
        f"is not a rotation: its columns are {size} from orthonormal, and only "
        f"{ROTATION_TOLERANCE} is put down to rounding. Check how it was made, {remedy}"
    )


def _defect_and_determinant(xp: Maths, R: Components) -> Components:
    """|RᵀR − I| and det R, from the columns a, b and c."""
    a1, b1, c1, a2, b2, c2, a3, b3, c3 = R
    aa = a1 * a1 + a2 * a2 + a3 * a3 - 1
    bb = b1 * b1 + b2 * b2 + b3 * b3 - 1
    cc = c1 * c1 + c2 * c2 + c3 * c3 - 1
    ab = a1 * b1 + a2 * b2 + a3 * b3
    ac = a1 * c1 + a2 * c2 + a3 * c3
    bc = b1 * c1 + b2 * c2 + b3 * c3
    return (
        xp.sqrt(aa * aa + bb * bb + cc * cc + 2 * (ab * ab + ac * ac + bc * bc)),
        a1 * (b2 * c3 - b3 * c2) + a2 * (b3 * c1 - b1 * c3) + a3 * (b1 * c2 - b2 * c1),
    )


def as_rotation_sequence(value: ArrayLike, name: str) -> Array:
    """Sequences (..., N, 3, 3) of at least one rotation."""
    Rs = as_numbers(value, name)
    if Rs.ndim < 3 or Rs.shape[-3] == 0:
        raise ValueError(
            f"{name} must have shape (N, 3, 3) or (..., N, 3, 3), not {Rs.shape}. "
            "Pass a list of one or more rotations."
        )
    return as_rotation(Rs, name)


def as_integer(value: Any, name: str) -> int:
    """A count or an index: a whole number that is not negative."""
    try:
        number = operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be an integer, not {value!r}. Pass an int.") from None
    if number < 0:
        raise ValueError(f"{name} is {number}, but cannot be negative. Check its sign.")
    return number


def check_stacks(**stacks: tuple[int, ...]) -> None:
    """Check that stacks broadcast. Each keyword is an argument's name and its leading shape."""
    if not any(stacks.values()):
        return
    try:
        np.broadcast_shapes(*stacks.values())
    except ValueError:
        sizes = ", ".join(
            f"{name} is a stack of {shape}" for name, shape in stacks.items() if shape
        )
        raise ValueError(
            f"The stacks do not broadcast: {sizes}. Give them the same length, "
            "or add an axis with [:, None] to get every combination."
        ) from None


def as_rotation_and(R: ArrayLike, value: ArrayLike, name: str, *shape: int) -> tuple[Array, Array]:
    """The argument R, and another argument of shape (..., *shape) that broadcasts with it."""
    R, array = as_rotation(R, "R"), as_array(value, name, *shape)
    check_stacks(**{"R": R.shape[:-2], name: array.shape[: -len(shape)]})
    return R, array
