"""The known mistakes of lesson 14, with the faulty functions that they are recognised by."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product

import numpy as np

import so3ref
from so3ref.exercises.kit import (
    Array,
    Function,
    Mistake,
    Trial,
    behaves_like,
    gap,
    is_finite,
    not_a_rotation,
    symptom,
)
from so3ref.lessons.shared.chance import every_svd, one_of

_I = np.eye(3)


def _moments(X: Array, Y: Array) -> Array:
    """The lesson's K."""
    K: Array = (Y - Y.mean(axis=0)).T @ (X - X.mean(axis=0))
    return K


def _with_shift(R: Array, X: Array, Y: Array) -> tuple[Array, Array]:
    return R, Y.mean(axis=0) - R @ X.mean(axis=0)


def _with_vt_for_v() -> list[Function]:
    """Fits that make R as U D V, in each of the usual ways to set the problem up.

    The SVD is that of K, or of its transpose. D is the determinant fix, or I.
    """

    def model(X: Array, Y: Array, transposed: bool, fixed: bool) -> Iterator[tuple[Array, Array]]:
        for U, Vt in every_svd(_moments(Y, X) if transposed else _moments(X, Y)):
            R = U @ (np.diag([1, 1, np.linalg.det(U @ Vt)]) if fixed else _I) @ Vt.T
            yield _with_shift(R.T if transposed else R, X, Y)

    return [lambda X, Y, way=way: model(X, Y, *way) for way in product((False, True), repeat=2)]


def _best_reflection(trial: Trial) -> Array:
    return -so3ref.Mat2RotMat(-_moments(*trial.args))


def _fixed_from_outside(trial: Trial) -> bool:
    """The best reflection, negated as a whole or in one row or column."""
    Q, flips = _best_reflection(trial), [np.diag(1 - 2 * axis) for axis in _I]
    return any(gap(trial.got[0], R) < 1e-6 for R in [-Q, *(Q @ flips), *(flips @ Q)])


ALIGN_POINTS = (
    behaves_like(
        "A for its inverse",
        "Your rotation takes Y to X. In K, which cloud's points stand as columns, on the left?",
        lambda X, Y: _with_shift(so3ref.AlignPoints(Y, X)[0], X, Y),
        lambda X, Y: so3ref.AlignPoints(Y, X),
        demo="clouds_snap",
    ),
    behaves_like(
        "points not centred",
        "Your rotation also tries to make up for the shift between the clouds. "
        "Which point of each cloud should be its origin when you form K?",
        lambda X, Y: _with_shift(so3ref.Mat2RotMat(Y.T @ X), X, Y),
        demo="clouds_snap",
    ),
    behaves_like(
        "shift without the turn",
        "Your t is the difference of the centroids. But R acts first, and turns about the origin. "
        "Where is the centroid of X by the time that t is added?",
        lambda X, Y: (so3ref.AlignPoints(X, Y)[0], Y.mean(axis=0) - X.mean(axis=0)),
        demo="clouds_snap",
    ),
    one_of(
        "Vt taken for V",
        "The third result of np.linalg.svd is already transposed. Do you treat it as V?",
        *_with_vt_for_v(),
    ),
    symptom(
        "no determinant fix",
        "Your R is the mirror that fits best, and no rigid body can move like that. "
        "What did the nearest rotation of lesson 01 do when U Vᵀ had determinant -1?",
        lambda trial: gap(trial.got[0], _best_reflection(trial)) < 1e-6,
        demo="clouds_snap",
    ),
    symptom(
        "determinant fix on the wrong side",
        "You change signs in U Vᵀ after multiplying. That makes a rotation, but not the best one. "
        "Which direction is cheapest to flip, and where in the product can you reach it?",
        _fixed_from_outside,
        demo="clouds_snap",
    ),
)


def _pull(R: Array, Rs: Array) -> Array:
    """The mean of the rotation vectors that lead from R to each of Rs."""
    pull: Array = so3ref.RotMat2RotVect(R.T @ Rs).mean(axis=0)
    return pull


def _step(R: Array, Rs: Array) -> Array:
    return R @ so3ref.RotVect2RotMat(_pull(R, Rs))


def _balanced_elsewhere(trial: Trial) -> bool:
    if not is_finite(trial.got) or not_a_rotation(trial.got, 1e-6):
        return False
    return gap(trial.got, trial.want) > 0.5 and gap(_pull(trial.got, *trial.args), 0) < 1e-5


def _started_outside(shown: Trial, trials: Sequence[Trial]) -> bool:
    """Most wrong results are such balances. An iteration that diverges hits one by chance."""
    usable = [trial for trial in trials if trial.got is not None]
    wrong = [trial for trial in usable if gap(trial.got, trial.want) > trial.case.tolerance]
    balanced = sum(map(_balanced_elsewhere, wrong))
    return shown.got is not None and _balanced_elsewhere(shown) and 2 * balanced >= len(wrong)


