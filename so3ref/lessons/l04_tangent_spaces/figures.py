"""Tangent spaces, the two translations, the two sets of rates, and a loop of four turns."""

import numpy as np

from so3ref import Ei, RotVect2RotMat
from so3ref.lessons.shared.drawing.dome import dome, on_dome, place, tangent, tangent_plane
from so3ref.lessons.shared.drawing.vectors import BODY_AXES, components, velocities
from so3ref.scenes.kit import (
    Arrow,
    Camera,
    Curve,
    Drawing,
    Label,
    Points,
    Shapes,
    View,
    X,
    Y,
    Z,
    aeroplane,
    arc,
    circle,
    figure,
    floor,
    ghost,
    patch,
    segments,
    triad,
    world_axes,
)

_HOME, _AWAY = place(-0.45), place(0.45)


@figure(camera=Camera(12, 38), extent=1.45, centre=(0, 0, -0.1))
def tangent_spaces() -> Drawing:
    """One velocity as three arrows in space, and as one arrow on the manifold."""
    space: Shapes = [
        circle(Z, dashed=True),
        aeroplane(scale=0.9),
        velocities(np.eye(3), Ei(3), scale=0.7),
    ]
    path = on_dome(np.array([place(0.45 + t, 0.8 * t**2 + t / 2) for t in np.linspace(-0.6, 0.3)]))
    manifold: Shapes = [
        dome(),
        tangent_plane(_HOME, "I"),
        tangent_plane(_AWAY, "R"),
        Curve(path, colour="accent", dashed=True),
        tangent(_AWAY, 0.55, 0.27, "dR", "yours"),
        Label((1.25, 0, -0.5), "SO(3)", colour="muted"),
    ]
    return [
        View(space, caption="In space: the columns of dR, for a turn about z"),
        View(manifold, caption="On the manifold (a sketch, one dimension short)", extent=1.6),
    ]


@figure(camera=Camera(5, 45), extent=1.25, centre=(0, 0, -0.25))
def two_translations() -> Drawing:
    """One tangent vector at the identity becomes two at R."""
    return [
        dome(),
        tangent_plane(_HOME, "I"),
        tangent_plane(_AWAY, "R"),
        tangent(_HOME, 0.3, 0.45, "S(ω)", "ink"),
        tangent(_AWAY, 0.5, 0.2, "R S(ω)", "yours"),
        tangent(_AWAY, -0.15, 0.52, "S(ω) R", "accent"),
    ]


@figure(camera=Camera(20, 20), extent=1.0, centre=(0, 0, 0.25))
def nearest_skew() -> Drawing:
    """The skew matrices drawn as a plane among all matrices."""
    foot = 0.75 * Y + 0.2 * X
    return [
        patch(0.8 * X, 1.2 * Y, opacity=0.12),
        Label(0.45 * X - 0.6 * Y, "skew matrices", colour="sky"),
        Points(0 * X, label="0"),
        Arrow(foot + 0.8 * Z, label="dR"),
        Arrow(foot, colour="yours", label="S(dr)"),
        Arrow(0.8 * Z, start=foot, colour="accent", dashed=True),
        Label(foot + 0.4 * Z + 0.12 * Y, "P", colour="accent"),
    ]


@figure(camera=Camera(12, 15), extent=1.2, centre=(0, 0, 0.35))
def one_arrow_two_frames() -> Drawing:
    """An angular velocity, split along the body's axes and along the world's."""
    R, omega = RotVect2RotMat(0.75 * X), np.array([0, 0.45, 1.2])
    common: Shapes = [
        floor(1.0),
        aeroplane(R, scale=0.6),
        Arrow(omega, colour="accent", label="ω"),
    ]
    axes = triad(R, length=1.15, labels=BODY_AXES, width=1, dashed=True)
    return [
        View([common, axes, components(R, R.T @ omega)], caption="Body rates"),
        View([common, world_axes(1.3), components(np.eye(3), omega)], caption="World rates"),
    ]


@figure(camera=Camera(35, 20), extent=1.15)
def four_turns() -> Drawing:
    """Each turn starts from the ghost, and is about one of the aeroplane's own axes."""
    views, R = [], np.eye(3)
    turns = {"1. Roll": X, "2. Pitch": Y, "3. Roll back": -X}
    for caption, axis in (turns | {"4. Pitch back": -Y}).items():
        before, R = R, R @ RotVect2RotMat(0.6 * axis)
        line = 1.15 * R @ axis
        hoop = arc(line, 0.22 * R @ Z, 4.5, centre=R @ np.abs(axis))
        shapes: Shapes = [ghost(before), aeroplane(R), segments(-line, line, colour="accent"), hoop]
        views.append(View(shapes, caption=caption))
    return views
