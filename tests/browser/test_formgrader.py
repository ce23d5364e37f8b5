"""`so3 mark` in a real browser, started from an environment that is not activated."""

import os
import signal
import socket
import subprocess
import time
from contextlib import suppress

import psutil
import pytest
from playwright.sync_api import expect
from support.classes import RIGHT, SO3, graded_files, room, unactivated, work  # noqa: F401
from support.downloads import write_folder

ANSWER = r"Angles add: $R^T = R^{-1}$. <img id=planted src=x> $\href{x}{\text{<b id=planted>}}$"


@pytest.fixture
def marking(room):  # noqa: F811
    """The server and its port, for a user whose own settings would open it to other addresses."""
    room.send(ada=work(RIGHT, ANSWER))
    room.grade()
    write_folder(room.root, {"config/jupyter_server_config.py": "c.ServerApp.ip = '127.0.0.2'"})
    own = {f"JUPYTER_{n.upper()}_DIR": str(room.root / n) for n in ("data", "config", "runtime")}
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = f"--no-browser --port {port} --port-retries=0 --IdentityProvider.token=t".split()
    command = [*SO3, "mark", *flags, "class"]
    with subprocess.Popen(
        command, cwd=room.root, env=unactivated() | own, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            deadline = time.monotonic() + 120
            while server.poll() is None and time.monotonic() < deadline:
                with suppress(ConnectionError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.1)
            yield server, port
        finally:
            server.kill()


@pytest.mark.skipif(os.name != "posix", reason="The test presses Ctrl-C with a signal.")
def test_a_mark_and_a_comment_reach_totals_feedback_and_the_class_page(open_page, room, marking):  # noqa: F811
    server, port = marking
    sockets = psutil.Process(server.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    page = open_page()
    page.goto(f"http://127.0.0.1:{port}/?token=t")
    page.get_by_role("link", name="Submission #1").click()
    page.wait_for_function("() => window.formgrader?.grades?.loaded && formgrader.comments.loaded")
    expect(page.get_by_text("Mark scheme.")).to_be_in_viewport(timeout=10_000)
    answer = page.locator(".nbgrader_cell").first
    expect(answer).to_contain_text("<img id=planted src=x>")
    assert answer.locator("math msup").count() == 2
    assert page.locator("#planted, math [href]").count() == 0

    for field, typed in [("#written", "1.5"), ("#written-comment", "Say why.")]:
        page.fill(field, typed)
        with page.expect_response(lambda response: response.request.method == "PUT"):
            page.locator(field).blur()

    page.goto(f"http://127.0.0.1:{port}/formgrader/manage_submissions/00_start")
    page.click("td.autograde a")
    expect(page.locator("#error-modal")).to_contain_text("Use so3 grade instead")
    page.wait_for_load_state("networkidle")

    server.send_signal(signal.SIGINT)
    assert "Every answer has a mark." in server.communicate(timeout=120)[0]
    assert (room.totals(), room.totals("unmarked")) == ({"ada": "4.5"}, {"ada": "0"})
    page.goto((room.folder / "index.html").as_uri())
    expect(page.locator(".map tbody td")).to_have_text(["✓", "1.5", "4.5"])
    page.click(".map a")
    expect(page.locator("#written")).to_contain_text("Say why.")
