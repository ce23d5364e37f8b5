"""Several attempts at a lesson, and files that cannot be read."""

import base64
import json
import os
import random

import pytest
from support.classes import PARTLY, PDF, RIGHT, START, TRANSPOSED, VECTOR, model_work, work
from support.downloads import zipped


def blackboard(day, name="x.ipynb"):
    return f"Week1_ada_attempt_2027-03-{day:02}-10-00-00_{name}"


@pytest.mark.parametrize(
    "earlier, later",
    [
        (blackboard(1, "z.ipynb"), blackboard(2, "a.ipynb")),
        ("ada_7_99_x.ipynb", "ada_7_100_x.ipynb"),
    ],
)
def test_the_platforms_latest_counts_even_if_it_is_worse_and_graded_first(room, earlier, later):
    room.download("first", {later: work(PARTLY)})
    output = room.download("second", {earlier: work(RIGHT)})
    assert list(room.grades().values()) == ["2"]
    assert "earned more automatic points: 3 against 2" in output
    (remark,) = room.grades(column="remark").values()
    assert f"Of 2 attempts, {later} counts: the latest" in remark


def test_without_times_the_last_to_arrive_counts_whatever_its_files_date(room):
    room.download("first", {"ada.ipynb": work(RIGHT)})
    os.utime(room.send(ada=work(PARTLY)) / "ada.ipynb", (0, 0))
    room.grade()
    assert room.grades() == {"ada": "2"}


def test_an_old_download_given_again_does_not_undo_a_resubmission(room):
    room.download("first", {"ada.ipynb": work(TRANSPOSED)})
    room.download("second", {"ada.ipynb": work(RIGHT)})
    room.grade(path=room.root / "first")
    room.download("first, moved", {"ada.ipynb": work(TRANSPOSED)})
    assert room.grades() == {"ada": "3"}


def test_a_file_changed_back_in_its_place_counts(room):
    for code in (PARTLY, RIGHT, PARTLY):
        room.download("sent", {"ada.ipynb": work(code)})
    assert room.grades() == {"ada": "2"}


def test_of_files_sent_together_the_best_counts(room):
    files = {"a": work(TRANSPOSED), "b": work(RIGHT), "final": work(PARTLY), "z": work()}
    room.download("sent", {f"ada/{name}.ipynb": nb for name, nb in files.items()})
    assert room.grades() == {"ada": "3"}
    assert "ada/b.ipynb counts: the best of those sent" in room.grades(column="remark")["ada"]


def test_a_later_blank_never_replaces_work(room):
    output = room.download("sent", {blackboard(1): work(PARTLY), blackboard(2): work()})
    assert room.grades() == {"ada": "2"}
    assert "is blank and does not count" in output


def test_a_later_unreadable_file_never_replaces_work(room):
    output = room.download("sent", {blackboard(1): work(PARTLY), blackboard(2): work(RIGHT)[:900]})
    assert room.grades() == {"ada": "2"}
    assert "no older than the file that counts" in output


def test_unreadable_files_are_listed_with_their_causes_and_are_no_zero(room):
    bomb = zipped({"x.ipynb": work(RIGHT)})
    for _ in range(5):
        bomb = zipped({"inner.zip": bomb})
    broken = {
        "cut.ipynb": (work(RIGHT)[:900], "truncated"),
        "empty.ipynb": ("", "empty"),
        "printed.pdf": (PDF, "a PDF"),
        "renamed.ipynb": (PDF, "a PDF"),
        "other.ipynb": ('{"cells": [{"source": "print(1)"}]}', "no lesson of this course"),
        "long.ipynb": (json.dumps({"cells": [{"source": "x"}] * 2001}), "limit of 2,000 cells"),
        "nested.zip": (bomb, "nested more than the limit"),
    }
    files = {name: content for name, (content, _) in broken.items()}
    output = room.download("sent", files | {"ada.ipynb": work(RIGHT)})
    listed = {name.partition("/")[0]: cause for name, cause in room.unreadable().items()}
    assert listed.keys() == broken.keys()
    for name, (_, cause) in broken.items():
        assert cause in listed[name]
        assert any(name in line and cause in line for line in output.splitlines())
    others = dict.fromkeys((name.partition(".")[0] for name in broken), "")
    assert room.totals() == room.totals(START) == others | {"ada": "3"}
    assert "cut.ipynb could not be read" in room.totals("remark")["cut"]
    assert room.grades() == {"ada": "3"}
    assert [path.name for path in (room.folder / "feedback").iterdir()] == ["ada"]
    assert room.submissions(START) == ["ada"]


def test_a_lone_unreadable_notebook_is_listed_too(room):
    assert "ada.ipynb: The file is empty." in room.download("sent", {"ada.ipynb": ""})
    assert room.totals() == {"ada": ""}


@pytest.mark.parametrize("download, name", [("sent", "bo.ipynb"), ("by mail", "bo/again.ipynb")])
def test_a_file_that_was_made_good_leaves_the_list(room, download, name):
    room.download("sent", {"ada.ipynb": work(RIGHT), "bo.ipynb": ""})
    room.download(download, {name: work(PARTLY)})
    assert room.unreadable() == {}
    assert room.totals() == {"ada": "3", "bo": "2"}


def test_next_weeks_file_of_the_same_name_makes_nothing_good(room):
    room.download("sent", {"ada.ipynb": work(RIGHT), "bo.ipynb": ""})
    room.download("sent", {"ada.ipynb": model_work(VECTOR), "bo.ipynb": model_work(VECTOR)})
    assert list(room.unreadable()) == ["bo.ipynb"]
    assert room.totals(START) == {"ada": "3", "bo": ""}


def test_a_file_of_no_known_lesson_is_listed_until_no_lesson_is_lacking(room):
    whole = {"ada/1.ipynb": work(RIGHT), "ada/2.ipynb": model_work(VECTOR)}
    room.download("sent", whole | {"bo/work.pdf": PDF})
    room.download("second", {"bo/1.ipynb": work(RIGHT)})
    assert list(room.unreadable()) == ["bo/work.pdf"]
    room.download("third", {"bo/2.ipynb": model_work(VECTOR)})
    assert room.unreadable() == {}


def test_a_50_mb_notebook_full_of_pictures_is_ordinary(room):
    notebook = json.loads(work(RIGHT))
    picture = base64.b64encode(random.Random(0).randbytes(750_000)).decode()
    output = {"output_type": "display_data", "metadata": {}, "data": {"image/png": picture}}
    notebook["cells"][-1]["outputs"] = [output] * 50
    room.download("sent", {"class.zip": zipped({"ada.ipynb": json.dumps(notebook)}, 0)})
    assert list(room.grades().values()) == ["3"]
    (marked,) = room.folder.glob("autograded/*/*/*.ipynb")
    assert marked.stat().st_size < 100_000
