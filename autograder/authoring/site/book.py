"""The book: the landing page, the lessons, the manual and the reference, made by Sphinx."""

import io
import re
import tempfile
from collections.abc import Callable, Sequence
from importlib import util
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from autograder.authoring.build import release_files
from autograder.authoring.course import Course
from autograder.authoring.site.lesson import LessonPage, downloads, lite_address
from autograder.authoring.site.manual import reference_page
from autograder.authoring.site.scenes import Studio, demo_file
from autograder.authoring.site.tools import MATHJAX
from autograder.common.files import Files, files_under, write_files
from so3ref.scenes.demo.embedded import page_script, page_style
from so3ref.scenes.model import Scene

_HERE = Path(__file__).parent
_SOURCES = (".md", ".ipynb", ".rst")
_MATHJAX_PARTS = ("tex-chtml.js", "input/tex/extensions/", "output/chtml/fonts/woff-v2/")

_SETTINGS: dict[str, Any] = {
    "extensions": ["myst_nb", "autograder.authoring.site.extension"],
    "nb_execution_mode": "off",
    "nb_ipywidgets_js": {},
    "nb_render_markdown_format": "myst",
    "myst_enable_extensions": ["amsmath", "dollarmath", "strikethrough", "tasklist"],
    "myst_disable_syntax": ["myst_block_break", "myst_line_comment", "myst_role", "myst_target"],
    "myst_dmath_allow_labels": False,
    "myst_dmath_double_inline": True,
    "myst_all_links_external": True,
    "smartquotes": False,
    "suppress_warnings": ["myst.header", "myst.strikethrough", "misc.highlighting_failure"],
    "highlight_language": "none",
    "add_module_names": False,
    "toc_object_entries_show_parents": "hide",
    "mathjax_path": "mathjax/tex-chtml.js",
    "mathjax3_config": {"options": {"enableMenu": False}},
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "use_download_button": False,
        "use_fullscreen_button": False,
        "back_to_top_button": False,
        "navbar_persistent": [],
        "footer_content_items": [],
        "home_page_in_toc": True,
        "pygments_light_style": "a11y-high-contrast-light",
        "pygments_dark_style": "a11y-high-contrast-dark",
    },
    "html_context": {"default_mode": "auto"},
    "html_copy_source": False,
    "html_use_index": False,
    "html_css_files": ["book.css"],
    "html_js_files": [("book.js", {"defer": "defer"})],
}


def write_book(
    course: Course,
    folder: Path,
    *,
    manual: Files,
    wheel: str,
    offline: bool,
    demos: Sequence[Scene],
    studio: Studio,
    warn: Callable[[str], None],
) -> None:
    """`manual` is its files, `wheel` the package's name, and `studio` gathers the frames."""
    sources = manual | {"reference.md": reference_page()}
    covers = {}
    for name, master in course.masters.items():
        offered = downloads(name, release_files(master))
        page = LessonPage(master, studio.scenes_in(master), warn).files([*offered][-1])
        # Markdown's pictures go through Sphinx, while links and HTML lead to the files as they are.
        figures = {k: v for k, v in page.items() if not k.endswith(_SOURCES)}
        given = {k: v for k, v in master.given_files.items() if not k.endswith(_SOURCES)}
        sources |= {f"lessons/{name}/{k}": v for k, v in (given | page).items()}
        write_files(folder / "lessons" / name, offered | _in_html(figures, page[f"{name}.ipynb"]))
        covers[name] = next(iter(figures), "")
    pictures = {k: v for k, v in manual.items() if not k.endswith(_SOURCES)}
    write_files(folder, pictures | studio.files | _static_files())
    pages = [name.removesuffix(".md") for name in manual if name.endswith(".md")]
    sources |= _front_pages(
        course, demos, manual=pages, wheel=wheel, covers=covers, opening=studio.opening
    )
    own = {
        "project": course.settings.title,
        "html_title": course.settings.title,
        "language": course.settings.language.replace("-", "_"),
        "so3_offline": offline,
    }
    for line in _run_sphinx(sources, folder, _SETTINGS | own):
        warn(line)


def _in_html(figures: Files, page: bytes) -> Files:
    return {name: data for name, data in figures.items() if f"]({name})".encode() not in page}


def _front_pages(course: Course, demos: Sequence[Scene], **facts: object) -> Files:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"quote": quote, "plain": _plain, "demo_file": demo_file}
    first = next(iter(course.masters))
    facts |= {"course": course, "demos": demos, "first": first, "lite": lite_address(first)}
    return {
        name: templates.get_template(f"{name}.j2").render(facts).encode()
        for name in ["index.md", *["lectures.md"] * bool(demos)]
    }


def _plain(text: str) -> str:
    """As Markdown that stands for just this text."""
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(text.split()))


def _static_files() -> Files:
    def own(name: str) -> str:
        return (_HERE / "static" / name).read_text(encoding="utf-8")

    package = util.find_spec(MATHJAX)
    assert package and package.origin
    mathjax = files_under(Path(package.origin).parent / "static" / "mathjax", "_static/mathjax")
    used = tuple(f"_static/mathjax/{part}" for part in _MATHJAX_PARTS)
    return {name: data for name, data in mathjax.items() if name.startswith(used)} | {
        "_static/book.css": (page_style() + own("book.css")).encode(),
        "_static/book.js": (page_script() + own("book.js")).encode(),
    }


def _run_sphinx(sources: Files, folder: Path, settings: dict[str, Any]) -> list[str]:
    """Returns its warnings."""
    warnings = io.StringIO()
    with tempfile.TemporaryDirectory() as name, patch_docutils(), docutils_namespace():
        scratch = Path(name).resolve()
        source = scratch / "source"
        settings = settings | {"nb_output_folder": str(scratch / "outputs")}
        config = "".join(f"{key} = {value!r}\n" for key, value in settings.items())
        write_files(source, sources | {"conf.py": config.encode()})
        Sphinx(source, source, folder, scratch / "trees", "html", None, None, warnings).build()
    for needless in [folder / ".buildinfo", *folder.glob("_static/**/*.map")]:
        needless.unlink(missing_ok=True)
    text = re.sub(r"\x1b\[[\d;]*m", "", warnings.getvalue())
    # Its line numbers are of our page, and mean nothing in the notebook.
    text = re.sub(r"(?:WARNING|ERROR): ", "", re.sub(r":\d+: ", ": ", text))
    return [line.removeprefix(str(source)).lstrip("/\\") for line in text.splitlines() if line]
