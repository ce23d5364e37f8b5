"""An assignment as a page to read: the students' notebook, run, and without its machinery."""

import base64
import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from pathlib import PurePosixPath
from urllib.parse import quote

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from autograder.authoring import cells
from autograder.authoring.cells import SETUP, Cell
from autograder.authoring.master import Master
from autograder.authoring.questions import tools_in
from autograder.authoring.release import for_students
from autograder.authoring.site.outputs import Output, Stuck, outputs_of
from autograder.authoring.source import CourseError
from autograder.common.files import Files, zipped
from autograder.notebooks.parsing import parse_cell
from autograder.notebooks.statements import Statement

_CODE_OR_MATHS = re.compile(
    r"(?ms)^ *(```+|~~~+).*?^ *\1|(`+).*?\2|\\\$|(\$\$?)((?:(?!\n\n).)+?)\3"
)
_EXTENSIONS = {"image/svg+xml": "svg", "image/jpeg": "jpg"}


def lite_address(name: str) -> str:
    """From the top of the site."""
    return f"lite/lab/index.html?path={quote(f'{name}/{name}.ipynb')}"


def downloads(name: str, released: Files) -> Files:
    """The released files, and last the one to offer: the notebook, or a zip if it needs others."""
    if len(released) == 1:
        return released
    archive = f"{name}.zip"
    while archive in released:
        archive = f"_{archive}"
    return released | {archive: zipped({f"{name}/{k}": v for k, v in released.items()})}


