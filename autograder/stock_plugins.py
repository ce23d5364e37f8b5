"""The steps that `stock.configure` plugs into nbgrader. Importing nbgrader takes seconds."""

import math
import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any

from ipykernel.kernelspec import get_kernel_dict
from jinja2 import DictLoader, pass_context
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbconvert.exporters.html import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import from_dict
from nbformat.v4 import new_output
from nbgrader import utils
from nbgrader.api import MissingEntry
from nbgrader.plugins import ExportPlugin
from nbgrader.preprocessors import (
    ClearHiddenTests,
    ClearSolutions,
    DeduplicateIds,
    Execute,
    NbGraderPreprocessor,
)
from traitlets import List

from autograder.authoring.cells import STARTER
from autograder.authoring.course import read_master
from autograder.authoring.release import for_students
from autograder.authoring.settings import FILE_NAME, read_settings
from autograder.classroom.secret import class_secret
from autograder.common.csv_files import write_csv
from autograder.reports.maths import MathMLRendering
from autograder.stock import SOURCE_DIRECTORY

_SCORES = re.compile(r"(?m)^(hidden|own)_test\(")


class Complete(NbGraderPreprocessor):
    """Gives nbgrader the notebook as `so3 build` completes it, with its points and set-up lines."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        folder = Path(resources["metadata"]["path"]).absolute()
        if resources["nbgrader"]["notebook"] != folder.name:
            return nb, resources  # It is none of ours.
        settings = folder.parents[1] / FILE_NAME
        line = read_settings(settings).install_line if settings.is_file() else ""
        return from_dict(read_master(folder, install_line=line).completed), resources


class ClearToStarter(ClearSolutions):
    """Leaves an answer's STARTER lines, where nbgrader would put its stub."""

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> tuple[Any, Any]:
        if utils.is_solution(cell) and STARTER.search(cell.source):
            cell.source = for_students(cell)
        else:
            cell, resources = super().preprocess_cell(cell, resources, cell_index)
        return cell, resources


class ForgetCopiedIds(DeduplicateIds):
    """nbgrader leaves empty metadata on a copied cell, and then ends the batch over it."""

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> tuple[Any, Any]:
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        if cell.metadata.get("nbgrader") == {}:
            del cell.metadata["nbgrader"]
        return cell, resources


class ThisPython(AsyncKernelManager):
    """Starts the Python that runs nbgrader, whatever the user's `python3` kernel points at."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # Jupyter picks free ports a second before the kernel takes them, and on a busy machine
        # another process can get there first. A socket's path may have about 100 bytes.
        path = Path(tempfile.gettempdir(), f"so3-kernel-{secrets.token_hex(8)}")
        if os.name == "posix" and len(os.fsencode(path)) < 90:
            self.transport, self.ip = "ipc", str(path)

    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(**get_kernel_dict())


class ExecuteWithSecret(Execute):
    """Runs a notebook in a kernel whose hidden tests draw the same inputs as `so3 grade`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, kernel_manager_class=ThisPython, **kwargs)

    def preprocess(self, nb: Any, resources: Any = None, km: Any = None) -> Any:
        # nbgrader works from the root of the course folder.
        os.environ["SO3_SECRET"] = class_secret(Path.cwd())
        os.environ["SO3_SOURCE"] = str(Path.cwd() / SOURCE_DIRECTORY)
        try:
            return super().preprocess(nb, resources, km)
        finally:
            del os.environ["SO3_SECRET"], os.environ["SO3_SOURCE"]


class RequireScore(NbGraderPreprocessor):
    """Makes an exercise's test cell earn the number that it ends with, and nothing without one.

    Left alone, nbgrader gives full marks for no output or `nan`, and none for a warning.
    """

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> tuple[Any, Any]:
        is_test = cell.cell_type == "code" and utils.is_grade(cell) and not utils.is_solution(cell)
        if not (is_test and _SCORES.search(cell.source)):
            return cell, resources
        for output in cell.outputs:
            if output.output_type == "stream":
                output.name = "stdout"
        if not 0 <= _score(cell) <= cell.metadata.nbgrader.points:
            message = "The hidden test did not report a score."
            cell.outputs = [out for out in cell.outputs if out.output_type != "execute_result"]
            cell.outputs.append(
                new_output("error", ename="NoScore", evalue=message, traceback=[message])
            )
        return cell, resources


def _score(cell: Any) -> float:
    results = [out for out in cell.outputs if out.output_type == "execute_result"]
    try:
        (result,) = results
        return float(result.data["text/plain"])
    except (KeyError, ValueError):
        return math.nan


class HideTests(ClearHiddenTests):
    """Keeps hidden tests out of feedback, where nbgrader would show them."""

    # The HTML exporter sets it on every step, and warns if one cannot take it.
    display_data_priority: "List[str]" = List().tag(config=True)

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> tuple[Any, Any]:
        if not utils.is_grade(cell) or utils.is_solution(cell):
            return cell, resources  # A stray marker in a student's own cell is no error.
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        return cell, resources


class _Renderer(MathMLRendering, IPythonRenderer):
    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")


class OfflineHtml(HTMLExporter):
    """nbgrader's feedback page, with MathML in place of MathJax from the network."""

    def __init__(self, **kwargs: Any) -> None:
        no_mathjax = DictLoader({"mathjax.html.j2": "{% macro mathjax(url) %}{% endmacro %}"})
        super().__init__(extra_loaders=[no_mathjax], **kwargs)

    @pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        attachments = context.get("cell", {}).get("attachments", {})
        renderer = _Renderer(escape=False, attachments=attachments, exclude_anchor_links=True)
        return str(MarkdownWithMath(renderer=renderer).render(source))


class QuotedCsvExport(ExportPlugin):
    """nbgrader's own columns, quoted and in UTF-8, and whether a mark is still open."""

    def export(self, gradebook: Any) -> None:
        header = (
            "assignment duedate timestamp student_id last_name first_name email "
            "raw_score late_submission_penalty score max_score needs_manual_grade"
        )
        rows = [
            _export_row(gradebook, assignment, student)
            for assignment in gradebook.assignments
            if not self.assignment or assignment.name in map(str, self.assignment)
            for student in gradebook.students
            if not self.student or student.id in map(str, self.student)
        ]
        write_csv(Path(self.to or "grades.csv"), header.split(), rows)


def _export_row(gradebook: Any, assignment: Any, student: Any) -> list[Any]:
    marks: list[float | None]
    try:
        sent = gradebook.find_submission(assignment.name, student.id)
    except MissingEntry:
        # nbgrader would write 0, also for a student whose file could not be read.
        timestamp, marks, is_open = None, [None] * 3, False
    else:
        timestamp, is_open = sent.timestamp, sent.needs_manual_grade
        raw, penalty = sent.score, sent.late_submission_penalty
        marks = [raw, penalty, max(0.0, raw - penalty)]
    who = [student.id, student.last_name, student.first_name, student.email]
    when = [assignment.duedate, timestamp]
    return [assignment.name, *when, *who, *marks, assignment.max_score, is_open]
