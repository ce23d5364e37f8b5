"""Judges of covariances and of fused estimates."""

import numpy as np

import so3ref
from so3ref.exercises.kit import Array, Trial, gap, not_a_rotation
from so3ref.lessons.shared.judges import whose

# The one-step update and the full minimisation agree to first order only. On estimates half a
# degree apart they differ by well under this share, so both pass.
_SHARE = 0.05
_SETTLED = 1e-5


def _misses(C: Array, want: Array, share: float) -> str | None:
    size, error = np.abs(want).max(), gap(C, want)
    if error <= share * size + 1e-14:
        return None
    return f"is off by {error:.2g}, where the largest entry should be {size:.2g}"


def same_covariance(trial: Trial) -> str | None:
    """Variances are small numbers, so the tolerance is relative to the largest."""
    fault = _misses(trial.got, trial.want, 1e-6)
    return fault and f"which {fault}"


def _same_attitude(trial: Trial, share: float) -> str | None:
    if fault := not_a_rotation(trial.got[0], 1e-6):
        return whose("R", fault)
    apart = so3ref.DistRot(trial.args[0], trial.args[2])
    error = so3ref.DistRot(trial.got[0], trial.want[0])
    if error <= share * apart + _SETTLED:
        return None
    return (
        f"whose R is {np.degrees(error):.2g}° from the best estimate, "
        f"with R1 and R2 {np.degrees(apart):.3g}° apart"
    )


def same_attitude(trial: Trial) -> str | None:
    """For round covariances, where every method gives the same R at any distance."""
    return _same_attitude(trial, 0)


def same_estimate(trial: Trial) -> str | None:
    if fault := _same_attitude(trial, _SHARE):
        return fault
    fault = _misses(trial.got[1], trial.want[1], _SHARE)
    return fault and f"whose R is right, but whose C {fault}"
