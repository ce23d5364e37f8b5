"""A Sphinx extension, for text that was written for Jupyter or for a folder of Markdown."""

import posixpath
import re
from html import unescape
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx

_FORMULA = re.compile(r"(?<!\\)\$\$?([^$<>]+)\$\$?")
_ENCLOSED = re.compile(
    r"(?s)\\begin(\{\w+\})((?!\\begin).)*?\\end\1|\\left\b((?!\\left).)*?\\right\b"
)
_BINDING = re.compile(r"\\(begin|end|left\b|right\b|tag|label|\\|color)|[&%]")
_SMALL = re.compile(r"(\de-\d+)")
# With its own Pyodide a site stays at home, whatever picture or video a lesson names.
_STAY_HOME = (
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'self' file: data: blob: 'unsafe-inline' 'unsafe-eval'\">"
)


def setup(app: Sphinx) -> None:
    app.add_config_value("so3_offline", False, "html")
    formulas = (_formulas_in_html, _formula_rows, _formulas_with_stops)
    for step in (_one_title, _anchors, *formulas, _whole_numbers, _links, _pictures):
        app.connect("doctree-read", step, priority=400)  # Before the contents are collected.
    app.connect("html-page-context", _head)


def _one_title(app: Sphinx, page: nodes.document) -> None:
    """Further top headings would each stand in the book's contents as a lesson."""
    for section in [each for each in page.children if isinstance(each, nodes.section)][1:]:
        page.remove(section)
        page.next_node(nodes.section).append(section)


def _anchors(app: Sphinx, page: nodes.document) -> None:
    """Those that GitHub and Jupyter give a heading, so that links to it still work."""
    for section in page.findall(nodes.section):
        title = section[0].astext().replace(" ", "-")
        for anchor in (re.sub(r"[^\w-]", "", title.lower()), title):
            if anchor and anchor not in page.ids:
                section["ids"].append(anchor)
                page.ids[anchor] = section


def _formulas_in_html(app: Sphinx, page: nodes.document) -> None:
    """As in a hint's <summary>, which Markdown passes over."""
    for raw in list(page.findall(nodes.raw)):
        parts = _FORMULA.split(raw.astext())
        is_output = isinstance(raw.parent, nodes.container)
        if len(parts) > 1 and not is_output and not re.search("<(script|pre|code)", raw.astext()):
            raw.replace_self(
                [
                    nodes.math("", unescape(part)) if k % 2 else nodes.raw("", part, format="html")
                    for k, part in enumerate(parts)
                ]
            )


def _formula_rows(app: Sphinx, page: nodes.document) -> None:
    """Formulas that share a line get one each on a narrow screen, which MathJax does not do."""
    for block in list(page.findall(nodes.math_block)):
        parts = [each for each in block.astext().split(r"\qquad") if each.strip()]
        if len(parts) > 1 and all(map(_stands_alone, parts)):
            row = (nodes.math_block("", p, number=None, label=None, nowrap=False) for p in parts)
            block.replace_self(nodes.container("", *row, classes=["so3-formulas"]))


def _stands_alone(tex: str) -> bool:
    """Whether it closes all that it opens, and sets nothing for what follows it."""
    outside = _ENCLOSED.sub("", tex)
    return tex.count("{") == tex.count("}") and not _BINDING.search(outside)


def _formulas_with_stops(app: Sphinx, page: nodes.document) -> None:
    """A browser would let a full stop after a formula begin the next line."""
    for formula in list(page.findall(nodes.math)):
        parent, place = formula.parent, formula.parent.index(formula)
        text = parent[place + 1] if place + 1 < len(parent) else None
        if isinstance(text, nodes.Text) and (stop := re.match(r"[.,;:?!)]+", text)):
            whole = nodes.inline("", "", formula, nodes.Text(stop[0]), classes=["so3-whole"])
            parent[place : place + 2] = [whole, nodes.Text(text[stop.end() :])]


def _whole_numbers(app: Sphinx, page: nodes.document) -> None:
    """In a narrow column, a browser would break 1e-9 at its sign."""
    for entry in page.findall(nodes.entry):
        for text in [each for each in entry.findall(nodes.Text) if _SMALL.search(each)]:
            if isinstance(text.parent, nodes.paragraph):
                parts = enumerate(_SMALL.split(text))
                pieces = [nodes.inline("", p, classes=["so3-whole"] * (k % 2)) for k, p in parts]
                text.parent.replace(text, pieces)


def _links(app: Sphinx, page: nodes.document) -> None:
    """To a notebook or a page of the manual. Where the site lacks it, only the words remain."""
    here = posixpath.dirname(app.env.docname)
    for link in list(page.findall(nodes.reference)):
        address = urlsplit(link.get("refuri", ""))
        if address.scheme or address.netloc or not address.path or address.query:
            continue
        path = posixpath.normpath(posixpath.join(here, unquote(address.path)))
        name, suffix = posixpath.splitext(re.sub("^course/", "lessons/", path))
        if suffix in (".ipynb", ".md") and name in app.env.found_docs:
            target = quote(posixpath.relpath(f"/{name}.html", f"/{here}"))
            link["refuri"] = target + f"#{address.fragment}" * bool(address.fragment)
        elif here and not (app.outdir / path).is_file():
            link.replace_self(nodes.inline("", "", *link.children))


def _pictures(app: Sphinx, page: nodes.document) -> None:
    """Markdown gives an address, with %20 for a space, where Sphinx wants a file's name."""
    for image in page.findall(nodes.image):
        if not urlsplit(image["uri"]).scheme:
            image["uri"] = unquote(image["uri"])


def _head(app: Sphinx, name: str, template: str, context: dict[str, Any], page: object) -> None:
    # Without an icon, a browser asks the top of the server for one.
    added = '<link rel="icon" href="data:,">' + _STAY_HOME * app.config.so3_offline
    context["metatags"] = context.get("metatags", "") + added
