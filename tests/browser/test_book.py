"""The site of an instructor's own course: what is in its files, and reading it in a browser."""

import base64
import io
import json
import re
import shutil
import tomllib
import zipfile
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from PIL import Image
from playwright.sync_api import expect
from support.browser import picture
from support.courses import Folder, cell, text, written
from support.lite import find_pyodide, served

pytestmark = [
    pytest.mark.xdist_group("book"),
    pytest.mark.filterwarnings("ignore:'sphinx_book_theme.* is deprecated"),
]

OWN, EXAM = "Übung 1 & more", "midterm_zq"
OWN_PAGE = f"lessons/{OWN}/{OWN}.html"
START_PAGE = "lessons/00_start/00_start.html"
SECRET = "c1a55-5ecret"

SCENE = """
from so3ref.scenes.kit import Angle, Arrow, scene

@scene(title="{title}", sliders=[Angle("tilt", "Tilt", 0, 90, 30, step=30)], uses=["{name}"])
def {scene}({name}, tilt):
    return [Arrow({name}(np.array([np.cos(tilt), np.sin(tilt), 0.5])))]
"""
PROSE = r"""
# Übung 1: Strecken

Zuerst [der Anfang](../00_start/00_start.ipynb#Watch-it-turn), dann [Quaternionen](../11/11.ipynb).
Die [Messwerte](data/my%20values.csv) und ![ein Punkt](<ein Pünktchen.png>)
<img src="attachment:my dot.png" alt="noch einer">

| Größe | Wert |
|---|---|
| $|x|$ | Donaudampfschiff |

$$a = b
+ c, \qquad d = \begin{pmatrix} 1 \\ 2 \end{pmatrix}$$

$$\left( \begin{matrix} 1 \qquad 2 \end{matrix} \qquad 3 \right)$$

Lang: `np.degrees(a_function_with_a_long_name(and_its_argument_with_a_longer_one))` und
$a_1 + a_2 + a_3 + a_4 + a_5 + a_6 + a_7 + a_8 + a_9 + b_1 + b_2 + b_3 + b_4 + b_5 + b_6 + b_7$.

<details><summary>Warum $x^2$?</summary>

Darum.

</details>

# Ein zweiter Titel
"""


def own_exercise(name, local, scene, title):
    body = f"### BEGIN SOLUTION\n    {local} = 2 * x\n    return {local}\n    ### END SOLUTION"
    return [
        cell(f"def {name}(x):\n    {body}", name, answer=True),
        cell(
            f"from so3ref.exercises.kit import define\ndefine({name}, inputs=lambda rng: "
            "(rng.normal(size=3),))",
            f"test_{name}",
            points=2,
        ),
        cell(SCENE.format(name=name, scene=scene, title=title)),
        cell('ask("Longer?", {"Yes": "Twice.", "No": "Look again."}, answer="Yes")'),
        cell(f"show({scene}, {name})"),
    ]


def write_course(root):
    folder = Folder(root)
    dot = io.BytesIO()
    Image.new("RGB", (9, 9), "red").save(dot, "png")
    attached = {"my dot.png": {"image/png": base64.b64encode(dot.getvalue()).decode()}}
    hidden = "### BEGIN HIDDEN TESTS\nassert count == 7340021, 'hidden_qx'\n### END HIDDEN TESTS"
    book = folder.source(
        OWN,
        [
            text(PROSE) | {"attachments": attached},
            cell("import numpy as np\nfrom so3ref.scenes import ask, draw, show"),
            cell('print("sum:", np.loadtxt("data/my values.csv").sum())'),
            cell("open('absent.txt')"),
            *own_exercise("Stretch", "model_qx", "stretching", "A stretched arrow"),
            cell("### BEGIN SOLUTION\ncount = 7340000 + 21\n### END SOLUTION", "n", answer=True),
            cell(f"assert count > 0\n{hidden}", "test_n", points=1),
            cell('print("so far")\nprint(count)'),
            cell("draw(count * np.eye(3))"),
            cell("draw(given=np.eye(3))"),
            *written("why", 1),
        ],
    ).save()
    (book.path.parent / "data").mkdir()
    (book.path.parent / "data/my values.csv").write_text("1\n41\n")
    (book.path.parent / "ein Pünktchen.png").write_bytes(dot.getvalue())
    exam = own_exercise("Examined_zq", "model_qx", "scene_zq", "Picture_zq")
    book = folder.source(EXAM, [text("# Title_zq"), *exam]).save()
    (book.path.parent / "table_zq.csv").write_text("1\n")
    return folder


def files_in(top):
    """Each file's path and contents, and the same for what is inside archives."""

    def unpacked(name, data):
        yield name, data
        if name.endswith((".zip", ".whl")):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                for inner in archive.namelist():
                    yield from unpacked(f"{name}/{inner}", archive.read(inner))

    for path in top.rglob("*"):
        name = path.relative_to(top).as_posix()
        if path.is_file() and "/pyodide/" not in name:
            yield from unpacked(name, path.read_bytes())


