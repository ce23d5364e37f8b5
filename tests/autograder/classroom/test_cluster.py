"""`--scheduler`, on a real Dask scheduler and two worker processes on loopback."""

import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from support.classes import PARTLY, RIGHT, SO3, TRANSPOSED, Classroom, so3, work

from autograder.grading import Settings
from autograder.runs import pools
from so3ref.common.errors import UserError

distributed = pytest.importorskip("distributed")

LOOPBACK = "127.0.0.1"


@contextmanager
def process(command, **options):
    with subprocess.Popen(command, **options) as started:
        try:
            yield started
        finally:
            started.kill()


@contextmanager
def cluster(folder, workers):
    """Yields a client, and the workers' processes by their names."""
    local = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "local_directory": folder}
    with ExitStack() as stack:
        scheduler = distributed.LocalCluster(n_workers=0, scheduler_port=0, **local)
        client = distributed.Client(stack.enter_context(scheduler), set_as_default=False)
        stack.enter_context(client)
        command = [sys.executable, "-m", "distributed.cli.dask_worker", client.scheduler.address]
        command += ["--host", LOOPBACK, "--dashboard-address", f"{LOOPBACK}:0", "--no-dashboard"]
        command += ["--no-nanny", "--nthreads", "1", "--local-directory", folder, "--name"]
        yield (
            client,
            {name: stack.enter_context(process([*command, name])) for name in workers},
        )


def test_a_worker_killed_on_the_way_costs_nobody_a_mark(tmp_path):
    room = Classroom(tmp_path)
    codes = dict(enumerate([RIGHT, PARTLY, TRANSPOSED] * 4))
    slow = {f"s{n}": work(f"import time\ntime.sleep(0.3)\n{code}") for n, code in codes.items()}
    room.send(cut=work(RIGHT)[:900], **slow)
    with cluster(tmp_path / "dask", ["doomed", "spared"]) as (client, workers):
        client.wait_for_workers(2, timeout=90)
        address = client.scheduler.address
        (doomed,) = (a for a, w in client.cluster.scheduler.workers.items() if w.name == "doomed")
        command = [*SO3, "grade", room.sent, "--out", room.folder, "--scheduler", address]
        with process(command, stdout=subprocess.PIPE, encoding="utf-8") as run:
            while not (any(room.folder.glob("records/results/*")) and client.processing()[doomed]):
                assert run.poll() is None, "the run ended before the worker could be killed"
            workers["doomed"].kill()
            output = run.communicate(timeout=180)[0]
        assert len(client.nthreads()) == 1
    assert run.returncode == 0
    assert "Graded 12 notebooks." in output
    assert room.grades() == {f"s{n}": "320"[n % 3] for n in codes}
    assert "truncated" in room.unreadable()["cut.ipynb"]
    assert "Graded 0 notebooks; 12 unchanged" in room.grade()


def test_a_cluster_without_workers_is_one_line(room, monkeypatch):
    monkeypatch.setattr(pools, "_CLUSTER_PATIENCE", 0.5)
    room.send(ada=work(RIGHT))
    with cluster(room.root / "dask", []) as (client, _):
        address = client.scheduler.address
        result = so3("grade", room.sent, "--out", room.folder, "--scheduler", address)
    assert result.exit_code == 1
    assert result.output == f"Error: The Dask cluster at {address} has no workers.\n"


def test_an_address_where_nothing_listens_is_one_line(room, monkeypatch):
    monkeypatch.setattr(pools, "_CONNECTION_PATIENCE", 0.5)
    room.send(ada=work(RIGHT))
    with socket.socket() as reserved:
        reserved.bind((LOOPBACK, 0))
        address = "{}:{}".format(*reserved.getsockname())
        result = so3("grade", room.sent, "--out", room.folder, "--scheduler", address)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert f"No Dask scheduler answers at {address}" in line


def test_without_dask_the_extra_is_named(room, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    room.send(ada=work(RIGHT))
    result = so3("grade", room.sent, "--out", room.folder, "--scheduler", "unused")
    assert result.exit_code == 1
    assert "so3ref[cluster]" in result.output


def test_a_worker_with_other_tests_refuses_to_grade():
    with pytest.raises(UserError, match="another version"):
        pools._grade_remotely(work(RIGHT).encode(), "ada.ipynb", Settings(), "another course")
