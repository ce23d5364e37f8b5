"""What an instructor gets: the lines, the class page's groups and the credit for a slip."""

from support.classes import RIGHT, START, so3, work

WORK = {
    "ada": work(RIGHT),
    "bo": work("# Mine\n" + RIGHT.replace("[s, c, 0]", "[s, -c, 0]")),
    "cy": work(RIGHT.replace("[0, 0, 1]", "[0, 0, -1]")),
    "di": work(RIGHT.replace("np.sin(theta)", "eval('np.sin(theta) + 1e-7')")),
    "ed": work("def RotZ(theta):\n    return np.full((3, 3), np.exp(theta))"),
    "flo": work("def RotZ(theta):\n\n    return np.eye(3"),
}


def class_page(room):
    return " ".join((room.folder / "index.html").read_text(encoding="utf-8").split())


def test_slips_are_listed_either_way_and_earn_their_share_by_policy(room):
    room.send(**WORK)
    room.grade()
    lines = {"ada": "", "bo": "4", "cy": "3", "di": "", "ed": "2", "flo": "3"}
    assert room.grades(column="lines") == lines
    assert room.grades() == {"ada": "3", "bo": "0", "cy": "0", "di": "0", "ed": "0", "flo": "0"}
    assert "your line 4" in room.page("bo") and "get 1.5 back" not in room.page("bo")
    page = class_page(room)
    assert '<b>2</b> <span class="small">of 6</span></td> <td><details><summary><b>a sign' in page
    assert "Nearly right: 3 answers" in page and "RotZ lacks only digits" in page

    override = f'[[overrides]]\nstudent = "cy"\nlesson = "{START}"\nexercise = "RotZ"\n'
    room.policy(f'[credit]\nslip = 0.5\n{override}points = 1\nreason = "Seen."')
    assert "with the credit for a slip" in room.grade()
    assert room.grades() == {"ada": "3", "bo": "1.5", "cy": "1", "di": "1.5", "ed": "0", "flo": "0"}
    assert "mended by one small edit, so of the 3 that it lost, you get 1.5" in room.page("bo")
    assert "you get 1.5" not in room.page("cy")
    with room.gradebook() as gradebook:
        assert gradebook.find_grade("test_RotZ", START, START, "bo").score == 1.5

    room.policy("[credit]\nslip = 50")
    result = so3("grade", room.sent, "--out", room.folder)
    assert result.exit_code and "credit.slip" in result.output
