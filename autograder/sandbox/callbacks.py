"""Functions that stay in the grader, such as a model solution, and that a child may have called.

A message to the child is a pickle, in which such a function is only a number. To call it, the
child sends that number and plain arguments, and waits for the result.
"""

import io
import pickle
import sys
from types import FunctionType
from typing import IO, Any

import numpy as np

from autograder.sandbox import wire
from so3ref.common.answers import Plain
from so3ref.common.deadline import within
from so3ref.common.errors import OutOfTime

_CALL = "call back"
_SECONDS = 2.0
_FLOAT = np.dtype(float)


class Kept:
    """The grader's side: writes messages, and answers the calls that come of them."""

    def __init__(self) -> None:
        self._functions: list[FunctionType] = []

    def dumps(self, message: object) -> bytes:
        packed = io.BytesIO()
        _Pickler(packed, self._functions).dump(message)
        return packed.getvalue()

    def answer(self, message: Plain) -> bytes | None:
        """The reply to a call, or None if the child's message is no call."""
        if not (isinstance(message, list) and len(message) == 2 and isinstance(message[0], str)):
            return None
        if message[0] != _CALL:
            return None
        call = wire.unpack_data(message[1])
        try:
            number, args, options = call
            function = self._functions[number]
            return self.dumps((within(_SECONDS, lambda: function(*args, **options)), None))
        except OutOfTime:
            return self.dumps((None, TimeoutError("The function that you called took too long.")))
        except Exception as error:
            return self.dumps((None, built_in_kind(error)(str(error))))


class _Pickler(pickle.Pickler):
    """Adds to `functions` those that the child could not import, and sends their numbers."""

    def __init__(self, file: IO[bytes], functions: list[FunctionType]) -> None:
        super().__init__(file)
        self._functions = functions

    def reducer_override(self, value: object) -> Any:
        if type(value) is np.ndarray and value.dtype == _FLOAT and value.flags.c_contiguous:
            return _floats, (value.shape, value.tobytes())  # NumPy's own way takes twice as long.
        if not isinstance(value, FunctionType) or _is_importable(value):
            return NotImplemented
        self._functions.append(value)
        return Callback, (len(self._functions) - 1,)


def _floats(shape: tuple[int, ...], data: bytes) -> Any:
    return np.ndarray(shape, _FLOAT, data).copy()


def _is_importable(function: FunctionType) -> bool:
    if function.__module__ == "__main__":
        return False
    found: Any = sys.modules.get(function.__module__)
    for name in function.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is function


def built_in_kind(error: BaseException) -> type[BaseException]:
    """The nearest class of the error that both processes know, and that takes just a message."""
    known = (
        kind for kind in type(error).__mro__ if kind.__module__ in ("builtins", "numpy.linalg")
    )
    return next(kind for kind in known if not kind.__name__.endswith(_NEED_MORE))


_NEED_MORE = ("DecodeError", "EncodeError", "TranslateError", "Group")


class Callback:
    """The child's side: stands for one of the grader's functions."""

    pipes: tuple[IO[bytes], IO[bytes]]

    def __init__(self, number: int) -> None:
        self._number = number

    def __call__(self, *args: Any, **options: Any) -> Any:
        inbox, outbox = self.pipes
        wire.send(outbox, [_CALL, wire.pack_data((self._number, args, options))])
        result, error = pickle.load(inbox)
        if error is not None:
            raise error
        return result
