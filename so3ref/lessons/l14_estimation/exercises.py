"""Lesson 14: rotations from simulated measurements of points, orientations and rates."""

from collections.abc import Iterator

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
    close_rotation,
    random_axis,
    random_rotation,
    unit,
)
from so3ref.lessons.l14_estimation.mistakes import ALIGN_POINTS, INTEGRATE_GYRO, MEAN_ROT
from so3ref.lessons.shared.judges import part, same_motion, whose
from so3ref.lessons.shared.turns import HAIR, QUARTER_X, QUARTER_Z, SIXTH_TURN

# An iteration that stops at a step of 1e-6 is within this, even if its steps are damped.
_MEAN_TOLERANCE = 1e-5

_MIRROR = np.diag([1.0, 1, -1])
_SHIFT = np.array([1.0, 2, 3])

_CORNER = np.array([[0.0, 0, 0], [4, 0, 0], [0, 8, 0], [0, 0, 12]])
_TRIANGLE = np.array([[0.0, 0, 0], [3, 0, 0], [0, 6, 0]])


def _moved(X: Array, M: Array, label: str, errors: ArrayLike = 0) -> Case:
    return Case((X, X @ M.T + _SHIFT + errors), label)


def _random_pair(rng: Generator, *, depth: float = 1, mirror: Array | None = None) -> Case:
    """Points with spreads 3, 2 and `depth`, which differ enough for one motion to be the best."""
    count = rng.integers(4, 12)
    points = rng.normal(size=(count, 3))
    Q, triangle = np.linalg.qr(points - points.mean(axis=0))
    spread = Q * np.sign(np.diag(triangle)) * [3, 2, depth]
    X = spread @ random_rotation(rng) + rng.normal(size=3)
    M = random_rotation(rng) if mirror is None else random_rotation(rng) @ mirror
    return Case((X, X @ M.T + rng.normal(size=3) + rng.uniform(-0.05, 0.05, X.shape)))


