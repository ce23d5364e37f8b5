"""The blocks of a Kronecker product, and the calibration of a camera on a robot's hand."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.results import degrees_apart, unless_refused
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Bars,
    Choice,
    Dots,
    Drawing,
    Function,
    Heatmap,
    Integer,
    Line,
    Plot,
    Readout,
    Slider,
    View,
    aeroplane,
    floor,
    ghost,
    scene,
    segments,
    triad,
    world_axes,
)

E1, E2, E3 = I = np.eye(3)
MOUNT = (-0.4, -0.1, -0.5)
"""The rotation vector of the camera on the hand."""


@scene(
    title="The blocks of a Kronecker product",
    formula="block (i, j) of A ⊗ B is A[i, j] B",
    uses=[so3ref.Kron],
    sliders=[Integer("entry", "A[0, 1]", -3, 3, 2)],
    presets={"A zero block": {"entry": 0}, "A copy of B": {"entry": 1}},
)
def kron_blocks(Kron: Function, *, entry: int) -> Drawing:
    """The product in both orders, with its blocks outlined."""
    A, B = np.array([[1.0, entry], [0, -1]]), np.array([[1.0, 2, 3], [-1, 0, 1]])
    return [
        Heatmap(Kron(A, B), caption="A ⊗ B", limit=6, blocks=(2, 3), highlight=(0, 3, 2, 3)),
        Heatmap(Kron(B, A), caption="B ⊗ A", limit=6, blocks=(2, 2)),
        Readout("A", A, digits=0),
        Readout("B", B, digits=0),
    ]


@scene(
    title="A X B is one matrix times Vec(X)",
    formula="Vec(A X B) = (Bᵀ ⊗ A) Vec(X)",
    uses=[so3ref.Vec, so3ref.Kron],
    sliders=[
        Angle("alpha", "A, about z", -180, 180, -20),
        Angle("beta", "B, about x", -180, 180, -30),
    ],
    presets={"B = I": {"beta": 0}, "A = I": {"alpha": 0}},
    extent=1.5,
)
def vec_identity(Vec: Function, Kron: Function, *, alpha: float, beta: float) -> Drawing:
    """The ghost is turned by A X B, and the aeroplane by the nine numbers (Bᵀ ⊗ A) Vec(X)."""
    A, X, B = so3ref.RotVect2RotMat([alpha * E3, -0.35 * E2, beta * E1])
    K = Kron(B.T, A)
    result = (K @ Vec(X)).reshape(3, 3).T
    return [
        View([floor(), world_axes(), ghost(A @ X @ B), aeroplane(result)], caption="A X B"),
        Heatmap(K, caption="Bᵀ ⊗ A", limit=1, blocks=(3, 3)),
        Readout("Largest difference from A X B", np.abs(result - A @ X @ B).max()),
    ]


@scene(
    title="Transposing is a permutation",
    formula="Vec(Aᵀ) = T Vec(A)",
    uses=[so3ref.Vec, so3ref.CommutationMat],
    sliders=[Integer("m", "rows m", 1, 3, 2), Integer("n", "columns n", 1, 4, 3)],
    presets={"Square": {"m": 3, "n": 3}, "One row": {"m": 1, "n": 4}},
)
def transposing_matrix(Vec: Function, CommutationMat: Function, *, m: int, n: int) -> Drawing:
    """The entries of A count along its rows, so T Vec(A) should count 1, 2, 3 and so on."""
    A = np.arange(1.0, m * n + 1).reshape(m, n)
    T, stacked = CommutationMat(m, n), Vec(A)
    return [
        Heatmap(A, caption="A", limit=1.5 * m * n),
        Heatmap(T, caption="T", limit=1.5, blocks=(n, m)),
        Readout("Vec(A)", stacked, digits=0),
        Readout("T Vec(A)", T @ stacked, digits=0),
    ]


@scene(
    title="A camera on a robot's hand",
    formula="A X = X B,   so   B = Xᵀ A X",
    sliders=[
        Angle("angle", "turn of the hand", -180, 180, -60),
        Choice("about", "about the hand's", ["z axis", "x axis", "y axis"]),
        Slider("askew", "camera askew", 0, 1, 1, step=0.05),
    ],
    presets={"Another axis": {"about": "x axis"}, "Mounted straight": {"askew": 0}},
    extent=1.6,
)
def hand_eye(*, angle: float, about: str, askew: float) -> Drawing:
    """One turn as the hand and as the camera describe it. The aeroplane stands for the camera."""
    axis = I["xyz".index(about[0])]
    A, X = so3ref.RotVect2RotMat([angle * axis, askew * np.array(MOUNT)])
    seen = X.T @ axis

    def view(start: Array, end: Array, n: Array, hand: Array, caption: str) -> View:
        spindle = Arrow(
            2.8 * n, start=-1.4 * n, colour="accent", label="axis", dashed=True, width=2
        )
        frame = triad(hand, length=1.05, labels=("hand x", "hand y", "hand z"), width=2)
        planes = [ghost(start, scale=0.85), aeroplane(end, scale=0.85)]
        return View([floor(), planes, frame, spindle], caption=caption)

    return [
        view(X, A @ X, axis, A, "In the hand's basis: the turn A"),
        view(I, X.T @ A @ X, seen, X.T @ A, "In the camera's basis: the turn B"),
        Readout("Axis of A", axis, by_axis=True),
        Readout("Axis of B", seen, by_axis=True),
        Readout("Angle of both", np.degrees(angle), unit="°", digits=0),
    ]


def _axes_apart(spread: float, count: int) -> Array:
    """The z axis, and others that lean from it by `spread`, each in another direction."""
    leaning = so3ref.RotZ(2.4 * np.arange(count - 1)) @ (np.sin(spread) * E2 + np.cos(spread) * E3)
    return np.vstack([E3, leaning])


@scene(
    title="Turns about one axis cannot calibrate a camera",
    formula="A X = X B for every pair,   stacked as M Vec(X) = 0",
    uses=[so3ref.Vec, so3ref.Kron],
    sliders=[
        Angle("spread", "axes apart by", 0, 90, 50),
        Angle("spin", "spin of the guess", -180, 180, -50),
    ],
    presets={"Parallel": {"spread": 0}, "Right angle": {"spread": 90}, "True X": {"spin": 0}},
    extent=1.4,
)
def parallel_axes(Vec: Function, Kron: Function, *, spread: float, spin: float) -> Drawing:
    """A guess beside the true mounting, and the singular values of the system of two pairs."""
    axes = _axes_apart(spread, 2)
    As, X = so3ref.RotVect2RotMat(1.2 * axes), so3ref.RotVect2RotMat(MOUNT)
    blocks = [Kron(I, A) - Kron((X.T @ A @ X).T, I) for A in As]
    guess = so3ref.RotZ(spin) @ X
    misses = [np.linalg.norm(block @ Vec(guess)) for block in blocks]
    values = np.linalg.svd(np.vstack(blocks), compute_uv=False)
    zeros = np.flatnonzero(values < 1e-9)
    return [
        [floor(), ghost(X), aeroplane(guess)],
        Arrow(1.3 * axes[0], colour="accent", label="axis 1" if spread else "both axes", width=2),
        Arrow(1.3 * axes[1], colour="sky", label="axis 2" if spread else "", width=2, dashed=True),
        Plot(
            [
                Bars(np.arange(10) + 0.5, values, colour="sky"),
                Dots(zeros + 1, np.full(len(zeros), 0.1), marker="ring", size=11, label="zero"),
            ],
            x=Axis("place", 0.5, 9.5, ticks={k: str(k) for k in range(1, 10)}),
            y=Axis("singular value", 0, 3),
        ),
        Readout("The guess misses pair 1 by", misses[0], colour="accent"),
        Readout("and pair 2 by", misses[1], colour="sky"),
    ]


@scene(
    title="Hand–eye error against noise",
    formula="X = the rotation nearest to the last singular vector",
    uses=[so3ref.HandEyeRot],
    sliders=[
        Slider("noise", "noise in degrees", 0.1, 10, 2, step=0.1),
        Angle("spread", "axes apart by", 5, 90, 60),
        Integer("pairs", "pairs", 2, 10, 2),
    ],
    presets={
        "Nearly parallel": {"spread": 10},
        "Many pairs": {"pairs": 10},
        "Much noise": {"noise": 10},
    },
    extent=1.35,
)
def hand_eye_noise(HandEyeRot: Function, *, noise: float, spread: float, pairs: int) -> Drawing:
    """Simulated calibrations. Each B is off by a turn of `noise` degrees about a random axis."""
    axes = _axes_apart(spread, pairs)
    As, X = so3ref.RotVect2RotMat(1.2 * axes), so3ref.RotVect2RotMat(MOUNT)
    levels = np.geomspace(0.1, 10, 12)
    # With this seed the run that is drawn is a typical one, near the median error.
    runs = np.random.default_rng(6).normal(size=(len(levels) + 1, 10, 3))
    runs /= np.linalg.norm(runs, axis=-1, keepdims=True)

    def estimate(degrees: float, run: int) -> Array | None:
        errors = so3ref.RotVect2RotMat(np.radians(degrees) * runs[run, :pairs])
        found: Array | None = unless_refused(HandEyeRot, As, X.T @ As @ X @ errors)
        return found

    def error(found: Array | None) -> float:
        return np.nan if found is None else float(degrees_apart(found, X))

    shown = estimate(noise, -1)
    others = [error(estimate(level, run)) for run, level in enumerate(levels)]
    return [
        [floor(), ghost(X), None if shown is None else aeroplane(shown)],
        segments(np.zeros(3), 1.3 * axes, colour="accent", dashed=True),
        Plot(
            [
                Line([0.05, 20], [0.05, 20], colour="muted", dashed=True, label="error = noise"),
                Dots(levels, others, colour="sky", marker="ring", label="other runs"),
                Dots(noise, error(shown), colour="yours", size=12, label="this run"),
            ],
            x=Axis("noise in degrees", 0.05, 20, log=True, ticks={0.1: "0.1", 1: "1", 10: "10"}),
            y=Axis("error in degrees", 0.01, 200, log=True),
        ),
        Readout("Error in X", "no X was returned")
        if shown is None
        else Readout("Error in X", error(shown), unit="°", digits=1, colour="yours"),
    ]
