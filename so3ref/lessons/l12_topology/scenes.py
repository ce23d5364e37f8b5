"""The shape of SO(3): the glued ball, its charts, the sphere above it, and the belt trick."""

import numpy as np

import so3ref
from so3ref.lessons.l12_topology.ball import (
    EDGE,
    broken,
    dome,
    path_in_the_ball,
    the_ball,
    the_cone,
    the_cylinder,
    the_sphere,
)
from so3ref.lessons.l12_topology.belts import ALONG, belt, clamps, eased, held_aeroplane, twisted
from so3ref.lessons.shared.drawing.vectors import direction
from so3ref.scenes.kit import (
    Angle,
    Array,
    Arrow,
    Camera,
    Choice,
    Colour,
    Curve,
    Drawing,
    Function,
    Integer,
    Label,
    Points,
    Readout,
    Shape,
    Shapes,
    Slider,
    View,
    X,
    Y,
    Z,
    aeroplane,
    circle,
    floor,
    ghost,
    scene,
    segments,
    wire_sphere,
    world_axes,
)


@scene(
    title="All rotations fit in a ball",
    formula="r = θ n,   ‖r‖ ≤ π,   π n and −π n are one rotation",
    uses=[so3ref.WrapRotVect],
    sliders=[
        Angle("theta", "θ", 0, 720, 130, step=5),
        Angle("height", "height of the axis", -90, 90, 60),
    ],
    presets={
        "Just before": {"theta": 175},
        "Just after": {"theta": 185},
        "One turn": {"theta": 360},
    },
    extent=1.3,
)
def rotation_ball(WrapRotVect: Function, *, theta: float, height: float) -> Drawing:
    """The aeroplane is turned by the wrapped vector, and the ghost by the long one."""
    n = direction(np.radians(105), height)
    trail = np.array([WrapRotVect(angle * n) for angle in np.linspace(0, theta, 97)])
    r = trail[-1]
    turning: list[Shapes] = [
        floor(1.2),
        Arrow(1.2 * n, colour="ink", label="n"),
        ghost(so3ref.RotVect2RotMat(theta * n)),
        aeroplane(so3ref.RotVect2RotMat(r)),
    ]
    inside: list[Shapes] = [
        the_ball(),
        segments(-n, n, dashed=True, width=1),
        [Points(end, colour="accent", marker="ring", size=12, label="glued") for end in (n, -n)],
        Curve(broken(trail / np.pi, 0.5), colour="yours", width=3),
        Points(r / np.pi, colour="yours", size=13, label="r"),
    ]
    return [
        View(turning, caption="The rotation"),
        View(inside, caption="Its point in the ball of radius π"),
        Readout("r", r, by_axis=True),
        Readout("‖r‖", np.degrees(np.linalg.norm(r)), unit="°", digits=0),
    ]


_HALF_BALLS = ("z > 0", "y > 0", "x > 0")


def _in_half_ball(r: Array, axis: int) -> Array | None:
    """The vector for the same rotation with a positive component `axis` and a length under 2π."""
    if abs(r[axis]) < EDGE:
        return None
    return r if r[axis] > 0 else r - 2 * np.pi * r / np.linalg.norm(r)


def _chart_point(r: Array | None) -> Shapes:
    if r is None:
        return Label(-0.5 * Z, "not in this chart", colour="accent")
    return [
        segments(0 * Z, r / np.pi, colour="yours", width=2.5),
        Points(r / np.pi, colour="yours", size=13, label="r"),
    ]


