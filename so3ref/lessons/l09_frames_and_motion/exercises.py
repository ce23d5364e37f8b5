"""Lesson 09: affine spaces, frames and rigid motions."""

from collections.abc import Iterator
from operator import itemgetter

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

import so3ref
from so3ref.exercises.kit import (
    Array,
    Case,
    Criterion,
    Exercise,
    Trial,
    close,
    gap,
    random_rotation,
)
from so3ref.lessons.l09_frames_and_motion import mistakes as known
from so3ref.lessons.shared.judges import part, whose
from so3ref.lessons.shared.matrix_draws import (
    FLAT,
    FLAT_BY_A_HAIR,
    FLAT_WITH_ROUND_OFF,
    SHEARED,
    SLANTED,
    TINY,
    basis,
    few_cases,
    flat_basis,
    full_rank,
    given,
    integers,
    of_rank,
    out_of_reach,
)
from so3ref.lessons.shared.turns import HAIR, QUARTER_X, QUARTER_Z, SIXTH_TURN

_I = np.eye(3)
_O = (0, 0, 0)
_HALF_TURN = QUARTER_Z @ QUARTER_Z
_SMALL_MOTION = so3ref.RotZ(HAIR), (0, 0, HAIR)


def _whole_vectors(label: str, *args: ArrayLike) -> Case:
    """Vectors of integers beside matrices of fractions, so that the result has fractions too."""
    return Case(tuple(np.array(arg, int if np.ndim(arg) == 1 else float) for arg in args), label)


def _all_solutions(trial: Trial) -> str | None:
    """Any solution will do as the point, and any basis of the null space."""
    (A, b), (point, directions) = trial.args, trial.got
    allowed = trial.case.tolerance * max(1, np.abs(A).max(), np.abs(b).max())
    if (miss := gap(A @ point, b)) > allowed:
        return f"whose point is no solution: A @ point misses b by {miss:.3g}"
    if not directions.size:
        return None
    lengths = np.linalg.norm(directions, axis=0)
    if not (lengths > 0).all() or np.linalg.norm(directions / lengths, -2) < 1e-6:
        return "whose basis has dependent columns, so it leaves out some solutions"
    if np.abs(A @ (directions / lengths)).max() > allowed:
        return "whose point is right, but whose basis leads off the solutions: A @ basis is not 0"
    return None


def _independent(rng: Generator) -> tuple[Array, Array]:
    n = int(rng.integers(2, 6))
    m = int(rng.integers(1, n))
    return full_rank(rng, m, n), rng.normal(size=m)


def _dependent(rng: Generator) -> tuple[Array, Array]:
    m, n = (int(size) for size in rng.integers(2, 5, size=2))
    A = of_rank(rng, m, n, int(rng.integers(1, min(m, n + 1))))
    return A, A @ rng.normal(size=n)


def _inconsistent(rng: Generator) -> tuple[Array, Array]:
    A, b = _dependent(rng)
    return A, b + out_of_reach(rng, A)


SolutionSpace = Exercise(
    "SolutionSpace",
    so3ref.SolutionSpace,
    criteria=(
        Criterion(
            "independent equations",
            3,
            few_cases(
                given("the line x + 2y = 4", [[1, 2]], [4]),
                given("the plane x + 2y + 2z = 3", [[1, 2, 2]], [3]),
                integers("two planes", [[1, 1, 0], [0, 1, 2]], [1, 2]),
                given("two planes through the origin", SLANTED[:2], [0, 0]),
                given("two equations in four unknowns", [[1, 2, 0, 1], [0, 1, 3, -1]], [0.5, 1]),
                random=_independent,
            ),
            _all_solutions,
        ),
        Criterion(
            "any rank",
            1,
            few_cases(
                integers("the same line twice", [[1, 1], [-1, -1]], [2, -2]),
                given("two lines that cross", [[1, 1], [1, -1]], [3, 1]),
                given("three lines through a point", [[1, 0], [0, 1], [1, 1]], [1, 2, 3]),
                given("three planes through a line", FLAT_WITH_ROUND_OFF, [0.6, 1.5, 2.4]),
                given("equations that say 0 = 0", np.zeros((2, 3)), [0, 0]),
                random=_dependent,
            ),
            _all_solutions,
        ),
        Criterion(
            "no solution",
            1,
            few_cases(
                given("two parallel lines", [[1, 1], [1, 1]], [1, 2]),
                given("three lines round a small triangle", [[1, 0], [0, 1], [1, 1]], [1, 2, 3.04]),
                given("three planes round a prism", FLAT_WITH_ROUND_OFF, [1, 0, 0]),
                given("the same line twice", [[1, 2], [2, 4]], [1, 2]),
                given("a single plane", [[1, 2, 2]], [3]),
                random=_inconsistent,
            ),
            _all_solutions,
        ),
    ),
    mistakes=known.SOLUTION_SPACE,
)


def _two_frames(rng: Generator, n: int = 3) -> tuple[Array, ...]:
    return rng.normal(size=n), basis(rng, n), rng.normal(size=n), basis(rng, n)


def _one_is_singular(rng: Generator) -> tuple[Array, ...]:
    frames = list(_two_frames(rng))
    frames[rng.choice([1, 3])] = flat_basis(rng)
    return tuple(frames)


