"""What a child sends to the grader: text, arrays and lists of them, and nothing that can run.

The child may forge any of it. So reading checks every size before it allocates, and gives either
values of the types that marking expects or `Garbled`.
"""

import json
import math
import struct
from typing import IO, Any

import numpy as np

from so3ref.common.answers import Plain, Raised
from so3ref.common.portable import from_portable, to_portable
from so3ref.exercises.calls import Outcome, Reply

MOST_BYTES = 32 * 2**20
_MOST_ITEMS = 500_000
_DEEPEST = 12
_MOST_AXES = 32
_LONGEST_TEXT = 500
_MOST_NOTES = 100
_SHORTEST_STACK = 4

_NUMBER = struct.Struct("<I")
_TYPES: dict[bytes, np.dtype[Any]] = {
    b"b": np.dtype(np.uint8),
    b"f": np.dtype("<f8"),
    b"c": np.dtype("<c16"),
}


class Garbled(Exception):
    """The message is too large, or is not one that `send` writes."""


def send(stream: IO[bytes], value: Plain) -> None:
    parts: list[bytes] = []
    _encode(value, parts)
    body = b"".join(parts)
    stream.write(_NUMBER.pack(min(len(body), MOST_BYTES + 1)) + body)
    stream.flush()


def receive(stream: IO[bytes]) -> Plain:
    """The next message. Raises EOFError if the other side has gone."""
    (size,) = _NUMBER.unpack(_read(stream, _NUMBER.size))
    if size > MOST_BYTES:
        raise Garbled
    decoder = _Decoder(_read(stream, size))
    value = decoder.value(_DEEPEST)
    if decoder.position != size:
        raise Garbled
    return value


def _read(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data


def _encode(value: Plain, parts: list[bytes]) -> None:
    if value is None:
        parts.append(b"n")
    elif isinstance(value, str):
        text = value[:_LONGEST_TEXT].encode("utf-8", errors="replace")
        parts += (b"t", _NUMBER.pack(len(text)), text)
    elif isinstance(value, list) and _is_stack(value):
        parts.append(b"s")
        _encode(np.array(value), parts)
    elif isinstance(value, list):
        parts += (b"l", _NUMBER.pack(len(value)))
        for item in value:
            _encode(item, parts)
    else:
        tag = value.dtype.kind.encode()
        shape = struct.pack(f"<{value.ndim + 1}I", value.ndim, *value.shape)
        parts += (tag, shape, value.astype(_TYPES[tag], copy=False).tobytes())


def _is_stack(items: list[Any]) -> bool:
    """Arrays of one kind, as a function's results mostly are, travel quicker as a single array."""
    if len(items) < _SHORTEST_STACK or not all(type(each) is np.ndarray for each in items):
        return False
    return len({(each.shape, each.dtype) for each in items}) == 1 and items[0].ndim < _MOST_AXES


class _Decoder:
    def __init__(self, data: bytes) -> None:
        self.position = 0
        self._data = data
        self._room = _MOST_ITEMS

    def value(self, depth: int) -> Plain:
        tag = self._take(1)
        if tag in _TYPES:
            return self._array(tag)
        if tag == b"n":
            return None
        if tag == b"t":
            text = self._take(self._number(4 * _LONGEST_TEXT))
            return text.decode("utf-8", errors="replace")
        if tag == b"l" and depth:
            count = self._number(self._room)
            self._room -= count
            return [self.value(depth - 1) for _ in range(count)]
        if tag == b"s" and depth:
            stack = self.value(0)
            if isinstance(stack, np.ndarray) and stack.ndim and len(stack) <= self._room:
                self._room -= len(stack)
                return [stack[place, ...] for place in range(len(stack))]
        raise Garbled

    def _array(self, tag: bytes) -> Plain:
        shape = [self._number(MOST_BYTES) for _ in range(self._number(_MOST_AXES))]
        if math.prod(filter(None, shape)) > MOST_BYTES:  # An empty array can claim any size.
            raise Garbled
        numbers = np.frombuffer(self._take(math.prod(shape) * _TYPES[tag].itemsize), _TYPES[tag])
        return (numbers != 0 if tag == b"b" else numbers.copy()).reshape(shape)

    def _number(self, most: int) -> int:
        number: int = _NUMBER.unpack(self._take(_NUMBER.size))[0]
        if number > most:
            raise Garbled
        return number

    def _take(self, size: int) -> bytes:
        start, self.position = self.position, self.position + size
        if self.position > len(self._data):
            raise Garbled
        return self._data[start : self.position]


def pack_data(value: object) -> Plain:
    """Data with its exact types, where `plain` would make floats of it."""
    data = json.dumps(to_portable(value)).encode()
    return np.frombuffer(data.ljust(len(data) + -len(data) % 8), _TYPES[b"f"])


def unpack_data(value: Plain) -> Any:
    if not isinstance(value, np.ndarray):
        raise Garbled
    try:
        return from_portable(json.loads(value.tobytes()))
    except (ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise Garbled from error


def pack_raised(raised: Raised | None) -> Plain:
    if raised is None:
        return None
    refusal = "refusal" if raised.refusal else ""
    return [raised.kind, raised.message, raised.line, raised.function, refusal]


def unpack_raised(value: Plain) -> Raised | None:
    if value is None:
        return None
    kind, message, line, function, refusal = texts(_items(value, 5))
    return Raised(kind, message, line, function, bool(refusal))


def pack_reply(reply: Reply) -> Plain:
    """Without `stopped` and `broken`, which are for the grader to say."""
    return [
        [outcome.value for outcome in reply.outcomes],
        [pack_raised(outcome.raised) for outcome in reply.outcomes],
        [*reply.notes[:_MOST_NOTES]],
        [*reply.used],
        [reply.borrowed or "", "undefined" if reply.undefined else ""],
    ]


def unpack_reply(value: Plain) -> Reply:
    results, errors, notes, used, verdicts = _items(value, 5)
    pairs = zip(_items(results), _items(errors, len(results)), strict=True)
    borrowed, undefined = texts(_items(verdicts, 2))
    return Reply(
        outcomes=tuple(Outcome(result, unpack_raised(raised)) for result, raised in pairs),
        notes=texts(notes),
        used=texts(used),
        borrowed=borrowed or None,
        undefined=bool(undefined),
    )


def texts(value: Plain) -> tuple[str, ...]:
    items = _items(value)
    if len(items) > _MOST_NOTES or not all(isinstance(item, str) for item in items):
        raise Garbled
    return tuple(items)


def _items(value: Plain, count: int | None = None) -> list[Any]:
    if not isinstance(value, list) or count not in (None, len(value)):
        raise Garbled
    return value
