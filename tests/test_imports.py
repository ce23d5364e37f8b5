"""What importing costs: students' scripts and `so3 --help` load nothing that they don't need."""

import subprocess
import sys

import pytest

REPORT = """
import sys
before = set(sys.modules)
{}
new = {{name.partition(".")[0] for name in set(sys.modules) - before}}
print(*(name for name in new - sys.stdlib_module_names if not name.startswith(("_", "cython"))))
"""


@pytest.mark.parametrize(
    ("code", "packages"),
    [
        ("import so3ref", {"so3ref", "numpy"}),
        ("import so3ref.scenes", {"so3ref", "numpy"}),
        ("import so3ref.diagnosis.search", {"so3ref", "numpy"}),
        ("from so3ref.exercises import catalogue; catalogue.exercises()", {"so3ref", "numpy"}),
        (
            "from autograder.cli import main; main(['--help'], standalone_mode=False)",
            {"autograder", "click"},
        ),
    ],
)
def test_only_these_packages_are_loaded(code, packages):
    command = [sys.executable, "-c", REPORT.format(code)]
    result = subprocess.run(command, capture_output=True, check=True, encoding="utf-8")
    assert set(result.stdout.splitlines()[-1].split()) == packages
