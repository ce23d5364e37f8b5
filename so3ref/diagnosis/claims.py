"""Holds a known mistake to what its name says about the code.

Known mistakes are recognised from results, and two faults can give the same ones. So "unclipped
arccos" is said only where an arccos gave the NaN, and "no half-turn branch" only of code that has
no such branch. The rules go by the words of the name, so they serve an instructor's names too.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from so3ref.diagnosis.causes import PRECISION
from so3ref.exercises.model import Mistake

Sought: TypeAlias = Literal["any", "a NaN", "an error"]


@dataclass(frozen=True)
class Evidence:
    """What an answer's source, and the trace of its failing call, show."""

    words: frozenset[str]
    """Its functions, attributes and operators, and its kinds of statement, such as "raise".

    A function that is applied to the input itself is there also as "det(argument)". A test
    that goes by a root of numbers that cancel is there as "test(cancelled)".
    """
    nan_from: str
    """What first gave a NaN or an infinity: "division", "sqrt", "arccos", "arcsin" or the like."""
    has_branch: bool
    """Whether it has a branch that other kinds of input do not take."""

    def has(self, words: str) -> bool:
        return not self.words.isdisjoint(words.split())


_DETERMINANT = "det slogdet cross DetLeibniz"
_CLAIMS: dict[str, Callable[[Evidence], bool]] = {
    r"unclipped arccos": lambda code: code.nan_from == "arccos",
    r"unclipped arcsin": lambda code: code.nan_from == "arcsin",
    r"negative under the root": lambda code: code.nan_from == "sqrt",
    r"NaN at zero": lambda code: code.nan_from not in ("arccos", "arcsin", "sqrt"),
    r"\barccos\b": lambda code: code.has("arccos acos"),
    r"^arctan for": lambda code: code.has("arctan atan"),
    r"under the root": lambda code: code.has("sqrt **"),
    r"^no .* branch": lambda code: not code.has_branch,
    r"^straight blend": lambda code: not code.has("sin"),
    r"branch too|too soon|exact test": lambda code: code.has("if ifexp where"),
    r"exact test": lambda code: not code.has("test(cancelled)"),
    r"^no determinant fix": lambda code: not code.has(_DETERMINANT) or not code.has("if ifexp"),
    r"from det M": lambda code: code.has("det(argument) slogdet(argument)"),
    r"^determinant": lambda code: code.has(_DETERMINANT),
    r"\* for @": lambda code: code.has("* ** multiply square power"),
    r"\bQR\b": lambda code: code.has("qr"),
    r"\bVt\b": lambda code: code.has("svd"),
}
# Two reversals cancel, a length can be set at any step, and a test can steer inputs round a fault.
# So these edits often mend an answer away from its slip, unless the mistake's name speaks of them.
_BORNE_OUT_BY = {
    "a sign": r"\bsigns?\b|minus|negat",
    "an order": r"wrong order|swapped",
    "a transpose": r"transpos|inverse|\bVt\b|\brows\b|other way",
    "an inverse": r"transpos|inverse|\bVt\b",
    "a length": r"length",
    "a scaling": r"length",
    "a threshold": r"threshold|branch|\btest\b|too soon|\btol",
    "a condition": r"threshold|branch|\btest\b|too soon|\btol|stopped|accepted",
}
_OMISSION = re.compile(r"^no .* branch|forgotten return")


def agrees(mistake: Mistake, evidence: Evidence) -> bool:
    return all(
        holds(evidence) for words, holds in _CLAIMS.items() if re.search(words, mistake.name)
    )


def is_belied_by(mistake: Mistake, cause: str) -> bool:
    """Whether a confirmed repair of this cause shows that the mistake is only a side effect."""
    if mistake.name == "NaN at zero":
        return cause in ("an exact test", "a condition", "a threshold")
    return mistake.is_symptom and cause in PRECISION


def bears_out(mistake: Mistake, cause: str) -> bool:
    """Whether a repair of this cause may be shown as the place of the mistake."""
    return bool(re.search(_BORNE_OUT_BY.get(cause, ""), mistake.name))


def sought(mistake: Mistake | None) -> Sought:
    """Which clues may stand beside it. A NaN arises far from most mistakes that lead to one."""
    if mistake is None or "digits" in mistake.name:
        return "any"
    return "a NaN" if re.search("NaN|unclipped|root", mistake.name) else "an error"


def is_omission(mistake: Mistake, evidence: Evidence) -> bool:
    """Whether it says that something is missing, which then has no line."""
    if mistake.name == "no determinant fix":
        return not evidence.has(_DETERMINANT)
    return bool(_OMISSION.search(mistake.name))
