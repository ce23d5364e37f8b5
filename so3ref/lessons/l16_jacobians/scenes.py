"""A small ball through Exp, the velocity of a rotation vector, and two ways down one cost."""

import numpy as np

import so3ref
from so3ref.lessons.shared.drawing.plots import error_axis
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Axis,
    Camera,
    Curve,
    Dots,
    Drawing,
    Function,
    Integer,
    Line,
    Mark,
    Plot,
    Points,
    Readout,
    Shapes,
    Slider,
    View,
    X,
    Z,
    aeroplane,
    floor,
    ghost,
    scene,
    segments,
    wire_sphere,
    world_axes,
)

_WIRES = np.asarray(wire_sphere().points)
_ROUND = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_MARKS = np.vstack(
    [np.outer(np.cos(_ROUND), X) + np.outer(np.sin(_ROUND), np.eye(3)[k]) for k in (1, 2)]
)


@scene(
    title="A small ball of rotation vectors, mapped through Exp",
    formula="Exp(r + d) ≈ Exp(r) Exp(J d)",
    uses=[so3ref.RightJacobian],
    sliders=[
        Angle("theta", "length of r", 0, 360, 60),
        Slider("radius", "radius (rad)", 0.02, 1.5, 0.1, step=0.02),
    ],
    presets={
        "No turn": {"theta": 0},
        "A half turn": {"theta": 180},
        "A full turn": {"theta": 360},
        "Not so small": {"theta": 180, "radius": 1.5},
    },
    camera=Camera(azimuth=-50, elevation=25),
    extent=1.35,
)
def small_ball(RightJacobian: Function, *, theta: float, radius: float) -> Drawing:
    """The dots go through Exp itself, and the wires through the student's matrix."""
    r = theta * Z
    J = RightJacobian(r)
    turns = so3ref.RotVect2RotMat(-r) @ so3ref.RotVect2RotMat(r + radius * _MARKS)
    true = so3ref.RotMat2RotVect(turns) / radius
    axis = Arrow(2.5 * Z, start=-1.25 * Z, colour="muted", width=1.2, label="along r")

    def ball(wires: Array, dots: Array, arrow: Array, label: str, caption: str) -> View:
        shapes: Shapes = [
            Curve(wires, colour="yours", width=1),
            Points(dots, colour="accent", size=6),
        ]
        return View([axis, shapes, Arrow(arrow, colour="x", label=label)], caption=caption)

    return [
        ball(_WIRES, _MARKS, X, "d", "Changes d of the vector"),
        ball(_WIRES @ J.T, true, J @ X, "J d", "The small turns that they make"),
        Readout("Stretch along r", np.linalg.norm(J @ Z)),
        Readout("Stretch across r", np.linalg.norm(J @ X)),
        Readout("Largest miss, in radii", np.linalg.norm(_MARKS @ J.T - true, axis=1).max()),
    ]


@scene(
    title="The rotation vector of a steady roll",
    formula="r(t) = Log(R₀ Exp(t ω))",
    uses=[so3ref.InvRightJacobian],
    sliders=[Angle("roll", "rolled", -120, 120, 0), Angle("yaw", "yaw at the start", 0, 170, 120)],
    presets={"From the identity": {"yaw": 0}, "From a quarter turn": {"yaw": 90}},
    camera=Camera(azimuth=-30, elevation=35),
    extent=1.3,
)
def vector_velocity(InvRightJacobian: Function, *, roll: float, yaw: float) -> Drawing:
    """The student's velocity should touch the path that the rotation vector takes."""
    start = so3ref.RotZ(yaw)
    rolls = so3ref.RotVect2RotMat(np.outer(np.radians(np.linspace(-120, 120, 49)), X))
    R = start @ so3ref.RotVect2RotMat(roll * X)
    r = so3ref.RotMat2RotVect(R)
    velocity = InvRightJacobian(r) @ X
    vectors: Shapes = [
        wire_sphere(np.pi),
        Curve(so3ref.RotMat2RotVect(start @ rolls), colour="target"),
        segments(0 * r, r, dashed=True),
        Points(r, label="r"),
        Arrow(1.5 * X, start=r, colour="accent", label="ω", width=2, dashed=True),
        Arrow(1.5 * velocity, start=r, colour="yours", label="J⁻¹ω"),
    ]
    return [
        View([floor(1.2), world_axes(1.2), ghost(start), aeroplane(R)], caption="The roll"),
        View(vectors, caption="Its rotation vector, in the ball of radius π", extent=3.6),
        Readout("ω", X, by_axis=True),
        Readout("J⁻¹ω", velocity, by_axis=True),
    ]


