"""The simulations against SciPy and the real recordings, and the models on the real ones."""

import numpy as np
import pytest
from scipy.spatial.transform import RigidTransform, Rotation

from autograder.authoring.audit.bench import namespace_with
from so3ref.recordings import arm, arm_recording, imu_recording, inertial, loading, replay


def model(project, name):
    return namespace_with(project, {})[name]


@pytest.mark.parametrize("kind", inertial.KINDS)
def test_the_simulated_sensor_keeps_the_conventions_that_the_notebook_states(kind):
    recording = imu_recording(kind, simulated=True, seed=3)
    truth, dt = Rotation.from_matrix(recording.truth), recording.dt
    rest = slice(int(5 / dt))
    assert np.allclose(recording.truth[rest], recording.truth[0])
    assert np.allclose(truth.apply(recording.acc)[rest].mean(0), [0, 0, 9.82], atol=0.05)
    assert np.allclose(truth.apply(recording.mag)[rest].mean(0), [0, 15.7, -41], atol=0.2)
    rates = (truth[:-1].inv() * truth[1:]).as_rotvec() / dt
    ending, beginning = (np.std(rates - gyro) for gyro in (recording.gyro[1:], recording.gyro[:-1]))
    assert ending < 0.05 * np.std(rates) and 3 * ending < beginning


def test_the_simulated_tables_put_the_target_in_one_place():
    recording = arm_recording(simulated=True, seed=3)
    hand, camera = recording.hand, recording.camera[200:-200]
    hand = hand[np.abs(hand[:, :1] - camera[:, 0]).argmin(axis=0)]
    H, C = (
        RigidTransform.from_components(table[:, 1:4], Rotation.from_quat(table[:, 4:]))
        for table in (hand, camera)
    )
    R, t = recording.truth
    target = H * RigidTransform.from_components(t, Rotation.from_matrix(R)) * C.inv()
    angles = (target.rotation.mean().inv() * target.rotation).magnitude()
    spread = (
        np.degrees(np.sqrt(np.mean(angles**2))),
        1000 * np.linalg.norm(target.translation.std(0)),
    )
    assert spread[0] < 0.8 and spread[1] < 7
    ours = arm.scatter(*arm.target_poses(recording.hand, camera, R, t))
    assert ours == pytest.approx(spread, rel=0.1)


@pytest.mark.parametrize(
    ("result", "said"),
    [
        (None, "did not return two results"),
        ((np.eye(3), np.zeros(4)), "shape (3,)"),
        ((np.eye(3), "text"), "shape (3,)"),
        ((2 * np.eye(3), np.zeros(3)), "not a rotation"),
        ((np.eye(3), [0, 0, np.nan]), "NaN"),
        ([np.eye(3).tolist(), np.zeros((3, 1))], "Error against the truth"),
    ],
)
def test_replay_says_what_it_cannot_use(result, said, capsys):
    replay(lambda hand, camera: result, arm_recording(simulated=True))
    assert said in capsys.readouterr().out


def test_a_function_cannot_spoil_the_recording():
    recording = arm_recording(simulated=True)
    replay(lambda hand, camera: hand.fill(0), recording)
    assert recording.hand.any()


def sensor_figures(recording):
    """Noise over one second and bias, both at rest, and how hard the sensor is moved."""
    count, moving = round(0.2 / recording.dt), recording.moving
    readings = (recording.gyro, recording.acc, recording.mag)
    blocks = [each[: 23 * count].reshape(23, count, 3).mean(axis=1) for each in readings]
    noise = [np.sqrt(each.var(axis=0).mean() * count * recording.dt) for each in blocks]
    rate = np.sqrt(np.mean(recording.gyro[moving] ** 2))
    return [*noise, np.linalg.norm(blocks[0].mean(axis=0)), rate]


@pytest.mark.parametrize("kind", loading.IMU_SOURCES)
def test_on_a_real_sensor(kind, real_recordings):
    real = imu_recording(kind)
    assert real.credit
    simulated = imu_recording(kind, simulated=True)
    assert sensor_figures(simulated) == pytest.approx(sensor_figures(real), rel=0.3)
    estimate = model("project_attitude", "EstimateAttitude")(*real.inputs)
    assert inertial.attitude_error(estimate, real.truth, real.moving) < 1.25 * loading.VQF[kind]


def test_on_a_real_arm(real_recordings):
    real, simulated = arm_recording(), arm_recording(simulated=True)
    assert real.credit
    mounting = model("project_hand_eye", "CalibrateHandEye")(*real.inputs)
    scatter = arm.scatter(*arm.target_poses(*real.inputs, *mounting))
    assert np.all(scatter < 1.1 * np.array(loading.OPENCV))
    ours = arm.scatter(*arm.target_poses(*simulated.inputs, *simulated.truth))
    assert ours == pytest.approx(scatter, rel=0.2)
