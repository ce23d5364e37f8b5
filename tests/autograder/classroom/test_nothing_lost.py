"""Kills, Ctrl-C, a second run at once, and a full disk."""

import errno
import itertools
import os
import shlex
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psutil
import pytest
from support.classes import (
    PARTLY,
    RIGHT,
    SO3,
    START,
    TRANSPOSED,
    Classroom,
    snapshot,
    so3,
    work,
)
from support.downloads import write_folder
from support.sandbox import eventually

from autograder.classroom import gradebook

# It holds a worker for a known time, and then earns its marks.
SLEEPY = "import time\nzero = time.sleep({}) or 0\n" + RIGHT.replace("[0, 0, 1]", "[zero, 0, 1]")
posix = pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")


def running(processes):
    def runs(process):
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    return list(filter(runs, processes))


@contextmanager
def halfway(room, seconds):
    """A real run that has stored ada's result, and is held up by bo's notebook."""
    room.send(ada=work(PARTLY), bo=work(SLEEPY.format(seconds)), cy=work(TRANSPOSED))
    command = [*SO3, "grade", room.sent, "--out", room.folder, "--jobs", "1"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with psutil.Popen(command, start_new_session=True, **streams) as run:
        try:
            eventually(lambda: any(room.folder.glob("records/results/*.json")), seconds=90)
            yield run
        finally:
            with suppress(psutil.NoSuchProcess):
                run.kill()


def test_a_killed_run_leaves_no_process_and_resumes(tmp_path):
    room = Classroom(tmp_path)
    with halfway(room, seconds=2) as run:
        family = run.children(recursive=True)
        run.kill()
    assert family
    eventually(lambda: not running(family), seconds=90)
    assert "Graded 2 notebooks; 1 unchanged" in room.grade()
    assert room.totals() == {"ada": "2", "bo": "3", "cy": "0"}


@posix
def test_a_second_run_is_refused_and_ctrl_c_ends_the_first_without_a_mark(tmp_path):
    room = Classroom(tmp_path)
    with halfway(room, seconds=25) as run:
        second = so3("grade", room.sent, "--out", room.folder)
        family = run.children(recursive=True)
        os.killpg(run.pid, signal.SIGINT)
        output = run.communicate(timeout=20)[0]
    assert second.exit_code == 1
    (line,) = second.output.splitlines()
    assert "Another so3 command is working" in line
    assert (run.returncode, output.strip()) == (1, "Aborted!")
    eventually(lambda: not running(family), seconds=90)
    assert len(list(room.folder.glob("records/results/*.json"))) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the processes are other ones")
@pytest.mark.parametrize("victim", ["worker", "zygote and servers"])
def test_a_process_that_dies_costs_nobody_a_mark(tmp_path, victim):
    room = Classroom(tmp_path)
    with halfway(room, seconds=2) as run:
        (worker,) = (child for child in run.children() if child.cmdline() == run.cmdline())
        (zygote,) = set(run.children()) - {worker}
        for process in [worker] if victim == "worker" else [zygote, *zygote.children()]:
            process.kill()
        output = run.communicate(timeout=120)[0]
    if victim != "worker" and run.returncode:  # Unless they were idle, and could be replaced.
        assert "or was killed" in output and "run again" in output
        room.grade()
    else:
        assert run.returncode == 0, output
    assert room.totals() == {"ada": "2", "bo": "3", "cy": "0"}


class Killed(BaseException):
    """Nothing catches it, so nothing is tidied away."""


def reports(room):
    """All that people read, and the gradebook without its random row ids."""
    files = snapshot(room.folder)
    with closing(sqlite3.connect(room.folder / "gradebook.db")) as db:
        marks = db.execute(
            "SELECT student_id, cell.name, auto_score, manual_score, needs_manual_grade "
            f"FROM grade AS mark {gradebook._WHOSE} ORDER BY 1, 2"
        ).fetchall()
    derived = {name: data for name, data in files.items() if not name.startswith("records/")}
    return derived | {"gradebook.db": marks}


@pytest.fixture
def second_week(room):
    """A graded class with a manual mark, and a changed and a new submission waiting."""
    room.send(ada=work(TRANSPOSED, "Angles add."))
    room.grade()
    room.mark_by_hand("ada", 1.5, "Good.")
    room.update()
    room.send(ada=work(RIGHT, "Angles add."), bo=work(PARTLY))
    return room


def copy_of(room, name):
    copy = Classroom(room.root)
    copy.folder = shutil.copytree(room.folder, room.root / name)
    return copy


@pytest.mark.parametrize("fault", [Killed(), OSError(errno.ENOSPC, "No space left on device")])
def test_a_run_stopped_at_each_of_its_writes_resumes_to_the_same_end(
    second_week, monkeypatch, fault
):
    def replace(draft, target):
        if next(writes) == fatal:
            draft.write_bytes(draft.read_bytes()[:10])
            raise fault
        return real(draft, target)

    real, whole = Path.replace, copy_of(second_week, "whole")
    whole.grade()
    assert whole.totals() == {"ada": "4.5", "bo": "2"}
    before, after = reports(second_week), reports(whole)
    for fatal in itertools.count():
        room, writes, result = copy_of(second_week, str(fatal)), itertools.count(), None
        with monkeypatch.context() as patch, suppress(Killed):
            patch.setattr(Path, "replace", replace)
            result = so3("grade", room.sent, "--out", room.folder)
        if result and result.exit_code == 0:
            break
        if result:
            (line,) = result.output.splitlines()
            assert "No space left" in line
        left = reports(room)
        assert all(left[name] in (before[name], after[name]) for name in before)
        room.grade()
        assert reports(room) == after
    assert fatal >= 12


def test_a_gradebook_that_fills_the_disk_is_rolled_back_whole(second_week, monkeypatch):
    def connect(*arguments, **options):
        db = real(*arguments, **options)
        db.execute("PRAGMA max_page_count = 1")  # It is raised to the size of the file.
        return db

    room, real = second_week, sqlite3.connect
    write_folder(room.sent, {f"t{number}/x.ipynb": work(RIGHT) for number in range(40)})
    before = reports(room)
    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", connect)
        result = so3("grade", room.sent, "--out", room.folder)
    assert result.exit_code == 1
    (line,) = result.output.splitlines()
    assert "disk is full" in line
    assert reports(room) == before
    room.grade()
    assert room.totals()["ada"] == "4.5"


def test_a_disk_that_really_fills_leaves_earlier_results_whole(second_week):
    """The disk is a small tmpfs, in a mount namespace that ends with the shell."""
    room, disk = second_week, second_week.root / "disk"
    disk.mkdir()
    mount = "mount -t tmpfs -o size=9m tmpfs disk"

    def shell(commands):
        command = ["unshare", "--map-root-user", "--mount", "sh", "-c", commands]
        return subprocess.run(command, cwd=room.root, capture_output=True, text=True, timeout=120)

    if not shutil.which("unshare") or shell(mount).returncode:
        pytest.skip("this system lets no user mount a tmpfs")
    before = reports(room)
    done = shell(
        f"{mount} && cp -r class disk/ && {{ head -c 9999999 /dev/zero > disk/ballast 2>/dev/null; "
        f"truncate -s -60K disk/ballast; {shlex.join(SO3)} grade sent --out disk/class; "
        "echo $?; cp -r disk/class left; }"
    )
    assert done.stdout == "1\n"
    (line,) = done.stderr.splitlines()
    assert "No space left" in line or "disk is full" in line
    room.folder = room.root / "left"
    for name in ("grades.csv", "totals.csv", f"feedback/ada/{START}/{START}.html"):
        assert reports(room)[name] == before[name]
    room.grade()
    assert room.totals() == {"ada": "4.5", "bo": "2"}


def test_another_classs_submitted_folder_is_graded(tmp_path):
    first, second = Classroom(tmp_path / "first"), Classroom(tmp_path / "second")
    first.send(ada=work(PARTLY))
    first.grade()
    shutil.copytree(first.folder / "submitted", second.folder / "submitted")
    second.grade(path=second.folder / "submitted")
    assert second.totals() == {"ada": "2"}