_STEPS = 30
# The cost's curvature in the angles is at most 4, so a rate above 0.5 could diverge.
_RATE = 0.4


def _gauss_newton_path(GaussNewtonRot: Function, target: Array, start: Array) -> Array:
    """The rotations at which the student's code asks for the residual, without its nudges."""
    path = [start]

    def residual(R: Array) -> Array:
        return np.ravel(R - target)

    def watched(R: Array) -> Array:
        if np.abs(R - path[-1]).max() > 2e-3 and len(path) < _STEPS:
            path.append(np.array(R))
        return residual(R)

    # The first call of a scene's function also runs the reference, which must leave no tracks.
    GaussNewtonRot(residual, start)
    result = GaussNewtonRot(watched, start)
    return so3ref.Mat2RotMat(np.array(path + [result] * (_STEPS + 1 - len(path))))


def _euler_path(target: Array, angles: Array) -> Array:
    """Steepest descent on yaw, pitch and roll, with the slope from central differences."""
    path, nudges = [angles], 1e-5 * np.vstack([np.eye(3), -np.eye(3)])
    for _ in range(_STEPS):
        costs = np.sum((so3ref.Euler2RotMat(*(path[-1] + nudges).T) - target) ** 2, (1, 2)) / 2
        path.append(path[-1] - _RATE * (costs[:3] - costs[3:]) / 2e-5)
    return so3ref.Euler2RotMat(*np.transpose(path))


@scene(
    title="Gauss–Newton beside descent on Euler angles",
    formula="Both make ‖R − target‖² least",
    uses=[so3ref.GaussNewtonRot],
    sliders=[Integer("step", "step", 0, _STEPS, 1), Angle("climb", "target's climb", 0, 85, 20)],
    presets={
        "Level": {"step": 8, "climb": 0},
        "Steep": {"step": 8, "climb": 80},
        "Steep, much later": {"step": _STEPS, "climb": 80},
    },
    camera=Camera(azimuth=80, elevation=25),
    extent=1.3,
)
def two_descents(GaussNewtonRot: Function, *, step: int, climb: float) -> Drawing:
    """Both start from the same attitude, whose nose is 20° below the target's."""
    goal = np.array([0.5, -climb, -0.3])
    angles = goal + np.radians([-45, 20, 35])
    target = so3ref.Euler2RotMat(*goal)
    paths = {
        "Gauss–Newton": _gauss_newton_path(GaussNewtonRot, target, so3ref.Euler2RotMat(*angles)),
        "Euler descent": _euler_path(target, angles),
    }
    drawing: list[Drawing] = []
    marks: list[Mark] = []
    for (name, Rs), theirs in zip(paths.items(), (True, False), strict=True):
        errors = np.degrees(so3ref.DistRot(Rs, target))
        line = Line(
            np.arange(_STEPS + 1),
            errors,
            colour="yours" if theirs else "accent",
            dashed=not theirs,
            label=name,
        )
        marks += [line, Dots(step, errors[step], colour=line.colour)]
        drawing += [
            View([floor(1.2), ghost(target), aeroplane(Rs[step])], caption=name),
            Readout(f"{name}, error", errors[step], unit="°", digits=1),
        ]
    return [drawing, Plot(marks, x=Axis("step", 0, _STEPS), y=error_axis(300))]
