"""Gives a notebook its recording: a real one, or else a simulated one. Marking needs none of it."""

import os
import zipfile
from pathlib import Path

import numpy as np

from so3ref import Quat2RotMat
from so3ref.recordings import arm, inertial
from so3ref.recordings._fetch import Source, fetch
from so3ref.recordings.arm import ArmRecording
from so3ref.recordings.inertial import KINDS, ImuRecording

IMU_CREDIT = (
    "Recording: BROAD, by D. Laidig, M. Caruso, A. Cereatti and T. Seel, Data 6(7), 2021.\n"
    "CC BY 4.0, github.com/dlaidig/broad"
)
_FOLDER = "https://github.com/dlaidig/broad/raw/7e2f8189bb4a3ac91eae32c69b6bc87f08a6e2ad/data_mat"
IMU_SOURCES = {
    "slow": Source(
        f"{_FOLDER}/02_undisturbed_slow_rotation_B.mat",
        "2ab69f86aab5fcc018399068baaabc725bb4b53862aefbef70eaf0256da1930a",
    ),
    "fast": Source(
        f"{_FOLDER}/07_undisturbed_fast_rotation_B.mat",
        "bc1ed36ec3f8d279a3b81078d229549fd4c55ed8338e42c3bd83ab89146096b5",
    ),
}
# RMS errors in degrees, which benchmarks/projects.py measures.
VQF = {"slow": 1.38, "fast": 1.75}

ARM_CREDIT = (
    "Recording: F. Furrer, M. Fehr, T. Novkovic, H. Sommer, I. Gilitschenski and R. Siegwart,\n"
    "FSR 2017. BSD 3-Clause, github.com/ethz-asl/hand_eye_calibration"
)
ARM_SOURCE = Source(
    "https://github.com/ethz-asl/hand_eye_calibration/raw/"
    "966cd92518f24aa7dfdacc8ba9c5fa4a441270cd/datasets/robot_arm_w_color_camera_real.zip",
    "2454578f731e656a940ddf51017b56e8d535c58d16a50629b85326005dedd6c3",
)
# The scatter in degrees and millimetres, which benchmarks/projects.py measures.
OPENCV = (0.64, 4.4)


def imu_recording(
    name: str | os.PathLike[str], *, simulated: bool = False, seed: int = 0
) -> ImuRecording:
    """The real recording "slow" or "fast", or another of BROAD's .mat files by its path.

    If it cannot be had, this says so and gives a simulated one. With `simulated`, the names are
    "slow", "fast", "shaken" and "magnet", and each `seed` gives another recording.
    """
    name = os.fspath(name)
    if not simulated and name.endswith(".mat"):
        return _read_imu(Path(name).expanduser())
    if name not in (KINDS if simulated else IMU_SOURCES):
        raise ValueError(
            f"There is no such recording as {name!r}. The real ones are {', '.join(IMU_SOURCES)}, "
            f"or the path of a .mat file. With simulated=True there are {', '.join(KINDS)}."
        )
    if not simulated and (path := fetch(IMU_SOURCES[name])):
        return _read_imu(path, f"VQF 2.1.2, a published filter that runs live: {VQF[name]}°")
    return inertial.simulate(name, np.random.default_rng(seed))


def _read_imu(path: Path, peer: str = "") -> ImuRecording:
    from scipy.io import loadmat

    with path.open("rb") as file:
        try:
            data = loadmat(file)
            gyro, acc, mag, q = (
                np.ascontiguousarray(data[key], dtype=float)
                for key in ("imu_gyr", "imu_acc", "imu_mag", "opt_quat")
            )
            dt, moving = 1 / float(data["sampling_rate"].item()), data["movement"].ravel() > 0
        except Exception as error:  # loadmat raises many kinds for a file that is not its own.
            raise ValueError(f"{path} is not one of BROAD's recordings: {error!r}") from None
    seen = ~np.isnan(q).any(axis=1)
    truth = np.full((len(q), 3, 3), np.nan)
    truth[seen] = Quat2RotMat(q[seen] / np.linalg.norm(q[seen], axis=1, keepdims=True))
    return ImuRecording(
        f"real recording {path.stem}", gyro, acc, mag, dt, truth, moving, IMU_CREDIT, peer
    )


def arm_recording(*, simulated: bool = False, clocks: bool = False, seed: int = 0) -> ArmRecording:
    """The real recording. If it cannot be had, this says so and gives a simulated one.

    Each `seed` gives another simulated recording. With `clocks`, its two clocks disagree.
    """
    if clocks and not simulated:
        raise ValueError("Only a simulated recording's clocks can be set. Add simulated=True.")
    if not simulated and (path := fetch(ARM_SOURCE)):
        return _read_arm(path)
    return arm.simulate(np.random.default_rng(seed), clocks=(-1) ** seed if clocks else 0)


def _read_arm(path: Path) -> ArmRecording:
    with zipfile.ZipFile(path) as archive:
        hand, camera = (
            np.loadtxt(archive.read(name).decode().splitlines(), delimiter=",")
            for ending in ("hinge.csv", "target_ir.csv")
            for name in archive.namelist()
            if name.endswith(ending)
        )
    peer = "OpenCV's calibrateHandEye (Park, every 25th pose): {}° and {} mm".format(*OPENCV)
    return ArmRecording(f"real recording {path.stem}", hand, camera, None, ARM_CREDIT, peer)
