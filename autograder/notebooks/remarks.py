"""One short sentence for the instructor on each way in which a notebook departs from the usual."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from autograder.notebooks.cells import Cell, defined_names, listed, named_cells
from autograder.notebooks.files import Document
from autograder.notebooks.modules import Modules
from autograder.notebooks.recognition import Templates
from autograder.notebooks.selection import Selection, is_attempt
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.templates import Template
from autograder.sandbox.program import NOTEBOOK_TOOLS

_MOST_SYNTAX_ERRORS = 5
# Ways to hide a call to so3ref, or to see which implementation a Verify exercise was given.
_PRYING = re.compile(
    r"\b(settrace|_getframe|currentframe|getsource|getclosurevars|__closure__|__code__|autograder"
    r"|so3ref(\.\w+){0,2}(\.| +import +)(_[a-z]\w*|common|diagnosis|lessons|catalogue|marking))\b"
)


def on_the_file(
    document: Document, filename: str, template: Template, templates: Templates
) -> Iterator[str]:
    if template.lesson not in filename:
        yield f"The file was renamed; its content is lesson {template.lesson}."
    for lesson, share in templates.text_shares(document.cells).items():
        if lesson != template.lesson and share > 0.5:
            yield f"The file also holds lesson {lesson}, which counts only in a file of its own."
    yield from document.remarks
    if document.is_script:
        return
    if not any(cell.tag for cell in document.cells):
        yield "nbgrader's cell metadata is missing."
    if template.has_ids and not document.has_ids:
        yield "The cells have no ids."
    if document.kernel is None:
        yield "The notebook names no kernel."
    elif document.kernel not in ("python3", "python"):  # The second is that of a course's site.
        yield f"Saved with another kernel, {document.kernel[:40]!r}."
    yield from _on_the_cells(document.cells, template)


def _on_the_cells(cells: tuple[Cell, ...], template: Template) -> Iterator[str]:
    untagged = not any(cell.tag for cell in cells)
    pairs = [(c, original) for c in cells if (original := _original(c, template, untagged))]
    times = Counter(original.number for _, original in pairs)
    # The course has some cells twice, and only their text tells untagged cells apart.
    alike = Counter(cell.lines for cell in template.cells)
    lost = {cell.number for cell in template.cells if alike[cell.lines] == 1} - times.keys()
    if untagged:
        lost -= {template.tagged[tag].number for tag in template.written}
    once = [(c, o) for c, o in pairs if times[o.number] == alike[o.lines] == 1]
    places = [original.number for _, original in once]
    # What the instructor has changed since is not the student's doing.
    is_current = not template.is_of_earlier_edition(cells)
    if lost and is_current:
        yield f"Deleted, edited, split or merged: {len(lost)} of the course's cells."
    if places != sorted(places) and is_current:
        yield "Cells were reordered."
    locked = [(c, o) for c, o in pairs if o.tag and not o.is_answer]
    edited = [c for c, o in locked if c.lines != o.lines and not c.is_intact]
    edited = [c for c in edited if is_current or not all(map(template.knows, c.lines))]
    repriced = [c for c, o in pairs if c.tag and c.points != o.points]
    yield from _about("Copied", (c for c, o in pairs if times[o.number] > alike[o.lines]))
    yield from _about("Changed in type", (c for c, o in pairs if c.is_code != o.is_code))
    yield from _about("Set-up or test cell edited", edited)
    yield from _about(
        "Points edited, to no effect", (c for c in repriced if not template.knows_points(c))
    )


def _original(cell: Cell, template: Template, untagged: bool) -> Cell | None:
    """The course's cell that this one started as."""
    if original := template.tagged.get(cell.tag or "") or template.by_lines.get(cell.lines):
        return original
    names = defined_names(cell.text) if untagged and cell.is_code else ()
    return next((template.homes[name] for name in template.homes if name in names), None)


def _about(what: str, cells: Iterable[Cell | Statement]) -> Iterator[str]:
    if numbers := [each.number if isinstance(each, Cell) else each.cell for each in cells]:
        yield f"{what}: {named_cells(numbers)}."


def on_the_code(
    cells: tuple[Cell, ...], selection: Selection, run: Sequence[Statement], template: Template
) -> Iterator[str]:
    own = [each for each in selection.found if not template.holds(each)]
    errors = {each.cell: each.error for each in reversed(own) if each.error}
    for cell in sorted(errors)[:_MOST_SYNTAX_ERRORS]:
        yield f"Cell {cell} has a syntax error, in: {errors[cell].line[:60]}"
    yield from _about("Joined to the cell above", (cells[n - 1] for n in selection.joined_cells))
    yield from _on_the_answers(cells, selection.found, template)
    counted = [each for each in selection.counted if not template.holds(each)]
    homes = {each.cell for each in selection.found if each.binds.intersection(template.exercises)}
    homes.update(cell.number for cell in cells if cell.is_answer)
    running = set(run)
    added = [each for each in counted if each.cell not in homes]
    yield from _about("Added code was run", (each for each in added if each in running))
    skipped = (each for each in added if each not in running)
    yield from _about("Experiments or plots that no answer needs were not run", skipped)
    yield from _about(
        "Magics or shell commands were set aside", (cells[n - 1] for n in selection.magic_cells)
    )
    yield from _about("input() was given an empty line", (e for e in own if "input" in e.reads))
    colab = (each for each in own if any(s.startswith("google.colab") for s in each.sources))
    yield from _about("Colab's module was replaced by one that does nothing", colab)
    modules = bound_by(each for each in run if each.kind == "import")
    patches = (
        each
        for each in counted
        if each.alters & modules or (each.binds & NOTEBOOK_TOOLS and each.kind != "import")
    )
    yield from _about("A library or check was redefined, which earns nothing", patches)
    prying = (each for each in counted if _PRYING.search(each.text))
    yield from _about("Code that looks into the marking, and is worth reading", prying)


def _is_home(cell: Cell, name: str, template: Template) -> bool:
    return cell.tag == template.homes[name].tag if name in template.homes else cell.is_answer


def on_the_modules(modules: Modules, loaded: Mapping[str, Sequence[Statement]]) -> Iterator[str]:
    if modules.files:
        yield f"The student's own files lay beside it: {listed(modules.files)}."
    prying = [name for name, own in loaded.items() if any(_PRYING.search(e.text) for e in own)]
    if prying:
        yield f"Code that looks into the marking, and is worth reading: {listed(prying)}."


def _on_the_answers(
    cells: tuple[Cell, ...], found: tuple[Statement, ...], template: Template
) -> Iterator[str]:
    kinds: dict[str, list[str]] = {}
    for name in template.exercises:
        binders = [each for each in found if name in each.binds]
        attempts = [each for each in binders if is_attempt(each, template) and not each.error]
        if not attempts:
            continue
        home = cells[attempts[-1].cell - 1]
        later = binders[binders.index(attempts[-1]) + 1 :]
        for remark, applies in {
            "Defined more than once, and the last counts": len(attempts) > 1,
            "A later blank template was ignored": any(each.is_blank for each in later),
            "A later import did not replace the answer": any(e.from_library for e in later),
            "Answered in a text cell or a comment": not home.is_code,
            "Answered outside its own cell": not _is_home(home, name, template)
            and any(c.tag for c in cells),
        }.items():
            if applies:
                kinds.setdefault(remark, []).append(name)
    yield from (f"{remark}: {listed(names)}." for remark, names in kinds.items())