class LessonPage:
    """`scenes` are the calls that show one, in order, each with its HTML."""

    def __init__(
        self, master: Master, scenes: Sequence[tuple[str, str]], warn: Callable[[str], None]
    ) -> None:
        self._master, self._warn = master, warn
        self._tools = tools_in(master.source) | {"draw"} - master.source.own_names
        self._scenes = list(scenes)
        self._link = escape(f"../../{lite_address(master.name)}")
        self._figures: Files = {}

    def files(self, download: str) -> Files:
        """The page as a notebook for Sphinx, and the figures that it names."""
        master = self._master
        given = master.text["cells"]
        runs = [self._to_run(cell) for cell in given]
        try:
            outputs = outputs_of([code for code, _ in runs], master.given_files)
        except Stuck as stuck:
            place, cause = stuck.args
            raise CourseError(
                f"{master.shown}: in the students' notebook, the cell that begins "
                f"`{_first_line(runs[place][0])}` {cause}. The site shows what it displays."
            ) from None
        title, *_ = given[0]["source"].split("\n", 1)
        has_title = given[0]["cell_type"] == "markdown" and title.startswith("# ")
        page = [new_markdown_cell(title if has_title else f"# {master.name}")]
        page += [new_markdown_cell(self._buttons(download))]
        if has_title:
            given = [given[0] | {"source": given[0]["source"].removeprefix(title)}, *given[1:]]
        for cell, (_, scenes), shown in zip(given, runs, outputs, strict=True):
            page[-1]["source"] = _without_question(page[-1]["source"], shown)
            page += self._cells_for(cell, [*self._unless_failed(cell, shown), *scenes])
        metadata = {"language_info": {"name": "python", "pygments_lexer": "ipython3"}}
        text = nbformat.writes(new_notebook(cells=page, metadata=metadata))
        return self._figures | {f"{master.name}.ipynb": text.encode()}

    def _to_run(self, cell: Cell) -> tuple[str, list[Output]]:
        """The code for the kernel, and the cell's scenes, which need none.

        No answer is defined, so no output can come from one, and a cell that needs one has none.
        """
        if not cells.is_code(cell):
            return "", []
        if cells.is_answer(cell) or cells.is_test(cell):
            return "\n".join(each.text for each in _code(cell) if each.kind == "import"), []
        code, scenes = cell["source"], []
        for each in _code(cell):
            if self._scenes and each.text == self._scenes[0][0]:
                html = self._scenes.pop(0)[1]
                scenes += [new_output("display_data", {"text/html": html})] * bool(html)
            elif each.call not in self._tools - {"ask"}:
                continue
            code = re.sub(rf"(?m)^{re.escape(each.text)}", "pass", code, count=1)
        return code, scenes

    def _unless_failed(self, cell: Cell, outputs: list[Output]) -> list[Output]:
        error = next((each for each in outputs if each["output_type"] == "error"), None)
        if error and error["ename"] != "NameError":
            self._warn(
                f"{self._master.shown}: the cell that begins `{_first_line(cell['source'])}` "
                f"raises {error['ename']} for students ({error['evalue']}), so it shows no output."
            )
        return [] if error else outputs

    def _cells_for(self, cell: Cell, outputs: list[Output]) -> Iterator[Cell]:
        if cell["cell_type"] == "raw":
            yield new_markdown_cell(f"````text\n{cell['source']}\n````")
        elif not cells.is_code(cell):
            if cell["source"] != "YOUR ANSWER HERE":
                yield new_markdown_cell(self._text(cell))
        else:
            source = self._worth_reading(cell)
            about = {"tags": [] if source else ["remove-input"]}
            alt = {"mystnb": {"image": {"alt": "What the code above draws"}}}
            if source or outputs:  # MyST-NB passes over a cell with no code.
                yield new_code_cell(source or "#", outputs=outputs, metadata=about | alt)
        if cells.is_answer(cell):
            words = "Do this exercise" if cells.is_code(cell) else "Write your answer"
            link = f'<a href="{self._link}">{words} in your browser</a>'
            yield new_markdown_cell(f'<p class="so3-do">{link}</p>')

    def _worth_reading(self, cell: Cell) -> str:
        """Nothing, for a cell that only sets up or calls the course's tools."""
        if cells.is_answer(cell):
            return str(cell["source"])
        if cells.grade_id(cell) == SETUP:  # As its author wrote it, before the build added to it.
            own = (each for each in self._master.source.cells if cells.grade_id(each) == SETUP)
            text = "".join(map(for_students, own))
            cell = {"source": re.sub(r"(?m)^(from \S+ import )?use_assignment\b.*\n?", "", text)}
        code = _code(cell)
        idle = all(each.call in self._tools or each.kind == "import" for each in code)
        drawing = any(each.call == "draw" for each in code)
        return "" if idle and not drawing else str(cell["source"]).strip()

    def _text(self, cell: Cell) -> str:
        text: str = cell["source"]
        attachments = cell.get("attachments", {})
        for name in sorted(attachments, key=len, reverse=True):
            kind, content = next(iter(attachments[name].items()))
            content = "".join(content)
            is_markup = content.lstrip().startswith("<")
            data = content.encode() if is_markup else base64.b64decode(content)
            extension = _EXTENSIONS.get(kind, PurePosixPath(kind).name)
            file = f"figure-{hashlib.sha256(data).hexdigest()[:12]}.{extension}"
            self._figures[file] = data
            for spelling in {name, quote(name), name.replace(" ", "%20")}:
                text = text.replace(f"attachment:{spelling}", file)
        return _CODE_OR_MATHS.sub(_out_of_markdowns_way, text)

    def _buttons(self, download: str) -> str:
        what = "the notebook and its files" if download.endswith(".zip") else "the notebook"
        return (
            f'<p class="so3-buttons"><a class="so3-open" href="{self._link}">Open in your browser'
            f'</a> <a href="{quote(download)}" download>Download {what}</a></p>'
        )


def _code(cell: Cell) -> tuple[Statement, ...]:
    return parse_cell(cell["source"], 0).statements


def _without_question(text: str, outputs: list[Output]) -> str:
    """A notebook states a prediction's question for those who have yet to run its cell."""
    before, found, question = text.rpartition("**Predict:**")
    asked = (_first_line(each.get("data", {}).get("text/plain", "")) for each in outputs)
    return before if found and " ".join(question.split()) in asked else text


def _first_line(text: str) -> str:
    return text.strip().partition("\n")[0]


def _out_of_markdowns_way(found: re.Match[str]) -> str:
    """Jupyter takes formulas out first. Here a bar would end a table's cell, and + begin a list."""
    if not found[3] or "%" in found[0]:
        return found[0]
    line = found.string[found.string.rfind("\n", 0, found.start()) + 1 :]
    formula = found[0].replace("\n", " ") if not line.startswith(">") else found[0]
    if line.startswith("|") and "\n" not in found[0]:
        return formula.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
    return formula
