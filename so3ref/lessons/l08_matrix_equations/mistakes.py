"""The known mistakes of lesson 08, with the faulty functions that they are recognised by."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.linalg import inv

import so3ref
from so3ref.exercises.kit import (
    Array,
    Mistake,
    Trial,
    altered,
    behaves_like,
    gap,
    not_a_rotation,
    not_refused,
    symptom,
)
from so3ref.lessons.l08_matrix_equations.draws import NOISY_TOLERANCE
from so3ref.lessons.shared.chance import all_signs, are_distinct, one_of
from so3ref.lessons.shared.judges import gap_up_to_sign
from so3ref.lessons.shared.mistakes import inconsistent_accepted

VEC = (
    behaves_like(
        "rows stacked for columns",
        "You list the entries row by row, which is how NumPy flattens unless told otherwise. "
        "Which entry should come second?",
        np.ravel,
        demo="transposing_matrix",
    ),
)


KRON = (
    behaves_like(
        "product in the wrong order",
        "You return B ⊗ A. Which matrix is copied into every block, and which one gives "
        "each copy its factor?",
        lambda A, B: np.kron(B, A),
        demo="kron_blocks",
    ),
    behaves_like(
        "blocks laid out flat",
        "All the products are there, but each block has been unrolled into a row. Of the "
        "four indices of A[i, j] B[k, l], which two make the row of the result?",
        lambda A, B: np.outer(A, B).reshape(len(A) * len(B), -1),
        demo="kron_blocks",
    ),
    behaves_like(
        "blocks transposed",
        "The block in row i and column j has the factor A[j, i]. Which loop runs down?",
        lambda A, B: np.kron(A.T, B),
        demo="kron_blocks",
    ),
)


COMMUTATION = (
    altered(
        "transposed result",
        "This is the matrix for n × m, which undoes the right one. You get it by swapping "
        "m and n, or by counting along rows. At which place of Vec(A) is A[i, j], and at "
        "which place of Vec(Aᵀ)?",
        np.transpose,
        demo="transposing_matrix",
    ),
)


SOLVE = (
    behaves_like(
        "rows stacked for columns",
        "Somewhere between matrix and vector you go row by row, as NumPy's ravel and reshape "
        "do. The identity needs columns, both for C and on the way back to X.",
        lambda A, B, C: (inv(A) @ C @ inv(B)).T,
        lambda A, B, C: inv(A) @ C.T @ inv(B),
        demo="vec_identity",
    ),
    behaves_like(
        "rows stacked for columns",
        "Your big matrix and your vectors disagree on the order of the entries. Either you "
        "flatten and refill row by row, as NumPy does, or the factors of the Kronecker "
        "product are swapped. Compare both with the identity.",
        lambda A, B, C: (inv(A) @ C.T @ inv(B)).T,
        demo="vec_identity",
    ),
    behaves_like(
        "missing transpose",
        "You solve A X Bᵀ = C. Column j of X B mixes the columns of X with weights from B: "
        "from its row j, or from its column j?",
        lambda A, B, C: inv(A) @ C @ inv(B.T),
        demo="vec_identity",
    ),
    behaves_like(
        "product in the wrong order",
        "A and B act on the wrong sides. A multiplies each column of X. Should it be the "
        "matrix in every block, or the one that gives the blocks their factors?",
        lambda A, B, C: inv(B) @ C @ inv(A),
        lambda A, B, C: inv(B) @ C @ inv(A.T),
        lambda A, B, C: inv(A) @ inv(B) @ C,
        lambda A, B, C: inv(B) @ inv(A) @ C,
        demo="kron_blocks",
    ),
    behaves_like(
        "A for its inverse",
        "You return A C B: you apply the big matrix to Vec(C). On which side of the equation "
        "is the unknown?",
        lambda A, B, C: A @ C @ B,
    ),
    inconsistent_accepted(),
)


def _from_last(vectors_of: Callable[[Array], Array], As: Array, Bs: Array) -> list[Array]:
    """The lesson's method, with `vectors_of` listing what it might pick out of Vt."""
    I = np.eye(3)
    _, values, Vt = np.linalg.svd(
        (so3ref.Kron(I, As) - so3ref.Kron(Bs.swapaxes(-1, -2), I)).reshape(-1, 9)
    )
    if len(As) < 3 or not are_distinct(values):
        return []
    Xs = vectors_of(Vt).reshape(-1, 3, 3).swapaxes(-1, -2)
    return list(so3ref.Mat2RotMat(Xs[np.linalg.det(Xs) > 0]))


def _sign_left_to_chance(shown: Trial, trials: Sequence[Trial]) -> bool:
    def negated(trial: Trial) -> bool:
        """The result is −X, or one of the rotations nearest to −X: X after any half turn."""
        turn = trial.want.T @ trial.got
        is_half_turn = not not_a_rotation(turn, 1e-6) and abs(np.trace(turn) + 1) < 1e-6
        return is_half_turn or gap(turn, -np.eye(3)) < 1e-6

    if any(trial.got is None or trial.want is None for trial in trials):
        return False
    wrong = [trial for trial in trials if gap(trial.got, trial.want) > 1e-6]
    return 0 < len(wrong) < len(trials) and all(map(negated, wrong))


HAND_EYE = (
    altered(
        "transposed result",
        "You return the inverse of X. Either A and B have changed places, or the nine "
        "numbers went back into the matrix row by row. In which order does Vec list them?",
        np.transpose,
        demo="hand_eye",
    ),
    symptom(
        "unscaled null vector",
        "This is X divided by ±√3: a singular vector has length 1. Which function of lesson "
        "01 makes a rotation of it, once its sign is right?",
        lambda trial: gap_up_to_sign(np.sqrt(3) * trial.got, trial.want) < 1e-6,
        demo="hand_eye",
    ),
    Mistake(
        "no determinant fix",
        "Some results are right, and the others come from −X. The SVD gives a null vector "
        "with either sign. What is the determinant of −X, and is the rotation nearest to −X "
        "anywhere near X?",
        _sign_left_to_chance,
        "hand_eye",
    ),
    one_of(
        "Vt taken for V",
        "You take the last column of what np.linalg.svd returns third. That matrix is Vᵀ. "
        "Where in it is the last column of V?",
        lambda As, Bs: _from_last(lambda Vt: all_signs(9) * Vt[:, -1], As, Bs),
    ),
    one_of(
        "missing transpose",
        "You solve A X = X Bᵀ. Write X B as I X B: which matrix multiplies Vec(X)?",
        lambda As, Bs: _from_last(lambda Vt: all_signs(1) * Vt[-1], As, Bs.swapaxes(-1, -2)),
        demo="vec_identity",
    ),
    symptom(
        "no projection",
        "This is close to X, but it is not a rotation. With noise, rescaling the null vector "
        "is not enough. Which rotation is nearest to it?",
        lambda trial: (
            trial.case.tolerance == NOISY_TOLERANCE and gap(trial.got, trial.want) < NOISY_TOLERANCE
        ),
        demo="hand_eye_noise",
    ),
    not_refused(
        "parallel axes accepted",
        "All these turns share an axis, so many rotations fit and yours is an arbitrary one. "
        "How many singular values are zero when X is determined, and how many are here?",
        demo="parallel_axes",
    ),
)
