"""Two clouds snapping together, the mean of a cluster, and a drifting gyroscope: all simulated."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plots import error_axis
from so3ref.scenes.kit import (
    Angle,
    Array,
    Axis,
    Camera,
    Choice,
    Curve,
    Dots,
    Drawing,
    Function,
    Line,
    Plot,
    Points,
    Readout,
    Slider,
    View,
    aeroplane,
    floor,
    ghost,
    scene,
    segments,
)


def _degrees_apart(M: Array, R: Array) -> Array:
    """A student's matrix is measured by the rotation nearest to it."""
    return np.degrees(so3ref.DistRot(so3ref.Mat2RotMat(M), R))


# Markers on the aeroplane: nose, wings and tail, and then those off its plane.
_MARKERS = np.array(
    [
        (1, 0, 0), (0, 1, 0), (0, -1, 0), (0.33, 0.4, 0), (0.33, -0.4, 0),
        (-0.85, 0.39, 0), (-0.85, -0.39, 0), (-0.87, 0, 0.55), (0.4, 0, 0.23), (0.2, 0, -0.15),
    ]
)  # fmt: skip
_CLOUDS = {"solid": _MARKERS, "planar": _MARKERS[:7], "mirrored": _MARKERS}


@scene(
    title="Two simulated point clouds snap together",
    formula="R and t make Σ ‖yᵢ − R xᵢ − t‖² least",
    uses=[so3ref.AlignPoints],
    sliders=[
        Slider("made", "motion made", 0, 1, 0, step=0.01),
        Slider("noise", "noise", 0, 0.2, 0.02, step=0.01),
        Choice("cloud", "cloud", list(_CLOUDS)),
    ],
    presets={
        "Exact": {"made": 1, "noise": 0},
        "Noisy": {"made": 1, "noise": 0.12},
        "Planar": {"made": 1, "cloud": "planar"},
        "Mirrored": {"made": 1, "noise": 0, "cloud": "mirrored"},
    },
    camera=Camera(azimuth=10, elevation=30),
    extent=1.6,
)
def clouds_snap(AlignPoints: Function, *, made: float, noise: float, cloud: str) -> Drawing:
    """The student's motion carries the aeroplane and its markers X towards the scan Y."""
    markers = _CLOUDS[cloud]
    start, end = so3ref.Euler2RotMat([-0.7, 0.9], [0.1, -0.4], [0, 0.5])
    end = end * (1, -1 if cloud == "mirrored" else 1, 1)
    here, there = np.array([(0, -1.1, -0.2), (0, 0.8, 0.1)])
    X = markers @ start.T + here
    Y = markers @ end.T + there + noise * np.random.default_rng(3).normal(size=markers.shape)
    R, t = AlignPoints(X, Y)
    # Turn along a geodesic, and blend in whatever part of the student's matrix is no rotation.
    turn = so3ref.Mat2RotMat(R)
    M = so3ref.GeodesicRot(np.eye(3), turn, made) @ (np.eye(3) + made * (turn.T @ R - np.eye(3)))
    place = here + made * (R @ here + t - here)
    moved = (X - here) @ M.T + place
    return [
        ghost(end, offset=there),
        aeroplane(M @ start, offset=place),
        segments(moved, Y, colour="muted", width=1),
        Points(moved, colour="yours", size=8, label="X"),
        Points(Y, colour="accent", size=13, marker="ring"),
        Points(Y[1], colour="accent", size=13, marker="ring", label="Y"),
        Readout("Root mean square gap", np.sqrt(np.sum((moved - Y) ** 2) / len(Y)), digits=3),
        Readout("det R", np.linalg.det(R)),
    ]


