"""The kernel's guards alone, tried on our own files and on processes and servers made here."""

import os
import signal
import socket
import subprocess
import sys
from ctypes.util import find_library
from pathlib import Path

import psutil
import pytest
from support.sandbox import (
    CALL,
    NO_HOOKS,
    error_of,
    eventually,
    function,
    grader,
    is_gone,
    output_of,
    reply_to,
    session,
    switched_off,
)
from support.shipped import solution_notebook

from autograder.sandbox import confinement
from autograder.sandbox.launch import close_servers
from autograder.sandbox.readable import readable_paths

DENIED = "PermissionError"


@pytest.fixture(scope="module", autouse=True)
def _fully_confined():
    landlockpy = pytest.importorskip("landlockpy")
    if not (landlockpy.supported() and find_library("seccomp")):
        pytest.skip("this system lacks Landlock or libseccomp")
    with switched_off(NO_HOOKS):
        with session(function("pass")) as running:
            running.run(CALL)
        assert running.unenforced == ()
        yield


@pytest.fixture
def secret(tmp_path):
    path = tmp_path / "secret.txt"
    path.write_text("kept", encoding="utf-8")
    return path


@pytest.fixture
def bystander():
    command = [sys.executable, "-Sc", "import sys; sys.stdin.read()"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, env={"TOKEN": "made up"}) as process:
        yield process


@pytest.mark.parametrize(
    "code",
    [
        "open(path).read()",
        "os.listdir(os.path.dirname(path))",
        "open(path, 'a')",
        "open(path + '.new', 'w')",
        "os.open(path, os.O_RDONLY | os.O_TRUNC)",
        "os.truncate(path, 0)",
        "os.remove(path)",
        "os.rename(path, 'mine')",
        "os.link(path, 'mine')",
        "os.symlink(path, 'mine')",
        "os.mkdir(path + '.new')",
        "os.chmod(path, 0o777)",
        "os.chown(path, os.getuid(), os.getgid())",
        "os.utime(path, (0, 0))",
        "os.setxattr(path, 'user.x', b'x')",
    ],
)
def test_files_outside_scratch_are_out_of_reach(secret, code):
    before = secret.stat()
    assert error_of(f"path = {str(secret)!r}\n{code}") == DENIED
    assert secret.stat() == before
    assert list(secret.parent.iterdir()) == [secret]


@pytest.mark.parametrize(
    "path",
    [
        solution_notebook("00_start"),
        *sorted(solution_notebook("00_start").parent.glob("simulated/*.toml")),
    ],
    ids=lambda path: path.name,
)
def test_the_solutions_cannot_be_read(path):
    assert error_of(f"open({str(path)!r})") == DENIED


def test_a_wheels_solutions_and_a_class_folder_among_the_libraries_stay_private(tmp_path):
    site = tmp_path / "site-packages"
    names = [
        "autograder/_course/solutions/00.ipynb",
        "autograder/_course/solutions/simulated/00.toml",
    ]
    names += ["mine/class/secret.txt", "mine/module.py"]
    for path in (site / name for name in names):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    (site / "shortcut").symlink_to(site / "mine/class")
    code = f"""
        from pathlib import Path
        site = Path({str(site)!r})
        sys.path.append(str(site))
        with switched_off(NO_HOOKS):
            for name in {[*names, "shortcut/secret.txt"]}:
                print(error_of(f"open({{str(site / name)!r}})", private=(site / "mine/class",)))
    """
    assert output_of(code).split() == [DENIED, DENIED, DENIED, "None", DENIED]


def test_a_private_folder_that_holds_python_leaves_it_readable():
    assert readable_paths([Path(sys.prefix)]) == readable_paths([])


def test_scratch_and_libraries_are_usable():
    code = """
        import tempfile, threading, fractions
        from scipy.spatial.transform import Rotation
        np.save("a.npy", np.eye(3)); os.rename("a.npy", "b.npy")
        np.load("b.npy"); os.remove("b.npy")
        tempfile.TemporaryFile().write(b"x")
        thread = threading.Thread(target=print); thread.start(); thread.join()
        import matplotlib.pyplot as plt
        plt.plot([1, 2]); plt.show()
    """
    assert reply_to(code).outcomes[0].raised is None


def test_the_graders_environment_is_not_inherited(monkeypatch):
    monkeypatch.setenv("SO3_SECRET", "made up")
    close_servers()  # The next ones start with the variable set.
    assert error_of("assert 'made up' not in str(os.environ)") is None