def holding(files, word):
    return [name for name, data in files.items() if word in name or word.encode() in data]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """It first had the exam too, and was then written again without."""
    root = tmp_path_factory.mktemp("site")
    folder, top = write_course(root / "course"), root / "www" / "my course"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SO3_SECRET", SECRET)
        with patch.context() as quicker:
            quicker.setattr("autograder.authoring.site.whole.manual_files", lambda course: {})
            assert folder.run("site", top, "--lessons", EXAM).exit_code == 0
        earlier = dict(files_in(top))
        (top / "CNAME").write_text("rotations.example")
        settings = folder.root / "course.toml"
        lines = f'title = "Drehungen *im* Raum"\nlanguage = "de"\nunpublished = ["{EXAM}"]'
        settings.write_text(re.sub("title = .*", lines, settings.read_text()))
        result = folder.run("site", top, *["--pyodide", find_pyodide()] * bool(find_pyodide()))
    assert result.exit_code == 0, result.output
    with served(root / "www") as server:
        yield SimpleNamespace(
            course=folder.root,
            top=top,
            earlier=earlier,
            files=dict(files_in(top)),
            said=result.output,
            url=f"{server.url}/my%20course",
            sent=server.sent,
        )


def article(site, name):
    return BeautifulSoup(site.files[name], "html.parser").article


def test_an_assignment_that_is_left_off_leaves_no_trace(site):
    places = {name.partition("/")[0] for name in holding(site.earlier, "_zq")}
    assert places >= {"lessons", "lite", "demos", "demos.zip", "so3-kit.zip", "searchindex.js"}
    for word in (EXAM, "Examined_zq", "examined_zq", "Title_zq", "scene_zq", "table_zq"):
        assert holding(site.files, word) == []
    assert not any(name in site.files for name in site.earlier if name.startswith("scenes/"))
    assert len(list(site.top.glob("*.whl"))) == 1
    assert (site.top / "CNAME").read_text() == "rotations.example"
    assert f"Left off: {EXAM}." in site.said


def test_no_file_holds_an_answer_a_hidden_test_or_a_secret(site):
    start = site.course / "solutions/00_start"
    cells = json.loads((start / "00_start.ipynb").read_bytes())["cells"]
    answers = [c["source"] for c in cells if c["metadata"].get("nbgrader", {}).get("solution")]
    code, prose = (max(lines, key=lambda line: len(line) * ('"' not in line)) for lines in answers)
    simulated = tomllib.loads((start / "simulated/RotZ.toml").read_text(encoding="utf-8"))
    codes = [each["code"] for answers in simulated.values() for each in answers]
    private = [code.strip(), prose.partition("$")[0][:40], *codes, "The model prose"]
    private += ["One for the idea", "model_qx", "hidden_qx", "7340021", "7340000", SECRET]
    # Highlighting cuts code into pieces, so a page is also read as its text.
    texts = {
        f"{name} as text": BeautifulSoup(data, "html.parser").get_text().encode()
        for name, data in site.files.items()
        if name.endswith(".html") and name.startswith(("lessons/", "manual/", "reference"))
    }
    assert {word: holding(site.files | texts, word) for word in private} == {w: [] for w in private}
    assert holding(site.files, str(site.course.parent)) == []


def test_every_link_leads_to_a_file_of_the_site(site):
    pages = [name for name in site.files if name.endswith(".html") and ".zip/" not in name]
    for name in (each for each in pages if not each.startswith(("lite/", "_static/"))):
        for tag in BeautifulSoup(site.files[name], "html.parser").select("[href], [src]"):
            address = urlsplit(tag.get("href") or tag.get("src") or "")
            if address.scheme in ("http", "https") or address.netloc:
                assert tag.name == "a", (name, tag)
            elif address.path and not address.scheme:
                assert ((site.top / name).parent / unquote(address.path)).is_file(), (name, tag)
    assert {".nojekyll", "reference.html", "manual/students.html"} <= set(site.files)


def test_a_page_has_the_lesson_without_its_machinery(site):
    for name in (START_PAGE, OWN_PAGE):
        words = article(site, name).get_text()
        assert not re.search(r"use_assignment|samples=|sealed=|check\(|score\(|YOUR ANSWER", words)
        assert "raise NotImplementedError()" in words
    page = article(site, OWN_PAGE)
    assert [each.get_text() for each in page.select(".output.stream")] == ["sum: 42.0\n\n"]
    assert "assert count > 0" in page.get_text()
    assert (len(page.select("h1")), len(page.select(".so3-scene"))) == (1, 2)
    used = re.findall(r"scenes/\w+\.js", str(page) + str(article(site, START_PAGE)))
    assert {name for name in site.files if name.startswith("scenes/")} == set(used)
    assert "Quaternionen" in page.get_text() and not page.find("a", string="Quaternionen")
    assert page.find("a", string="der Anfang")["href"] == "../00_start/00_start.html#Watch-it-turn"
    assert article(site, START_PAGE).find(id="Watch-it-turn")
    for link in page.select(".so3-open, .so3-do a"):
        assert unquote(link["href"]) == f"../../lite/lab/index.html?path={OWN}/{OWN}.ipynb"
    assert f"lessons/{OWN}/{OWN}.zip/{OWN}/data/my values.csv" in site.files
    assert article(site, "index.html").h1.get_text().startswith("Drehungen *im* Raum")
    (warning,) = re.findall("Warning: .*", site.said)
    assert "`open('absent.txt')` raises FileNotFoundError" in warning


