"""Inputs that many exercises share: ordinary rotations and the two hard regimes.

Every list starts with fixed cases that a student can try by hand. `check` and the hidden tests
both run all of those, so a fault that they expose is never a surprise at marking time.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref.exercises.kit import (
    ORDINARY_TOLERANCE,
    Array,
    Case,
    Draw,
    inline,
    random_axis,
    random_rotation,
    unit,
)

HALF_TURN_TOLERANCE = 1e-6
ANGLE_TOLERANCE = 1e-7
HAIR = 5e-9
"""A step off a special value that the ordinary tolerance sees, and np.isclose does not."""


DECADES = np.array([*(0.99 * 10.0 ** -np.arange(2, 12)), 1.01e-12])
"""Small angles. Thresholds are powers of ten, and on one the last bit would pick the branch."""

# Their entries are whole, so a product with one is easy by hand and adds no round-off.
QUARTER_X = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])
QUARTER_Z = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]])

# At no turn and at a half turn a solver returns either end of an axis, so both are tried nearby.
_BOTH_WAYS = np.vstack([np.eye(3), 0.0 - np.eye(3)])
# A sixth of a turn about (1, 1, 1).
SIXTH_TURN = np.array([[2, -1, 2], [2, 2, -1], [-1, 2, 2]]) / 3


@dataclass(frozen=True)
class Turn:
    """A rotation in both forms, with the tolerance of its regime."""

    label: str
    vector: Array
    matrix: Array
    tolerance: float = ORDINARY_TOLERANCE


Turns: TypeAlias = Callable[[Generator, int], Iterable[Turn]]


def over(
    turns: Turns,
    args: Callable[[Turn, Generator], tuple[Any, ...]],
    label: str = "{}",
    *,
    tolerance: float | None = None,
) -> Draw:
    """One case for each turn. Its own label goes in place of `{}`."""

    def draw(rng: Generator, count: int) -> Iterator[Case]:
        for turn in turns(rng, count):
            yield Case(args(turn, rng), label.format(turn.label), tolerance or turn.tolerance)

    return draw


def matrices(turns: Turns) -> Draw:
    """Each turn's matrix as the only argument."""
    return over(turns, lambda turn, _: (turn.matrix,))


def _turn(angle: float, axis: Array, size: str = "", tolerance: float = ORDINARY_TOLERANCE) -> Turn:
    named = {(1, 0, 0): "x", (0, 1, 0): "y", (0, 0, 1): "z"}.get(tuple(axis.tolist()))
    label = f"{size or f'a turn of {angle:.3g} rad'} about {named or inline(axis.round(3))}"
    vector = angle * axis
    return Turn(label, vector, so3ref.RotVect2RotMat(vector), tolerance)


def ordinary_turns(rng: Generator, count: int) -> Iterator[Turn]:
    """Angles well away from 0 and π, with each component of the axis the largest in turn."""
    for axis in np.eye(3)[[2, 0, 1]]:
        quarter = _turn(np.pi / 2, axis, "a quarter turn")
        yield Turn(quarter.label, quarter.vector, quarter.matrix.round() + 0.0)
    yield _turn(2 * np.pi / 3, unit([1, 1, 1]), "a third of a turn")
    for axis in np.array([[6, 2, -3], [-3, 6, 2], [2, -3, 6]]) / 7:
        yield from (_turn(0.5, axis), _turn(2.5, axis), _turn(3, -axis))
    yield from (_turn(2, 0.0 - axis) for axis in np.eye(3))
    yield _turn(np.pi - 0.05, unit([-2, -1, -2]))
    yield _turn(0.05, unit([1, -2, 2]))
    for _ in range(count):
        yield _turn(rng.uniform(0.05, np.pi - 0.05), random_axis(rng))


def open_turns(rng: Generator, count: int) -> Iterator[Turn]:
    """For a criterion that promises 0 < θ < π: ordinary turns, and two beside the hard regimes."""
    turns = list(ordinary_turns(rng, count))
    fixed = len(turns) - count
    yield from turns[:fixed]
    yield from (_turn(angle, unit([2, 3, -6])) for angle in (0.015, np.pi - 0.015))
    yield from turns[fixed:]


