"""Lesson 17: Exp and Log of a rigid motion, the adjoint, and the screw between two poses."""

from collections.abc import Callable, Iterator
from itertools import chain, cycle
from typing import Any

import numpy as np
from numpy.random import Generator

import so3ref
from so3ref.exercises.kit import (
    SCIPY_ROTATION,
    Array,
    Case,
    Criterion,
    Draw,
    Exercise,
    Trial,
    cases,
    close,
    gap,
    number,
    random_axis,
    random_rotation,
    unit,
)
from so3ref.lessons.l17_twists.mistakes import ADJOINT, EXP_MOTION, LOG_MOTION, SCREW_INTERP
from so3ref.lessons.shared.judges import in_turn, same_motion
from so3ref.lessons.shared.shortcuts import EXPM, LOGM
from so3ref.lessons.shared.turns import (
    QUARTER_X,
    QUARTER_Z,
    SIXTH_TURN,
    Turn,
    Turns,
    half_turns,
    long_turns,
    ordinary_turns,
    tiny_turns,
)

# That of lesson 16, so that any Jacobian which passed there will do here.
_TOLERANCE = 1e-6

_SHIFT = np.array([1.0, 2, 3])
_SHIFTS = np.array([[1.0, 0, 0], _SHIFT, [-2, 0.5, 1], [0.5, -3, -1], [0, 1, -2]])