MEAN_ROT = (
    behaves_like(
        "matrices averaged",
        "You average the entries, and that leaves the set of rotations. "
        "In which flat space can you take an average, and how do you get there and back?",
        lambda Rs: Rs.mean(axis=0),
        demo="mean_rotation",
    ),
    behaves_like(
        "chordal mean",
        "You average matrices or quaternions and then repair the result. That measures along "
        "chords, not geodesics. It is a good start: is the mean of the logarithms zero there yet?",
        lambda Rs: so3ref.Mat2RotMat(Rs.mean(axis=0)),
        lambda Rs: so3ref.Quat2RotMat(so3ref.RotMat2Quat(Rs).mean(axis=0)),
        demo="mean_rotation",
    ),
    behaves_like(
        "rotation vectors averaged",
        "You average the rotation vectors as seen from the identity. "
        "From which rotation should they be seen, if they are to cancel?",
        lambda Rs: _step(_I, Rs),
        demo="mean_rotation",
    ),
    behaves_like(
        "stopped after one step",
        "Your first step is right, but the space is curved, so it falls a little off. "
        "How long would the next step be? Does your loop get that far?",
        lambda Rs: _step(Rs[0], Rs),
        lambda Rs: _step(so3ref.Mat2RotMat(Rs.mean(axis=0)), Rs),
    ),
    Mistake(
        "started outside the cluster",
        "The logarithms do cancel at your result, but it lies on the far side, where they pull in "
        "opposite directions. Which first guess is sure to be inside the cluster?",
        _started_outside,
        demo="mean_rotation",
    ),
)


def _stepping(step: Function) -> Function:
    """An integrator in which step(R, r) is the orientation after R, for r = omega dt."""
    return lambda R0, omegas, dt: np.array([*accumulate(dt * omegas, step, initial=R0)])


def _summed(omegas: Array, dt: float) -> Array:
    return np.cumsum(np.vstack([np.zeros(3), dt * omegas]), axis=0)


_on_the_left = _stepping(lambda R, r: so3ref.RotVect2RotMat(r) @ R)

INTEGRATE_GYRO = (
    behaves_like(
        "world rates for body rates",
        "You turn about the world's axes, but a gyroscope rides on the body and measures about "
        "the body's. On which side of R does a turn about the body's own axes go?",
        _on_the_left,
        demo="gyro_drift",
    ),
    behaves_like(
        "product in the wrong order",
        "You have the right factors in another order. Write out the orientation after two steps. "
        "Where do R0, the first step and the second step stand?",
        lambda R0, omegas, dt: R0 @ _on_the_left(_I, omegas, dt),
        lambda R0, omegas, dt: so3ref.IntegrateGyro(_I, omegas, dt) @ R0,
        demo="gyro_drift",
    ),
    behaves_like(
        "missing factor",
        "Your result is the same whatever dt is. A rate is not yet an angle: how far does the "
        "body turn in one step?",
        lambda R0, omegas, dt: so3ref.IntegrateGyro(R0, omegas, 1),
    ),
    behaves_like(
        "missing half angle",
        "Every step turns twice as far as it should. Which angle goes into a quaternion?",
        lambda R0, omegas, dt: so3ref.IntegrateGyro(R0, 2 * omegas, dt),
    ),
    behaves_like(
        "straight steps",
        "You step along the tangent, which leaves the rotations, and which turns too little even "
        "if you repair it. Which map follows a constant rate exactly?",
        _stepping(lambda R, r: R + R @ so3ref.SkewSymMat(r)),
        _stepping(lambda R, r: so3ref.Mat2RotMat(R + R @ so3ref.SkewSymMat(r))),
    ),
    behaves_like(
        "every step from the start",
        "Each of your orientations is one step away from R0. From where should the second step "
        "set out?",
        lambda R0, omegas, dt: np.array([R0, *(R0 @ so3ref.RotVect2RotMat(dt * omegas))]),
    ),
    behaves_like(
        "start left out",
        "Your orientations are right, but the first is missing. What is it before any sample?",
        lambda R0, omegas, dt: so3ref.IntegrateGyro(R0, omegas, dt)[1:],
    ),
    behaves_like(
        "rates added up",
        "You add up the small turns as if they were numbers. That works about one fixed axis. "
        "How do turns about different axes combine?",
        lambda R0, omegas, dt: R0 @ so3ref.RotVect2RotMat(_summed(omegas, dt)),
        lambda R0, omegas, dt: R0 @ so3ref.Euler2RotMat(*_summed(omegas, dt).T[::-1]),
        demo="two_turns",
    ),
)
