"""Runs a project's function on a recording, and shows the result with its credit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from so3ref import IsRotMat, Mat2RotMat
from so3ref.recordings._signals import Array
from so3ref.recordings.arm import ArmRecording, mounting_error, paired, scatter, target_poses
from so3ref.recordings.inertial import ImuRecording, attitude_error


class _Unusable(Exception):
    """The message fits after the function's name."""


def replay(function: Callable[..., Any], recording: ImuRecording | ArmRecording) -> None:
    """Run your function on the recording, print how well it did, and draw it beside the truth."""
    from so3ref.scenes import draw

    if not callable(function) or not isinstance(recording, ImuRecording | ArmRecording):
        raise TypeError(
            "replay takes your function and a recording, as in "
            'replay(EstimateAttitude, imu_recording("slow")).'
        )
    name = getattr(function, "__name__", "Your function")
    try:
        result = function(*recording.inputs)
        if isinstance(recording, ImuRecording):
            lines, tracks = _attitudes(result, recording)
        else:
            lines, tracks = _mounting(result, recording)
    except NotImplementedError:
        print(f"{name} is not started, so there is nothing to replay yet.")
        return
    except _Unusable as fault:
        print(f"{name} {fault}, so there is nothing to replay. `check` may say more.")
        return
    lines = [f"{name} on the {recording.title}", *lines, recording.peer]
    lines += recording.credit.splitlines()
    print("\n  ".join(filter(None, lines)))
    draw(**tracks)


def _attitudes(result: object, recording: ImuRecording) -> tuple[list[str], dict[str, Array]]:
    Rs, moving = _rotations(result, recording.truth.shape), recording.moving
    error = attitude_error(Rs, recording.truth, moving)
    tracks = {"yours": Rs[moving], "truth": recording.truth[moving]}
    return [f"RMS error during the movement: {error:.2f}°"], tracks


def _mounting(result: Any, recording: ArmRecording) -> tuple[list[str], dict[str, Array]]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise _Unusable("did not return two results, R and t")
    R, t = _rotations(result[0], (3, 3)), _numbers(result[1], (3,))
    Rs, ts = target_poses(*recording.inputs, R, t)
    lines = ["Scatter of the target's pose: {:.2f}° and {:.1f} mm".format(*scatter(Rs, ts))]
    if recording.truth:
        angle, distance = mounting_error((R, t), recording.truth)
        lines.append(f"Error against the truth: {angle:.2f}° and {distance:.1f} mm")
    R_hand, _, R_camera, _ = paired(*recording.inputs)
    return lines, {"yours": R_hand @ R, "seen": Mat2RotMat(Rs.mean(axis=0)) @ R_camera}


def _numbers(value: Any, shape: tuple[int, ...]) -> Array:
    try:
        array = np.squeeze(np.asarray(np.real(value), dtype=float))
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.shape != shape:
        raise _Unusable(f"did not return an array of shape {shape}")
    if not np.isfinite(array).all():
        raise _Unusable("returned NaN or an infinity")
    return array


def _rotations(value: object, shape: tuple[int, ...]) -> Array:
    Rs = _numbers(value, shape)
    if not np.all(IsRotMat(Rs, 1e-3)):
        raise _Unusable("returned a matrix that is not a rotation")
    return Rs
