"""One set of numbers, under each reading that it may meet."""

import numpy as np

import so3ref
from so3ref.lessons.l15_conventions.axes import basis
from so3ref.scenes.kit import (
    Angle,
    Array,
    Camera,
    Choice,
    Drawing,
    Function,
    Readout,
    Shapes,
    View,
    aeroplane,
    floor,
    ghost,
    scene,
    triad,
    world_axes,
)

_AXES = dict(zip("zyx", np.eye(3)[::-1], strict=True))


def _beside(R: Array, truth: Array, caption: str, more: Shapes = None) -> View:
    return View([floor(1.2), more or world_axes(), ghost(truth), aeroplane(R)], caption=caption)


def _message(angle: float, axis: str) -> Array:
    """The quaternion of a turn, with its scalar last."""
    return so3ref.ReorderQuat(so3ref.AngleAxis2Quat(angle, _AXES[axis]), "wxyz", "xyzw")


@scene(
    title="Four numbers, read in two orders",
    formula="ROS and SciPy store (x, y, z, w); this course stores (w, x, y, z)",
    uses=[so3ref.ReorderQuat],
    sliders=[Angle("angle", "turn", -180, 180, 40), Choice("axis", "about", list(_AXES))],
    presets={
        "No turn": {"angle": 0},
        "A yaw": {"angle": 60},
        "A roll": {"angle": 60, "axis": "x"},
    },
    extent=1.4,
)
def quaternion_order(ReorderQuat: Function, *, angle: float, axis: str) -> Drawing:
    """A message from ROS, with and without the student's reordering."""
    sent, truth = _message(angle, axis), so3ref.RotVect2RotMat(angle * _AXES[axis])
    q = ReorderQuat(sent, "xyzw", "wxyz")
    return [
        _beside(so3ref.Quat2RotMat(q), truth, "Reordered"),
        _beside(so3ref.Quat2RotMat(sent), truth, "Taken as it comes"),
        Readout("Sent (x, y, z, w)", sent),
        Readout("Reordered (w, x, y, z)", q, by_axis=True),
    ]


@scene(
    title="Hamilton's matrix and JPL's, from the same four numbers",
    formula="Hamilton: i j = k.   JPL: i j = −k",
    uses=[so3ref.ReorderQuat],
    sliders=[Angle("angle", "turn", -180, 180, 50), Choice("axis", "about", list(_AXES))],
    presets={
        "No turn": {"angle": 0},
        "A quarter turn": {"angle": 90},
        "A half turn": {"angle": 180},
    },
    extent=1.4,
)
def hamilton_and_jpl(ReorderQuat: Function, *, angle: float, axis: str) -> Drawing:
    """Each matrix read as its owners mean it, and JPL's read as Hamilton's."""
    sent, truth = _message(angle, axis), so3ref.RotVect2RotMat(angle * _AXES[axis])
    q = ReorderQuat(sent, "xyzw", "wxyz")
    hamilton, jpl = so3ref.Quat2RotMat(q), so3ref.Quat2RotMat(q * [1, -1, -1, -1])
    return [
        _beside(hamilton, truth, "Hamilton, body to world"),
        _beside(jpl.T, truth, "JPL, world to body"),
        _beside(jpl, truth, "JPL, body to world"),
        Readout("Hamilton's matrix", hamilton),
        Readout("JPL's matrix", jpl),
    ]


@scene(
    title="Three angles, read by two sequences",
    formula="Capitals turn about the body's axes, and small letters about the world's",
    uses=[so3ref.EulerSeq2RotMat],
    sliders=[
        Angle("z", "about z", -180, 180, 70),
        Angle("y", "about y", -90, 90, -35),
        Angle("x", "about x", -180, 180, 50),
        Choice("other", "compare with", ["zyx", "xyz", "XYZ"]),
    ],
    presets={
        "One angle only": {"y": 0, "x": 0},
        "Small angles": {"z": 5, "y": -5, "x": 5},
        "xyz": {"other": "xyz"},
        "XYZ": {"other": "XYZ"},
    },
    extent=1.4,
)
def euler_readings(
    EulerSeq2RotMat: Function, *, z: float, y: float, x: float, other: str
) -> Drawing:
    """Every axis keeps its angle, and only the order and the kind of the turns change."""
    truth = so3ref.Euler2RotMat(z, y, x)
    drawing: list[Drawing] = []
    for seq in "ZYX", other:
        angles = np.array([{"x": x, "y": y, "z": z}[letter] for letter in seq.lower()])
        R = EulerSeq2RotMat(seq, angles)
        listed = ", ".join(f"{angle:.0f}°".replace("-", "−") for angle in np.degrees(angles))
        apart = np.degrees(so3ref.DistRot(so3ref.Mat2RotMat(R), truth))
        drawing += [
            _beside(R, truth, f"“{seq}” with ({listed})"),
            Readout(f"“{seq}” from the ghost", apart, unit="°", digits=1),
        ]
    return drawing


_OWNERS = {"FLU": "ROS", "RDF": "OpenCV", "RUB": "OpenGL"}


@scene(
    title="One matrix, in the axes of ROS, OpenCV and OpenGL",
    formula="A name says where x, y and z point: Forward or Back, Right or Left, Up or Down",
    uses=[so3ref.ChangeAxes],
    sliders=[Angle("angle", "turn", -90, 90, 40), Choice("axis", "about", ["y", "x", "z"])],
    presets={"No turn": {"angle": 0}, "About x": {"axis": "x"}, "About z": {"axis": "z"}},
    camera=Camera(azimuth=168, elevation=40),
    extent=1.5,
)
def named_axes(ChangeAxes: Function, *, angle: float, axis: str) -> Drawing:
    """The student's function brings the same numbers from each set of axes into the scene's."""
    R = so3ref.RotVect2RotMat(angle * _AXES[axis])
    views = [
        _beside(
            ChangeAxes(R, name, "FLU"),
            so3ref.ChangeAxes(R, name, "FLU"),
            f"{owner}: {name}",
            triad(basis(name), width=1.6),
        )
        for name, owner in _OWNERS.items()
    ]
    return [views, Readout("The matrix that all three are given", R, by_axis=True)]
