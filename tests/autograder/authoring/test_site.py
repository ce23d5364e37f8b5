"""What `so3 site` refuses, and what it leaves alone. tests/browser/test_book.py reads a site."""

import json
import re
import sys
from pathlib import Path

import pytest
from support.classes import so3
from support.courses import Folder, cell
from support.downloads import unzipped

from autograder.authoring.course import read_course, shipped_course
from autograder.authoring.demos import demos_of
from autograder.authoring.settings import read_settings, settings_text
from autograder.authoring.site import outputs
from autograder.authoring.site.folder import RECORD, install
from autograder.authoring.site.manual import manual_files
from autograder.common.files import write_files
from so3ref.common.errors import UserError


def with_setting(root, line):
    folder = Folder(root, "0,1,2")
    settings = root / "course.toml"
    settings.write_text(f"{line}\n{settings.read_text()}")
    return folder


def held(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_without_its_tools_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "myst_nb", None)
    result = so3("site", tmp_path / "site")
    assert result.exit_code == 1 and "myst-nb" in result.output
    assert f'-m pip install -e "{Path(__file__).parents[3]}[site]"' in result.output


def test_a_kit_holds_what_is_unpublished_only_if_asked(tmp_path):
    folder, kit = with_setting(tmp_path / "mine", 'unpublished = ["1"]'), tmp_path / "kit.zip"
    assert "with 00_start, 02_rotation_vector." in folder.run("handout", kit).output
    assert not any("01_nearest_rotation.ipynb" in name for name in unzipped(kit))
    assert "with 01_nearest_rotation." in folder.run("handout", kit, "--lessons", "1").output


def test_no_flag_publishes_what_is_unpublished(tmp_path):
    with_setting(tmp_path, 'unpublished = ["1"]\nlanguage = "pt-BR"')
    course = read_course(tmp_path)
    assert course.published([]) == course.published(["0,1,2"])
    assert course.published([]) == ["00_start", "02_rotation_vector"]
    with pytest.raises(UserError, match="Nothing is left"):
        course.published(["1"])
    (tmp_path / "copy.toml").write_text(settings_text(course.settings))
    assert read_settings(tmp_path / "copy.toml") == course.settings


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('unpublished = ["exma"]', "unpublished: There is no lesson 'exma'"),
        ('unpublished = "00_start"', "unpublished: must be a list"),
        ('unpublish = ["00_start"]', 'Did you mean "unpublished"?'),
        ('language = "German"', "language: must be a code"),
    ],
)
def test_a_slip_in_the_settings_publishes_nothing(tmp_path, line, cause):
    result = with_setting(tmp_path / "course", line).run("site", tmp_path / "site")
    assert result.exit_code == 1 and cause in result.output
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize("place", [".", "solutions/00_start/site", "course/site"])
def test_the_course_is_no_place_for_its_site(tmp_path, place):
    folder = Folder(tmp_path)
    before = held(tmp_path)
    assert folder.run("site", tmp_path / place).exit_code == 1
    assert held(tmp_path) == before


def test_only_the_earlier_sites_files_are_replaced(tmp_path):
    site = tmp_path / "site"
    write_files(site, {".git/HEAD": b"theirs"})
    write_files(tmp_path / "old", {"index.html": b"old", "a/exam/page": b"", "b/page": b""})
    install(tmp_path / "old", site)
    write_files(site, {"b/slides.pdf": b"theirs"})
    write_files(tmp_path / "new", {"index.html": b"new"})
    install(tmp_path / "new", site)
    expected = {"index.html": b"new", ".git/HEAD": b"theirs", "b/slides.pdf": b"theirs"}
    assert held(site) == expected and not (site / "a").exists()

    write_files(tmp_path / "new", {"index.html": b"newer", "b/slides.pdf": b"ours"})
    with pytest.raises(UserError, match=r"slides\.pdf is not from"):
        install(tmp_path / "new", site)
    assert held(site) == expected


@pytest.mark.parametrize(
    "record", ["", "[]", {"format": 2, "files": []}, {"format": 1, "files": ["../notes"]}]
)
def test_a_record_that_cannot_be_trusted_deletes_nothing(tmp_path, record):
    data = record if isinstance(record, str) else json.dumps(record)
    write_files(tmp_path, {"notes": b"mine", f"site/{RECORD}": data.encode(), "new/page": b""})
    with pytest.raises(UserError, match="damaged, or from a newer"):
        install(tmp_path / "new", tmp_path / "site")
    assert held(tmp_path) == {"notes": b"mine", "new/page": b""}


def test_the_manual_gives_no_answer_of_this_course_away(tmp_path, monkeypatch):
    ours = shipped_course()
    examples = {
        "same_name": "def Halve(v):\n    return v / 2",
        "near": "  3 │ return np.eye(3) + np.sin(t) * K + (1 + np.cos(t)) * K @ K",
        "harmless": "def Double(v):\n    return np.eye(3) @ v * 2",
    }
    pages = {f"docs/{k}.md": f"Before\n\n```\n{v}\n```\n".encode() for k, v in examples.items()}
    steps = '1. Type:\n\n   ```\n   def Halve(v):\n       return v\n   ```\n   <img src="a.png">'
    pages |= {"docs/steps.md": steps.encode(), "docs/other.md": b"![](b.png)"}
    write_files(tmp_path, pages | {f"docs/{name}.png": b"" for name in "abc"})
    answer = cell("def Halve(x):\n    return 0.5 * x", "Halve", answer=True)
    Folder(tmp_path / "course", "2").source("own", [answer]).save()
    course = read_course(tmp_path / "course")
    monkeypatch.setitem(vars(ours), "root", tmp_path)
    manual = manual_files(course)
    kept = [name for name, code in examples.items() if code.encode() in manual[f"manual/{name}.md"]]
    assert kept == ["harmless"]
    assert b"\n   *An example is left out" in manual["manual/steps.md"]
    assert not re.search(b"Halve|img", manual["manual/steps.md"])
    assert [name for name in manual if name.endswith(".png")] == ["manual/b.png"]


def test_a_notebooks_own_show_is_no_scene(tmp_path):
    cells = [cell("def show(x):\n    print(x)"), cell("show(3)")]
    Folder(tmp_path).source("own", cells).save()
    assert {scene.assignment for scene in demos_of(read_course(tmp_path))} == {"00_start"}


def test_a_cell_that_ends_its_kernel_is_named():
    with pytest.raises(outputs.Stuck) as stuck:
        outputs.outputs_of(["x = 1", "", "import os; os._exit(1)"], {})
    assert stuck.value.args == (2, "ended the kernel")
