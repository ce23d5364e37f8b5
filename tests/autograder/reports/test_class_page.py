"""The instructor's page, for small simulated classes whose marks are known."""

from dataclasses import replace
from urllib.parse import unquote

from bs4 import BeautifulSoup
from support.classes import PARTLY, PDF, RIGHT, START, TRANSPOSED, work
from support.downloads import write_folder

from autograder.classroom.standing import Standing, read_standing
from autograder.classroom.unread import Unread
from autograder.intake import Student
from autograder.reports.class_page import write_class_page
from autograder.reports.similarity import stored
from so3ref.scenes.catalogue import find_scene

BORROWED = "def RotZ(theta):\n    import so3ref\n    return so3ref.RotZ(theta)\n"
MARKUP = '"></pre><img id=planted src=x>'
LONG = f"""def RotZ(theta):  # {MARKUP}
    R = np.zeros((3, 3))
    for i in range(2):
        for j in range(2):
            R[i, j] = np.cos(theta + (j - i) * np.pi / 2)
    R[2, 2] = np.linalg.det(R[:2, :2])
    return R
"""


def page_in(folder):
    return BeautifulSoup((folder / "index.html").read_text(encoding="utf-8"), "html.parser")


def text(element):
    return " ".join(element.text.split())


def table(element):
    return [[text(cell) for cell in row.select("th, td")] for row in element.select("tr")]


def test_it_says_what_to_reteach_and_who_needs_a_person(room):
    write_folder(room.root, {"roster.csv": "Username\nada\nbo\ncy\ndi\ned\nflo\ngus\n"})
    room.send(ada=work(RIGHT, "Angles add."), bo=work(TRANSPOSED), cy=work(TRANSPOSED))
    room.send(di=work(PARTLY), ed=work(BORROWED), flo=PDF, **{"zoë #1": work()})
    room.grade("--roster", room.root / "roster.csv")
    page = page_in(room.folder)

    count, mistake, remedy = table(page.select_one(".mistakes"))[0]
    assert count == "2 of 6"
    assert mistake.startswith("transposed result in RotZ")
    assert find_scene(remedy.removeprefix("so3 demo "))
    bars = {bar.span.text: bar.contents[0].text for bar in page.select(".spread > div")}
    assert bars == {"0": "4", "1": "", "2": "1", "3": "1", "4": "", "5": ""}
    assert table(page.select_one(".map tbody")) == [
        ["bo", "0", "–", "0"],
        ["cy", "0", "–", "0"],
        ["ed", "B", "–", "0"],
        ["zoë #1", "–", "–", "0"],
        ["di", "2", "–", "2"],
        ["ada", "✓", "?", "3"],
    ]
    needs = dict(table(page.select_one(".needs")))
    assert "flo.ipynb" in needs["Unreadable, not a zero"]
    assert "The notebook is blank" in needs["To look at"]
    assert needs["Borrowed, so no points"] == "RotZ: ed"
    assert needs["Missing"].endswith(": gus")
    assert needs["Not marked yet"].startswith("1 written answer.")
    assert "zoë" in dict(table(page.select_one("#class")))["Not on the roster"]
    assert all((room.folder / unquote(link["href"])).is_file() for link in page.select("a"))
    assert not page.select("script, link, [src], .match")


def test_alike_answers_are_side_by_side_and_keep_their_marks(room):
    room.send(ada=work(LONG), bo=work(LONG.replace("theta", "t")), cy=work(RIGHT))
    room.grade()
    (match,) = page_in(room.folder).select(".match")
    assert text(match.summary) == "RotZ: ada, bo 100%"
    assert [pre.span.text for pre in match.select("pre")] == [
        f"def RotZ(theta):  # {MARKUP}",
        f"def RotZ(t):  # {MARKUP}",
    ]
    assert room.grades() == {"ada": "3", "bo": "3", "cy": "3"}


def test_answers_are_compared_again_only_when_one_changes(room, monkeypatch):
    room.send(ada=work(LONG), bo=work(LONG))
    room.grade()
    first = page_in(room.folder)
    with monkeypatch.context() as patch:
        patch.delattr(stored, "find_alike")
        room.update()
    assert page_in(room.folder) == first
    room.send(bo=work(RIGHT))
    room.grade()
    assert first.select(".match") and not page_in(room.folder).select(".match")


def test_whatever_comes_from_students_is_escaped(room):
    room.send(ada=work(LONG), bo=work(LONG))
    room.grade()
    standing = read_standing(room.folder)
    odd = {"remarks": (MARKUP,), "attention": (MARKUP,), "lateness": MARKUP}
    standing = replace(
        standing,
        students={key: Student(key, MARKUP) for key in ("ada", "bo", MARKUP)},
        entries={key: replace(entry, **odd) for key, entry in standing.entries.items()},
        unread=(Unread(MARKUP, MARKUP, "ada", START), Unread(MARKUP, MARKUP, None, None)),
        missing={START: (MARKUP,)},
        unmatched={MARKUP: MARKUP},
        warnings=(MARKUP,),
        unenforced=(MARKUP,),
    )
    write_class_page(standing, room.folder / "index.html")
    page = page_in(room.folder)
    assert not page.select("#planted")
    assert [text(row.th) for row in page.select(".map tbody tr")] == [
        f"{MARKUP} (ada)",
        f"{MARKUP} (bo)",
    ]
    assert MARKUP in page.select_one("#confinement").text


def test_a_class_with_nothing_readable_still_has_a_page(tmp_path):
    unread = (Unread("essay.pdf", "a PDF", None, None),)
    write_class_page(Standing({}, {}, {}, {}, unread), tmp_path / "index.html")
    assert "essay.pdf: a PDF" in text(page_in(tmp_path))
