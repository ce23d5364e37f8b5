"""The known mistakes of lesson 09, with the faulty functions that they are recognised by."""

from collections.abc import Sequence

import numpy as np
from numpy.linalg import inv

import so3ref
from so3ref.exercises.kit import Function, Mistake, Trial, behaves_like, gap, misshapen_as
from so3ref.lessons.shared.chance import are_distinct
from so3ref.lessons.shared.mistakes import (
    inconsistent_accepted,
    singular_mistakes,
    transpose_for_inverse,
)


def _has_columns_of_vt(shown: Trial, trials: Sequence[Trial]) -> bool:
    """Only the systems with one free direction tell: there Vᵀ is settled but for signs."""
    wrong = False
    for trial in trials:
        if trial.got is None or trial.got[1].shape[1] != 1:
            continue
        A, direction = trial.args[0], trial.got[1][:, 0]
        _, values, Vt = np.linalg.svd(A)
        if are_distinct(values):
            if gap(np.abs(direction), np.abs(Vt[:, -1])) > 1e-6:
                return False
            wrong |= gap(A @ direction, 0) > 1e-6
    return wrong and shown.got is not None


def _has_basis_in_rows(trial: Trial) -> bool:
    if trial.want is None:
        return False
    point, basis = trial.want
    got = misshapen_as(trial, (point, basis.T))
    return got is not None and gap(trial.args[0] @ got[1].T, 0) < 1e-6


SOLUTION_SPACE = (
    Mistake(
        "Vt taken for V",
        "Your basis is the last columns of what np.linalg.svd returns third. That matrix is "
        "Vᵀ. Where in it are the last columns of V?",
        _has_columns_of_vt,
        demo="solution_space",
    ),
    Mistake(
        "rows stacked for columns",
        "Your vectors do lie in the null space, but they stand in rows. What shape must the basis "
        "have for point + basis @ c to make sense?",
        lambda shown, _: _has_basis_in_rows(shown),
        demo="solution_space",
    ),
    inconsistent_accepted("solution_space"),
)


CHANGE_OF_FRAME = (
    behaves_like(
        "A for its inverse",
        "You take coordinates the other way, from the frame “to” to the frame “from”. If the "
        "new basis vectors are twice as long, do the coordinates double or halve?",
        lambda o1, B1, o2, B2: (inv(B1) @ B2, inv(B1) @ (o2 - o1)),
        lambda o1, B1, o2, B2: (inv(B1) @ B2, inv(B2) @ (o1 - o2)),
        demo="bound_and_free",
    ),
    behaves_like(
        "origins swapped",
        "A is right, and b points the wrong way. Put x_from = 0: which point is that, and "
        "from where does the new frame see it?",
        lambda o1, B1, o2, B2: (inv(B2) @ B1, inv(B2) @ (o2 - o1)),
        demo="bound_and_free",
    ),
    behaves_like(
        "offset in the wrong basis",
        "A is right. But b is added to coordinates in B_to. In which basis have you written "
        "the step between the origins?",
        lambda o1, B1, o2, B2: (inv(B2) @ B1, o1 - o2),
        lambda o1, B1, o2, B2: (inv(B2) @ B1, o2 - o1),
        lambda o1, B1, o2, B2: (inv(B2) @ B1, inv(B1) @ (o1 - o2)),
        lambda o1, B1, o2, B2: (inv(B2) @ B1, inv(B2) @ B1 @ (o1 - o2)),
        demo="bound_and_free",
    ),
    transpose_for_inverse(
        lambda o1, B1, o2, B2: (B2.T @ B1, B2.T @ (o1 - o2)),
        lambda o1, B1, o2, B2: (inv(B2) @ B1, B2.T @ (o1 - o2)),
    ),
    *singular_mistakes("two_bases"),
)


_NEEDS_INVERSE = "You use R where Rᵀ belongs, or the reverse. In NumPy, x @ R is Rᵀ x. "


def _column_beside_row(*models: Function) -> Mistake:
    return behaves_like(
        "column added to a row",
        "You combine an array of shape (3, 1) with one of shape (3,), and NumPy spreads them "
        "into a 3 × 3 table. Does @ need the vector as a column?",
        *models,
    )


MOVE_POINT = (
    _column_beside_row(lambda R, t, x: R @ x[:, None] + t, lambda R, t, x: R @ x + t[:, None]),
    behaves_like(
        "alias for alibi",
        "You give the coordinates of the old point in a moved frame. Here the frame stays "
        "and the point moves. Where should x = 0 end up?",
        so3ref.CoordsInMovedFrame,
        demo="alias_and_alibi",
    ),
    behaves_like(
        "shift before turn",
        "You add t first, so it is turned as well. Where should x = 0 end up?",
        lambda R, t, x: R @ (x + t),
        demo="alias_and_alibi",
    ),
    behaves_like(
        "A for its inverse",
        _NEEDS_INVERSE + "Where does a quarter turn about z take the nose?",
        lambda R, t, x: R.T @ x + t,
        demo="alias_and_alibi",
    ),
)


MOVED_FRAME = (
    _column_beside_row(lambda R, t, x: R.T @ (x[:, None] - t)),
    behaves_like(
        "alias for alibi",
        "You move the point. Here it stays, and the frame moves. What are the coordinates of "
        "the point t in a frame whose origin is t?",
        so3ref.MovePoint,
        demo="alias_and_alibi",
    ),
    behaves_like(
        "shift in the wrong frame",
        "You turn first and then subtract t, which is written in the old frame. What are the "
        "coordinates of the point t in a frame whose origin is t?",
        lambda R, t, x: R.T @ x - t,
        demo="alias_and_alibi",
    ),
    behaves_like(
        "A for its inverse",
        _NEEDS_INVERSE + "When you turn to the left, which way does the room seem to go?",
        lambda R, t, x: R @ (x - t),
        demo="alias_and_alibi",
    ),
)


COMPOSE = (
    behaves_like(
        "product in the wrong order",
        "You make motion 2 first, at least in part. Put R₁ x + t₁ in the place of x in "
        "R₂ x + t₂: which matrix stands next to x?",
        lambda R2, t2, R1, t1: (R1 @ R2, R1 @ t2 + t1),
        lambda R2, t2, R1, t1: (R1 @ R2, R2 @ t1 + t2),
        lambda R2, t2, R1, t1: (R2 @ R1, R1 @ t2 + t1),
        demo="two_motions",
    ),
    behaves_like(
        "translations added",
        "You add the translations as they are. Follow the origin: the first motion takes it "
        "to t₁. What does the second one do to that point?",
        lambda R2, t2, R1, t1: (R2 @ R1, t1 + t2),
        demo="two_motions",
    ),
)


INVERT = (
    behaves_like(
        "shift in the wrong frame",
        "You undo the turn and the step each by itself. The motion takes the origin to t. "
        "Does yours take t back to the origin?",
        lambda R, t: (R.T, -t),
        demo="two_motions",
    ),
    behaves_like(
        "A for its inverse",
        _NEEDS_INVERSE + "Solve y = R x + t for x: which matrix multiplies y, and which t?",
        lambda R, t: (R.T, -R @ t),
        lambda R, t: (R, -R.T @ t),
        demo="two_motions",
    ),
)
