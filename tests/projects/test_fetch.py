"""Getting a real recording, from a server on this machine that stands in for its owners."""

import hashlib
import io
import socket
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pooch
import pytest
from scipy.io import savemat
from scipy.spatial.transform import Rotation

from so3ref.recordings import arm_recording, imu_recording, loading, replay
from so3ref.recordings._fetch import Source

QUATERNIONS = np.array([[1, 0, 0, 0], [np.nan] * 4, [0.6, 0, 0.8, 0]])


def mat_file():
    readings = {key: np.full((3, 3), k) for k, key in enumerate(["imu_gyr", "imu_acc", "imu_mag"])}
    others = {"opt_quat": QUATERNIONS, "sampling_rate": 50, "movement": [[0], [1], [1]]}
    savemat(file := io.BytesIO(), readings | others)
    return file.getvalue()


class Server:
    """It holds "slow", in a folder that can also serve as SO3_DATA."""

    def __init__(self, folder):
        self.file, self.requests = folder / "trial.mat", []
        self.file.write_bytes(mat_file())
        requests = self.requests

        class Handler(SimpleHTTPRequestHandler):
            def log_request(self, *_):
                requests.append(self.path)

        self.http = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder))

    def source(self, path, port=None):
        url = f"http://127.0.0.1:{port or self.http.server_port}/{path.name}"
        return Source(url, hashlib.sha256(path.read_bytes()).hexdigest())


@pytest.fixture
def server(tmp_path, monkeypatch):
    (tmp_path / "served").mkdir()
    server = Server(tmp_path / "served")
    monkeypatch.setattr(loading, "IMU_SOURCES", {"slow": server.source(server.file)})
    monkeypatch.setattr(loading, "ARM_SOURCE", server.source(server.file))
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache" / name)
    monkeypatch.delenv("SO3_DATA")
    monkeypatch.setenv("no_proxy", "*")
    threading.Thread(target=server.http.serve_forever, args=[0.01]).start()
    yield server
    server.http.shutdown()
    server.http.server_close()


def assert_falls_back(capsys, why):
    recording = imu_recording("slow")
    assert recording.title.startswith("simulated") and not (recording.credit or recording.peer)
    said = capsys.readouterr().out
    assert why in said and "Going on with a simulated recording" in said


def test_it_is_downloaded_once_with_a_progress_bar_and_shown_with_its_credit(server, capsys):
    recording = imu_recording("slow")
    assert "100%" in capsys.readouterr().err
    assert (recording.dt, recording.gyro[0, 0], recording.acc[0, 0]) == (0.02, 0, 1)
    turn = Rotation.from_quat(QUATERNIONS[2], scalar_first=True)
    assert np.allclose(recording.truth[2], turn.as_matrix()) and np.isnan(recording.truth[1]).all()
    replay(lambda *_: np.tile(np.eye(3), (3, 1, 1)), imu_recording("slow"))
    said = capsys.readouterr().out
    assert f"{np.degrees(turn.magnitude()):.2f}°" in said and "Laidig" in said and "VQF" in said
    assert server.requests == ["/trial.mat"]


def test_the_tables_are_told_apart_by_their_names(server, monkeypatch):
    path = server.file.with_name("arm.zip")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("arm/a_target_ir.csv", "2, 0, 0, 0, 0, 0, 0, 1\n" * 2)
        archive.writestr("arm/b_hinge.csv", "1, 0, 0, 0, 0, 0, 0, 1\n" * 3)
    monkeypatch.setattr(loading, "ARM_SOURCE", server.source(path))
    recording = arm_recording()
    assert (recording.hand.shape, recording.camera.shape) == ((3, 8), (2, 8))
    assert "Furrer" in recording.credit and recording.truth is None


def test_a_wrong_download_is_not_kept(server, capsys):
    right = server.file.read_bytes()
    server.file.write_text("Please log in to this network.")
    assert_falls_back(capsys, "wrong checksum")
    server.file.write_bytes(right)
    assert imu_recording("slow").title == "real recording trial"


def test_a_file_that_has_gone(server, capsys):
    server.file.unlink()
    assert_falls_back(capsys, "the server answered 404")
    assert arm_recording().title == "simulated recording"


def test_no_network(server, capsys):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        loading.IMU_SOURCES["slow"] = server.source(server.file, deaf.getsockname()[1])
        assert_falls_back(capsys, "no network")


def test_a_cache_that_cannot_be_written(server, tmp_path, capsys):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert_falls_back(capsys, "cannot be written")


def test_with_so3_data_nothing_is_downloaded(server, monkeypatch, capsys):
    monkeypatch.setenv("SO3_DATA", str(server.file.parent))
    assert imu_recording("slow").title == "real recording trial"
    server.file.write_bytes(b"damaged")
    assert_falls_back(capsys, "wrong checksum")
    assert server.file.read_bytes() == b"damaged"
    server.file.unlink()
    assert_falls_back(capsys, "SO3_DATA names the folder")
    assert server.requests == []


def test_stock_nbgrader_downloads_nothing(server, monkeypatch, capsys):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert_falls_back(capsys, "Grading needs no real recording")
    assert server.requests == []


def test_another_trial_by_its_path_and_bad_names(server):
    recording = imu_recording(server.file)
    assert recording.credit and not recording.peer
    with pytest.raises(ValueError, match="simulated=True"):
        imu_recording("shaken")
    with pytest.raises(ValueError, match="simulated=True"):
        arm_recording(clocks=True)
    server.file.write_bytes(b"")
    with pytest.raises(ValueError, match="not one of BROAD's"):
        imu_recording(server.file)
