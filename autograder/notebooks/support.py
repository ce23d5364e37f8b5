"""What an answer leans on: the student's helpers, in the notebook or in files, and packages."""

import builtins
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from autograder.notebooks.modules import Modules
from autograder.notebooks.statements import Statement, bound_by
from autograder.notebooks.templates import Template


@dataclass(frozen=True)
class Support:
    code: str
    """The student's other code that it uses, other answers aside."""
    outside: frozenset[str]
    """The packages that all of this imports, and the files that it runs but were not sent."""


def support(
    answer: Sequence[Statement],
    names: Collection[str],
    run: Sequence[Statement],
    modules: Modules,
    template: Template,
) -> Support:
    """`names` are those that the answer must define. An `import *` may be what does so."""
    start = [name for each in answer for name in each.reads]
    start += [] if bound_by(run).issuperset(names) else ["*"]
    used = [each for each in _used_by(start, run, template.exercises) if each not in answer]
    loaded = modules.loaded_by([*answer, *used])
    own = [each for each in used if not template.holds(each)]
    mentioned = _mentioned(loaded, "\n".join([*names, *(each.text for each in (*answer, *own))]))
    everything = [*answer, *own, *(each for module in loaded.values() for each in module)]
    code = "\n\n".join([*(each.text for each in own), *as_listing(mentioned)])
    return Support(code, frozenset(modules.outside(everything)))


def as_listing(files: Mapping[str, Sequence[Statement]]) -> list[str]:
    return [
        f"# {name}\n" + "\n\n".join(each.text for each in statements)
        for name, statements in files.items()
        if statements
    ]


def _used_by(
    start: Sequence[str], run: Sequence[Statement], exercises: Collection[str]
) -> list[Statement]:
    """In the order of running. Of a function that is defined twice, the second."""
    makers: dict[str, list[Statement]] = {}
    for statement in run:
        for name in statement.binds | statement.alters:
            earlier = [] if statement.kind == "function" else makers.get(name, [])
            makers[name] = [*earlier, statement]
    seen, used = set(exercises), set[Statement]()
    waiting = list(start)
    for name in waiting:
        if name not in seen:
            seen.add(name)
            if name not in makers and not hasattr(builtins, name):
                waiting.append("*")
            used.update(makers.get(name, ()))
            waiting += (other for each in makers.get(name, ()) for other in each.reads)
    return [each for each in run if each in used]


def _mentioned(files: Mapping[str, Sequence[Statement]], text: str) -> dict[str, list[Statement]]:
    """Going by words, since a module's names may be reached as attributes, or under an alias."""
    words: set[str] = set()
    found: set[Statement] = set()
    statements = [each for module in files.values() for each in module]
    while fresh := (set(re.findall(r"\w+", text)) & bound_by(statements)) - words:
        words |= fresh
        makers = [each for each in statements if each.binds & fresh]
        found.update(makers)
        text = "\n".join(each.text for each in makers)
    return {name: [each for each in module if each in found] for name, module in files.items()}
