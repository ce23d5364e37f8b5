"""Runs scraps of code in the sandbox, as the body of the first lesson's function."""

import subprocess
import sys
import textwrap
import time
from contextlib import contextmanager
from unittest import mock

import psutil

from autograder.sandbox import launch
from autograder.sandbox.limits import Limits
from autograder.sandbox.program import Program, Step
from autograder.sandbox.session import Session
from so3ref.exercises.calls import Request

CALL = Request("RotZ", ((0.0,),))
IMPORTS = Step("import ctypes, os, signal, sys, time, numpy as np", is_declaration=True)
DEFAULTS = Limits()

# Endless as far as any limit in the tests goes, and harmless if the limit fails.
SPIN = "for _ in range(10**9): pass"

NO_HOOKS = "import autograder.sandbox.hooks as h; h.Hooks.install = lambda _: None\n"
NO_KERNEL = "import sys; sys.modules.update(landlockpy=None, pyseccomp=None)\n"


@contextmanager
def switched_off(layer):
    """Children lack one layer of confinement, so that a test can fail for the other."""
    start = launch._BOOTSTRAP.replace("importlib.import_module", layer + "importlib.import_module")
    launch.close_servers()
    with mock.patch.object(launch, "_BOOTSTRAP", start):
        yield
    launch.close_servers()


def function(body):
    text = "def RotZ(theta):\n" + textwrap.indent(textwrap.dedent(body).strip(), "    ")
    return Step(text, 99, frozenset({"RotZ"}), is_declaration=True)


def session(*steps, limits=DEFAULTS, private=(), files=()):
    return Session(Program((IMPORTS, *steps), ("RotZ",), files=dict(files)), limits, private)


def reply_to(body, **options):
    with session(function(body), **options) as running:
        return running.run(CALL)


def error_of(body, **options):
    """The kind of exception that the code raises, or None."""
    reply = reply_to(body, **options)
    assert reply.stopped is None
    raised = reply.outcomes[0].raised
    return raised and raised.kind


def grader(code, **options):
    """A grader in a process of its own, with this module's names."""
    start = f"import sys; sys.path[:0] = {sys.path!r}\nfrom support.sandbox import *\n"
    command = [sys.executable, "-c", start + textwrap.dedent(code)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", **options)


def output_of(code, **options):
    with grader(code, **options) as process:
        output = process.communicate(timeout=120)[0]
    assert process.returncode == 0
    return output


def eventually(condition, seconds=15):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
