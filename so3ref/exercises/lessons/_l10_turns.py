"""Inputs and tests for the lessons that write a turn as an angle and a unit axis."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from so3ref._inputs import Array
from so3ref.exercises._draws import (
    Turns,
    cases,
    half_turns,
    ordinary_turns,
    over,
    random_axis,
    tiny_turns,
    unit,
)
from so3ref.exercises._model import ORDINARY_TOLERANCE, Case, Draw, Trial

_LOOSEST_ROUND_OFF = 1e-6


def _matrices(turns: Turns) -> Draw:
    """The fixed cases of a regime are thorough, so half the usual random ones will do."""
    return over(lambda rng, count: turns(rng, count // 2), lambda turn, _: (turn.matrix,))


ORDINARY_MATRICES = _matrices(ordinary_turns)
TINY_MATRICES = _matrices(tiny_turns)
HALF_TURN_MATRICES = _matrices(half_turns)


def unit_axes(rng: Generator, count: int) -> Iterator[Case]:
    """Ordinary turns as (theta, v)."""
    for turn in ordinary_turns(rng, count // 2):
        yield Case((float(np.linalg.norm(turn.vector)), unit(turn.vector)), turn.label)


ANY_ANGLE_AND_AXIS = cases(
    Case((np.pi / 2, np.array([0.0, 0, 2])), "a quarter turn about (0, 0, 2)"),
    Case((-np.pi / 2, np.array([1.0, 0, 0])), "a quarter turn backwards about x"),
    Case((0.0, np.array([0.0, 1, 0])), "no turn at all"),
    Case((np.pi, np.array([0.0, 1, -1])), "the half turn about (0, 1, -1)"),
    Case((4, np.array([1, -2, 2])), "a turn of 4 rad about (1, -2, 2), all integers"),
    Case((2 * np.pi, np.array([0.0, 0, 1])), "a full turn"),
    Case((-10.0, np.array([0.1, 0.2, -0.2])), "a turn of -10 rad about a short axis"),
    random=lambda rng: (rng.uniform(-4, 4) * np.pi, rng.uniform(0.1, 5) * random_axis(rng)),
)


def length_tolerance(trial: Trial) -> float:
    """A tiny turn tightens the tolerance on the turn, but not that on lengths of size 1."""
    return max(trial.case.tolerance, ORDINARY_TOLERANCE)


def not_unit(vector: Array, name: str, trial: Trial) -> str | None:
    """A judge's words for a vector that should have length 1 and has not."""
    length = np.sqrt(vector @ vector)
    if abs(length - 1) <= length_tolerance(trial):
        return None
    return f"where {name} has length {length:.10g}, not 1"


def near(a: Array | float, b: Array | float) -> bool:
    """Equal for the purpose of naming a mistake. NaN is near nothing."""
    return bool(np.all(np.abs(a - b) <= _LOOSEST_ROUND_OFF))


def is_half_turn(trial: Trial) -> bool:
    """Whether the first argument, a rotation, is within about 0.02 rad of a half turn."""
    return bool(np.trace(trial.args[0]) < -1 + 4e-4)


def is_tiny_turn(trial: Trial) -> bool:
    """Whether the first argument, a rotation, is within about 0.02 rad of the identity."""
    return bool(np.trace(trial.args[0]) > 3 - 4e-4)
