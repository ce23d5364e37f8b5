"""The system calls left to a student's code, as a seccomp filter. Linux only.

It is a list of what is allowed, so a call that a later kernel adds is refused too. Absent are
sockets, new processes and programs, signals, tracing, changes of limits, sessions and identity,
and the changes to files that Landlock doesn't govern: modes, owners, times and attributes.
"""

import errno
import os
import termios
from contextlib import suppress

from seccompy import Action, ArgCmp, CmpOp, Filter

_FILES = """
    read readv pread64 write writev pwrite64 lseek close dup dup2 dup3 pipe pipe2 fsync fdatasync
    ftruncate stat lstat fstat newfstatat statx access faccessat faccessat2 readlink readlinkat
    getdents64 getcwd chdir fchdir umask unlink unlinkat rename renameat renameat2
"""
_MEMORY = "brk mmap munmap mremap mprotect madvise msync mbind"
_THREADS = """
    futex set_robust_list set_tid_address rseq membarrier sched_yield sched_getaffinity getcpu
    exit exit_group rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall
"""
_TIME = """
    clock_gettime clock_getres gettimeofday time times getrusage nanosleep clock_nanosleep pause
    alarm setitimer getitimer poll ppoll select pselect6
"""
_FACTS = "getpid getppid gettid getuid geteuid getgid getegid getrlimit getrandom uname sysinfo"

_CLONE_THREAD = 0x10000
# F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_SETFL and F_DUPFD_CLOEXEC. Others take locks or signal.
_FCNTLS = (0, 1, 2, 3, 4, 1030)


def syscall_filter() -> Filter:
    """Compiled, and ready to load. Raises OSError on a processor that seccompy doesn't know."""
    rules = Filter(default=Action.ERRNO | errno.EPERM)
    for name in " ".join((_FILES, _MEMORY, _THREADS, _TIME, _FACTS)).split():
        with suppress(ValueError):  # ARM lacks the older calls.
            rules.allow(name)
    _allow_opening(rules, "openat", flags=2)
    with suppress(ValueError):
        _allow_opening(rules, "open", flags=1)
    rules.allow("clone", args=[ArgCmp(0, CmpOp.MASKED_EQ, _CLONE_THREAD, mask=_CLONE_THREAD)])
    # A filter can't see clone3's flags. On ENOSYS, the C library falls back on clone.
    rules.errno("clone3", errno.ENOSYS)
    rules.allow("prlimit64", args={0: 0, 2: 0})  # Reads its own limits, and sets none.
    for command in _FCNTLS:
        rules.allow("fcntl", args={1: command})
    for command in (termios.FIOCLEX, termios.FIONCLEX, termios.FIONBIO):
        rules.allow("ioctl", args={1: command})
    rules.errno("ioctl", errno.ENOTTY)
    rules.program  # noqa: B018 (compiled once here, and not in every child)
    return rules


def _allow_opening(rules: Filter, name: str, *, flags: int) -> None:
    """Before Linux 6.2, Landlock lets O_TRUNC empty a file that isn't opened for writing."""
    for mode in (os.O_RDONLY, os.O_ACCMODE):
        emptying = ArgCmp(flags, CmpOp.MASKED_EQ, mode | os.O_TRUNC, mask=os.O_ACCMODE | os.O_TRUNC)
        rules.errno(name, errno.EACCES, args=[emptying])
    rules.allow(name)
