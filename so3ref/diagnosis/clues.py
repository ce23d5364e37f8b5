"""What the traces of failing calls say by themselves, where no edit mends the answer."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from so3ref.diagnosis.copies import Copy
from so3ref.diagnosis.edits.model import shape_of
from so3ref.diagnosis.meter import Runaway
from so3ref.diagnosis.quantities import quantities, recognised
from so3ref.diagnosis.traces import Trace, Way
from so3ref.diagnosis.tree import called

T = TypeVar("T")

_ZERO = 1e-12
_INVERSE = {"arccos": "arccos", "acos": "arccos", "arcsin": "arcsin", "asin": "arcsin"}
_NO_VALUE = re.compile("math domain|expected a number in range|expected a nonnegative")
_OF_SHAPES = re.compile("shape|dimension|size|unpack|indices|scalar|sequence|square|truth value")
_ROUNDING = frozenset({"round", "around", "rint"})
_OF_A_FIXED_SIZE = frozenset({"diag", "empty", "eye", "identity", "ones", "reshape", "zeros"})


@dataclass(frozen=True)
class Clue:
    """The first of `nodes` is the place. A second one is where its trouble comes from."""

    cause: str
    advice: str
    nodes: tuple[ast.AST, ...]


def first_nan(trace: Trace) -> tuple[int, ast.AST, str] | None:
    """The event and the expression where a NaN or an infinity arose, and the operation's name."""
    tree = trace.tree
    for event, (site, value) in enumerate(trace.events):
        if _is_lost(value):
            node = tree.sites[site]
            if isinstance(node, ast.Attribute) or called(node) == "float":
                continue  # np.inf, as a start for a search.
            if isinstance(node, ast.Name | ast.Subscript):
                if (update := _update_before(trace, event)) is None:
                    continue
                return update
            if not any(_is_lost(each) for _, _, each in trace.operands(node, event)):
                return event, node, _operation(node)
    error = trace.error
    is_of_numbers = isinstance(error, ZeroDivisionError) or _NO_VALUE.search(str(error))
    if is_of_numbers and (raised := trace.raised_at()):
        return len(trace.events), raised, _operation(raised)
    return None


def _is_lost(value: Any) -> bool:
    if isinstance(value, float):
        return value - value != 0
    return (
        isinstance(value, np.ndarray) and value.dtype.kind in "fc" and not np.isfinite(value).all()
    )


def _update_before(trace: Trace, before: int) -> tuple[int, ast.AST, str] | None:
    """A `x /= 0` just before, whose result is no expression's value."""
    for event in range(before - 1, -1, -1):
        site, value = trace.events[event]
        statement = trace.tree.parent[trace.tree.sites[site]]
        if (
            isinstance(statement, ast.AugAssign)
            and _operation(statement) == "division"
            and _has_zero(value)
        ):
            return event + 1, statement, "division"
    return None


def _operation(node: ast.AST) -> str:
    if isinstance(node, ast.BinOp | ast.AugAssign):
        return {"Div": "division", "Pow": "sqrt"}.get(type(node.op).__name__, "arithmetic")
    return _INVERSE.get(called(node), called(node))


def _has_zero(value: Any) -> bool:
    return shape_of(value) is not None and bool((np.abs(value) < _ZERO).any())


def is_zero(value: Any) -> bool:
    return shape_of(value) is not None and bool((np.abs(value) < _ZERO).all())


def no_value(trace: Trace) -> Clue | None:
    if (found := first_nan(trace)) is None:
        return None
    event, node, operation = found
    operands = trace.operands(node, event)
    if operation == "division" and operands:
        origin = _origin_of_zero(trace, *operands[-1][:2])
        advice = "The divisor is zero for this input, and that is where the numbers are lost. "
        if origin is None:
            return Clue("a zero divisor", advice + "What should the result be then?", (node,))
        advice += "The zero comes from the other place marked. Is it right that this can vanish?"
        return Clue("a zero divisor", advice, (node, origin))
    given: Any = operands[-1][2] if operands else None
    if operation not in ("sqrt", "arccos", "arcsin") or shape_of(given) is None:
        return Clue(
            "a NaN", "This is the first value that is not a number. What goes into it?", (node,)
        )
    given = operands[0][2] if isinstance(node, ast.BinOp) else given
    excess = -np.min(given) if operation == "sqrt" else np.max(np.abs(given)) - 1
    domain = "below 0" if operation == "sqrt" else "outside [−1, 1]"
    if excess < 1e-9:
        advice = f"Round-off has pushed the argument just {domain}. What does {operation} do then?"
        return Clue("a value out of range", advice, (node,))
    advice = (
        f"The argument is {domain} by {excess:.3g}, far more than round-off. Work it out by hand "
        "for this input: what should it be?"
    )
    sources = [each for each in _definitions(trace, node, event) if each is not node]
    return Clue("a value out of range", advice, (node, *sources)) if len(sources) < 2 else None


