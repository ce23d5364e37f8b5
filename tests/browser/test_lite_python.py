"""Python in the site's JupyterLite. These need the Pyodide that SO3_PYODIDE names."""

import hashlib
import json
import os
import re
import textwrap
import zipfile

import pytest
from playwright.sync_api import expect
from support.browser import drag, picture
from support.classes import Classroom
from support.firefox import find_firefox, firefox
from support.lite import (
    NO_PYODIDE,
    NOTEBOOK,
    add_cell,
    cells,
    command,
    find_pyodide,
    finished,
    open_lesson,
    place_of,
    run,
    run_cell,
    run_set_up,
    served,
    shown,
    wait_for_python,
    write,
)

from autograder.authoring.course import shipped_course
from autograder.authoring.site.lite import write_lite

pytestmark = [
    pytest.mark.skipif(find_pyodide() is None, reason=NO_PYODIDE),
    pytest.mark.xdist_group("lite"),
]
every_lesson = pytest.mark.skipif(
    not os.environ.get("SO3_EVERY_LESSON"), reason="It takes minutes. Set SO3_EVERY_LESSON=1."
)

START = "00_start"
ROT_Z = """\
def RotZ(theta):
    c, s = np.cos(theta), np.sin(theta)
    return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
"""
# Long enough to be stopped, and still bounded where the limit fails.
RUNAWAY = "def RotZ(theta):\n    for _ in range(2 * 10**9):\n        pass\n"


@pytest.fixture(scope="module")
def host(browser, tmp_path_factory):
    top = tmp_path_factory.mktemp("www")
    write_lite(shipped_course(), list(shipped_course().masters), top / "course", find_pyodide())
    with served(top) as server:
        server.top, server.site = top, f"{server.url}/course"
        yield server


@pytest.fixture
def lesson(host, open_page):
    def opened(name, *, service_worker=True, python=True):
        host.sent.clear()
        page = open_page(1200, 1000)
        if not service_worker:
            page.add_init_script("delete Navigator.prototype.serviceWorker")
        open_lesson(page, host.site, name, python=python)
        return page

    return opened


def downloaded(host, package):
    return any(f"/{package}-" in path for path, _ in host.sent)


def output_of(page, place):
    page.evaluate(f"(k) => {NOTEBOOK}.content.scrollToItem(k, 'start')", place)
    return page.locator(f'.jp-Cell[data-windowed-list-index="{place}"] .jp-OutputArea')


def starting(page, words):
    return next(k for k, cell in enumerate(cells(page)) if cell["source"].startswith(words))


def answer(page, name, code):
    """What `check` says of it."""
    write(page, place_of(page, name), code)
    assert run_cell(page, place_of(page, name)) == []
    return shown(run_cell(page, place_of(page, f"test_{name}")))


def test_a_lesson_from_the_first_check_to_the_grade(host, lesson, tmp_path):
    page = lesson(START, python=False)
    run_set_up(page)  # As early as anyone could.
    expect(page.locator(".so3-bar [role=status]")).to_be_empty()
    said = answer(page, "RotZ", ROT_Z.replace("-s", "s"))
    assert "0 of 3" in said
    assert "3 │ return np.array" in said
    assert sum(size for _, size in host.sent) <= 25e6
    assert answer(page, "RotZ", ROT_Z).startswith("RotZ: 3 of 3")

    run_cell(page, asking := starting(page, "ask("))
    output_of(page, asking).locator("summary").first.click()
    expect(output_of(page, asking).locator("details[open]")).to_have_count(1)

    run_cell(page, scene := starting(page, 'show("turning_object"'))
    viewer = output_of(page, scene).locator(".so3-viewer")
    picture(viewer)
    first = viewer.inner_text()
    drag(output_of(page, scene).locator(".noUi-handle").first, 80, steps=1)
    expect(viewer).not_to_have_text(first, use_inner_text=True)
    expect(output_of(page, scene).locator(".so3-still")).to_be_hidden()
    assert shown(run_cell(page, starting(page, "score("))).startswith(f"{START}: 3 of 3")
    assert not downloaded(host, "scipy")
    assert not downloaded(host, "matplotlib")

    complete = f"""{NOTEBOOK}.sessionContext.session.kernel.requestComplete(
      {{code: "np.linalg.no", cursor_pos: 12}}).then((reply) => (window.offer = reply.content))"""
    finished(page, complete)
    assert any(each.endswith("norm") for each in page.evaluate("() => offer.matches"))

    write(page, place_of(page, "written"), "Angles about one axis add, in either order.")
    room = Classroom(tmp_path)
    with page.expect_download() as download:
        command(page, "docmanager:download")
    download.value.save_as(room.sent / "ada" / download.value.suggested_filename)
    room.grade()
    assert room.grades() == {"ada": "3"}
    assert room.grades(column="remark") == room.totals("remark") == {"ada": ""}


