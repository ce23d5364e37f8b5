"""Which of a notebook's statements count: the student's last word on each name."""

import ast
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace

from autograder.notebooks.cells import Cell, squeezed
from autograder.notebooks.modules import Modules
from autograder.notebooks.parsing import parse_cell, refuse_too_many
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.templates import Template
from autograder.sandbox.program import NOTEBOOK_TOOLS

_FENCED = re.compile(r"(?ms)^[ \t]*(?:```|~~~)[^\n]*\n(.*?)(?:^[ \t]*(?:```|~~~)|\Z)")
_INDENTED = re.compile(r"\s*[ \t]\S")
_LOOKS_LIKE_CODE = re.compile(r"(?m)^[ \t]*(def |class |import |from \S+ import |\w+ *= )")


@dataclass(frozen=True)
class Selection:
    """`found` is all the code there is, in order. `counted` is what may run, set-up first."""

    found: tuple[Statement, ...]
    counted: tuple[Statement, ...]
    magic_cells: tuple[int, ...]
    joined_cells: tuple[int, ...]
    """Those that go on with a function begun in the cell above."""


def select(cells: tuple[Cell, ...], template: Template, modules: Modules) -> Selection:
    found: list[Statement] = []
    magic_cells = []
    whole = list(_rejoined(cells))
    for cell in whole:
        if not cell.is_code or _is_lesson_text(cell, template):
            continue
        if handed_out := template.parsed.get(cell.text):
            found += [replace(each, cell=cell.number) for each in handed_out.statements]
        else:
            parsed = parse_cell(cell.text, cell.number)
            found += modules.spliced(parsed.statements)
            runs_a_file = any(each.scripts for each in parsed.statements)
            magic_cells += [cell.number] * (parsed.has_magics and not runs_a_file)
            refuse_too_many(len(found))
    found += _from_text_cells(cells, found, template)
    found.sort(key=lambda statement: statement.cell)
    found = _with_last_results(found)
    joined = sorted({cell.number for cell in cells} - {cell.number for cell in whole})
    return Selection(tuple(found), _counted(found, template), tuple(magic_cells), tuple(joined))


def is_attempt(statement: Statement, template: Template) -> bool:
    """Whether it is the student's own work: no template, and no mere import."""
    return not (statement.is_blank or statement.kind == "import" or template.holds(statement))


def _with_last_results(found: list[Statement]) -> list[Statement]:
    """In a kernel, `_` is what the last cell to end in a value showed."""
    users = {each.cell for each in found if "_" in each.reads - each.binds}
    ends = {each.cell: each for each in found}.values()
    values = (
        [each for each in ends if _is_value(each)] if users and "_" not in bound_by(found) else []
    )
    shown = {
        max((v for v in values if v.cell < cell), key=lambda v: v.cell, default=None)
        for cell in users
    }
    return [
        replace(each, text=f"_ = {each.text}", binds=frozenset("_"), call="")
        if each in shown
        else each
        for each in found
    ]


def _is_value(statement: Statement) -> bool:
    is_silent = statement.error or statement.call in {"print", "display", "draw", *NOTEBOOK_TOOLS}
    return not is_silent and isinstance(ast.parse(statement.text).body[0], ast.Expr)


def _rejoined(cells: tuple[Cell, ...]) -> Iterator[Cell]:
    """Indented cells become part of the one above, if that mends a syntax error."""
    groups: list[list[Cell]] = []
    for cell in cells:
        if groups and groups[-1][0].is_code and cell.is_code and _INDENTED.match(cell.text):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    for group in groups:
        joined = replace(group[0], text="\n".join(cell.text for cell in group))
        mends = len(group) > 1 and any(map(_has_error, group)) and not _has_error(joined)
        yield from [joined] if mends else group


def _has_error(cell: Cell) -> bool:
    return any(each.error for each in parse_cell(cell.text, cell.number).statements)


def _is_lesson_text(cell: Cell, template: Template) -> bool:
    original = template.by_lines.get(cell.lines)
    return original is not None and not original.is_code


def _counted(found: list[Statement], template: Template) -> tuple[Statement, ...]:
    working = [each for each in found if not each.error]
    attempted = bound_by(each for each in found if is_attempt(each, template))
    setup = {each.text for each in template.setup}
    counted = [each for each in template.setup if not _is_tool(each, set())]
    students: set[str] = set()
    for statement in working:
        if _is_tool(statement, attempted) or statement.text in setup:
            continue
        if statement.text in template.testing:
            continue
        is_template = statement.is_blank or (
            template.holds(statement) and not statement.binds.isdisjoint(template.exercises)
        )
        if is_template and statement.binds & attempted:
            continue
        # A worked example of the lesson's must not take over a name that the student has used.
        if template.holds(statement) and statement.kind != "import" and statement.binds & students:
            continue
        if not template.holds(statement):
            students |= statement.binds
        counted.append(statement)
    return tuple(counted)


def _is_tool(statement: Statement, students_names: set[str]) -> bool:
    """Whether it only imports or calls `check`, `score` or `show`."""
    if statement.kind == "import":
        return statement.from_library and statement.binds <= NOTEBOOK_TOOLS
    return statement.call in NOTEBOOK_TOOLS - students_names


def _from_text_cells(
    cells: tuple[Cell, ...], code: list[Statement], template: Template
) -> list[Statement]:
    """Code in markdown and raw cells, where it supplies what the code cells lack.

    It never competes with them: students also use those cells to quote code, or to set it aside.
    """
    spare: list[list[Statement]] = []
    for cell in cells:
        if not cell.is_code and (quoted := list(_code_in(cell, template))):
            spare.append(quoted)
            refuse_too_many(len(code) + sum(map(len, spare)))
    taken: list[Statement] = []
    while spare:
        working = [each for each in (*template.setup, *code, *taken) if not each.error]
        attempts = [each for each in (*code, *taken) if is_attempt(each, template)]
        unanswered = set(template.exercises) - bound_by(attempts)
        missing = {name for each in attempts for name in each.reads} - bound_by(working)
        wanted = (each for each in reversed(spare) if bound_by(each) & (unanswered | missing))
        if (statements := next(wanted, None)) is None:
            break
        spare.remove(statements)
        settled = bound_by(attempts)
        taken += [each for each in statements if not each.binds & settled]
    return taken


def _code_in(cell: Cell, template: Template) -> Iterator[Statement]:
    """Without what is only prose, and without the lesson's own samples and hints."""
    if cell.lines in template.by_lines or not _LOOKS_LIKE_CODE.search(cell.text):
        return
    for block in _FENCED.findall(cell.text) or _unfenced(cell.text):
        for statement in parse_cell(textwrap.dedent(block), cell.number).statements:
            is_prose = not (statement.binds or statement.alters or statement.reads)
            if statement.error:
                is_prose = statement.binds.isdisjoint(template.exercises)
            is_sample = statement.kind != "import" and squeezed(statement.text) in template.prose
            if not (is_prose or is_sample or statement.is_blank):
                yield statement


def _unfenced(text: str) -> list[str]:
    """From the first line of code on, up to the prose that may follow an indented block."""
    start = _LOOKS_LIKE_CODE.search(text)
    assert start
    code = text[start.start() :]
    return [re.split(r"\n(?=\S)", code)[0] if code[0] in " \t" else code]
