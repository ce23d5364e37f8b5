"""Keeps edited code from looping or eating memory, with no timer, thread or process.

Guarded code spends from an allowance at every call and every pass of a loop. No value in it may
exceed a size, so one operation on two values can at worst make the square of that size. The few
functions that make something large out of small arguments are asked first how large.
"""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

import numpy as np

_MOST_BITS = 2048
_LIBRARIES = ("so3ref", "scipy", "autograder")
# With an edited option, these can loop where nothing is counted. So they count as a large value,
# which only the unedited answer may have.
_SOLVERS, _AS_LARGE = ("scipy.optimize", "scipy.integrate", "scipy.sparse.linalg"), 100_000

_MAKERS = frozenset(
    "arange broadcast_to choice empty full identity indices integers linspace logspace ndarray "  # noqa: SIM905
    "normal ones pad permutation rand randint randn random random_sample repeat resize rvs "
    "standard_normal tile uniform zeros eye tri diag bytes bytearray extend meshgrid einsum "
    "factorial comb perm".split()
)
_ENDLESS = frozenset(
    "combinations combinations_with_replacement count cycle ndindex permutations product".split()  # noqa: SIM905
)
# LAPACK may never return from a matrix that holds an infinity.
_ITERATING = frozenset(
    "cond eig eigh eigvals eigvalsh expm logm lstsq matrix_rank null_space orth pinv polar "  # noqa: SIM905
    "sqrtm svd svdvals".split()
)
_SLOW = frozenset("allclose block cross det inv isclose kron mean qr roll solve".split())  # noqa: SIM905


class Runaway(BaseException):
    """Not an Exception, so that a student's `except Exception` lets it through."""


class Meter:
    """`left` is in units of about a microsecond, but it is counted and not timed."""

    def __init__(self) -> None:
        self.left = 0
        self.largest = 0

    def hooks(self) -> dict[str, Any]:
        """The names that guarded code calls."""
        return {
            "_spend_": self.spend,
            "_checked_": self.checked,
            "_counted_": self._counted,
            "_callee_": self._callee,
            "_times_": self._times,
            "_power_": self._power,
            "_shift_": self._shift,
            "_growing_": self._growing,
        }

    def spend(self, units: int) -> bool:
        self.left -= units
        if self.left < 0:
            raise Runaway
        return True

    def checked(self, value: Any) -> Any:
        if isinstance(value, np.ndarray):
            if value.size > 200:
                self._allow(value.size)
                self.spend(value.size // 50)
        elif type(value) is int:
            if value.bit_length() > _MOST_BITS:
                raise Runaway
        elif isinstance(value, list | tuple | str):
            self._allow(len(value))
        return value

    def _allow(self, size: float) -> None:
        if size > self.largest:
            raise Runaway

    def _counted(self, units: int, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self.spend(units)
            yield item

    def _callee(self, function: Any) -> Any:
        name = getattr(function, "__name__", "")
        module = str(getattr(function, "__module__", ""))
        library = module.startswith(_LIBRARIES)
        if module.startswith(_SOLVERS):
            self._allow(_AS_LARGE)
        self.spend(50 if library else 20 if name in _SLOW or name in _ITERATING else 3)
        if function is range:
            return self._range
        if function is pow:
            return self._power
        if name in _MAKERS:
            return self._asked_first(function, name)
        if name in _ENDLESS:
            return lambda *args, **options: self._endless(function, args, options)
        return _on_finite(function) if name in _ITERATING else function

    def _range(self, *args: int) -> Iterable[int]:
        numbers = range(*args)
        return self._counted(1, numbers) if numbers[self.largest :] else numbers

    def _endless(self, function: Any, args: tuple[Any, ...], options: dict[str, Any]) -> Any:
        for each in (*args, *options.values()):
            self._allow(_extent(each) if isinstance(each, int | tuple) else 0)
        result = function(*args, **options)
        return self._counted(2, result) if isinstance(result, Iterator) else result

    def _asked_first(self, function: Any, name: str) -> Callable[..., Any]:
        def call(*args: Any, **options: Any) -> Any:
            extents = [_extent(each) for each in (*args, *options.values())]
            if name == "arange":
                start, stop, step = (0, *args, 1)[:3] if len(args) == 1 else (*args, 1, 1)[:3]
                extents.append(abs((stop - start) / (options.get("step", step) or 1)))
            self._allow(max(extents, default=0))
            owner = getattr(function, "__self__", None)
            size = math.prod(extents) * (owner.size if isinstance(owner, np.ndarray) else 1)
            self._allow(math.sqrt(size))
            return function(*args, **options)

        return call

    def _times(self, a: Any, b: Any) -> Any:
        if isinstance(a, list | tuple | str) or isinstance(b, list | tuple | str):
            self._allow(_extent(a, shapes=False) * _extent(b, shapes=False))
        return a * b

    def _power(self, a: Any, b: Any) -> Any:
        self._growing(a, "Pow", b)
        return a**b

    def _shift(self, a: Any, b: Any) -> Any:
        self._growing(a, "LShift", b)
        return a << b

    def _growing(self, a: Any, operator: str, b: Any) -> Any:
        """Gives `b`, if `a` can safely be combined with it."""
        self.checked(a)
        if operator in ("Pow", "LShift") and type(a) is type(b) is int:
            if b > _MOST_BITS and (operator == "LShift" or abs(a) > 1):
                raise Runaway
        elif operator == "Mult" and isinstance(a, list | tuple | str):
            self._allow(len(a) * _extent(b, shapes=False))
        return b


@contextmanager
def library_calls() -> Iterator[list[int]]:
    """Counts the calls inside libraries, which the meter can't see. The count is the one item."""
    count = [0]

    def note(frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            module = str(frame.f_globals.get("__name__"))
            count[0] += not module.startswith(("__main__", "so3ref.diagnosis", "importlib"))

    if sys.getprofile() is not None:  # A profiler is at work, and can't be put back.
        yield count
        return
    sys.setprofile(note)
    try:
        yield count
    finally:
        sys.setprofile(None)


def _extent(value: Any, *, shapes: bool = True) -> float:
    """How many entries an argument can stand for, as a count, a shape or an array."""
    if isinstance(value, int | np.integer):
        return max(1, abs(int(value)))
    if isinstance(value, np.ndarray):
        if not (shapes and value.dtype.kind in "iu" and value.size < 5):
            return value.size
        value = value.ravel().tolist()
    if isinstance(value, list | tuple | str):
        is_shape = shapes and len(value) < 5 and not isinstance(value, str)
        return max(len(value), math.prod(map(_extent, value))) if is_shape else len(value)
    return 1


def _on_finite(function: Any) -> Callable[..., Any]:
    def call(*args: Any, **options: Any) -> Any:
        if args and not np.isfinite(args[0]).all():
            raise np.linalg.LinAlgError("Array must not contain infs or NaNs")
        return function(*args, **options)

    return call
