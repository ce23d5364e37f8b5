"""What `so3 grade` prints when it is done."""

from dataclasses import replace

from support.classes import PARTLY, PDF, RIGHT, START, TRANSPOSED, work

from autograder.runs import pools


def test_it_gives_the_spread_the_commonest_mistakes_and_what_is_left_to_do(room):
    codes = {"ada": RIGHT, "bo": PARTLY, "cy": TRANSPOSED, "di": TRANSPOSED, "ed": RIGHT}
    room.send(**{name: work(code, "Angles add.") for name, code in codes.items()})
    lines = room.grade().splitlines()
    heading, figures = (line.split() for line in lines if line.startswith(("lesson", START)))
    assert heading[:5] == ["lesson", "students", "low", "median", "high"]
    assert figures == [START, "5", "0", "2", "3", "5", "0", "5"]
    assert "  RotZ: transposed result (2 students)" in lines
    assert any("5 written answers still to mark" in line for line in lines)


def test_a_long_list_is_cut_short_and_stands_whole_in_a_file(room):
    files = {f"s{number}.pdf": PDF for number in range(30)}
    output = room.download("sent", files | {"ada.ipynb": work(RIGHT)})
    assert "and 10 more, in unreadable.csv" in output
    assert room.unreadable().keys() == files.keys()


def test_remarks_on_odd_files_are_pointed_to(room):
    output = room.download("sent", {"ada.ipynb": work(RIGHT).encode("utf-16")})
    assert "unusual in 1 notebook" in output
    assert "UTF-16" in room.grades(column="remark")["ada"]


def test_what_was_not_enforced_is_said_for_as_long_as_those_marks_stand(room, monkeypatch):
    lacking, real = "Student code could use the network.", pools.grade_notebook
    monkeypatch.setattr(
        pools, "grade_notebook", lambda *given: replace(real(*given), unenforced=(lacking,))
    )
    room.send(ada=work(RIGHT))
    for _ in range(2):
        assert f"not fully confined:\n  {lacking}" in room.grade()
    assert lacking in room.class_page()
