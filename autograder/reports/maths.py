"""A lesson's formulas as MathML, which browsers show with no script and no network."""

import re
from html import escape

import mistune
from latex2mathml.converter import convert

_UNBROKEN = r'<span style="white-space: nowrap">\g<0></span>'


def mathml(tex: str, *, block: bool = False) -> str:
    """Not for students' text in a page that others open: TeX can carry markup and links."""
    try:
        return convert(tex, display="block" if block else "inline")
    except Exception:  # The converter's errors have no common base.
        return f"<code>{escape(tex)}</code>"


class MathMLRendering:
    """For a mistune renderer."""

    def inline_math(self, tex: str) -> str:
        return mathml(tex)

    def block_math(self, tex: str) -> str:
        return mathml(tex, block=True)


class _Renderer(MathMLRendering, mistune.HTMLRenderer):
    pass


def lesson_text_as_html(markdown: str) -> str:
    html = mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["math"])(markdown)
    # A browser would let a full stop after a formula begin the next line.
    return re.sub(r"<math(?:(?!</math>).)*</math>[.,;:?)]+", _UNBROKEN, str(html))
