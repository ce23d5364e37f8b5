"""An inertial sensor that is moved by hand, and its true attitude."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from so3ref import DistRot, RotMat2RotVect, RotVect2RotMat, RotZ
from so3ref.recordings._signals import Array, direction, ramp, rms, wander


@dataclass(frozen=True, eq=False)
class ImuRecording:
    """`truth` is body to east-north-up, and NaN where the cameras lost sight of the sensor."""

    title: str
    gyro: Array = field(repr=False)
    acc: Array = field(repr=False)
    mag: Array = field(repr=False)
    dt: float
    truth: Array = field(repr=False)
    moving: NDArray[np.bool_] = field(repr=False)
    credit: str = ""
    peer: str = ""

    @property
    def inputs(self) -> tuple[Array, Array, Array, float]:
        """Copies of the arguments of `EstimateAttitude`."""
        return self.gyro.copy(), self.acc.copy(), self.mag.copy(), self.dt


def attitude_error(estimate: Array, truth: Array, moving: NDArray[np.bool_]) -> float:
    """The RMS angle in degrees, over the samples of the movement that have a truth."""
    counted = moving & ~np.isnan(truth[:, 0, 0])
    return rms(np.degrees(DistRot(estimate[counted], truth[counted])))


@dataclass(frozen=True)
class _Motion:
    """Sizes are RMS on each axis. Sampling is sparser than the real 286 Hz, to mark quickly."""

    seconds: float
    dt: float
    sweep: float  # rad, at about 0.25 Hz
    twist: float  # rad, at about 2.3 Hz
    push: float  # m/s², at 0.7 to 4 Hz
    magnet: float = 0  # µT


# The first two follow the real recordings, which turn at 1.7 and 8.5 rad/s RMS. The others have no
# real counterpart here: they are the same sensor, thrown about or carried past a magnet.
_MOTIONS = {
    "slow": _Motion(120, 0.035, sweep=0.6, twist=0.02, push=0.5),
    "fast": _Motion(30, 0.0105, sweep=0.4, twist=0.355, push=2.7),
    "shaken": _Motion(35, 0.021, sweep=0.3, twist=0.08, push=9),
    "magnet": _Motion(55, 0.035, sweep=0.5, twist=0.02, push=0.5, magnet=60),
}
KINDS = tuple(_MOTIONS)
_REST_BEFORE, _REST_AFTER = 5, 3  # s

# Measured on the real recordings: noise and bias at rest, and the others against the optical truth.
_GRAVITY, _FIELD = np.array([0, 0, 9.82]), np.array([0, 15.7, -41.0])
_GYRO_NOISE, _ACC_NOISE, _MAG_NOISE = 1e-4, 0.003, 0.09  # of the average over one second
_GYRO_BIAS, _ACC_BIAS = 0.0057, 0.02
_GYRO_DELAY, _MAG_DELAY = 0.0022, 0.013  # s
_GYRO_SCALE = 0.001  # errors of scale and alignment
_GYRO_DRIFT = 0.001  # rad/s: how fast it strays in motion, though its bias at rest is removed
_FIELD_SHIFT, _FIELD_RIPPLE = 0.25, 0.4  # µT: all that the magnetometer's noise does not explain


def movement(count: int, dt: float) -> NDArray[np.bool_]:
    """Which samples of a simulated recording lie between its two rests."""
    t = dt * np.arange(count)
    return (t > _REST_BEFORE) & (t < dt * (count - 1) - _REST_AFTER)


def simulate(kind: str, rng: np.random.Generator) -> ImuRecording:
    motion = _MOTIONS[kind]
    dt, count = motion.dt, round(motion.seconds / motion.dt)
    t: Array = dt * np.arange(count, dtype=float)
    start = RotZ(rng.uniform(-np.pi, np.pi)) @ RotVect2RotMat(0.5 * direction(rng))
    sweep, twist = wander(rng, motion.sweep, 0.14, 0.42), wander(rng, motion.twist, 1.8, 2.9)

    def vigour(at: Array) -> Array:
        return ramp(np.minimum(at - _REST_BEFORE, t[-1] - _REST_AFTER - at) / 2)

    def attitude(at: Array) -> Array:
        return (
            start @ RotVect2RotMat(vigour(at) * sweep(at)) @ RotVect2RotMat(vigour(at) * twist(at))
        )

    def sensed(vectors: Array, bias: float, noise: float) -> Array:
        return vectors + bias * direction(rng) + rng.normal(0, noise / np.sqrt(dt), (count, 3))

    truth, active = attitude(t), vigour(t)
    late = attitude(np.append(-dt, t) - _GYRO_DELAY)
    rates = RotMat2RotVect(late[:-1].swapaxes(-1, -2) @ late[1:]) / dt
    rates += rates @ rng.choice([-_GYRO_SCALE, _GYRO_SCALE], (3, 3))
    rates += _in_body(truth, active * (_GYRO_DRIFT * direction(rng)))
    force = _GRAVITY + active * wander(rng, motion.push, 0.7, 4)(t)
    shift = [rng.choice([-_FIELD_SHIFT, _FIELD_SHIFT]), 0, -1]
    local = _FIELD + active * (shift + wander(rng, _FIELD_RIPPLE, 0.1, 1)(t))
    nearness = ramp(4 - np.abs(t - rng.uniform(0.4, 0.6) * t[-1]))
    local += motion.magnet * nearness * [rng.choice([-0.8, 0.8]), 0, -0.6]
    return ImuRecording(
        f"simulated recording “{kind}”",
        sensed(rates, _GYRO_BIAS, _GYRO_NOISE),
        sensed(_in_body(truth, force), _ACC_BIAS, _ACC_NOISE),
        sensed(_in_body(attitude(t - _MAG_DELAY), local), 0, _MAG_NOISE),
        dt,
        truth,
        movement(count, dt),
    )


def _in_body(Rs: Array, vectors: Array) -> Array:
    turned: Array = np.einsum("nji,nj->ni", Rs, vectors)
    return turned
