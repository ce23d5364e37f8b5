"""Motions in each of their regimes, as the inputs of MotionAxis."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref.exercises.kit import Array, Case, inline, random_axis, random_rotation, unit
from so3ref.lessons.shared.turns import HAIR, Turn, half_turns, ordinary_turns

_SHIFTS = np.array([[2.0, 0, 1], [-1, 2, 0], [1, -3, 2], [0, 1, -2], [-2, -1, -1]])


def _motion(turn: Turn, t: Array) -> Case:
    return Case((turn.matrix, t), f"{turn.label} with t = {inline(t)}", turn.tolerance)


def _with_round_off(turn: Turn) -> Turn:
    """Whether lstsq and pinv take R − I for invertible is luck. For this small turn they do."""
    return Turn(turn.label, turn.vector, (1 + 1e-15) * turn.matrix)


def ordinary_motions(rng: Generator, count: int) -> Iterator[Case]:
    fixed = list(ordinary_turns(rng, 0))
    for place, turn in enumerate(fixed):
        yield _motion(turn, _SHIFTS[place % len(_SHIFTS)])
    yield _motion(fixed[0], np.array([2, 1, 0]))
    yield from (_motion(fixed[3], size * _SHIFTS[2]) for size in (HAIR, 1e3))
    yield _motion(_with_round_off(fixed[-1]), _SHIFTS[2])
    for turn in list(ordinary_turns(rng, count // 2))[len(fixed) :]:
        yield _motion(turn, rng.normal(size=3))


def along_the_axis(rng: Generator, count: int) -> Iterator[Case]:
    for place, turn in enumerate(ordinary_turns(rng, count // 4)):
        yield _motion(turn, (2, 0, -3)[place % 3] * unit(turn.vector) + 0.0)
    *_, small = ordinary_turns(rng, 0)
    yield _motion(_with_round_off(small), unit(small.vector))


def translations(rng: Generator, count: int) -> Iterator[Case]:
    for t in (*np.diag([2.0, -3, -1]), np.array([1, -2, 2]), np.array([0.003, 0, -0.004])):
        yield Case((np.eye(3), t), f"the pure translation by {inline(t)}")
    yield Case((np.eye(3), 1e-6 * _SHIFTS[2]), "a very short translation")
    yield Case((np.eye(3), np.zeros(3)), "the identity, with t = 0")
    label = "a translation whose R misses I by round-off"
    yield Case((so3ref.RotVect2RotMat([1e-15, -2e-15, 1e-15]), _SHIFTS[0]), label)
    yield Case(((1 + 4e-16) * np.eye(3), _SHIFTS[1]), label)
    yield Case(((1 - 4e-16) * np.eye(3), _SHIFTS[2]), label)
    yield Case((so3ref.RotZ(5e-13), _SHIFTS[0]), "a translation with a turn of 5e-13 rad")
    for _ in range(count // 4):
        R, U = random_rotation(rng), random_rotation(rng)
        yield Case((np.eye(3), rng.normal(size=3)), "a pure translation")
        yield Case((U.T @ R.T @ (R @ U), rng.uniform(0.5, 3) * random_axis(rng)), label)


def half_turn_motions(rng: Generator, count: int) -> Iterator[Case]:
    for place, turn in enumerate(half_turns(rng, count // 4)):
        yield _motion(turn, _SHIFTS[place % len(_SHIFTS)])
