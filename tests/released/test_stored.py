"""What the last release wrote opens whole. Everyone in the archive is simulated.

class/      a plain folder's class, with a manual mark, a late penalty, an override and a PDF
term/       two weeks from Moodle: namesakes, a roster, a second attempt, extra credit, an
            extension and two ids that are joined. Its first download is in downloads/
work/       a student's folder, with one lesson begun and one untouched
solved/     every lesson as it was handed out, with that release's model answers
"""

import json
import shutil
import tarfile
from pathlib import Path

import pytest
from support.classes import RIGHT, START, rows, snapshot, so3, work
from support.courses import Book, printed

from autograder.authoring.course import shipped_course
from autograder.grading import Settings, grade_notebook
from so3ref.workspace.work_folder import copy_course

RELEASE = Path(__file__).with_name("8fae626")
POINTS = json.loads(RELEASE.with_suffix(".json").read_bytes())["points"]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(RELEASE.with_suffix(".tar.xz"), encoding="utf-8") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def stored(unpacked, tmp_path):
    """A copy that a test may change."""
    return shutil.copytree(unpacked, tmp_path, dirs_exist_ok=True)


@pytest.fixture
def term(stored, room):
    room.folder = stored / "term"
    return room


def assert_as_it_was(folder, original):
    """Each table has its old columns in their old places. Only remarks may be worded anew."""
    for name in ("grades.csv", "totals.csv", "unreadable.csv"):
        for before, now in zip(rows(original / name), rows(folder / name), strict=True):
            kept = dict(list(now.items())[: len(before)])
            assert kept | {"remark": ""} == before | {"remark": ""}
    assert rows(folder / "changes.csv") == []
    before, now = snapshot(original), snapshot(folder)
    for name in before:
        if name.startswith(("records/sent/", "policy.toml", "so3-secret.txt", "nbgrader_config")):
            assert now[name] == before[name]


@pytest.mark.parametrize("with_course", [False, True])
@pytest.mark.parametrize("name", ["class", "term"])
def test_a_class_folder_is_graded_again_to_the_same_marks(
    unpacked, stored, room, graded_files, name, with_course
):
    room.folder = stored / name
    room.update(*(["--course", shipped_course().root] if with_course else []))
    assert len(graded_files) == len(list(unpacked.glob(f"{name}/records/results/*")))
    assert_as_it_was(room.folder, unpacked / name)


def test_comments_are_kept_and_the_class_goes_on(stored, room):
    room.download("next week", {"simulated_c.ipynb": work(RIGHT, "Angles add.")})
    assert "Where does the nose end?" in room.page("simulated_a")
    assert "before the answer changed" not in room.grades("written", "remark")["simulated_a"]
    assert room.totals("unmarked")["simulated_c"] == "1"


def test_a_mark_that_was_waiting_for_a_second_look_still_is(term):
    assert "Zoë Simulated, 00_start: written: the answer has changed" in term.update()


def test_an_old_download_given_again_changes_nothing(unpacked, term):
    downloads = unpacked / "downloads"
    term.grade("--roster", downloads / "week1.csv", path=downloads / "week1.zip")
    assert_as_it_was(term.folder, unpacked / "term")


def test_an_export_is_the_same_before_anything_is_graded_again(unpacked, term):
    sheets = "--template", unpacked / "downloads" / "week1.csv", "--out", term.root / "upload.csv"
    result = so3("export", term.folder, "--to", "moodle", "--lesson", "0", *sheets)
    assert result.exit_code == 0, result.output
    assert sheets[-1].read_bytes() == (unpacked / "downloads" / "week1-upload.csv").read_bytes()


def test_its_settings_for_nbgrader_name_what_is_still_there(unpacked):
    from traitlets.config.loader import PyFileConfigLoader
    from traitlets.utils.importstring import import_item

    config = PyFileConfigLoader("nbgrader_config.py", str(unpacked / "class")).load_config()
    assert config.CourseDirectory.source_directory == "solutions"
    assert all(map(import_item, config.Autograde.autograde_preprocessors))


@pytest.mark.parametrize("lesson", POINTS)
def test_a_finished_lesson_runs_from_the_top_and_earns_every_point(unpacked, lesson, capsys):
    path = unpacked / "solved" / lesson / f"{lesson}.ipynb"
    most = sum(points for cell, points in POINTS[lesson].items() if cell != "written")
    shown = printed(Book(path), capsys)
    assert f"{lesson}: {most} of {most} points" in shown
    assert "Error:" not in shown
    graded = grade_notebook(path.read_bytes(), path.name, Settings())
    assert sum(mark.points for mark in graded.marks) == most
    assert (graded.written, graded.notes) == ({"written": "A simulated answer."}, "")
    assert graded.remarks == ()


def test_an_untouched_notebook_is_still_untouched(unpacked):
    (path,) = (unpacked / "work").glob("01_*/*.ipynb")
    graded = grade_notebook(path.read_bytes(), path.name, Settings())
    assert (graded.answers, graded.written, graded.remarks) == ({}, {}, ())


def test_a_students_notebook_is_graded_with_no_remark(unpacked):
    path = unpacked / "work" / START / f"{START}.ipynb"
    graded = grade_notebook(path.read_bytes(), path.name, Settings())
    assert [mark.points for mark in graded.marks] == [3]
    assert (graded.written, graded.notes, graded.remarks) == ({"written": "Angles add."}, "", ())


def test_a_work_folder_keeps_the_work_and_gets_the_new_lessons(stored):
    begun, untouched = sorted((stored / "work").glob("*/*.ipynb"))
    before = begun.read_bytes()
    built = shipped_course().built
    copy_course(built, stored / "work")
    assert begun.read_bytes() == before
    assert begun.with_stem(f"{START}_revised").exists()
    assert untouched.read_bytes() == (built / untouched.stem / untouched.name).read_bytes()