def _definitions(trace: Trace, node: ast.AST, before: int) -> list[ast.expr]:
    """The expressions that gave the variables in `node` their values."""
    names = {each.id: each for each in ast.walk(node) if isinstance(each, ast.Name)}
    found = (trace.definition(name, before) for name in names.values())
    return [each[1] for each in found if each]


def _origin_of_zero(trace: Trace, event: int, node: ast.expr) -> ast.expr | None:
    """The expression that made a zero vector of values that were not zero."""
    while True:
        if isinstance(node, ast.Name):
            if (found := trace.definition(node, event)) is None:
                return None
            event, node, _ = found
            continue
        zeros = [each for each in trace.operands(node, event) if is_zero(each[2])]
        if called(node) in ("cross", "zeros"):
            return node
        if not zeros and isinstance(node, ast.Subscript):
            # An empty row of a table that has others, so it is the choice that matters.
            return next(iter(_definitions(trace, node.slice, event)), None)
        if not zeros:
            return (
                None  # A difference that vanishes, such as the skew part of I, is as it should be.
            )
        event, node, _ = zeros[0]


def raised(copy: Copy, trace: Trace) -> Clue | None:
    """Where the error arose, and where its trouble comes from."""
    node, tree = trace.raised_at(copy.is_suspect), trace.tree
    if node is None or isinstance(trace.error, UnboundLocalError | NotImplementedError):
        return None
    if isinstance(trace.error, Runaway):
        loop = next(
            (each for each in (node, *tree.above(node)) if isinstance(each, ast.While)), None
        )
        advice = "This loop goes on and on. Does each pass bring it nearer to its end?"
        return Clue("an endless loop", advice, (loop.test,)) if loop else None
    if isinstance(node, ast.Raise) and isinstance(guard := tree.parent[node], ast.If):
        if _definitions(trace, guard.test, len(trace.events)):
            return None  # It tests what was worked out, and may well be right to object.
        advice = "This condition turns down an input that has an answer. Which ones should it?"
        return Clue("a condition", advice, (guard.test,))
    if isinstance(trace.error, NameError | AttributeError):
        return Clue(
            "an unknown name", "Python does not know this name here. Is it spelled so?", (node,)
        )
    return _with_its_source(trace, node.test if isinstance(node, ast.If | ast.While) else node)


def _with_its_source(trace: Trace, node: ast.AST) -> Clue:
    """What raised an error, and the definition of the value that is likeliest to be at fault."""
    tree, end, known = trace.tree, len(trace.events), quantities(trace.args)
    shapes = [
        f"`{tree.source(each)}` has shape {shape}"
        for _, each, value in trace.operands(node, end)
        if (shape := shape_of(value)) and len(tree.source(each)) < 30
    ]
    sources = {each: trace.value(each) for each in _definitions(trace, node, end)}
    odd = [
        each
        for each, value in sources.items()
        if not recognised(value, known) or np.shape(value) != np.squeeze(value).shape
    ]
    arises = f"The error arises at `{tree.quoted(node)}`" if sources else "The error arises here"
    if not (shapes and _OF_SHAPES.search(str(trace.error))):
        advice = f"{arises}. Try that part by itself in a cell: what does it get?"
        return Clue("an error", advice, (node, *odd) if len(odd) == 1 else (node,))
    arises += f", where {' and '.join(shapes[:3])}."
    indices = [each for each in odd if isinstance(sources[each], int | np.integer)]
    if indices and "out of" in str(trace.error):
        return Clue("an index", f"{arises} Which entry do you mean?", (node, indices[-1]))
    suspects = odd if odd or len(sources) > 1 else [*sources]
    arrays = [each for each in suspects if shape_of(sources[each]) != ()]
    # A size that is typed in is likelier to be wrong than one that follows from the input.
    arrays.sort(key=lambda each: called(each) in _OF_A_FIXED_SIZE)
    return Clue("a shape", f"{arises} Which shapes do you mean to have?", (node, *arrays[-1:]))


def near_miss(failing: Sequence[Trace]) -> Clue | None:
    """A test that every failing call misses by round-off alone."""
    missed = set.intersection(*map(_missed_narrowly, failing))
    advice = (
        "For the failing inputs, the two sides of this differ only by round-off, and so the test "
        "says no. How close is close enough here?"
    )
    first = sorted(missed, key=failing[0].tree.span.__getitem__)[:1]
    return Clue("an exact test", advice, tuple(first)) if first else None


