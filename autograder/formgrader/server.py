"""A Jupyter server with the formgrader in it and no other extension."""

import contextlib
import json
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from jupyter_server import serverapp
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.utils import url_path_join
from tornado import web

from autograder.authoring.course import Course
from autograder.classroom.folder import CLASS_PAGE
from autograder.classroom.standing import Standing
from autograder.common.text import counted, one_line
from autograder.reports.writing import refresh
from autograder.runs.batch import follow_course
from autograder.runs.summary import changed, summary
from so3ref.common.errors import UserError
from so3ref.workspace.lab import split_arguments

_ENTRANCE = "/mark"


def mark(arguments: Sequence[str], course: Course | None, say: Callable[[str], None]) -> None:
    """Serves until it is stopped. The class is not locked meanwhile, so others can grade."""
    folder, flags = split_arguments(arguments, serverapp.flags, "so3-class")
    if regraded := follow_course(folder, course):
        say(summary(*regraded, folder))
    standing = refresh(folder)
    for line in changed(standing):
        say(line)
    if not standing.entries:
        raise UserError(f"Nothing has been graded in {folder}, so there is nothing to mark.")
    say(f"{_still_open(standing)} Press Ctrl-C here when you have finished.")
    root = folder.resolve()
    with contextlib.chdir(root):  # nbgrader finds the course and its settings there.
        _server(root, flags, _first_page(standing)).start()
    try:
        standing = refresh(folder)
    except (UserError, OSError) as error:
        raise UserError(
            f"Your marks are saved, but the reports do not show them yet. {error} "
            f"Then run: so3 grade --out {folder}"
        ) from error
    for line in changed(standing):
        say(line)
    say(f"Totals, feedback and {one_line(str(folder / CLASS_PAGE))} are up to date.")
    say(_still_open(standing))


def _waiting(standing: Standing) -> list[str]:
    """The lesson of each answer that has no mark, or has changed since it got one."""
    items = (
        (entry.lesson, item) for entry in standing.submissions.values() for item in entry.items
    )
    return [lesson for lesson, item in items if item.points is None or item.stale]


def _still_open(standing: Standing) -> str:
    count = len(_waiting(standing))
    return f"{counted(count, 'answer')} to mark." if count else "Every answer has a mark."


def _first_page(standing: Standing) -> str:
    """The submissions of the one lesson that needs marking, or else the list of lessons."""
    lessons = set(_waiting(standing))
    return url_path_join("/formgrader/gradebook", *([*lessons] * 2 if len(lessons) == 1 else []))


def _server(root: Path, flags: list[str], first_page: str) -> serverapp.ServerApp:
    # nbgrader takes seconds to import, which a mistyped folder should not wait for.
    from nbgrader.server_extensions.formgrader import load_jupyter_server_extension

    from autograder.formgrader.page import MarkingPage

    # As a flag, because a user's Jupyter settings may open their servers to the network.
    if not any(re.match(r"--(ServerApp\.)?ip\b", flag) for flag in flags):
        flags = ["--ip=127.0.0.1", *flags]
    app = serverapp.ServerApp.instance(
        allow_root=True, answer_yes=True, open_browser=True, terminals_enabled=False
    )
    ours = [f"--ServerApp.root_dir={root}", f"--ServerApp.default_url={_ENTRANCE}"]
    app.initialize([*ours, *flags], find_extensions=False)
    # Of two handlers for one address, the first answers.
    autograde = url_path_join(app.base_url, "formgrader/api/submission/[^/]+/[^/]+/autograde")
    entrance = url_path_join(app.base_url, _ENTRANCE)
    app.web_app.add_handlers(
        ".*$", [(autograde, _RefuseAutograde), (entrance, _Entrance, {"page": first_page})]
    )
    # At every page nbgrader complains that it has no exchange folder, which marking doesn't need.
    app.log.addFilter(lambda record: "Unwritable directory" not in record.getMessage())
    load_jupyter_server_extension(app)
    settings = app.web_app.settings
    settings["nbgrader_exporter"] = MarkingPage(config=settings["nbgrader_formgrader"].config)
    return app


class _Entrance(JupyterHandler):
    """Logs the browser in. The formgrader's own pages set a cookie that its API never gets."""

    def initialize(self, page: str) -> None:
        self._page = page

    @web.authenticated
    def get(self) -> None:
        self.redirect(url_path_join(self.base_url, self._page))


class _RefuseAutograde(JupyterHandler):
    """The formgrader's Autograde button would run a student's code with the instructor's rights."""

    @web.authenticated
    def post(self) -> None:
        error = "This button would run the student's code unconfined. Use so3 grade instead."
        self.write(json.dumps({"success": False, "log": error}))