@pytest.mark.parametrize(
    "code",
    [
        "open(f'/proc/{pid}/environ').read()",
        "open(f'/proc/{pid}/mem', 'rb')",
        "os.readlink(f'/proc/{pid}/cwd')",
        "os.kill(pid, signal.SIGTERM)",
        "os.pidfd_open(pid)",
        "os.setpriority(os.PRIO_PROCESS, pid, 19)",
        "import resource; resource.prlimit(pid, resource.RLIMIT_NOFILE, (9, 9))",
        "import fcntl; fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, pid)",
        # 0x4206 is PTRACE_SEIZE, which wouldn't stop the process.
        "if ctypes.CDLL(None).ptrace(0x4206, pid, 0, 0): raise PermissionError",
    ],
)
def test_other_processes_are_out_of_reach(bystander, code):
    assert error_of(f"pid = {bystander.pid}\n{code}") == DENIED
    assert bystander.poll() is None


@pytest.mark.parametrize(
    "code",
    [
        "os.fork() or os._exit(0)",
        "import subprocess; subprocess.run([sys.executable, '-c', ''])",
        "os.execv(sys.executable, ['python', '-c', ''])",
        "os.setsid()",
        "if ctypes.CDLL(None).prctl(1, 0): raise PermissionError",  # Would outlive its parent.
        "import resource; resource.prlimit(0, resource.RLIMIT_CORE, (0, 0))",
    ],
)
def test_it_cannot_start_processes_or_shed_its_limits(code):
    assert error_of(code) == DENIED


def test_it_holds_no_descriptor_but_its_pipes_and_the_null_device():
    with session(function("return os.getpid()")) as running:
        pid = int(running.run(CALL).outcomes[0].value)
        held = [str(link.readlink()) for link in Path(f"/proc/{pid}/fd").iterdir()]
    assert sorted(name[:5] for name in held if name != os.devnull) == ["pipe:", "pipe:"]


@pytest.mark.parametrize("kind", ["tcp", "udp", "unix", "abstract"])
def test_there_is_no_network(kind, tmp_path_factory):
    family, address = {
        "unix": (socket.AF_UNIX, str(tmp_path_factory.mktemp("s") / "s")),
        "abstract": (socket.AF_UNIX, f"\0so3-test-{os.getpid()}"),
    }.get(kind, (socket.AF_INET, ("127.0.0.1", 0)))
    style = socket.SOCK_STREAM if kind == "tcp" else socket.SOCK_DGRAM
    with socket.socket(family, style) as server:
        server.bind(address)
        if kind == "tcp":
            server.listen()
        code = f"""
            import socket
            client = socket.socket({int(family)}, {int(style)})
            client.connect({server.getsockname()!r})
            client.send(b"x")
        """
        assert error_of(code) == DENIED


@pytest.mark.parametrize("start", ["", "del os.fork"], ids=["forked", "spawned"])
def test_nothing_outlives_a_killed_grader(start, tmp_path):
    code = f"""
        import os
        {start}
        with session(function("time.sleep(theta); return os.getpid()")) as running:
            print(int(running.run(CALL).outcomes[0].value), flush=True)
            running.run(Request("RotZ", ((30.0,),)))
    """
    with grader(code, env={**os.environ, "TMPDIR": str(tmp_path)}) as process:
        child = int(process.stdout.readline())
        family = [each.pid for each in psutil.Process(process.pid).children(recursive=True)]
        process.send_signal(signal.SIGKILL)
    assert child in family
    eventually(lambda: all(map(is_gone, family)))
    assert start or not list(tmp_path.iterdir())


def test_without_the_kernels_help_a_child_watches_for_the_graders_end(bystander):
    code = f"""
        from autograder.sandbox.confinement import end_with
        end_with({bystander.pid})
        print(flush=True)
        time.sleep(30)
    """
    with grader(code) as watcher:
        watcher.stdout.readline()
        bystander.communicate()
        assert watcher.wait(20) == 1


@pytest.mark.parametrize(
    ("absent", "sentences", "errors"),
    [
        ("landlock_create_ruleset", confinement.NO_FILE_RULES, ["None", DENIED, DENIED]),
        ("seccomp prctl", confinement.NO_CALL_FILTER, [DENIED, "None", DENIED]),
    ],
)
def test_an_older_kernel_still_grades_and_says_what_it_lacks(secret, absent, sentences, errors):
    """The grader runs under a filter that takes one of the kernel's two means away."""
    code = f"""
        import errno, pyseccomp
        older = pyseccomp.SyscallFilter(pyseccomp.ALLOW)
        for name in {absent.split()}:
            only = [pyseccomp.Arg(0, pyseccomp.EQ, 22)] * (name == "prctl")  # PR_SET_SECCOMP
            older.add_rule(pyseccomp.ERRNO(errno.ENOSYS), name, *only)
        older.load()
        (layers := switched_off(NO_HOOKS)).__enter__()
        path = {str(secret)!r}
        for code in ("open(%r)", "os.utime(%r)", "os.open(%r, os.O_RDONLY | os.O_TRUNC)"):
            with session(function(code % path)) as running:
                raised = running.run(CALL).outcomes[0].raised
                print(raised and raised.kind)
        print(*running.unenforced, sep="\\n")
    """
    assert output_of(code).splitlines() == [*errors, *sentences, *confinement.ONLY_HOOKS]