ChangeOfFrame = Exercise(
    "ChangeOfFrame",
    so3ref.ChangeOfFrame,
    criteria=(
        Criterion(
            "frames of space",
            2,
            few_cases(
                given("a frame moved along x, with doubled axes", _O, _I, (1, 0, 0), 2 * _I),
                integers("a turned and a sheared frame", (1, 2, 3), QUARTER_Z, (0, 1, 0), SHEARED),
                given("two slanted frames", (0.5, 0, -1), SLANTED, (2, 1.5, 0), SLANTED.T),
                random=_two_frames,
            ),
            close,
        ),
        Criterion(
            "other dimensions",
            1,
            few_cases(
                given("two frames of the plane", (1, 0), np.eye(2), (0, 2), [[2, 1], [0, 1]]),
                given("frames in four dimensions", np.ones(4), np.tri(4), range(4), np.tri(4).T),
                random=lambda rng: _two_frames(rng, rng.choice([2, 4, 5])),
            ),
            close,
        ),
        Criterion(
            "singular bases",
            1,
            few_cases(
                given("a B_to that lies in the floor", _O, _I, (1, 0, 0), FLAT),
                given("a B_from that lies in the floor", _O, FLAT, (1, 0, 0), _I),
                given("a B_to that leaves the floor by round-off", _O, _I, _O, FLAT_BY_A_HAIR),
                given("a B_to that is flat but for round-off", _O, _I, _O, FLAT_WITH_ROUND_OFF),
                given("a B_from that leaves the floor by round-off", _O, FLAT_BY_A_HAIR, _O, _I),
                given("very short basis vectors", _O, TINY * _I, (TINY, 0, 0), TINY * SHEARED),
                given("two sound frames", (1, 2, 3), SHEARED, _O, SLANTED),
                random=_one_is_singular,
            ),
            close,
        ),
    ),
    mistakes=known.CHANGE_OF_FRAME,
)


def _motion(rng: Generator) -> tuple[Array, Array]:
    return random_rotation(rng), rng.normal(size=3)


def _motion_and_point(rng: Generator, count: int) -> Iterator[Case]:
    yield given("a quarter turn about z and a step along x", QUARTER_Z, (1, 0, 0), (2, 0, 0))
    yield given("a pure translation", _I, (1, 2, 3), (1, 0, 0))
    yield integers("arrays of integers", QUARTER_X, (1, 2, 3), (4, -1, 2))
    yield given("a turn about (1, 1, 1)", SIXTH_TURN, (0.5, -1, 2), (3, 0, 1.5))
    yield given("a half turn on the spot", _HALF_TURN, _O, (3, 0, 1.5))
    yield given("a very small motion", *_SMALL_MOTION, (3, 0, 1.5))
    yield _whole_vectors(
        "a turn askew, with vectors of integers", SIXTH_TURN, (1, 2, 4), (4, -1, 2)
    )
    for _ in range(count // 2):
        yield Case((*_motion(rng), rng.normal(size=3)))


MovePoint = Exercise(
    "MovePoint",
    so3ref.MovePoint,
    criteria=(Criterion("ordinary motions", 2, _motion_and_point, close),),
    mistakes=known.MOVE_POINT,
)

CoordsInMovedFrame = Exercise(
    "CoordsInMovedFrame",
    so3ref.CoordsInMovedFrame,
    criteria=(Criterion("ordinary motions", 2, _motion_and_point, close),),
    mistakes=known.MOVED_FRAME,
)


def _same_rotation(trial: Trial) -> str | None:
    return whose("rotation", close(part(trial, 0)))


def _same_translation(trial: Trial) -> str | None:
    return whose("translation", close(part(trial, 1)))


_TWO_MOTIONS = few_cases(
    given("quarter turns about z and then x", QUARTER_X, (0, 0, 2), QUARTER_Z, (0, 1, 0)),
    integers("arrays of integers", QUARTER_Z, (1, 2, 3), QUARTER_X, (4, -1, 2)),
    given("two motions askew", SIXTH_TURN, (0.5, -1, 2), SIXTH_TURN @ QUARTER_Z, (3, 0, 1.5)),
    given("a half turn after a very small motion", _HALF_TURN, _O, *_SMALL_MOTION),
    _whole_vectors(
        "turns askew, with steps of integers", SIXTH_TURN, (1, 2, 4), SIXTH_TURN, (4, -1, 2)
    ),
    random=lambda rng: (*_motion(rng), *_motion(rng)),
)

ComposeMotion = Exercise(
    "ComposeMotion",
    so3ref.ComposeMotion,
    criteria=(
        Criterion("the translation", 2, _TWO_MOTIONS, _same_translation),
        Criterion("the rotation", 1, _TWO_MOTIONS, _same_rotation),
    ),
    mistakes=known.COMPOSE,
    rotation_of=itemgetter(0),
)

_ONE_MOTION = few_cases(
    given("a quarter turn about z and a step along x", QUARTER_Z, (1, 0, 0)),
    integers("arrays of integers", QUARTER_X, (1, 2, 3)),
    given("a turn about (1, 1, 1)", SIXTH_TURN, (0.5, -1, 2)),
    given("a half turn on the spot", _HALF_TURN, _O),
    given("a very small motion", *_SMALL_MOTION),
    _whole_vectors("a turn askew, with a step of integers", SIXTH_TURN, (1, 2, 4)),
    random=_motion,
)

InvMotion = Exercise(
    "InvMotion",
    so3ref.InvMotion,
    criteria=(
        Criterion("the translation", 1, _ONE_MOTION, _same_translation),
        Criterion("the rotation", 1, _ONE_MOTION, _same_rotation),
    ),
    mistakes=known.INVERT,
    rotation_of=itemgetter(0),
)

# The notebook asks for SolutionSpace last. It stays first here, so that the others may call it.
EXERCISES = (SolutionSpace, ChangeOfFrame, MovePoint, CoordsInMovedFrame, ComposeMotion, InvMotion)
