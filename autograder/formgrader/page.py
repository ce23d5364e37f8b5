"""The formgrader's page for one submission, arranged for marking and needing no network."""

import html
import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import tostring

from jinja2 import DictLoader, pass_context
from latex2mathml.converter import convert_to_element
from nbformat.v4 import new_markdown_cell

from autograder.authoring import cells
from autograder.authoring.master import Master
from autograder.classroom.course_copy import class_course
from autograder.reports.autograded import ALSO_ADDED
from autograder.stock_plugins import OfflineHtml

_WRITTEN_ANSWER = re.compile(r"<div [^>]*pre-wrap[^>]*>([^<]*)</div>")
_PICTURE = re.compile(r'<img src="data:image/[\w+/=;,]+" style="max-width: 100%" alt="Added">')
_FORMULA = re.compile(r"\$\$(.{1,500}?)\$\$|\$([^$\n]{1,500})\$", re.DOTALL)
_HARMLESS = {"display", "mathvariant", "stretchy", "fence", "form", "accent", "columnalign"}
# The formgrader's script waits for MathJax to say that it has finished.
_IN_PLACE_OF_MATHJAX = """{% macro mathjax(url) %}
<script>var MathJax = {Hub: {Startup: {signal: {Interest: (then) => then("End")}}}};</script>
{% endmacro %}"""


class MarkingPage(OfflineHtml):
    """The written questions with their mark schemes, then the code, and none of the prose."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.extra_loaders = [DictLoader({"mathjax.html.j2": _IN_PLACE_OF_MATHJAX})]

    def from_notebook_node(self, nb: Any, resources: Any = None, **options: Any) -> Any:
        master = class_course(Path.cwd()).masters.get(resources["notebook_id"])
        if master and master.written:
            tagged = {cells.grade_id(cell): cell for cell in nb.cells}
            written = [each.name for each in master.written if each.name in tagged]
            first = [cell for name in written for cell in _question(master, name, tagged[name])]
            first[-1:-1] = [cell for cell in nb.cells if ALSO_ADDED in cell.metadata]
            code = [c for c in nb.cells if cells.grade_id(c) not in written and _is_work(c)]
            nb.cells = [*first, new_markdown_cell("## Exercises"), *code]
        return super().from_notebook_node(nb, resources, **options)

    @pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        if ALSO_ADDED in context["cell"]["metadata"]:
            return _also_added(source)
        if not cells.is_answer(context["cell"]):
            return super().markdown2html(context, source)
        return _as_typed(source)


def _as_typed(source: str) -> str:
    # `so3 grade` stores the answer escaped. Stock nbgrader leaves it as it was typed.
    escaped = _WRITTEN_ANSWER.fullmatch(source)
    text = re.sub(r"&#(\d+);", lambda n: chr(int(n[1])), escaped[1]) if escaped else source
    return f'<div style="white-space: pre-wrap">{typeset(text)}</div>'


def _also_added(source: str) -> str:
    parts = (
        each if _PICTURE.fullmatch(each) else _as_typed(each) for each in source.split("\n\n")[1:]
    )
    return f"<p><b>The student also added:</b></p>{''.join(parts)}"


def _question(master: Master, name: str, answer: Any) -> list[Any]:
    """The question, the student's answer, and what to mark it by."""
    model = master.model_answer(name)
    model = f"\n```python\n{model}\n```" if cells.is_code(answer) else model
    guide = {"Mark scheme": master.mark_scheme(name), "Model answer": model}
    text = "\n\n".join(f"**{title}.** {part}" for title, part in guide.items() if part)
    pictures = master.source.cells[master.place(name)].get("attachments", {})
    asking = [] if cells.is_task(answer) else [new_markdown_cell(master.asking(name))]
    return [*asking, answer, new_markdown_cell(text, attachments=pictures)]


def _is_work(cell: Any) -> bool:
    return cells.has_points(cell) or cells.is_answer(cell) or cell.get("id") == "added-code"


def typeset(text: str) -> str:
    """A student's words as typed, with their formulas as MathML that can carry nothing else."""
    pieces, done = [], 0
    for formula in _FORMULA.finditer(text):
        pieces += [html.escape(text[done : formula.start()]), _formula(formula)]
        done = formula.end()
    return "".join([*pieces, html.escape(text[done:])])


def _formula(found: re.Match[str]) -> str:
    if re.search(r"\\([gex]?def|let|(re)?new|Declare)", found[0]):
        return html.escape(found[0])  # Macros can expand without end.
    try:
        math = convert_to_element(found[1] or found[2], display="block" if found[1] else "inline")
    except Exception:  # The converter's errors have no common base.
        return html.escape(found[0])
    for element in math.iter():
        element.attrib = {key: value for key, value in element.items() if key in _HARMLESS}
        element.text = html.unescape(element.text or "")
    math.set("title", found[0])
    return tostring(math, encoding="unicode", short_empty_elements=False)