@scene(
    title="The mean of a simulated cluster of rotations",
    formula="Σ Log(Mᵀ Rᵢ) = 0 at the geodesic mean M",
    uses=[so3ref.MeanRot],
    sliders=[Angle("heading", "heading", 0, 360, 165), Angle("spread", "spread", 0, 60, 20)],
    presets={
        "Near the identity": {"heading": 0},
        "Around a half turn": {"heading": 180},
        "Tight, at a half turn": {"heading": 180, "spread": 5},
    },
    camera=Camera(azimuth=70, elevation=35),
    extent=1.2,
)
def mean_rotation(MeanRot: Function, *, heading: float, spread: float) -> Drawing:
    """Four measurements as ghosts, with the average of their rotation vectors and their mean."""
    offsets = np.array([(0.5, 0.2, 1), (-0.6, -0.5, 0.4), (0.3, 0.6, -0.5), (-0.2, -0.3, -0.9)])
    Rs = so3ref.RotZ(heading) @ so3ref.RotVect2RotMat(spread * offsets)
    means = {
        "Rotation vectors averaged": so3ref.RotVect2RotMat(so3ref.RotMat2RotVect(Rs).mean(axis=0)),
        "Geodesic mean": MeanRot(Rs),
    }
    drawing: list[Drawing] = []
    for name, mean in means.items():
        noses = 1.1 * Rs[:, :, 0]
        dots = Points(noses, colour="accent", size=6)
        pulls = segments(1.1 * mean[:, 0], noses, colour="accent", width=1)
        distance = np.sqrt(np.mean(_degrees_apart(mean, Rs) ** 2))
        drawing += [
            View([floor(1.2), *map(ghost, Rs), dots, pulls, aeroplane(mean)], caption=name),
            Readout(f"{name}, RMS distance", distance, unit="°", digits=1),
        ]
    return drawing


_SECONDS, _DT = 20, 0.1
_SIDES = ("body's axes", "world's axes (wrong)")


def _flight() -> tuple[Array, Array]:
    """The true orientations of a weaving flight, and the body rates that lead through them."""
    t = np.linspace(0, _SECONDS, round(_SECONDS / _DT) + 1)
    Rs = so3ref.Euler2RotMat(1.6 * np.sin(0.22 * t), -0.5 * np.sin(0.6 * t), 0.7 * np.sin(0.9 * t))
    return Rs, so3ref.RotMat2RotVect(Rs[:-1].swapaxes(-1, -2) @ Rs[1:]) / _DT


@scene(
    title="A simulated gyroscope drifts",
    formula="measured rate = true rate + bias + noise",
    uses=[so3ref.IntegrateGyro],
    sliders=[
        Slider("time", "time (s)", 0, _SECONDS, 14, step=_DT),
        Slider("bias", "bias (°/s)", 0, 3, 1, step=0.1),
        Slider("noise", "noise (°/s)", 0, 3, 1, step=0.1),
        Choice("side", "step about the", _SIDES),
    ],
    presets={
        "Perfect sensor": {"bias": 0, "noise": 0},
        "Noise only": {"bias": 0, "noise": 2},
        "Bias only": {"bias": 2, "noise": 0},
        "Wrong side": {"bias": 0, "noise": 0, "side": _SIDES[1]},
    },
    camera=Camera(azimuth=60, elevation=35),
    extent=1.3,
)
def gyro_drift(
    IntegrateGyro: Function, *, time: float, bias: float, noise: float, side: str
) -> Drawing:
    """The student's integrator flies the aeroplane, and the ghost flies the true path."""
    truth, omegas = _flight()
    jitter = np.random.default_rng(0).normal(size=omegas.shape)
    omegas = omegas + np.radians(bias * np.array([1, 2, 2]) / 3 + noise * jitter)
    if side == _SIDES[0]:
        Rs = IntegrateGyro(truth[0], omegas, _DT)
    else:  # Transposing R exp(−S) gives exp(S) Rᵀ, which has the step on the left.
        Rs = IntegrateGyro(truth[0].T, -omegas, _DT).swapaxes(-1, -2)
    now, errors = round(time / _DT), _degrees_apart(Rs, truth)
    recent = slice(max(0, now - 50), now + 1)
    return [
        floor(1.2),
        ghost(truth[now]),
        aeroplane(Rs[now]),
        Curve(1.1 * truth[recent, :, 0], colour="target", dashed=True),
        Curve(1.1 * Rs[recent, :, 0], colour="yours"),
        Plot(
            [Line(_DT * np.arange(len(errors)), errors, colour="yours"), Dots(time, errors[now])],
            x=Axis("time (s)", 0, _SECONDS),
            y=error_axis(200),
        ),
        Readout("Error", errors[now], unit="°", digits=1),
    ]
