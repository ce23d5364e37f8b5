"""Judges that ask how well a result fits the data, and not how it was found."""

import numpy as np
from numpy.typing import NDArray

import so3ref
from so3ref.exercises.kit import Array, Trial, gap, not_a_rotation
from so3ref.lessons.shared.judges import whose


def least_distance(trial: Trial) -> str | None:
    """The sum can be almost level near a median, so it is the sum that counts."""
    if fault := not_a_rotation(trial.got, 1e-6):
        return fault
    got, least = (so3ref.DistRot(M, trial.args[0]).mean() for M in (trial.got, trial.want))
    if got <= least + 1e-4:
        return None
    return f"whose mean distance to the rotations is {got:.4f}, where {least:.4f} is possible"


def _inliers(trial: Trial, motion: tuple[Array, Array]) -> NDArray[np.bool_]:
    (X, Y, threshold), (R, t) = trial.args, motion
    return np.asarray(np.linalg.norm(X @ R.T + t - Y, axis=1) <= threshold)


def finds_the_inliers(trial: Trial) -> str | None:
    if fault := not_a_rotation(trial.got[0], 1e-6):
        return whose("R", fault)
    right = _inliers(trial, trial.want)
    found = (_inliers(trial, trial.got) & right).sum()
    if found == right.sum():
        return None
    return f"which brings {found} of the {right.sum():d} right matches within the threshold"


def edge_errors(trial: Trial, R: Array) -> Array:
    _, edges, Rs = trial.args
    return so3ref.DistRot(R[edges[:, 0]] @ Rs, R[edges[:, 1]])


def fits_the_edges(trial: Trial) -> str | None:
    """Chordal, spectral and geodesic methods all come within this margin of the least error."""
    for place, R in enumerate(trial.got):
        if fault := not_a_rotation(R, 1e-6):
            return whose(f"R[{place}]", fault)
    if gap(trial.got[0], np.eye(3)) > 1e-6:
        return "whose R[0] is not the identity"
    got, least = (np.sqrt(np.mean(edge_errors(trial, R) ** 2)) for R in (trial.got, trial.want))
    if got <= 1.02 * least + 1e-4:
        return None
    return (
        f"whose RMS error over the edges is {np.degrees(got):.3g}°, "
        f"where {round(np.degrees(least), 3):.3g}° is possible"
    )