def _missed_narrowly(trace: Trace) -> set[ast.AST]:
    found: set[ast.AST] = set()
    for event, (site, value) in enumerate(trace.events):
        node = trace.tree.sites[site]
        if isinstance(node, ast.Compare) and shape_of(value) == () and not value:
            sides = [each for _, _, each in trace.operands(node, event) if shape_of(each) == ()]
            is_exact = isinstance(node.ops[0], ast.Eq | ast.LtE | ast.GtE)
            if is_exact and len(sides) == 2 and abs(float(sides[0].real - sides[1].real)) < 1e-14:
                found.add(node)
    return found


def digits_lost(trace: Trace) -> Clue | None:
    """The first step that keeps fewer digits than it was given."""
    tree = trace.tree
    for event, (site, value) in enumerate(trace.events):
        node, name = tree.sites[site], called(tree.sites[site])
        if getattr(value, "dtype", None) in (np.float32, np.float16):
            advice = "From here on the numbers keep only about 7 digits. How many are asked for?"
            return Clue("single precision", advice, (node,))
        if name not in (*_ROUNDING, *_INVERSE, "sqrt") or shape_of(value) is None:
            continue
        operands = [
            each for _, _, each in trace.operands(node, event) if shape_of(each) is not None
        ]
        if not operands:
            continue
        if name in _ROUNDING and 0 < np.abs(np.subtract(value, operands[0])).max() < 1e-3:
            advice = "This throws digits away for good. Could it wait until you print?"
            return Clue("rounding", advice, (node,))
        if name in _INVERSE and np.max(np.abs(operands[0])) > 1 - 1e-6:
            if np.max(np.abs(operands[0])) < 1 - 1e-14 and _is_only_tested(trace, node):
                continue  # It has digits enough to choose a branch, and goes into no result.
            advice = (
                f"The argument is close to ±1, where {_INVERSE[name]} is steep, so its round-off "
                "costs half of the digits. What else tells you this angle?"
            )
            return Clue("digits lost", advice, (node,))
        if name == "sqrt" and np.min(np.abs(operands[0])) < 1e-9 and _subtracts(trace, node, event):
            advice = (
                "Under this root, nearly equal numbers cancel, and the root of their round-off "
                "has half of the digits wrong. Can you get this value without the cancelling?"
            )
            return Clue("digits lost", advice, (node,))
    return None


def _is_only_tested(trace: Trace, node: ast.AST) -> bool:
    tree = trace.tree
    value = getattr(tree.statement(node), "value", None)
    readers = [*filter(trace.reached, tree.readers(value))] if value in tree.number else []
    return bool(readers) and all(map(tree.test_around, readers))


def lost_before(trace: Trace, test: ast.AST) -> Clue | None:
    """A root that has lost the digits which this test goes by. A wider threshold only hides it."""
    clue = digits_lost(trace)
    if clue is None or called(clue.nodes[0]) != "sqrt":
        return None
    sources = (test, *_definitions(trace, test, len(trace.events)))
    return clue if any(trace.tree.holds(each, clue.nodes[0]) for each in sources) else None


def _subtracts(trace: Trace, node: ast.AST, event: int) -> bool:
    """Whether a small value comes of adding large ones."""
    for top in (node, *_definitions(trace, node, event)):
        for each in ast.walk(top):
            if isinstance(each, ast.BinOp) and isinstance(each.op, ast.Add | ast.Sub):
                value = trace.value(each.left)
                if shape_of(value) is not None and np.max(np.abs(value)) > 0.1:
                    return True
    return False


def arms(copy: Copy) -> Iterator[tuple[Way, ast.expr, Sequence[ast.AST]]]:
    """Each way that a branch can go, with its condition and its code."""
    tree = copy.tree
    for site in sorted(tree.conditions):
        test = tree.sites[site]
        branch = tree.parent[test]
        if isinstance(branch, ast.IfExp) and copy.is_suspect(test):
            yield (site, True), test, [branch.body]
            yield (site, False), test, [branch.orelse]
        elif isinstance(branch, ast.If) and copy.is_suspect(test):
            yield (site, True), test, branch.body
            rest = branch.orelse
            if not rest and isinstance(branch.body[-1], ast.Return):
                siblings = tree.children[tree.parent[branch]]
                rest = siblings[siblings.index(branch) + 1 :]  # type: ignore[assignment]
            if rest and not isinstance(rest[0], ast.If):
                yield (site, False), test, rest


def never_taken(ways: Mapping[Way, T], traces: Iterable[Trace]) -> dict[Way, T]:
    """Those that no call takes. Traces are asked for only while any is left."""
    left = dict(ways)
    for trace in traces if left else ():
        if not (left := {way: each for way, each in left.items() if way not in trace.truths}):
            break
    return left


def only_refuses(code: Sequence[ast.AST]) -> bool:
    return isinstance(code[-1], ast.Raise) or called(getattr(code[0], "value", code[0])) == "print"