def beside_special_angles() -> Iterator[tuple[float, str]]:
    """Angles that just miss a multiple of a quarter turn, and large ones, each with its label."""
    for quarters, name in (0, "0"), (1, "π/2"), (2, "π"), (4, "2π"), (-2, "−π"), (-4, "−2π"):
        for sign, side in (1, "above"), (-1, "below"):
            yield quarters * np.pi / 2 + sign * HAIR, f"an angle {HAIR:g} {side} {name}"
    yield from ((angle, f"a turn of {angle:g} rad") for angle in (7.0, 90.0, -400.0))


def tiny_turns(rng: Generator, count: int) -> Iterator[Turn]:
    """Angles from 1e-2 down to 0, and matrices that miss the identity by round-off alone."""

    def tiny(angle: float, axis: Array) -> Turn:
        return _turn(angle, axis, tolerance=1e-6 * angle + 1e-14)

    yield Turn("no turn at all", np.zeros(3), np.eye(3), 1e-14)
    for angle in DECADES:
        yield from (tiny(angle, np.eye(3)[2]), tiny(angle, unit([1, -2, 2])))
    yield from (tiny(DECADES[1], axis) for axis in _BOTH_WAYS)
    for side, diagonal in (("above", 1 + 4e-16), ("below", 1 - 4e-16)):
        label = f"the identity with round-off (a trace just {side} 3)"
        yield Turn(label, np.zeros(3), diagonal * np.eye(3), 1e-14)
    for _ in range(count // 2):
        yield tiny(10 ** rng.uniform(-12, -2), random_axis(rng))
        R = random_rotation(rng)
        yield Turn("the identity as R.T @ R gives it", np.zeros(3), R.T @ R, 1e-14)


_HALF_TURN_AXES = (
    (0, 0, 1), (1, 0, 0), (0, 1, 0),
    (1, 1, 0), (0, 1, -1), (1, -1, 0), (1, 0, -1), (0, 1, 1),
    (1, -2, 2), (-6, 2, 3), (3, -6, 2), (2, 3, -6), (1, 1, 1), (1, -1, -1),
)  # fmt: skip


def half_turns(rng: Generator, count: int) -> Iterator[Turn]:
    """Exact half turns, the same with round-off, and angles that fall short by up to 1e-2."""

    def exact(n: Array, stretch: float = 1, size: str = "the half turn") -> Turn:
        matrix = stretch * (2 * np.outer(n, n) - np.eye(3))
        return Turn(_turn(np.pi, n, size).label, np.pi * n, matrix, HALF_TURN_TOLERANCE)

    def short_by(gap: float, n: Array) -> Turn:
        size = f"a turn of π − {gap:.2g}" if gap else "the half turn, with round-off,"
        return _turn(np.pi - gap, n, size, HALF_TURN_TOLERANCE)

    axes = [unit(axis) for axis in _HALF_TURN_AXES]
    yield from map(exact, axes)
    yield exact(axes[0], 1 + 4e-16, "the half turn, with a trace just below −1,")
    yield from (short_by(0, axis) for axis in axes[3:])
    for place, gap in enumerate([*DECADES, 3e-3, 3e-5]):
        axis = axes[8 + place % 4]
        yield from (short_by(gap, axis), short_by(gap, -axis), short_by(gap, -axes[4]))
    yield from (short_by(DECADES[1], axis) for axis in _BOTH_WAYS)
    yield from (exact(unit(np.roll([1e-4, 0.6, -0.8], place))) for place in range(3))
    for _ in range(count // 3):
        yield exact(random_axis(rng))
        yield short_by(0, random_axis(rng))
        yield short_by(10 ** rng.uniform(-12, -2), random_axis(rng))


def long_turns(rng: Generator, count: int) -> Iterator[Turn]:
    """Rotation vectors longer than π."""
    yield _turn(1.5 * np.pi, np.eye(3)[2], "three quarters of a turn")
    yield _turn(2 * np.pi, np.eye(3)[0], "a full turn")
    yield _turn(10, unit([1, -2, 2]))
    for angle, name in (
        (np.pi + HAIR, "π + "),
        (2 * np.pi - HAIR, "2π − "),
        (2 * np.pi + HAIR, "2π + "),
    ):
        yield _turn(angle, unit([2, 3, -6]), f"a turn of {name}{HAIR:g}")
    yield from (_turn(k * np.pi, unit([2, 3, -6]), f"a turn of {k}π") for k in (3, 4))
    for _ in range(count // 2):
        yield _turn(rng.uniform(np.pi, 4 * np.pi), random_axis(rng))
