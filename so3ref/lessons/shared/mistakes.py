"""Known mistakes that several lessons share, and a way to recognise one without exact results."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from so3ref.exercises.kit import (
    Array,
    Function,
    Judge,
    Mistake,
    Trial,
    behaves_like,
    is_finite,
    not_refused,
)
from so3ref.lessons.shared.matrix_draws import TINY


def resembles(
    name: str, advice: str, judge: Judge, *models: Function, demo: str | None = None
) -> Mistake:
    """Like `behaves_like`, where right answers differ by more than round-off.

    `judge` fails some result, and would pass every one, were a faulty model the reference.
    """

    def is_usable(trial: Trial) -> bool:
        return trial.got is not None and is_finite(trial.got)

    def explains(model: Function, trial: Trial) -> bool:
        try:
            return judge(replace(trial, want=model(*trial.args))) is None
        except ValueError:
            return False

    def fits(shown: Trial, trials: Sequence[Trial]) -> bool:
        # A NaN elsewhere may be a second mistake's doing, so it does not count against this one.
        usable = [shown, *filter(is_usable, trials)]
        if not (is_usable(shown) and any(map(judge, usable))):
            return False
        return any(all(explains(model, each) for each in usable) for model in models)

    return Mistake(name, advice, fits, demo)


def singular_mistakes(demo: str) -> tuple[Mistake, ...]:
    """The two ways to misjudge whether the square matrices among the arguments are bases."""

    def has_tiny_basis(args: tuple[Array, ...]) -> bool:
        return any(arg.ndim == 2 and np.abs(arg).max() < 10 * TINY for arg in args)

    return (
        not_refused(
            "singular basis accepted",
            "These columns are dependent, so they are no basis. `solve` and `inv` complain only "
            "of the matrix that they invert, and only if round-off leaves it exactly singular. "
            "What is the rank of each matrix that you are given?",
            demo=demo,
        ),
        Mistake(
            "small taken for singular",
            "These vectors are short, but they are independent. Shrinking a basis shrinks its "
            "determinant as far as you like. Which test does not depend on the unit of length?",
            lambda shown, _: (
                shown.want is not None
                and bool(shown.raised and shown.raised.refusal)
                and has_tiny_basis(shown.args)
            ),
            demo,
        ),
    )


def inconsistent_accepted(demo: str | None = None) -> Mistake:
    return not_refused(
        "inconsistent system accepted",
        "These equations contradict each other. Least squares still returns its best try, and "
        "does not complain. What do you get when you put your result back into the equation?",
        demo=demo,
    )


def transpose_for_inverse(*models: Function) -> Mistake:
    return behaves_like(
        "transpose for inverse",
        "The transpose undoes a basis only if it is orthonormal. Are these?",
        *models,
        demo="dual_basis",
    )
