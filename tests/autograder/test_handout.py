"""The student kit: what is in it, and that it needs nothing else of ours."""

import ast
import json
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest
from click.testing import CliRunner
from support.downloads import unzipped

from autograder.cli import main
from so3ref.workspace.course_files import course_notebooks

# What the student packages bring with them.
INDIRECT = {"IPython", "PIL", "jinja2", "jupyter_server", "markupsafe", "mpl_toolkits", "traitlets"}
# What a kernel in the browser has.
INDIRECT |= {"js", "pyodide", "pyodide_js", "pyodide_kernel"}


def handout(path, *flags):
    result = CliRunner().invoke(main, ["handout", str(path), *flags])
    assert result.exit_code == 0, result.output
    return {name.removeprefix("so3-kit/"): data for name, data in unzipped(path).items()}


@pytest.fixture(scope="module")
def kit(tmp_path_factory):
    return handout(tmp_path_factory.mktemp("kit") / "kit.zip")


def test_holds_the_released_lessons_and_nothing_of_the_instructors(kit):
    assert {name.split("/")[0] for name in kit} == {
        "LICENSE",
        "MANUAL.md",
        "README.md",
        "pictures",
        "pyproject.toml",
        "so3ref",
    }
    notebooks = [data for name, data in kit.items() if name.endswith(".ipynb")]
    assert sorted(notebooks) == sorted(path.read_bytes() for path in course_notebooks().values())
    for marker in (b"BEGIN SOLUTION", b"HIDDEN TESTS", b"hidden_test("):
        assert not any(marker in notebook for notebook in notebooks)


def test_holds_the_students_manual_and_no_link_that_leads_out_of_it(kit):
    manual = kit["MANUAL.md"].decode()
    assert manual.startswith("# For students") and "## Hand in" in manual
    assert re.findall(r"\]\((\S+\.md)", manual + kit["README.md"].decode()) == ["MANUAL.md"]
    pictures = re.findall('<img src="([^"]+)"', manual)
    assert pictures and all(kit[name].startswith(b"\x89PNG") for name in pictures)


def test_declares_all_that_it_imports(kit):
    project = tomllib.loads(kit["pyproject.toml"].decode())["project"]
    declared = {line.split(">")[0] for line in project["dependencies"]}
    assert "jupyterlab" in declared and "nbgrader" not in declared
    assert not any(line.startswith("ipywidgets>=7") for line in project["dependencies"])
    imported = set()
    for source in (data for name, data in kit.items() if name.endswith(".py")):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    outside = {name.split(".")[0] for name in imported} - sys.stdlib_module_names
    assert outside <= {"so3ref", *declared, *INDIRECT}


@pytest.mark.parametrize("name", ["0", "00", "00_start"])
def test_chosen_lessons(tmp_path, name):
    notebooks = [n for n in handout(tmp_path / "kit.zip", "--lesson", name) if n.endswith(".ipynb")]
    assert notebooks == ["so3ref/_course/00_start/00_start.ipynb"]


def test_unknown_lesson_lists_the_known_ones(tmp_path):
    result = CliRunner().invoke(main, ["handout", str(tmp_path / "kit.zip"), "--lesson", "99"])
    assert result.exit_code == 1
    assert "no lesson '99'. The lessons are 00_start" in result.output


def test_newer_kit_unzipped_over_the_old_one_keeps_work(tmp_path):
    handout(tmp_path / "kit.zip", "--lesson", "0")
    folder = tmp_path / "so3-kit"
    # JupyterLab ends at once with this flag, after the course has been copied.
    lab = [
        sys.executable,
        "-c",
        "from so3ref.workspace.lab import main; main()",
        "lab",
        "--version",
    ]
    with zipfile.ZipFile(tmp_path / "kit.zip") as archive:
        archive.extractall(tmp_path)
        subprocess.run(lab, cwd=folder, check=True)
        mine = folder / "so3-course" / "00_start" / "00_start.ipynb"
        mine.write_bytes(b"my work")
        archive.extractall(tmp_path)
    fixed = json.dumps({"cells": [{"cell_type": "markdown", "source": "Fixed"}]}).encode()
    (folder / "so3ref" / "_course" / "00_start" / "00_start.ipynb").write_bytes(fixed)
    subprocess.run(lab, cwd=folder, check=True)
    assert {path.name: path.read_bytes() for path in mine.parent.iterdir()} == {
        "00_start.ipynb": b"my work",
        "00_start_revised.ipynb": fixed,
    }
