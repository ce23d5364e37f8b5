"""How covariances of rotations go wrong: mostly by standing in the wrong frame."""

import numpy as np
from numpy.linalg import inv

import so3ref
from so3ref import RotMat2RotVect as Log
from so3ref import RotVect2RotMat as Exp
from so3ref.exercises.kit import Array, Function, Trial
from so3ref.lessons.l18_uncertainty.judges import same_attitude, same_covariance, same_estimate
from so3ref.lessons.shared.mistakes import resembles


def _moment(d: Array) -> Array:
    return d.T @ d / len(d)


TANGENT_COV = (
    resembles(
        "errors in the world's axes",
        "Your errors are turns about the world's axes. In Rᵢ = M Exp(d) the error stands on the "
        "right of M. What do you multiply by, and on which side, to leave Exp(d) alone?",
        same_covariance,
        lambda Rs, M: _moment(Log(Rs @ M.T)),
        demo="attitude_cloud",
    ),
    resembles(
        "rotation vectors subtracted",
        "You subtract rotation vectors. That gives the turn between two rotations only if they "
        "share an axis, and not even then across a half turn. Which product leads from M to Rᵢ?",
        same_covariance,
        lambda Rs, M: _moment(Log(Rs) - Log(M)),
        demo="attitude_cloud",
    ),
    resembles(
        "spread about the sample's own mean",
        "You subtract the mean of the errors, as np.cov does. The spread is wanted about M. If all "
        "the rotations miss M in the same way, should that count as no error?",
        same_covariance,
        lambda Rs, M: np.cov(Log(M.T @ Rs).T, bias=True),
        lambda Rs, M: np.cov(Log(M.T @ Rs).T, bias=len(Rs) == 1),
        demo="attitude_cloud",
    ),
    resembles(
        "a sum for a mean",
        "Your result grows with the number of rotations. Should measuring more often widen the "
        "spread?",
        same_covariance,
        lambda Rs, M: len(Rs) * so3ref.TangentCov(Rs, M),
    ),
)

COMPOSE_COV = (
    resembles(
        "covariances added as they are",
        "C1 is about the axes of the first body, and C2 about those of the second. They can be "
        "added only in one frame. What happens to an error as it moves past R2?",
        same_covariance,
        lambda R1, C1, R2, C2: C1 + C2,
        demo="carried_ellipsoid",
    ),
    resembles(
        "carried the wrong way",
        "You turn the first ellipsoid with R2. But the ellipsoid stays where it is, and the axes "
        "turn under it. Which matrix takes coordinates in the first body to those in the second?",
        same_covariance,
        lambda R1, C1, R2, C2: R2 @ C1 @ R2.T + C2,
        demo="carried_ellipsoid",
    ),
    resembles(
        "the wrong error carried",
        "You carry the second error past R1, as texts do whose errors stand on the left. Ours "
        "stand on the right. In R1 Exp(d₁) R2 Exp(d₂), which error is not yet at the right end?",
        same_covariance,
        lambda R1, C1, R2, C2: C1 + R1 @ C2 @ R1.T,
        lambda R1, C1, R2, C2: C1 + R1.T @ C2 @ R1,
        demo="carried_ellipsoid",
    ),
    resembles(
        "turned on one side only",
        "Your result is not symmetric. If d becomes A d, both factors of d dᵀ change.",
        same_covariance,
        lambda R1, C1, R2, C2: R2.T @ C1 + C2,
        lambda R1, C1, R2, C2: R2 @ C1 + C2,
        lambda R1, C1, R2, C2: C1 @ R2 + C2,
    ),
)


def _joint(C1: Array, C2: Array) -> Array:
    return np.asarray(inv(inv(C1) + inv(C2)))


def _gain(C1: Array, C2: Array) -> Array:
    return np.asarray(C1 @ inv(C1 + C2))


def _with_gain(gain: Function) -> Function:
    return lambda R1, C1, R2, C2: (R1 @ Exp(gain(C1, C2) @ Log(R1.T @ R2)), _joint(C1, C2))


def _with_covariance(covariance: Function) -> Function:
    return lambda R1, C1, R2, C2: (_with_gain(_gain)(R1, C1, R2, C2)[0], covariance(C1, C2))


def _alike(trial: Trial) -> str | None:
    """Far apart, only R is judged."""
    is_far = so3ref.DistRot(trial.args[0], trial.args[2]) > 0.1
    return same_attitude(trial) if is_far else same_estimate(trial)


FUSE_ROT = (
    resembles(
        "trusts the worse estimate",
        "You move towards the estimate with the larger covariance. If C2 is huge, how far should "
        "the result move from R1?",
        _alike,
        _with_gain(lambda C1, C2: _gain(C2, C1)),
        demo="fusion",
    ),
    resembles(
        "halfway",
        "You return the midpoint, whatever the covariances. Which estimate deserves more weight?",
        _alike,
        _with_gain(lambda C1, C2: np.eye(3) / 2),
        demo="fusion",
    ),
    resembles(
        "weights in the wrong order",
        "This is right for diagonal covariances, which commute. Others do not. When you solve "
        "for the step, on which side does the inverse go?",
        _alike,
        _with_gain(lambda C1, C2: _gain(C1, C2).T),
        demo="fusion",
    ),
    resembles(
        "step in the world's axes",
        "The covariances are about the body's axes, but your gap or your step is about the "
        "world's. On which side of R1 does a turn about its own axes stand?",
        _alike,
        lambda R1, C1, R2, C2: (Exp(_gain(C1, C2) @ Log(R2 @ R1.T)) @ R1, _joint(C1, C2)),
        lambda R1, C1, R2, C2: (Exp(_gain(C1, C2) @ Log(R1.T @ R2)) @ R1, _joint(C1, C2)),
        lambda R1, C1, R2, C2: (R1 @ Exp(_gain(C1, C2) @ Log(R2 @ R1.T)), _joint(C1, C2)),
        demo="fusion",
    ),
    resembles(
        "no gain in certainty",
        "You add or average the covariances, as for a chain of errors. But a second opinion must "
        "leave you surer than either. What is it that adds up here?",
        _alike,
        _with_covariance(lambda C1, C2: C1 + C2),
        _with_covariance(lambda C1, C2: (C1 + C2) / 2),
        demo="fusion",
    ),
    resembles(
        "information for covariance",
        "Your C is the information matrix, which is large where you are sure. A covariance is "
        "small there.",
        _alike,
        _with_covariance(lambda C1, C2: inv(C1) + inv(C2)),
    ),
)
