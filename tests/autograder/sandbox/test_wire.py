import io
import pickle
import random
import struct

import numpy as np
import pytest

from autograder.sandbox import wire
from so3ref.common.answers import Raised
from so3ref.exercises.calls import Outcome, Reply


def encoded(value):
    stream = io.BytesIO()
    wire.send(stream, value)
    return stream.getvalue()


def framed(body):
    return io.BytesIO(struct.pack("<I", len(body)) + body)


def numbers(*values):
    return struct.pack(f"<{len(values)}I", *values)


@pytest.mark.parametrize(
    "array",
    [
        np.array([np.nan, -0.0, np.inf, 5e-324, 1 / 3]),
        np.array(2.5),
        np.array([[True, False]]),
        np.array([1 + 2j]),
        np.zeros((3, 0)),
        np.arange(6.0).reshape(2, 3).T,
    ],
)
def test_arrays_cross_bit_for_bit_alone_and_in_lists(array):
    def facts(value):
        if isinstance(value, list):
            return [facts(each) for each in value]
        return type(value), value.dtype, value.shape, value.tobytes()

    for sent in (array, [array] * 5, [*[array] * 5, np.zeros(array.shape)], [array, np.eye(3)] * 3):
        assert facts(wire.receive(io.BytesIO(encoded(sent)))) == facts(sent)


def test_a_reply_crosses_without_what_only_the_grader_may_say():
    outcomes = (Outcome([None, "θ"]), Outcome(raised=Raised("ValueError", "no", "x", "f", True)))
    sent = Reply(outcomes, ("a note",), ("RotZ",), "expm", stopped="forged")
    got = wire.unpack_reply(wire.receive(io.BytesIO(encoded(wire.pack_reply(sent)))))
    assert got == Reply(outcomes, ("a note",), ("RotZ",), "expm")


@pytest.mark.parametrize(
    "body",
    [
        pickle.dumps([1]),
        b"",
        b"nn",
        b"l" + numbers(2**32 - 1),
        (b"l" + numbers(1)) * 5000 + b"n",
        b"l" + numbers(600_000) + b"n" * 600_000,
        b"t" + numbers(5000) + b"x" * 5000,
        b"f" + numbers(1, 1000),
        b"f" + numbers(3, 0, 2**24, 2**24),
        b"f" + numbers(100, *[1] * 100) + bytes(8),
        b"sn",
        b"s" * 5000 + b"n",
        b"sf" + numbers(0) + bytes(8),
        b"sf" + numbers(2, 600_000, 0),
    ],
    ids=range(14),
)
def test_forged_messages_are_refused(body):
    with pytest.raises(wire.Garbled):
        wire.receive(framed(body))


def test_an_oversized_message_is_refused_before_it_is_read():
    with pytest.raises(wire.Garbled):
        wire.receive(io.BytesIO(numbers(wire.MOST_BYTES + 1)))


def test_damage_gives_a_reply_or_a_refusal_and_nothing_else():
    reply = Reply(
        (Outcome([[np.eye(2)] * 4, "x"]), Outcome(raised=Raised("E", "m"))), ("n",), ("u",)
    )
    body, rng, refused = encoded(wire.pack_reply(reply))[4:], random.Random(0), 0
    for _ in range(3000):
        damaged = bytearray(body)
        damaged[rng.randrange(len(body))] = rng.choice(b"\x00\x01\x02\xffnltfbcs")
        try:
            got = wire.unpack_reply(wire.receive(framed(bytes(damaged))))
        except wire.Garbled:
            refused += 1
        else:
            assert all(isinstance(text, str) for text in got.notes + got.used)
    assert 0 < refused < 3000