def _solid_clouds(rng: Generator, count: int) -> Iterator[Case]:
    yield _moved(_CORNER, QUARTER_Z, "four points given a quarter turn about z and a shift")
    yield _moved(_CORNER, SIXTH_TURN, "four points given a slanted turn and a shift")
    yield _moved(
        _CORNER, QUARTER_X, "four points, one of them measured badly,", _CORNER * [0.25, 0, 0]
    )
    X = np.vstack([_CORNER, [[1, 7, 3], [1, -3, 3]]])
    yield _moved(
        X, SIXTH_TURN.T, "six points with noise", 0.1 * np.sin(np.arange(18)).reshape(6, 3)
    )
    yield _moved(_CORNER, np.diag([-1.0, 1, -1]), "four points given a half turn and a shift")
    yield _moved(_CORNER / 1e4, SIXTH_TURN, "a very small cloud")
    yield _moved(np.sin(np.arange(180) ** 2).reshape(60, 3) * [3, 2, 1], SIXTH_TURN, "sixty points")
    yield from (_random_pair(rng) for _ in range(count // 2))


def _planar_clouds(rng: Generator, count: int) -> Iterator[Case]:
    # Whether U Vᵀ is a reflection here is up to the SVD's signs, so it gets many chances.
    plate = np.vstack([_TRIANGLE, [5, 2, 0]])
    yield _moved(_TRIANGLE, QUARTER_X, "a triangle given a quarter turn about x and a shift")
    yield _moved(_TRIANGLE, np.diag([1.0, -1, -1]), "a triangle turned face down and shifted")
    yield _moved(plate, QUARTER_Z, "four points on the floor, turned about z and shifted,")
    for X in _TRIANGLE, plate, _TRIANGLE @ SIXTH_TURN, plate @ SIXTH_TURN.T:
        for R in SIXTH_TURN, SIXTH_TURN.T, -SIXTH_TURN @ _MIRROR, QUARTER_X @ SIXTH_TURN:
            yield _moved(X, R, f"{len(X)} points in a plane")
    yield from (_random_pair(rng, depth=0) for _ in range(count // 4))


def _mirrored_clouds(rng: Generator, count: int) -> Iterator[Case]:
    yield _moved(_CORNER, _MIRROR, "four points mirrored in the floor and shifted")
    yield _moved(_CORNER, SIXTH_TURN @ _MIRROR, "four points mirrored, turned and shifted")
    yield from (_random_pair(rng, mirror=_MIRROR) for _ in range(count // 4))


AlignPoints = Exercise(
    "AlignPoints",
    so3ref.AlignPoints,
    criteria=(
        Criterion("ordinary clouds", 3, _solid_clouds, same_motion),
        Criterion("planar points", 1, _planar_clouds, same_motion),
        Criterion("mirrored points", 1, _mirrored_clouds, same_motion),
    ),
    mistakes=ALIGN_POINTS,
    rotation_of=lambda motion: motion[0],
)

_WIDE = np.array([[1, 0, 0], [0, 1, 0], [0, 0.6, 0.8], [-0.8, -0.6, 0], [0, 0, -0.3]])


def _cluster(centre: ArrayLike, offsets: ArrayLike, label: str) -> Case:
    Rs = so3ref.RotVect2RotMat(centre) @ so3ref.RotVect2RotMat(offsets)
    return Case((Rs,), label, _MEAN_TOLERANCE)


def _random_cluster(rng: Generator, angle: float) -> Case:
    count = rng.integers(3, 9)
    offsets = rng.uniform(0, 1, (count, 1)) * [random_axis(rng) for _ in range(count)]
    return _cluster(angle * random_axis(rng), offsets, f"a cluster of {count} rotations")


def _on_the_rim(centre: Array) -> Iterator[Case]:
    """Three rotations at the edge of the cluster, where an iteration converges most slowly.

    An early stop does harm only if some step lands just under its limit, hence the many radii.
    """
    for radius in 0.7, 0.8, 0.9, 1:
        for across in 0.3, 1:
            offsets = [unit(each) for each in ([0, across, 1], [1, 0.2, 0], [-1, 0.1, -0.3])]
            label = f"three rotations {radius} rad from a centre"
            yield _cluster(centre, radius * np.array(offsets), label)


def _ordinary_clusters(rng: Generator, count: int) -> Iterator[Case]:
    label = "two rotations that do nothing and a quarter turn about z"
    yield Case((np.array([np.eye(3), np.eye(3), QUARTER_Z]),), label, _MEAN_TOLERANCE)
    label = "no turn, a quarter turn about z and a quarter turn about x"
    yield Case((np.array([np.eye(3), QUARTER_Z, QUARTER_X]),), label, _MEAN_TOLERANCE)
    yield Case((np.array([SIXTH_TURN]),), "a single rotation", _MEAN_TOLERANCE)
    yield _cluster([0, 2, 0], _WIDE[:2], "two rotations")
    yield _cluster(2 * unit([1, -2, 2]), _WIDE, "five rotations, widely spread,")
    yield _cluster([0, 2, 0], np.zeros((3, 3)), "the same rotation three times")
    yield _cluster([0, 2, 0], np.sin(np.arange(90) ** 2).reshape(30, 3) / 2, "thirty rotations")
    yield from _on_the_rim(np.array([0.5, -1, 0.3]))
    yield from (_random_cluster(rng, rng.uniform(0, 2)) for _ in range(count // 6))


def _half_turn_clusters(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((so3ref.RotZ([3, -3]),), "turns of 3 and -3 rad about z", _MEAN_TOLERANCE)
    yield Case(
        (so3ref.RotZ([2.5, 3, -2.5]),), "turns of 2.5, 3 and -2.5 rad about z", _MEAN_TOLERANCE
    )
    n = unit([0, 1, -1])
    yield _cluster(np.pi * n, np.outer([0, 0.2, -0.2], n), "a half turn and a turn to either side")
    yield _cluster(np.pi * unit([1, -2, 2]), _WIDE, "five rotations around a half turn")
    yield from (_random_cluster(rng, np.pi) for _ in range(count // 6))


MeanRot = Exercise(
    "MeanRot",
    so3ref.MeanRot,
    criteria=(
        Criterion("ordinary clusters", 3, _ordinary_clusters, close_rotation),
        Criterion("around a half turn", 2, _half_turn_clusters, close_rotation),
    ),
    mistakes=MEAN_ROT,
    rotation_of=np.asarray,
)


def _recordings(rng: Generator, count: int) -> Iterator[Case]:
    yaw_then_roll = np.array([[0, 0, np.pi], [np.pi, 0, 0]])
    label = "a quarter turn about the fin and then one about the nose"
    yield Case((np.eye(3), yaw_then_roll, 0.5), label)
    yield Case((QUARTER_X, yaw_then_roll[:1], 0.5), "one quarter turn about the fin, banked,")
    yield Case((SIXTH_TURN, np.array([[1, -2, 2], [0.5, 3, 0], [-4, 1, 1]]), 0.1), "three steps")
    yield Case((SIXTH_TURN, 6 * np.sin(np.arange(120)).reshape(40, 3), 0.5), "40 long steps")
    for _ in range(count // 4):
        omegas = rng.normal(size=(rng.integers(1, 12), 3))
        yield Case((random_rotation(rng), omegas, rng.uniform(0.01, 0.5)))


def _paused_recordings(rng: Generator, count: int) -> Iterator[Case]:
    yield Case((QUARTER_Z, np.zeros((2, 3)), 0.5), "a body at rest")
    omegas = np.array([[0, 0, 1], [0, 0, 0], [2, 0, 0]])
    yield Case((SIXTH_TURN, omegas.astype(float), 0.5), "a turn, a pause and a turn")
    yield Case((np.eye(3, dtype=int), omegas, 1), "inputs that are all integers")
    yield Case((SIXTH_TURN, 1e-7 * omegas, 0.5), "a very slow turn")
    yield Case((SIXTH_TURN, HAIR * omegas, 0.5), "an even slower turn")
    for _ in range(count // 8):
        omegas = rng.normal(size=(5, 3)) * rng.permutation([0, 0, 1e-7, 1, 1])[:, None]
        yield Case((random_rotation(rng), omegas, rng.uniform(0.01, 0.5)))


def _same_path(trial: Trial) -> str | None:
    errors = np.abs(trial.got - trial.want).max(axis=(1, 2))
    first = int(np.argmax(errors > trial.case.tolerance))
    return whose(f"Rs[{first}]", close_rotation(part(trial, first)))


IntegrateGyro = Exercise(
    "IntegrateGyro",
    so3ref.IntegrateGyro,
    criteria=(
        Criterion("ordinary recordings", 3, _recordings, _same_path),
        Criterion("pauses and integers", 1, _paused_recordings, _same_path),
    ),
    mistakes=INTEGRATE_GYRO,
    rotation_of=lambda Rs: Rs[-1],
)

EXERCISES = (AlignPoints, MeanRot, IntegrateGyro)
