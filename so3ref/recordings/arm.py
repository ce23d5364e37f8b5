"""A camera on a robot's hand, which watches a target that lies still.

A table has a row `t, x, y, z, qx, qy, qz, qw` for each pose, in seconds and metres.
"""

from dataclasses import dataclass, field

import numpy as np

from so3ref import DistRot, Mat2RotMat, Quat2RotMat, RotMat2Quat, RotVect2RotMat, RotZ, Slerp
from so3ref.recordings._signals import Array, direction, rms, wander


@dataclass(frozen=True, eq=False)
class ArmRecording:
    """The hand in the base's frame, and the camera in the target's.

    `truth` is (R, t), the camera in the hand's frame. Nobody knows it for a real recording.
    """

    title: str
    hand: Array = field(repr=False)
    camera: Array = field(repr=False)
    truth: tuple[Array, Array] | None = field(default=None, repr=False)
    credit: str = ""
    peer: str = ""

    @property
    def inputs(self) -> tuple[Array, Array]:
        """Copies of the arguments of `CalibrateHandEye`."""
        return self.hand.copy(), self.camera.copy()


def paired(hand: Array, camera: Array) -> tuple[Array, Array, Array, Array]:
    """R and t of the hand and then of the camera, at the camera's times that the hand's span."""
    camera = camera[(camera[:, 0] >= hand[0, 0]) & (camera[:, 0] < hand[-1, 0])]
    after = np.searchsorted(hand[:, 0], camera[:, 0], side="right")
    a, b = hand[after - 1], hand[after]
    share = (camera[:, 0] - a[:, 0]) / (b[:, 0] - a[:, 0])
    R_hand = Quat2RotMat(Slerp(_quaternions(a), _quaternions(b), share))
    t_hand = (a + share[:, None] * (b - a))[:, 1:4]
    return R_hand, t_hand, Quat2RotMat(_quaternions(camera)), camera[:, 1:4]


def _quaternions(table: Array) -> Array:
    q: Array = table[:, [7, 4, 5, 6]] / np.linalg.norm(table[:, 4:], axis=1, keepdims=True)
    return q


def target_poses(hand: Array, camera: Array, R: Array, t: Array) -> tuple[Array, Array]:
    """Where each picture puts the target in the base's frame, if the camera sits at (R, t)."""
    R_hand, t_hand, R_camera, t_camera = paired(hand, camera)
    Rs = R_hand @ R @ R_camera.swapaxes(-1, -2)
    return Rs, t_hand + R_hand @ t - np.einsum("nij,nj->ni", Rs, t_camera)


def scatter(Rs: Array, ts: Array) -> tuple[float, float]:
    """The RMS distance of poses from their mean, in degrees and in millimetres."""
    angles = np.degrees(DistRot(Rs, Mat2RotMat(Rs.mean(axis=0))))
    return rms(angles), 1000 * rms(np.linalg.norm(ts - ts.mean(axis=0), axis=1))


def mounting_error(got: tuple[Array, Array], truth: tuple[Array, Array]) -> tuple[float, float]:
    """How far one (R, t) is from another, in degrees and in millimetres."""
    angle = np.degrees(DistRot(got[0], truth[0]))
    return float(angle), 1000 * float(np.linalg.norm(got[1] - truth[1]))


# Measured on the real recording. The camera's errors are those of the target's pose as it sees it.
_SECONDS, _HAND_STEP, _CAMERA_STEP = 56, 1 / 50, 1 / 30
_JITTER, _SWAY = np.radians([0.40, 0.37, 0.06]), (0.0035, 0.003, 0.0017)  # rad
_SHIFT_JITTER, _SHIFT_SWAY = (0.0006, 0.0004, 0.0026), 0.0018  # m
_OFFSET = 0.02  # s, between the clocks
# These two are made larger than the real ones, so that a method cannot overlook them by luck.
_LARGE_OFFSET, _OVERHANG = (0.4, 0.5), (3, 4)  # s


def simulate(rng: np.random.Generator, *, clocks: int = 0) -> ArmRecording:
    """With `clocks` 1 or -1, the camera's clock is far ahead of the hand's, or far behind."""
    R, t = RotVect2RotMat(rng.uniform(1, 2.6) * direction(rng)), 0.1 * direction(rng)
    R_target, t_target = RotZ(rng.uniform(-np.pi, np.pi)), np.array([0.65, -0.2, 0.01])
    downwards = RotZ(rng.uniform(-np.pi, np.pi)) @ np.diag([1.0, -1, -1])
    turn, aim = wander(rng, 0.23, 0.03, 0.12), wander(rng, (0.06, 0.06, 0.18), 0.03, 0.12)

    def camera_at(times: Array) -> tuple[Array, Array]:
        """In the target's frame. It keeps the target in view, from about 0.9 m."""
        Rs = RotVect2RotMat(turn(times)) @ downwards
        return Rs, -np.einsum("nij,nj->ni", Rs, aim(times) + np.array([0, 0, 0.9]))

    hand_times = np.arange(0, _SECONDS, _HAND_STEP)
    Rs, ts = camera_at(hand_times)
    R_hand = R_target @ Rs @ R.T
    t_hand = ts @ R_target.T + t_target - R_hand @ t

    times = np.arange(-rng.uniform(*_OVERHANG), _SECONDS + rng.uniform(*_OVERHANG), _CAMERA_STEP)
    times += rng.normal(0, 1e-4, len(times))
    Rs, ts = camera_at(times)
    tilt = RotVect2RotMat(rng.normal(0, _JITTER, ts.shape) + wander(rng, _SWAY, 0.3, 2)(times))
    ts += rng.normal(0, _SHIFT_JITTER, ts.shape) + wander(rng, _SHIFT_SWAY, 0.3, 2)(times)
    offset = clocks * rng.uniform(*_LARGE_OFFSET) if clocks else rng.choice([-_OFFSET, _OFFSET])
    epoch = rng.uniform(1.4e9, 1.8e9)
    return ArmRecording(
        "simulated recording" + " whose clocks disagree" * abs(clocks),
        _table(epoch + hand_times, R_hand, t_hand, rng),
        _table(epoch + times + offset, tilt @ Rs, np.einsum("nij,nj->ni", tilt, ts), rng),
        (R, t),
    )


def _table(times: Array, Rs: Array, ts: Array, rng: np.random.Generator) -> Array:
    """As in the real tables, the quaternions now and then change their sign."""
    signs = np.cumprod(np.where(rng.random(len(times)) < 0.007, -1, 1))
    return np.column_stack([times, ts, signs[:, None] * RotMat2Quat(Rs)[:, [1, 2, 3, 0]]])