@scene(
    title="Four charts cover all rotations",
    formula="‖r‖ < π,   or ‖r‖ < 2π with x > 0, with y > 0 or with z > 0",
    uses=[so3ref.WrapRotVect],
    sliders=[
        Angle("theta", "θ", 0, 360, 230, step=2),
        Angle("height", "height of the axis", -90, 90, 45),
        Angle("heading", "heading of the axis", -180, 180, 110),
        Choice("half", "half ball", _HALF_BALLS),
    ],
    presets={
        "Half turn": {"theta": 180},
        "No turn": {"theta": 0},
        "Level axis": {"height": 0},
        "Half turn about y": {"theta": 180, "height": 0, "heading": 90, "half": "y > 0"},
    },
    extent=2.4,
)
def four_charts(
    WrapRotVect: Function, *, theta: float, height: float, heading: float, half: str
) -> Drawing:
    """One rotation in the open ball and in one of the three half balls, to the same scale."""
    r = WrapRotVect(theta * direction(heading, height))
    axis = "xyz".index(half[0])
    places = [r if np.linalg.norm(r) < np.pi - EDGE else None]
    places += [_in_half_ball(r, k) for k in range(3)]
    half_ball: list[Shapes] = [
        dome(2, "y", axis=axis),
        circle(np.eye(3)[axis], 2, colour="y", dashed=True),
        wire_sphere(),
        _chart_point(places[1 + axis]),
    ]
    names = ("In the ball", "In x > 0", "In y > 0", "In z > 0")
    return [
        View([world_axes(2.1), the_ball(), _chart_point(places[0])], caption="Open ball, radius π"),
        View([world_axes(2.1), half_ball], caption=f"Half ball {half}, radius 2π"),
        [Readout(name, place is not None) for name, place in zip(names, places, strict=True)],
    ]


def _from_one(lift: Array) -> Array:
    """Of the two lifts of a path from the identity, the one that starts at 1."""
    return lift if lift[0, 0] >= 0 else -lift


def _pair(point: Array, twin: Array, label: str, twin_label: str) -> list[Shape]:
    return [
        Points(point, colour="yours", size=12, label=label),
        Points(twin, colour="yours", size=12, marker="ring", label=twin_label),
    ]


@scene(
    title="Three pictures of the turns about level axes",
    formula="(n, θ)   →   (θ n, θ) above θ n   →   (n sin θ/2, cos θ/2)",
    uses=[so3ref.WrapRotVect, so3ref.LiftPath],
    sliders=[
        Angle("theta", "θ", 0, 720, 120, step=5),
        Angle("heading", "heading of n", -180, 180, 100),
    ],
    presets={
        "No turn": {"theta": 0},
        "Past a half turn": {"theta": 230},
        "One turn": {"theta": 360},
        "Two turns": {"theta": 720},
    },
    camera=Camera(35, 18),
    extent=1.4,
)
def three_pictures(
    WrapRotVect: Function, LiftPath: Function, *, theta: float, heading: float
) -> Drawing:
    """A steady turn in each picture. A ring marks the other name of the same rotation."""
    n, angles = direction(heading), np.linspace(0, theta, 73)
    rs = np.array([WrapRotVect(angle * n) for angle in angles]) / np.pi
    heights = np.outer(rs @ n, Z)
    lift = _from_one(LiftPath(so3ref.AngleAxis2RotMat(angles, n)))[:, [1, 2, 0]]
    rims = [circle(centre=side * Z, colour="accent") for side in (1, -1)]
    cylinder: list[Shapes] = [
        the_cylinder(),
        Label(direction(np.radians(35)) - 0.15 * Z, "θ = 0"),
        Curve(broken(n + heights, 0.5), colour="yours", width=3),
        _pair(n + heights[-1], -n - heights[-1], "(n, θ)", ""),
    ]
    cone: list[Shapes] = [
        the_cone(),
        Points(0 * Z, colour="ink", size=6, label="I"),
        Curve(broken(rs + heights, 0.5), colour="yours", width=1.5),
        Curve(broken(rs, 0.5), colour="yours", width=3),
        segments(rs[-1] - heights[-1], rs[-1] + heights[-1], dashed=True),
        _pair(rs[-1] + heights[-1], rs[-1] - heights[-1], "", ""),
        Points(rs[-1], colour="x", size=10, marker="square", label="θ n"),
    ]
    sphere: list[Shapes] = [
        the_sphere("accent"),
        [Points(side * Z, size=6, label=name) for side, name in ((1, "1"), (-1, "−1"))],
        Curve(lift, colour="yours", width=3),
        _pair(lift[-1], -lift[-1], "q", "−q"),
    ]
    return [
        View([rims, cylinder], caption="Angle and axis"),
        View([rims, cone], caption="Rotation vector"),
        View(sphere, caption="Quaternion"),
    ]


