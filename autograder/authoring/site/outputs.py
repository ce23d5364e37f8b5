"""What a notebook's cells display, from a kernel that has only what students get."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from autograder.common.files import write_files

Output = dict[str, Any]

_SECONDS = 120
# So that a rebuilt page has the same numbers.
_PRELUDE = '__import__("random").seed(0); __import__("numpy").random.seed(0)'


class Stuck(Exception):
    """The kernel was lost. The arguments are the place of the code, and the cause."""


def outputs_of(codes: Sequence[str], files: Mapping[str, bytes]) -> list[list[Output]]:
    """For each piece of code, run in turn beside these files."""
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, [_PRELUDE, *codes])])
    # With no folders to look in, the kernel is this very Python.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    started = [0]
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=_SECONDS,
        startup_timeout=_SECONDS,
        allow_errors=True,
        coalesce_streams=True,
        store_widget_state=False,
        shutdown_kernel="immediate",
        extra_arguments=["--log-level=ERROR"],
        on_cell_start=lambda cell, cell_index: started.append(cell_index - 1),
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "work")
        folder.mkdir()
        write_files(folder, files)
        own = {"IPYTHONDIR": scratch, "MPLBACKEND": "module://matplotlib_inline.backend_inline"}
        env = {k: v for k, v in os.environ.items() if k != "SO3_SECRET"} | own
        try:
            client.execute(cwd=str(folder), env=env, cleanup_kc=True)
        except CellTimeoutError:
            raise Stuck(started[-1], f"ran for more than {_SECONDS} s") from None
        except DeadKernelError:
            raise Stuck(started[-1], "ended the kernel") from None
    return [list(filter(_is_shown, cell.outputs)) for cell in notebook.cells[1:]]


def _is_shown(output: Output) -> bool:
    """Warnings name this computer's folders, and a widget needs its kernel."""
    is_widget = "application/vnd.jupyter.widget-view+json" in output.get("data", ())
    return output.get("name") != "stderr" and not is_widget
