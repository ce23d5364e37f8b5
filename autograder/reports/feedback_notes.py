"""What a feedback notebook or script says, as Markdown and as plain text.

Jupyter shows an untrusted notebook's Markdown without scripts or inline SVG, and needs no kernel.
"""

import re
from base64 import b64encode
from dataclasses import dataclass
from html import escape

from autograder.classroom.entries import Entry, Item
from autograder.common.text import number
from autograder.reports.autograded import mark_html
from so3ref.exercises.report import as_text

_BOX = (
    "border-left:4px solid rgb(0,114,178);background:rgba(0,114,178,.08);padding:.6em .9em;"
    "max-width:56em"
)
_CODE_OR_FORMULA = re.compile(r"(?s)(```.*?```|`[^`\n]+`|\$\$.+?\$\$|\$[^$\n]+\$)")


@dataclass(frozen=True)
class Note:
    markdown: str
    text: str


def label(item: Item) -> str:
    return "Written question" if item.name == "written" else item.name


def verdict(item: Item) -> str:
    """A few words for a table."""
    if item.points is None:
        return "not marked yet"
    if item.by_hand:
        return "marked by your instructor"
    return (item.mark.summary or "✓") if item.mark else "no answer"


def amendments(item: Item) -> list[str]:
    """What a person or the policy did to the mark."""
    lines = []
    if item.slip_credit and item.slip and item.mark:
        lost = number(item.max_points - item.mark.points)
        lines.append(
            f"This answer {item.slip}, so of the {lost} that it lost, you get "
            f"{number(item.slip_credit)} back."
        )
    set_to = item.manual if item.override is None and item.mark else item.override
    if set_to is not None:
        lines.append(f"Your instructor set this mark to {number(set_to)}. {item.reason}".strip())
    if item.extra_credit and item.override is None:
        lines.append(f"Extra credit: {number(item.extra_credit)}.")
    if item.stale:
        lines.append("This mark was given to an earlier version of your answer, and may change.")
    return lines


def opening(entry: Entry, name: str) -> Note:
    headline = (
        f"Feedback for {name}: {number(entry.points)} of {number(entry.max_points)} points"
        f"{' so far' if entry.open else ''}"
    )
    rows = [(label(item), _points(item), verdict(item)) for item in entry.items]
    if entry.penalty:
        rows.append(("Late penalty", f"−{number(entry.penalty)}", entry.lateness))
    closing = f"Graded from {entry.origin}. The feedback on each answer stands beside it."
    cells = "".join(f"<span>{escape(cell)}</span>" for row in rows for cell in row)
    grid = "display:grid;grid-template-columns:max-content max-content auto;gap:.1em 1.5em"
    html = (
        f'<div style="{_BOX}"><b style="font-size:1.3em">{escape(headline)}</b>'
        f'<div style="margin:.6em 0;{grid}">{cells}</div>{escape(closing)}</div>'
    )
    width = max((len(row[0]) for row in rows), default=0)
    table = [f"  {what:{width}}  {points:>9}  {why}" for what, points, why in rows]
    return Note(_inert(html), "\n".join([headline, *table, closing]))


def on_item(item: Item) -> Note:
    headline = f"Feedback on {label(item)}: {_points(item)}"
    lines = amendments(item)
    if item.points is None:
        lines.append("Your instructor has not marked this yet. Its points are still to come.")
    elif not item.mark and not item.answer:
        lines.append("No answer was found.")
    report = item.mark if item.mark and item.mark.status != "not started" else None
    if item.mark and not report:
        lines += ["No answer was found: the function is missing, or not begun.", *item.mark.remarks]
    said = "".join(f"<div>{escape(line)}</div>" for line in lines)
    html = f'<div style="{_BOX}"><b>{escape(headline)}</b>{said}</div>'
    text = [headline, *lines]
    if report:
        shown, plain = _with_images(mark_html(report)), as_text(report)
        if item.points == report.points:  # Its own headline would say the same again.
            shown, plain = re.sub("<b>.*?</b>", "", shown, count=1), plain.partition("\n")[2]
        html += shown
        text.append(plain)
    markdown = _inert(html)
    if item.comment:
        # Last, so that a fence which is left open swallows nothing else.
        markdown += f"\n\n**Your instructor's comment**\n\n{_without_tags(item.comment)}"
        text.append(f"Your instructor's comment: {item.comment}")
    return Note(markdown, "\n".join(text))


def _points(item: Item) -> str:
    return f"{'–' if item.points is None else number(item.points)} / {number(item.max_points)}"


def _inert(html: str) -> str:
    """One line of HTML, which neither Markdown nor MathJax finds anything in."""
    line = re.sub(r"[\r\n$\\`]", lambda found: f"&#{ord(found[0])};", html)
    return f'<div class="tex2jax_ignore mathjax_ignore">{line}</div>'


def _with_images(html: str) -> str:
    def image(found: re.Match[str]) -> str:
        svg = found[0].replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" color="gray" ', 1)
        caption = re.search(r'aria-label="([^"]*)"', svg)
        data = b64encode(svg.encode()).decode()
        return f'<img alt="{caption[1] if caption else ""}" src="data:image/svg+xml;base64,{data}">'

    return re.sub(r"(?s)<svg .*?</svg>", image, html)


def _without_tags(comment: str) -> str:
    """A comment's Markdown and formulas, with its line breaks, and with `<` as a plain sign."""
    parts = _CODE_OR_FORMULA.split(comment)
    parts[::2] = [re.sub(r"(?<!\n)\n(?!\n)", "  \n", p.replace("<", "&lt;")) for p in parts[::2]]
    return "".join(parts)
