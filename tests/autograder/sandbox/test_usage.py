import subprocess
import sys

import psutil
import pytest

from autograder.sandbox.usage import file_sizes, usage_of

WAITING = """
import threading, time
held = b"x" * 80_000_000
threading.Thread(target=time.sleep, args=(20,), daemon=True).start()
while time.process_time() < 0.2: pass
print(flush=True)
input()
"""


def test_usage_is_what_psutil_finds():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WAITING], **pipes) as child:
        child.stdout.readline()
        process = psutil.Process(child.pid)
        usage = usage_of(process)
        assert usage.threads == process.num_threads()
        assert usage.memory == pytest.approx(process.memory_info().rss, rel=0.05)
        assert usage.cpu_seconds == pytest.approx(sum(process.cpu_times()[:2]), abs=0.03)
        child.communicate(b"\n")
    with pytest.raises(psutil.Error):
        usage_of(process)


def test_files_are_measured_below_the_folder_too_and_only_so_many(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    (tmp_path / "a").write_bytes(bytes(11))
    (inner / "b").write_bytes(bytes(22))
    assert sorted(file_sizes(tmp_path, 10)) == sorted([11, 22, inner.stat().st_size])
    assert len(file_sizes(tmp_path, 2)) == 2
