"""`--scheduler`, on a real Dask scheduler and two worker processes on loopback."""

import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from support.classes import PARTLY, RIGHT, SO3, START, TRANSPOSED, Classroom, so3, work
from support.courses import Folder, cell, ours, text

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
def cluster(folder, workers, threads="1"):
    """Yields a client, and the workers' processes by their names."""
    local = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0", "local_directory": folder}
    with ExitStack() as stack:
        scheduler = distributed.LocalCluster(n_workers=0, scheduler_port=0, **local)
        client = distributed.Client(stack.enter_context(scheduler), set_as_default=False)
        stack.enter_context(client)
        command = [sys.executable, "-m", "distributed.cli.dask_worker", client.scheduler.address]
        command += ["--host", LOOPBACK, "--dashboard-address", f"{LOOPBACK}:0", "--no-dashboard"]
        command += ["--no-nanny", "--nthreads", threads, "--local-directory", folder, "--name"]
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


def test_an_instructors_own_course_travels_to_a_worker_that_cannot_see_it(tmp_path):
    def answer(name, body):
        return f"def {name}(x):\n    ### BEGIN SOLUTION\n    return {body}\n    ### END SOLUTION"

    course, room = Folder(tmp_path / "course"), Classroom(tmp_path)
    cells = [
        text("# Quiz"),
        *ours(START).exercise("RotZ"),
        cell(answer("Twice", "2 * x"), "Twice", answer=True),
        cell("define(Twice, inputs=lambda rng: rng.normal(size=3))", "t_twice", points=4),
        cell(answer("Thrice", "Twice(x) + x"), "Thrice", answer=True),
        cell("define(Thrice, inputs=lambda rng: rng.normal(size=3))", "t_thrice", points=8),
        cell("assert Twice(np.loadtxt('seven.txt')) == 14", "t_plain", points=16),
    ]
    quiz = course.source("quiz", cells).points("test_RotZ", 1.5).save()
    quiz.path.with_name("seven.txt").write_text("7")
    course.build()

    def sent(rot_z, twice):
        thrice = answer("Thrice", "x + Twice(x)")
        return str(course.handed_out("quiz").write(RotZ=rot_z, Twice=twice, Thrice=thrice))

    right, wrong = answer("Twice", "x + x"), answer("Twice", "x * x")
    room.send(ada=sent(RIGHT, right), bo=sent(PARTLY, wrong), cy=sent(TRANSPOSED, right))
    room.grade("--course", course.root, "--jobs", "1")
    # bo's Thrice is marked with the model's Twice, which only the worker may call.
    assert room.totals() == {"ada": "29.5", "bo": "9", "cy": "28"}
    at_home = (room.folder / "grades.csv").read_bytes()
    shutil.rmtree(course.root)
    with cluster(tmp_path / "dask", ["threaded"], threads="3") as (client, _):
        client.wait_for_workers(1, timeout=90)
        output = room.update("--force", "--scheduler", client.scheduler.address)
    assert "Graded 3 notebooks" in output
    assert (room.folder / "grades.csv").read_bytes() == at_home


def test_a_worker_with_other_tests_refuses_to_grade():
    with pytest.raises(UserError, match="another version"):
        pools._grade_remotely(work(RIGHT).encode(), "ada.ipynb", Settings(), "another course")