def test_scenes_load_when_they_are_near_and_move_and_follow_the_theme(site, open_page):
    page = open_page(color_scheme="light")
    site.sent.clear()
    page.goto(f"{site.url}/{START_PAGE}")
    page.evaluate("() => MathJax.startup.promise")
    assert not [path for path, _ in site.sent if "/scenes/" in path]
    scene = page.locator(".so3-scene").first
    scene.scroll_into_view_if_needed()
    viewer = scene.locator(".so3-viewer")
    before = picture(viewer)
    scene.locator("input").press("End")
    assert picture(viewer) != before
    expect(viewer).to_have_attribute("data-theme", "light")
    page.emulate_media(color_scheme="dark")
    expect(viewer).to_have_attribute("data-theme", "dark")


@pytest.mark.parametrize("on_disk", [False, True])
def test_an_own_lesson_can_be_read_on_a_phone(site, open_page, on_disk):
    page = open_page(360, 740)
    page.goto((site.top / OWN_PAGE).as_uri() if on_disk else f"{site.url}/{OWN_PAGE}")
    page.evaluate("() => MathJax.startup.promise")
    formulas = ["mjx-container", ":is(td, summary) mjx-container", "mjx-merror"]
    assert [page.locator(each).count() for each in formulas] == [6, 2, 0]
    assert page.evaluate("[...document.images].map((each) => each.naturalWidth)") == [9, 9]
    page.get_by_text("B. No").click()
    page.locator(".so3-option[open] .so3-why > summary").click()
    expect(page.get_by_text("Look again.")).to_be_visible()
    for scene, has_slider in zip(page.locator(".so3-scene").all(), (True, False), strict=True):
        scene.scroll_into_view_if_needed()
        expect(scene.locator("canvas")).to_be_visible()
        assert scene.locator("input").is_visible() == has_slider
        assert scene.locator(".so3-messages").text_content() == ""
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    expect(page.locator("span.math[tabindex]")).to_have_css("overflow-x", "auto")
    assert page.evaluate("document.documentElement.lang") == "de"


SPOILT_FORMULAS = """() => [...document.querySelectorAll("section .math")].filter((formula) => {
  const box = formula.querySelector("mjx-container").getBoundingClientRect();
  const signs = [...formula.querySelectorAll("mjx-c")].map((each) => each.getBoundingClientRect());
  if (formula.matches("div")) return signs.some((each) => each.height && each.top < box.top + 1);
  if (!/^[.,]/.test(formula.nextSibling?.data ?? "")) return false;
  const stop = new Range();
  stop.setStart(formula.nextSibling, 0);
  stop.setEnd(formula.nextSibling, 1);
  return stop.getBoundingClientRect().left < box.left;
}).map((formula) => formula.textContent)"""


def test_no_formula_is_cut_off_at_its_top_or_parted_from_its_full_stop(site, open_page):
    page = open_page()
    page.goto(f"{site.url}/{START_PAGE}")
    page.evaluate("() => MathJax.startup.promise")
    assert page.locator("section .math").count() > 50
    for width in range(340, 440, 10):
        page.set_viewport_size({"width": width, "height": 740})
        assert page.evaluate(SPOILT_FORMULAS) == []


def test_the_first_page_shows_the_course_and_search_finds_words_and_functions(site, open_page):
    page = open_page()
    page.goto(f"{site.url}/index.html")
    expect(page.locator(".so3-scene canvas")).to_be_visible()
    expect(page.locator(".so3-cards li:has(img) a")).to_have_count(2)
    line = page.locator("#so3-install").text_content()
    assert line.startswith(f"%pip install {site.url}/so3ref-")
    assert page.request.get(line.split()[-1]).ok
    for word, found in [("Donaudampfschiff", "Strecken"), ("MotionAxis", "so3ref.MotionAxis")]:
        page.goto(f"{site.url}/search.html?q={word}")
        expect(page.locator("#search-results li a").first).to_contain_text(found)


def test_the_gallery_works_from_a_stick(site, open_page, tmp_path):
    shutil.unpack_archive(site.top / "demos.zip", tmp_path)
    page = open_page(offline=True)
    page.goto((tmp_path / "demos/index.html").as_uri())
    page.get_by_text("A stretched arrow").click()
    expect(page.locator("#question")).to_have_text("Longer?")
    before = picture(page.locator(".so3-viewer"))
    page.locator("#slider").press("End")
    assert picture(page.locator(".so3-viewer")) != before