def _with_shifts(form: Callable[[Turn], Array], *regimes: Turns, more: str) -> Draw:
    """Each turn, as a vector or as a matrix, with a second vector that `more` names."""

    def draw(rng: Generator, count: int) -> Iterator[Case]:
        turns = chain.from_iterable(each(rng, count // 2) for each in regimes)
        for turn, shift in zip(turns, cycle(_SHIFTS)):
            yield Case((form(turn), shift), f"{turn.label}, with {more} below,", _TOLERANCE)

    return draw


def _twists(*regimes: Turns) -> Draw:
    return _with_shifts(lambda turn: turn.vector, *regimes, more="the v")


def _unusual_twists(rng: Generator, count: int) -> Iterator[Case]:
    yield from _twists(tiny_turns, long_turns)(rng, count)
    yield Case((np.array([0, 0, np.pi]), _SHIFT), "the half turn about z", _TOLERANCE)
    yield Case((np.array([1, -2, 2]), np.array([3, 0, 1])), "arrays of integers", _TOLERANCE)
    yield Case((np.array([0.5, -1, 2]), np.zeros(3)), "a twist with v = 0", _TOLERANCE)


ExpMotion = Exercise(
    "ExpMotion",
    so3ref.ExpMotion,
    criteria=(
        Criterion("ordinary twists", 3, _twists(ordinary_turns), same_motion),
        Criterion("slides and long turns", 1, _unusual_twists, same_motion),
    ),
    mistakes=EXP_MOTION,
    rotation_of=lambda motion: motion[0],
    shortcuts=(SCIPY_ROTATION, EXPM),
)


def _motions(*regimes: Turns) -> Draw:
    return _with_shifts(lambda turn: turn.matrix, *regimes, more="the t")


def _leads_back(trial: Trial) -> str | None:
    """A half turn has two twists, and each omega has a v of its own."""
    (omega, v), (R, t), allowed = trial.got, trial.args, 10 * trial.case.tolerance
    if (length := float(np.linalg.norm(omega))) > np.pi + allowed:
        return f"whose omega is longer than π, by {number(length - np.pi)}"
    made = so3ref.ExpMotion(omega, v)
    if gap(made[0], R) > allowed:
        return "whose omega makes another rotation than R"
    if gap(made[1], t) > allowed:
        return f"whose omega is right, but whose v misses t by {number(gap(made[1], t))}"
    return None


LogMotion = Exercise(
    "LogMotion",
    so3ref.LogMotion,
    criteria=(
        Criterion("ordinary motions", 3, _motions(ordinary_turns), in_turn("omega", "v")),
        Criterion("slides and half turns", 1, _motions(tiny_turns, half_turns), _leads_back),
    ),
    mistakes=LOG_MOTION,
    rotation_of=lambda twist: so3ref.RotVect2RotMat(twist[0]),
    shortcuts=(SCIPY_ROTATION, LOGM),
)


def _turn_or_shift(rng: Generator) -> tuple[Any, ...]:
    if rng.integers(2):
        return random_rotation(rng), np.zeros(3)
    return np.eye(3), rng.normal(size=3)


AdjointMotion = Exercise(
    "AdjointMotion",
    so3ref.AdjointMotion,
    criteria=(
        Criterion(
            "any pose",
            3,
            cases(
                Case((QUARTER_Z, np.array([2.0, 0, 0])), "a quarter turn about z, 2 along x,"),
                Case((SIXTH_TURN, _SHIFT), "a slanted turn and a shift"),
                Case((QUARTER_X.astype(int), _SHIFT / 4), "a turn in integers, and a shift"),
                Case((SIXTH_TURN.T, np.array([4, 0, -1])), "a turn, and a shift in integers"),
                random=lambda rng: (random_rotation(rng), rng.normal(size=3)),
            ),
            close,
        ),
        Criterion(
            "a turn or a shift alone",
            1,
            cases(
                Case((SIXTH_TURN, np.zeros(3)), "a turn with no shift"),
                Case((np.eye(3), _SHIFT), "a shift with no turn"),
                random=_turn_or_shift,
            ),
            close,
        ),
    ),
    mistakes=ADJOINT,
)


def _between(R0: Array, turn: Array, s: float, label: str) -> Case:
    R1 = R0 @ so3ref.RotVect2RotMat(turn)
    return Case((R0, _SHIFT, R1, _SHIFTS[2], s), label, _TOLERANCE)


def _random_poses(rng: Generator, angle: float, s: float) -> Case:
    R0, (t0, t1) = random_rotation(rng), rng.normal(size=(2, 3))
    R1 = R0 @ so3ref.RotVect2RotMat(angle * random_axis(rng))
    return Case((R0, t0, R1, t1, s), tolerance=_TOLERANCE)


def _ordinary_poses(rng: Generator, count: int) -> Iterator[Case]:
    door = np.eye(3), np.array([1.0, 0, 0]), QUARTER_Z, np.array([0.0, 1, 0]), 0.5
    yield Case(door, "the handle of a door that swings about z, halfway,", _TOLERANCE)
    yield _between(QUARTER_X, np.array([0, 0, np.pi / 2]), 0.25, "a start that is turned")
    yield _between(SIXTH_TURN, 3 * unit([2, 3, -6]), 0.7, "two poses 3 rad apart")
    label = "headings of 2.5 and -2.5 rad"
    yield _between(so3ref.RotZ(2.5), np.array([0, 0, 2 * np.pi - 5]), 0.4, label)
    for s in 0, 1:
        yield _between(SIXTH_TURN, np.array([1, -2, 0.5]), s, f"the end s = {s}")
    for _ in range(count // 3):
        yield _random_poses(rng, rng.uniform(0.05, 3.1), rng.uniform())


def _unusual_poses(rng: Generator, count: int) -> Iterator[Case]:
    yield _between(QUARTER_Z, np.zeros(3), 0.25, "two poses with the same attitude")
    yield Case((SIXTH_TURN, _SHIFT, SIXTH_TURN, _SHIFT, 0.5), "the same pose twice", _TOLERANCE)
    for angle in 1e-9, 1e-4, np.pi - 1e-3:
        yield _between(SIXTH_TURN, angle * unit([1, -2, 2]), 0.3, f"poses {angle:.4g} rad apart")
    for s in -0.5, 2:
        yield _between(QUARTER_X, np.array([1, -2, 0.5]), s, f"s = {s}")
    yield from (_random_poses(rng, 1, rng.uniform(-2, 3)) for _ in range(count // 6))


ScrewInterp = Exercise(
    "ScrewInterp",
    so3ref.ScrewInterp,
    criteria=(
        Criterion("ordinary poses", 3, _ordinary_poses, same_motion),
        Criterion("slides and extrapolation", 1, _unusual_poses, same_motion),
    ),
    mistakes=SCREW_INTERP,
    rotation_of=lambda pose: pose[0],
)

EXERCISES = (ExpMotion, LogMotion, AdjointMotion, ScrewInterp)
