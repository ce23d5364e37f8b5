"""The projects' model solutions beside VQF and OpenCV, and their marks beside real results.

    pip install -e ".[peers]"
    python benchmarks/projects.py [TRIAL.mat ...]

It fetches the real recordings as the notebooks do, and stops if it cannot. Other trials of BROAD
may be named, and all of those in SO3_DATA are taken too.
"""

import os
import sys
from pathlib import Path

import cv2
import numpy as np
import vqf

from autograder.authoring.audit.bench import mark_in, namespace_with
from autograder.authoring.simulation.answers import known_answers
from so3ref import Quat2RotMat, RotMat2RotVect, RotVect2RotMat
from so3ref.recordings import arm, arm_recording, imu_recording, inertial, loading

SEEDS = range(101, 106)


def live_vqf(gyro, acc, mag, dt):
    return Quat2RotMat(vqf.VQF(dt).updateBatch(gyro, acc, mag)["quat9D"])


def offline_vqf(gyro, acc, mag, dt):
    return Quat2RotMat(vqf.offlineVQF(gyro, acc, mag, dt)["quat9D"])


def compass(acc, mag):
    east = np.cross(mag, acc)
    rows = np.stack([east, np.cross(acc, east), acc], axis=-2)
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def blend(gyro, acc, mag, dt):
    """Each step moves a little along the geodesic to the attitude that acc and mag alone give."""
    rest = int(5 / dt)
    Rs = [compass(acc[:rest].mean(0), mag[:rest].mean(0))]
    for rate, U in zip(gyro - gyro[:rest].mean(0), compass(acc, mag), strict=True):
        R = Rs[-1] @ RotVect2RotMat(rate * dt)
        Rs.append(R @ RotVect2RotMat(dt / 8 * RotMat2RotVect(R.T @ U)))
    return np.array(Rs[1:])


def opencv(step):
    def calibrate(hand, camera):
        R_hand, t_hand, R_camera, t_camera = arm.paired(hand, camera[::step])
        target = -np.einsum("nji,nj->ni", R_camera, t_camera)
        poses = map(list, (R_hand, t_hand, R_camera.mT, target))
        R, t = cv2.calibrateHandEye(*poses, method=cv2.CALIB_HAND_EYE_PARK)
        return R, t.ravel()

    return calibrate


def methods(project, exercise, peers):
    """Each as a notebook's names: the sound simulated answers, the peers, and the model last."""
    sound = [each for each in known_answers(project) if not each.mistake]
    found = {each.label: namespace_with(project, {exercise: each.code}) for each in sound}
    found |= {label: namespace_with(project, {}) | {exercise: f} for label, f in peers.items()}
    return found | {"the model solution": namespace_with(project, {})}


def points(namespace, exercise):
    marks = [mark_in(namespace, exercise, seed=seed, diagnosed=False).points for seed in SEEDS]
    return f"{min(marks):g}" + f" to {max(marks):g}" * (max(marks) > min(marks))


def real(recording):
    if not recording.credit:
        sys.exit("A simulated recording is no test of the simulation.")
    return recording


def row(*cells):
    print("|", " | ".join(cells), "|")


def attitude():
    name, known = "EstimateAttitude", {each.name for each in loading.IMU_SOURCES.values()}
    held = sorted(Path(folder).glob("*.mat")) if (folder := os.environ.get("SO3_DATA")) else []
    others = [*(path for path in held if path.name not in known), *sys.argv[1:]]
    recordings = [real(imu_recording(each)) for each in (*loading.IMU_SOURCES, *others)]
    print(f"RMS error during the movement. {loading.IMU_CREDIT}\n")
    row("Method", "Points of 10", *(each.title for each in recordings))
    errors, peers = (
        {},
        {"a geodesic blend": blend, "VQF, live": live_vqf, "VQF, offline": offline_vqf},
    )
    for label, names in methods("project_attitude", name, peers).items():
        errors[label] = np.array(
            [inertial.attitude_error(names[name](*r.inputs), r.truth, r.moving) for r in recordings]
        )
        row(label, points(names, name), *(f"{error:.2f}°" for error in errors[label]))
    print(
        "\nThe model over live VQF:", (errors["the model solution"] / errors["VQF, live"]).round(2)
    )
    print("The notebook quotes for VQF:", loading.VQF, "\n")


def hand_eye():
    name, recording = "CalibrateHandEye", real(arm_recording())
    print(f"Scatter of the target's pose, over all pictures. {loading.ARM_CREDIT}\n")
    row("Method", "Points of 10", recording.title)
    scatters, peer = {}, f"OpenCV {cv2.__version__}, Park, every 25th pose"
    for label, names in methods("project_hand_eye", name, {peer: opencv(25)}).items():
        poses = arm.target_poses(*recording.inputs, *names[name](*recording.inputs))
        scatters[label] = np.array(arm.scatter(*poses))
        row(label, points(names, name), "{:.2f}°, {:.1f} mm".format(*scatters[label]))
    print("\nThe model over OpenCV:", (scatters["the model solution"] / scatters[peer]).round(2))
    print("The notebook quotes for OpenCV:", loading.OPENCV)


if __name__ == "__main__":
    attitude()
    hand_eye()
