"""Sharing work out to forks, in a process of its own: pytest's may have threads."""

import sys

import pytest
from support.sandbox import output_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="forks only on Linux")

START = """
import os, pathlib, signal
from autograder.common import workers
workers.all_cores = lambda: 3
folder, main = pathlib.Path({folder!r}), os.getpid()
def work(number):
    {step}
    (folder / str(number)).write_text(str(os.getpid()))
try:
    with workers.shared_out(work, 100) as done:
        print(len(list(done)))
except Exception as error:
    print(error)
print(main, len(psutil.Process().children()) < 2)
"""


def run(folder, step="pass"):
    return output_of(START.format(folder=str(folder), step=step)).splitlines()


def test_all_is_done_once_and_by_others(tmp_path):
    count, end = run(tmp_path)
    doers = {int(path.name): path.read_text() for path in tmp_path.iterdir()}
    assert (count, sorted(doers)) == ("100", list(range(100)))
    assert end.split()[0] not in doers.values()


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("if number == 40: raise OSError(28, 'Full', 'x.html')", "[Errno 28] Full: 'x.html'"),
        ("if number == 40 and os.getpid() != main: os._exit(1)", "A worker process was killed."),
    ],
)
def test_a_failure_reaches_the_parent_and_leaves_no_worker(tmp_path, step, message):
    said, end = run(tmp_path, step)
    assert said.startswith(message) and end.endswith("True")
