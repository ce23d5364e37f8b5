"""The system's Firefox over WebDriver BiDi. Playwright drives only a build of its own."""

import base64
import json
import re
import shutil
import subprocess
import time
from contextlib import closing, contextmanager

from support.browser import PATIENCE
from websocket import create_connection


def find_firefox():
    return shutil.which("firefox") or shutil.which("firefox-esr")


class Page:
    """As much of Playwright's page as support.lite uses."""

    def __init__(self, socket):
        self._socket, self._sent = socket, 0
        self._ask("session.new", capabilities={})
        # The first tab's page never gets the focus, and JupyterLab then has no current notebook.
        self._tab = self._ask("browsingContext.create", type="tab")["context"]

    def _ask(self, method, **params):
        self._sent += 1
        self._socket.send(json.dumps({"id": self._sent, "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv())).get("id") != self._sent:
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self._ask("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def evaluate(self, function, argument=None):
        call = f"(async () => JSON.stringify(await ({function})({json.dumps(argument)}) ?? null))()"
        target = {"context": self._tab}
        done = self._ask("script.evaluate", expression=call, target=target, awaitPromise=True)
        assert done["type"] == "success", done["exceptionDetails"]["text"]
        return json.loads(done["result"]["value"])

    def wait_for_function(self, function, timeout=PATIENCE, polling=100):
        deadline = time.monotonic() + timeout / 1000
        while not self.evaluate(f"() => Boolean(({function})())"):
            assert time.monotonic() < deadline, function
            time.sleep(polling / 1000)

    def screenshot(self, path):
        picture = self._ask("browsingContext.captureScreenshot", context=self._tab)
        path.write_bytes(base64.b64decode(picture["data"]))


@contextmanager
def firefox(profile, server):
    """Its proxy for every other host is the test's own `server`, which passes nothing on."""
    settings = {"network.proxy.type": 1, "network.dns.disabled": True, "network.trr.mode": 5}
    for scheme in ("http", "ssl"):
        settings[f"network.proxy.{scheme}"] = "127.0.0.1"
        settings[f"network.proxy.{scheme}_port"] = server.server_port
    profile.mkdir()
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in settings.items())
    (profile / "user.js").write_text("".join(lines))
    log = profile / "log.txt"
    command = [find_firefox(), "--headless", "--profile", profile, "--remote-debugging-port", "0"]
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=file)
    try:
        while not (found := re.search(r"ws://\S+(?=\n)", log.read_text())):
            assert process.poll() is None, log.read_text()
            time.sleep(0.1)
        options = {"suppress_origin": True, "timeout": 3 * PATIENCE / 1000}
        with closing(create_connection(f"{found[0]}/session", **options)) as socket:
            yield Page(socket)
    finally:
        process.terminate()
        process.wait()