@scene(
    title="The belt trick",
    formula="One turn lifts to a path from 1 to −1.   Two turns lift to a loop, which can shrink.",
    uses=[so3ref.LiftPath, so3ref.IsContractible],
    sliders=[
        Slider("time", "twist, then untwist", 0, 3, 1, step=0.025),
        Integer("turns", "full turns", 1, 3, 2),
    ],
    presets={
        "Flat": {"time": 0},
        "Two turns": {"time": 1},
        "Half way round": {"time": 2},
        "Untwisted": {"time": 3},
        "One turn": {"turns": 1, "time": 1},
        "One turn, same move": {"turns": 1, "time": 3},
        "Three turns": {"turns": 3, "time": 1},
    },
    camera=Camera(35, 14),
    extent=1.72,
)
def belt_trick(LiftPath: Function, IsContractible: Function, *, time: float, turns: int) -> Drawing:
    """The belts beside their path of rotations, from the room to the aeroplane."""
    wound, passed = eased(time), eased((time - 1) / 2)
    Rs = twisted(ALONG, turns, wound, passed)
    path = twisted(np.linspace(0, 1, 60 * turns + 1), turns, wound, passed)
    qs = _from_one(LiftPath(path))
    if time <= 1:
        caption = f"The aeroplane has turned {360 * turns * wound:.0f}°"
    elif time < 3:
        caption = "Both ends are held still"
    else:
        caption = f"Twist left: {360 * (turns - 2)}°".replace("-", "−")
    room: list[Shapes] = [
        belt(Rs, Z, Y, ("yours", "z")),
        clamps(Rs[-1], Z, Y),
        held_aeroplane(Rs[-1]),
    ]
    inside: list[Shapes] = [the_ball(), path_in_the_ball(qs)]
    is_loop = np.allclose(path[-1], path[0])
    return [
        View(room, caption=caption),
        View(inside, caption="The rotations along a belt", extent=1.3),
        Readout("The lift ends at", qs[-1], by_axis=True),
        Readout("Contractible", bool(IsContractible(path)) if is_loop else "not a loop"),
    ]


@scene(
    title="Spinning for ever, tied to the room",
    formula="R(s) = Rz(θ/2) Rx(πs) Rz(−θ/2) Rx(−πs),   s from 0 (room) to 1 (aeroplane)",
    uses=[so3ref.LiftPath],
    sliders=[
        Angle("theta", "θ", 0, 720, 120, step=6),
        Choice("belts", "belts", ("six", "four", "two")),
    ],
    presets={
        "Start": {"theta": 0},
        "One turn": {"theta": 360},
        "Two turns": {"theta": 720},
        "Two belts": {"belts": "two"},
    },
    camera=Camera(48, 27),
    extent=1.72,
)
def endless_spin(LiftPath: Function, *, theta: float, belts: str) -> Drawing:
    """The belt trick done as the aeroplane turns, so that no twist ever builds up."""
    tilts, half = so3ref.AngleAxis2RotMat(np.pi * ALONG, X), so3ref.RotZ(theta / 2)
    Rs = half @ tilts @ half.T @ tilts.swapaxes(-1, -2)
    qs = _from_one(LiftPath(Rs))
    straps: list[tuple[Array, Array, tuple[Colour, Colour]]] = [
        (Z, X, ("z", "sky")),
        (Y, X, ("y", "hull")),
        (X, Z, ("x", "yours")),
    ]
    del straps[1 + ("two", "four", "six").index(belts) :]
    return [
        [[belt(Rs, *strap), clamps(Rs[-1], *strap[:2])] for strap in straps],
        held_aeroplane(Rs[-1]),
        Readout("The lift along a belt ends at", qs[-1], by_axis=True),
    ]