def test_loops_that_never_end(lesson):
    page = lesson(START)
    run_set_up(page)
    write(page, place_of(page, "RotZ"), RUNAWAY)
    run_cell(page, place_of(page, "RotZ"))
    assert "ran for more than 20 s" in shown(run_cell(page, place_of(page, "test_RotZ")))
    run_cell(page, scene := starting(page, 'show("turning_object"'))
    expect(output_of(page, scene).locator(".so3-messages")).to_contain_text(
        "stopped after 10 seconds"
    )

    loop = add_cell(page, "for number in range(10**8):\n    print(number)")
    page.evaluate(f"(k) => void ({NOTEBOOK}.content.activeCellIndex = k)", loop)
    page.evaluate("() => void jupyterapp.commands.execute('notebook:run-cell')")
    expect(output_of(page, loop)).to_contain_text("is not shown")
    page.get_by_title("Interrupt the kernel").first.click()
    page.get_by_role("alert").get_by_role("button", name="Restart Python").click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(page.locator(".jp-Dialog")).to_be_hidden()
    wait_for_python(page)
    assert run(page, "'RotZ' in dir()") == "False"
    assert cells(page)[place_of(page, "RotZ")]["source"] == RUNAWAY


def test_scipy_and_matplotlib_come_when_they_are_needed(host, lesson):
    page = lesson("06_exp_log")  # Its set-up cell imports SciPy's expm.
    run_set_up(page)
    assert "not started" in answer(page, "ExpRotId", "def ExpRotId(X): raise NotImplementedError")
    assert not downloaded(host, "scipy")
    assert "borrowed" in answer(page, "ExpRotId", "def ExpRotId(X): return expm(X)")
    assert downloaded(host, "scipy")
    assert not downloaded(host, "matplotlib")
    still = "from so3ref.scenes import draw, use_matplotlib\nuse_matplotlib()\ndraw(np.eye(3))"
    run_cell(page, place := add_cell(page, still))
    expect(output_of(page, place).locator(".widget-image")).to_be_visible()
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()"
    assert "image/png" in run_cell(page, add_cell(page, plot))[-1]["data"]
    rotation = "from scipy.spatial.transform import Rotation\nprint(Rotation.identity().as_quat())"
    assert run(page, rotation) == "[0. 0. 0. 1.]"
    assert "ModuleNotFoundError" in run(page, "import pandas")


@pytest.mark.parametrize("service_worker", [True, False])
def test_an_assignment_has_its_files_and_its_own_exercises_and_scenes(lesson, service_worker):
    """A site on plain http has no service worker, through which Python sees the page's files."""
    name = "set1_rotations"
    page = lesson(name, service_worker=service_worker)
    run_set_up(page)
    model = shipped_course()[name].model_answer("PitchThenYaw")
    assert re.match(r"PitchThenYaw: (\d+) of \1 ", answer(page, "PitchThenYaw", model))
    aim = shipped_course()[name].model_answer("AimCamera")
    assert re.match(r"AimCamera: (\d+) of \1 ", answer(page, "AimCamera", aim))
    run_cell(page, scene := starting(page, 'show("set1_scenes.aiming"'))
    expect(output_of(page, scene).locator(".so3-viewer canvas").first).to_be_visible()
    assert json.loads(run(page, _SCENES_MESSAGES)) == [[]]


