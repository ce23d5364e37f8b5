"""A real JupyterLab, started by `so3 lab` on a loopback port, with notebooks open in a page."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat


@dataclass
class Lab:
    folder: Path
    port: int
    token: str

    def write(self, name, *cells):
        """Make a notebook of code cells, and return its path within the folder."""
        notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / f"{name}.ipynb")
        return f"{name}.ipynb"

    def open(self, page, path):
        """Open a notebook alone in a workspace of its own, and wait for its kernel."""
        address = f"http://127.0.0.1:{self.port}/lab/workspaces/w{secrets.token_hex(4)}"
        page.goto(f"{address}/tree/{path}?token={self.token}")
        page.wait_for_function(f"() => {_SESSION}?.kernelDisplayStatus === 'idle'")
        page.evaluate("jupyterapp.shell.collapseLeft()")

    def open_in_notebook_7(self, page, path):
        """The same server has that front end too."""
        page.goto(f"http://127.0.0.1:{self.port}/notebooks/{path}?token={self.token}")
        page.wait_for_function(f"() => {_SESSION}?.kernelDisplayStatus === 'idle'")


_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"


def command(page, name, **arguments):
    """Do what a menu item does, and wait until it is done."""
    script = "async ([name, args]) => void (await jupyterapp.commands.execute(name, args))"
    page.evaluate(script, [name, arguments])


def run_all(page):
    command(page, "notebook:run-all-cells")


def output_with(page, selector, place=0):
    """The outputs of the cell, at that place among those that show such an element."""
    return page.locator(".jp-OutputArea", has=page.locator(selector)).nth(place)


@contextmanager
def jupyterlab(home):
    """The course is in `home / "course"`. Nothing of the user's Jupyter is read or written."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        lab = Lab(home / "course", probe.getsockname()[1], secrets.token_hex(8))
    folders = ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    flags = [
        "--no-browser",
        "--ip=127.0.0.1",
        f"--port={lab.port}",
        "--port-retries=0",
        f"--IdentityProvider.token={lab.token}",
        "--LabApp.expose_app_in_browser=True",
        "--JupyterNotebookApp.expose_app_in_browser=True",
        "--log-level=ERROR",
    ]
    server = subprocess.Popen(
        [sys.executable, "-m", "autograder", "lab", str(lab.folder), *flags],
        env=os.environ | {name: str(home / name.lower()) for name in folders},
        stdout=subprocess.DEVNULL,
    )
    try:
        while server.poll() is None:
            with suppress(ConnectionError), socket.create_connection(("127.0.0.1", lab.port)):
                break
            time.sleep(0.1)
        else:
            raise RuntimeError("JupyterLab did not start.")
        yield lab
    finally:
        server.terminate()
        server.wait()
