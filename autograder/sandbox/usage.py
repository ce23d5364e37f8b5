"""What a child has used, seen from outside. It is looked at after every answer, so it is quick."""

import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Usage:
    cpu_seconds: float
    memory: int
    threads: int
    runnable: bool
    """Known to be computing, or to be waiting only for the machine to let it."""


def usage_of(process: psutil.Process) -> Usage:
    """Raises psutil.Error if the process is gone."""
    if sys.platform == "linux":
        return _from_stat(process.pid)
    with process.oneshot():
        times, memory = process.cpu_times(), process.memory_info().rss
        # Other systems report a sleeping process as running.
        return Usage(times.user + times.system, memory, process.num_threads(), runnable=False)


def _from_stat(pid: int) -> Usage:
    """One file has it all, where psutil would read three. The fields are those of proc(5)."""
    try:
        with Path(f"/proc/{pid}/stat").open("rb", buffering=0) as file:
            state, *fields = file.read(4096).rpartition(b")")[2].split()
    except OSError as error:
        raise psutil.NoSuchProcess(pid) from error
    user, system, threads, pages = (int(fields[number - 4]) for number in (14, 15, 20, 24))
    seconds = (user + system) / os.sysconf("SC_CLK_TCK")
    return Usage(seconds, pages * os.sysconf("SC_PAGE_SIZE"), threads, state in (b"R", b"D"))


def file_sizes(folder: Path, most: int) -> list[int]:
    """Of what is in the folder and below, up to `most` of them. Links are not followed."""
    sizes: list[int] = []
    folders = [str(folder)]
    while folders:
        with suppress(OSError), os.scandir(folders.pop()) as entries:
            for entry in entries:
                with suppress(FileNotFoundError):  # Files come and go while they are counted.
                    sizes.append(entry.stat(follow_symlinks=False).st_size)
                    folders += [entry.path] * entry.is_dir(follow_symlinks=False)
                if len(sizes) >= most:
                    return sizes
    return sizes