def test_a_real_recording_is_asked_for_and_never_fetched(lesson):
    page = lesson("project_hand_eye")
    run_set_up(page)
    said = run(page, "arm_recording();")
    assert "drag it into the list of files" in said
    assert "Going on with a simulated recording" in said
    name = re.search(r"/(\w+\.zip)", said)[1]
    run(page, f"open({name!r}, 'wb').close()")
    assert f"{name} has the wrong checksum" in run(page, "arm_recording();")


def test_pyodide_and_a_recording_from_other_hosts(host, open_page, monkeypatch, tmp_path):
    """As on a site that carries no Pyodide. Servers of the test's own stand in for the hosts."""
    name = "project_hand_eye"
    with zipfile.ZipFile(tmp_path / "arm.zip", "w") as archive:
        for table in ("hinge.csv", "target_ir.csv"):
            archive.writestr(table, "0,0,0,0,0,0,0,1\n1,0,0,0,0,0,0,1\n")
    checksum = hashlib.sha256((tmp_path / "arm.zip").read_bytes()).hexdigest()
    with served(find_pyodide()) as source, served(tmp_path) as owners:
        monkeypatch.setattr("autograder.authoring.site.lite._app.PYODIDE_CDN_URL", source.url)
        write_lite(shipped_course(), [name], host.top / "default", None)
        page = open_page()
        open_lesson(page, f"{host.url}/default", name)
        run_set_up(page)
        assert run(page, "print(__import__('scipy.linalg').linalg.det(2 * np.eye(2)))") == "4.0"
        assert "/pyodide.asm.wasm" in dict(source.sent)
        assert downloaded(source, "scipy")

        def title_with(checksum):
            moved = f"loading.ARM_SOURCE = loading.Source('{owners.url}/arm.zip', '{checksum}')"
            return run(page, f"from so3ref.recordings import loading\n{moved}\n{_TITLE}")

        assert "The download has the wrong checksum" in title_with("0")
        assert title_with(checksum) == "real recording arm"


_TITLE = "print(arm_recording().title)"
_SCENES_MESSAGES = textwrap.dedent("""
    import json, ipywidgets.widgets.widget as w
    views = [each for each in w._instances.values() if hasattr(each, "hide_still")]
    print(json.dumps([json.loads(each.picture)["frame"]["messages"] for each in views]))
""")


@every_lesson
@pytest.mark.parametrize("name", shipped_course().masters)
def test_the_model_solutions_earn_full_marks(lesson, name):
    earn_full_marks(lesson(name), name)


@pytest.mark.skipif(find_firefox() is None, reason="No Firefox on the PATH.")
def test_a_lesson_in_firefox(host, tmp_path):
    name = "02_rotation_vector"
    with firefox(tmp_path / "profile", host) as page:
        open_lesson(page, host.site, name)
        earn_full_marks(page, name)
        page.evaluate(f"(k) => void {NOTEBOOK}.content.scrollToItem(k)", starting(page, "show("))
        page.wait_for_function(
            "() => document.querySelector('.so3-viewer[aria-busy=false] canvas')"
        )
        page.screenshot(tmp_path / "lesson.png")
        open_lesson(page, host.site, name, python=False)
        assert "NotImplementedError" not in cells(page)[place_of(page, "SkewSymMat")]["source"]


def earn_full_marks(page, name):
    master = shipped_course()[name]
    for each in master.assignment.exercises:
        write(page, place_of(page, each.name), master.model_answer(each.name))
    command(page, "notebook:run-all-cells", times=3)
    code = [cell for cell in cells(page) if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    assert [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"] == []
    for each in master.assignment.exercises:
        said = shown(cells(page)[place_of(page, f"test_{each.name}")]["outputs"])
        assert re.match(rf"{each.name}: ([\d.]+) of \1 point", said), said
        assert "Note:" not in said
    total = shown(cells(page)[starting(page, "score(")]["outputs"])
    assert re.match(rf"{name}: ([\d.]+) of \1 points", total)
    messages = json.loads(run(page, _SCENES_MESSAGES))
    assert len(messages) >= max(1, sum(cell["source"].startswith("show(") for cell in code))
    assert not any(messages)
