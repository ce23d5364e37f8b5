"""A student's file, read: its lesson, its answers, and the program that defines them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from autograder.notebooks import remarks
from autograder.notebooks.checked import as_checked
from autograder.notebooks.files import read_document
from autograder.notebooks.modules import Modules
from autograder.notebooks.planning import in_working_order, worth_running
from autograder.notebooks.recognition import Templates
from autograder.notebooks.selection import Selection, is_attempt, select
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.support import Support, as_listing, support
from autograder.notebooks.templates import Template
from autograder.notebooks.written import Words, students_words
from autograder.sandbox.program import Program, Step
from so3ref.common.answers import Raised


@dataclass(frozen=True)
class Stage:
    """A notebook as far as one `check`, and the answer that stood there."""

    program: Program
    answer: str


@dataclass(frozen=True)
class Work:
    """`answers` holds the source that counts for each exercise that was attempted."""

    lesson: str
    program: Program
    as_checked: Callable[[str], Iterator[Stage]]
    """For a question, the notebook down to each of its checks, if later cells could matter."""
    answers: dict[str, str]
    added: str
    """The student's other code in the program."""
    words: Words
    slips: dict[str, Raised]
    """Syntax errors in an answer's cell that leave its function defined."""
    remarks: tuple[str, ...]
    support: dict[str, Support]
    """What each answer leans on."""
    files: dict[str, bytes]
    """The student's own modules, for the program to import."""


def read_notebook(
    data: bytes,
    filename: str,
    templates: Templates,
    expected: str = "",
    helpers: Mapping[str, bytes] | None = None,
) -> Work:
    """Read a notebook or its `.py` export, with the modules sent beside it. Raises `Unreadable`."""
    document = read_document(data, filename)
    template = templates.recognise(document, filename, expected).as_begun(document.cells)
    modules = Modules(document.cells, helpers or {})
    selection = select(document.cells, template, modules)
    run = worth_running(in_working_order(selection.counted), template)
    answers = {name: _answer_to(name, run, selection, template) for name in template.questions}
    answering = {each for statements in answers.values() for each in statements}
    added = [each for each in run if each not in answering and not template.holds(each)]
    loaded = modules.loaded_by(run)
    return Work(
        lesson=template.lesson,
        program=_program(run, selection, template),
        as_checked=lambda name: (
            _stage(name, statements, selection, template)
            for statements in as_checked(name, run, selection, document.cells, template)
        ),
        answers={name: _joined(statements) for name, statements in answers.items() if statements},
        added="\n\n".join(
            [*(each.text for each in added if not each.is_blank), *as_listing(loaded)]
        ),
        words=students_words(document, template, selection),
        slips=_slips(answers, selection),
        remarks=(
            *remarks.on_the_file(document, filename, template, templates),
            *remarks.on_the_code(document.cells, selection, run, template),
            *remarks.on_the_modules(modules, loaded),
        ),
        support={
            question: support(answers[question], names, run, modules, template)
            for question, names in template.questions.items()
        },
        files=modules.files,
    )


def pictures_of(data: bytes, filename: str, template: Template) -> tuple[str, ...]:
    """Those that the student added, which are too large to keep among the results."""
    document = read_document(data, filename)
    selection = select(document.cells, template, Modules(document.cells, {}))
    return students_words(document, template, selection).pictures


def _stage(
    question: str, statements: list[Statement], selection: Selection, template: Template
) -> Stage:
    run = worth_running(in_working_order(statements), template)
    answer = _answer_to(question, run, selection, template)
    return Stage(_program(run, selection, template), _joined(answer))


def _answer_to(
    question: str, run: Sequence[Statement], selection: Selection, template: Template
) -> list[Statement]:
    parts = (_answer(name, run, selection, template) for name in template.questions[question])
    return list(dict.fromkeys(each for part in parts for each in part))


def _answer(
    name: str, run: Sequence[Statement], selection: Selection, template: Template
) -> list[Statement]:
    """The last definition and what wraps it; failing that, a broken one or a mere import."""
    binders = [each for each in run if name in each.binds]
    attempts = [each for each in binders if is_attempt(each, template)]
    fresh = [index for index, each in enumerate(attempts) if name not in each.reads_at_once]
    broken = [each for each in selection.found if each.error and name in each.binds]
    imported = [each for each in binders[-1:] if each.kind == "import"]
    return attempts[max(fresh, default=0) :] or broken[-1:] or imported


def _joined(statements: Sequence[Statement]) -> str:
    return "\n\n".join(statement.text for statement in statements)


def _slips(answers: dict[str, list[Statement]], selection: Selection) -> dict[str, Raised]:
    return {
        name: each.error
        for each in reversed(selection.found)
        if each.error
        for name, statements in answers.items()
        if statements
        and not statements[-1].error
        and (name in each.binds or each.cell == statements[-1].cell)
    }


def _program(run: Sequence[Statement], selection: Selection, template: Template) -> Program:
    own = [each for each in run if each.kind != "import" and not each.from_library]
    attempted = frozenset(bound_by(each for each in own if is_attempt(each, template)))
    defined = frozenset(bound_by(own))
    steps = tuple(
        Step(
            each.text,
            each.cell,
            each.binds,
            keeps=_kept(each, attempted, defined),
            is_declaration=each.kind in ("import", "function"),
            is_students=not template.holds(each),
            line=each.line,
        )
        for each in run
    )
    working = bound_by(each for each in selection.counted if is_attempt(each, template))
    broken = {
        name: each.error for each in selection.found if each.error for name in each.binds - working
    }
    return Program(steps, template.exercises, broken)


def _kept(
    statement: Statement, attempted: frozenset[str], defined: frozenset[str]
) -> frozenset[str]:
    """An import from so3ref replaces no work of the student's, and `import *` not even a blank."""
    if not statement.from_library:
        return frozenset()
    return defined if "*" in statement.binds else attempted & statement.binds
