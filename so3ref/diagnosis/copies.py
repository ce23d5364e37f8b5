"""A copy of an answer, which runs apart from the student's variables: traced, or with an edit."""

import __future__

import ast
import copy
import itertools
import re
import sys
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from functools import cached_property, lru_cache
from types import CodeType
from typing import Any, TypeAlias

import numpy as np

from so3ref.diagnosis.meter import Meter
from so3ref.diagnosis.quantities import quantity
from so3ref.diagnosis.source import Answer, Piece
from so3ref.diagnosis.traces import Trace
from so3ref.diagnosis.tree import PLACEHOLDER, Change, Span, Style, Tree, guarded

_INDENTED = "if True:\n"
_Globals: TypeAlias = tuple[dict[str, Any], dict[str, Any]]
"""All of a copy's, and those among them that a call could alter."""


class Copy:
    """The answer's pieces as one text. A copy made by `changed` remembers its `original`."""

    def __init__(self, answer: Answer, meter: Meter, text: str | None = None) -> None:
        self.answer = answer
        self.meter = meter
        self.original: Copy | None = None
        self.args: Sequence[Any] = ()
        """The input of the call that is being made."""
        self._starts: list[tuple[int, Piece]] = []
        joined = ""
        for piece in answer.pieces:
            joined += _INDENTED if piece.text[0].isspace() else ""
            self._starts.append((len(joined), piece))
            joined += piece.text + "\n"
        self.tree = Tree(joined if text is None else text)
        self.weight = 100 + len(self.tree.sites) // 2
        """What a call costs before its loops and calls, with the judging of its result."""
        self._parts: dict[ast.AST, CodeType] = {}
        self._changes: dict[int, Change] = {}
        self._kept: dict[Style, _Globals] = {}
        self._latest: tuple[Sequence[Change], _Globals] = [], ({}, {})

    def changed(self, changes: Sequence[Change]) -> "Copy":
        text = self.tree.render(self.tree.root, "plain", {each.node: each for each in changes})
        changed = Copy(self.answer, self.meter, text)
        changed.original = self
        return changed

    def is_suspect(self, node: ast.AST) -> bool:
        start = self.tree.span[node][0]
        return next(is_suspect for end, is_suspect in self._ends if start < end)

    @cached_property
    def _ends(self) -> list[tuple[int, bool]]:
        pairs = zip(self.tree.root.body, self.answer.pieces, strict=True)
        return [(self.tree.span[top][1], piece.suspect) for top, piece in pairs]

    def function(
        self, changes: Sequence[Change] = (), trace: Trace | None = None
    ) -> Callable[..., Any]:
        """The answer with these changes. It is good until this is next called."""
        if all(self._can_switch(each, changes) for each in changes):
            style: Style = "switched" if trace is None else "traced"
            if style not in self._kept:
                self._kept[style] = self._built(style, ())
            names, data = self._kept[style]
            self._changes = {self.tree.number[each.node]: each for each in changes}
            names["_switched_"] = self._changes
            if trace is not None:
                trace.switched = self._changes
                names["_switched_"], names["_seen_"] = trace, self._recorder(trace)
        else:
            if self._latest[0] is not changes:
                self.meter.left -= 10 * len(self.tree.sites)
                self._latest = changes, self._built("guarded", changes)
            names, data = self._latest[1]

        def call(*args: Any) -> Any:
            if data:
                names.update(copy.deepcopy(data))
            return names[self.answer.entry](*args)

        return call

    def _can_switch(self, change: Change, changes: Sequence[Change]) -> bool:
        """Switching saves compiling the whole answer anew, which costs ten times the call."""
        tree, node = self.tree, change.node
        nested = any(other is not change and tree.holds(other.node, node) for other in changes)
        return node in self._switchable and not nested

    @cached_property
    def _switchable(self) -> set[ast.AST]:
        return {node for node in self.tree.sites if self.tree.function(node)}

    def _built(self, style: Style, changes: Sequence[Change]) -> _Globals:
        names = {"__name__": "__main__", **self.answer.shared, **copy.deepcopy(self.answer.data)}
        names |= self.meter.hooks()
        names |= {"_np_": np, "_quantity_": lambda name: quantity(name, self.args)}
        names |= {"_switched_": (), "_seen_": lambda _, value: value, "_other_": self._other}
        text = self.tree.render(self.tree.root, style, {each.node: each for each in changes})
        flags = __future__.annotations.compiler_flag
        exec(compile(text, "<copy>", "exec", flags, dont_inherit=True), names)
        names |= {alias: names[name] for alias, name in self.answer.aliases.items()}
        own = [*self.answer.data, *(piece.name for piece in self.answer.pieces)]
        return names, copy.deepcopy({key: names[key] for key in own if not callable(names[key])})

    def _recorder(self, trace: Trace) -> Callable[[int, Any], Any]:
        def seen(site: int, value: Any) -> Any:
            trace.finish(site, self.meter.checked(value))
            return value

        return seen

    def _other(self, site: int) -> Any:
        """The value of the replacement for a site, among the variables of the code that asks."""
        frames = [sys._getframe(1)]
        while frames[-1].f_code.co_name.startswith("<") and (outer := frames[-1].f_back):
            if outer.f_globals is not frames[0].f_globals:
                break
            frames.append(outer)
        scope = dict(frames[0].f_globals)
        for frame in reversed(frames):
            scope.update(frame.f_locals)
        change = self._changes[site]
        scope["_part_"] = lambda place: eval(self._compiled(change.parts[place]), scope)
        self.meter.spend(5)
        return eval(_compiled_template(change.template), scope)

    def _compiled(self, node: ast.AST) -> CodeType:
        if node not in self._parts:
            text = self.tree.part(node, "guarded").strip()
            self._parts[node] = compile(text, "<copy>", "eval", dont_inherit=True)
        return self._parts[node]

    def place(self, span: Span) -> tuple[Piece, int, str, Span]:
        """Where a span starts in the student's own text: piece, line number, line and columns."""
        if self.original:
            return self.original.place(_carried_back(span, self.tree.text, self.original.tree.text))
        text, (start, end) = self.tree.text, span
        offset, piece = next(each for each in reversed(self._starts) if each[0] <= start)
        margin = text.rfind("\n", 0, start) + 1
        line = text[margin : text.index("\n", start)].rstrip()
        number = piece.line + text.count("\n", offset, start)
        return piece, number, line, (start - margin, min(end - margin, len(line)))


@lru_cache(maxsize=2048)
def _compiled_template(template: str) -> CodeType:
    text = PLACEHOLDER.sub(r"_part_(\1)", guarded(template))
    return compile(text, "<copy>", "eval", dont_inherit=True)


def _carried_back(span: Span, new: str, old: str) -> Span:
    """The span of `old` that became this one of `new`."""

    def tokens(text: str) -> list[str]:
        return re.findall(r"\w+|\s+|.", text)

    sides = tokens(new), tokens(old)
    here, there = ([0, *itertools.accumulate(map(len, side))] for side in sides)
    kept = [
        (max(span[0], here[a]) + shift, min(span[1], here[a + size]) + shift)
        for a, b, size in SequenceMatcher(None, *sides, autojunk=False).get_matching_blocks()
        for shift in [there[b] - here[a]]
        if here[a] < span[1] and span[0] < here[a + size]
    ]
    if not kept:
        raise LookupError("The span lies wholly in an earlier edit.")
    return kept[0][0], kept[-1][1]
