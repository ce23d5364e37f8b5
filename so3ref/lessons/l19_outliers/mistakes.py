"""How estimates that should survive bad data fail to."""

import numpy as np

import so3ref
from so3ref.exercises.kit import Array, Trial, behaves_like, gap, is_finite, not_a_rotation, symptom
from so3ref.lessons.l19_outliers.draws import one_round
from so3ref.lessons.l19_outliers.judges import edge_errors, finds_the_inliers
from so3ref.lessons.shared.mistakes import resembles


def _near(trial: Trial) -> str | None:
    """Iterations stop in different places, so a faulty model is matched only so closely."""
    return None if gap(trial.got, trial.want) < 0.01 else "far"


MEDIAN_ROT = (
    resembles(
        "the mean",
        "This is the mean: a rotation pulls harder the further away it is. What must its weight "
        "be, if all are to pull equally hard?",
        _near,
        so3ref.MeanRot,
        lambda Rs: so3ref.Mat2RotMat(Rs.sum(axis=0)),
        demo="mean_and_median",
    ),
    behaves_like(
        "median of each component",
        "You take the median of each component of the rotation vectors. That depends on the axes, "
        "and falls apart at a half turn. Which sum should the median make least?",
        lambda Rs: so3ref.RotVect2RotMat(np.median(so3ref.RotMat2RotVect(Rs), axis=0)),
        demo="mean_and_median",
    ),
    symptom(
        "stays on a measurement",
        "You return one of the measurements, and here the median lies between them. If you start "
        "on one, its weight is huge and your steps are tiny. Where else could you start?",
        lambda trial: any(gap(trial.got, R) < 1e-5 for R in trial.args[0]),
        demo="mean_and_median",
    ),
)

ROBUST_ALIGN = (
    behaves_like(
        "all rows fitted",
        "This is the fit to all the rows, so the wrong ones pull on it. Which rows should the "
        "last fit use?",
        lambda X, Y, threshold: so3ref.AlignPoints(X, Y),
        demo="consensus",
    ),
    symptom(
        "not fitted to exactly the inliers",
        "You have found the right motion, roughly. Three rows carry all their noise into it. Do "
        "you fit again at the end, to every row within the threshold?",
        lambda trial: is_finite(trial.got) and finds_the_inliers(trial) is None,
        demo="consensus",
    ),
)


def _correction(X: Array, Y: Array, R0: Array, t0: Array) -> tuple[Array, Array]:
    return so3ref.ICP(X @ R0.T + t0, Y, np.eye(3), np.zeros(3))


def _matched_backwards(X: Array, Y: Array, R0: Array, t0: Array) -> tuple[Array, Array]:
    return so3ref.InvMotion(*so3ref.ICP(Y, X, *so3ref.InvMotion(R0, t0)))


ICP = (
    behaves_like(
        "one round",
        "You match and fit once. Some of the first matches are wrong, and after the fit those "
        "points have other neighbours. When is it safe to stop?",
        one_round,
        demo="icp_basins",
    ),
    resembles(
        "only a part of the motion",
        "You fit the points after they were moved, and so get a correction, not the whole motion. "
        "Which points must go into the fit, if its result is to act on X itself?",
        _near,
        _correction,
        lambda *_: (np.eye(3), np.zeros(3)),
        demo="icp_basins",
    ),
    behaves_like(
        "start ignored",
        "You begin at the identity. ICP finds only the minimum next to where it starts, so it "
        "needs R0 and t0.",
        lambda X, Y, R0, t0: so3ref.ICP(X, Y, np.eye(3), np.zeros(3)),
        demo="icp_basins",
    ),
    behaves_like(
        "matched from the model",
        "You look for a partner for each point of Y, but the scan may never have seen that point. "
        "Which cloud's points are all sure to have one?",
        _matched_backwards,
    ),
)


def _are_rotations(trial: Trial) -> bool:
    return is_finite(trial.got) and not any(not_a_rotation(R, 1e-6) for R in trial.got)


def _near_on_simple_graphs(trial: Trial) -> str | None:
    """Misread edges contradict each other, and with several loops each method ends elsewhere."""
    return _near(trial) if len(trial.args[1]) <= trial.args[0] else None


def _follows_a_tree(trial: Trial) -> bool:
    return _are_rotations(trial) and (
        trial.args[0] - 1 <= (edge_errors(trial, trial.got) < 1e-9).sum() < len(trial.args[1])
    )


SYNC_ROTS = (
    symptom(
        "the first not fixed",
        "Your rotations agree with each other, but have all turned together. No edge can tell. "
        "Which one must stay at the identity?",
        lambda trial: (
            gap(trial.got[0], np.eye(3)) > 1e-6
            and gap(trial.got[0].T @ trial.got, trial.want) < 0.01
        ),
    ),
    resembles(
        "edges read backwards",
        "You take each measurement for R_jᵀ R_i. Give it its subscripts, as in lesson 00: which "
        "end's attitude does it follow in a product, and which does it give?",
        _near_on_simple_graphs,
        lambda n, edges, Rs: so3ref.SyncRots(n, edges, Rs.swapaxes(-1, -2)),
        demo="loop_closing",
    ),
    resembles(
        "measurements in the world's axes",
        "You multiply by the measurements on the left. Each is seen from camera i, so it is a turn "
        "about that camera's own axes. On which side does such a turn stand?",
        _near_on_simple_graphs,
        lambda n, edges, Rs: so3ref.SyncRots(n, edges, Rs.swapaxes(-1, -2)).swapaxes(-1, -2),
        demo="loop_closing",
    ),
    symptom(
        "loops left open",
        "You meet some edges exactly, and leave the whole error of a loop on the edge that closes "
        "it. Does every edge at a camera get a vote, also once that camera has an estimate?",
        _follows_a_tree,
        demo="loop_closing",
    ),
)
