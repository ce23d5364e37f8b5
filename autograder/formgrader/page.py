"""The formgrader's page for one submission, arranged for marking and needing no network."""

import html
import re
from typing import Any
from xml.etree.ElementTree import tostring

from jinja2 import DictLoader, pass_context
from latex2mathml.converter import convert_to_element
from nbformat.v4 import new_markdown_cell

from autograder.classroom.entries import WRITTEN
from autograder.classroom.lessons import cell_name, grade_id
from autograder.reports.lesson_text import mark_scheme, model_answer
from autograder.stock_plugins import OfflineHtml

_WRITTEN_ANSWER = re.compile(r"<div [^>]*pre-wrap[^>]*>([^<]*)</div>")
_FORMULA = re.compile(r"\$\$(.{1,500}?)\$\$|\$([^$\n]{1,500})\$", re.DOTALL)
_HARMLESS = {"display", "mathvariant", "stretchy", "fence", "form", "accent", "columnalign"}
# The formgrader's script waits for MathJax to say that it has finished.
_IN_PLACE_OF_MATHJAX = """{% macro mathjax(url) %}
<script>var MathJax = {Hub: {Startup: {signal: {Interest: (then) => then("End")}}}};</script>
{% endmacro %}"""


class MarkingPage(OfflineHtml):
    """The written question with its mark scheme, then the code. The lesson's prose is left out."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.extra_loaders = [DictLoader({"mathjax.html.j2": _IN_PLACE_OF_MATHJAX})]

    def from_notebook_node(self, nb: Any, resources: Any = None, **options: Any) -> Any:
        names = [grade_id(cell) for cell in nb.cells]
        if WRITTEN in names:
            place, lesson = names.index(WRITTEN), resources["notebook_id"]
            guide = (
                f"**Mark scheme.** {mark_scheme(lesson, WRITTEN)}\n\n"
                f"**Model answer.** {model_answer(lesson, WRITTEN)}\n\n## Exercises"
            )
            code = [
                cell
                for cell, name in zip(nb.cells, names, strict=True)
                if name != WRITTEN and _is_work(cell, name, names)
            ]
            question = new_markdown_cell(re.split(r"(?m)^(?=#+ )", nb.cells[place - 1].source)[-1])
            nb.cells = [question, nb.cells[place], new_markdown_cell(guide), *code]
        return super().from_notebook_node(nb, resources, **options)

    @pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        if grade_id(context["cell"]) != WRITTEN:
            return super().markdown2html(context, source)
        # `so3 grade` stores the answer escaped. Stock nbgrader leaves it as it was typed.
        escaped = _WRITTEN_ANSWER.fullmatch(source)
        text = re.sub(r"&#(\d+);", lambda n: chr(int(n[1])), escaped[1]) if escaped else source
        return f'<div style="white-space: pre-wrap">{typeset(text)}</div>'


def _is_work(cell: Any, name: str, names: list[str]) -> bool:
    is_test = cell.metadata.get("nbgrader", {}).get("grade")
    return bool(is_test or cell_name(name) in names or cell.get("id") == "added-code")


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
