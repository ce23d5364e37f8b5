"""Edits to calls: another function, other arguments, or no call at all."""

import ast
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from so3ref.diagnosis.edits.arithmetic import transposes_moved
from so3ref.diagnosis.edits.model import Edit, Site, literal
from so3ref.diagnosis.tree import called

_CONFUSED = (
    "sin cos tan",
    "sin sinh arcsin",
    "cos cosh arccos",
    "tan tanh arctan",
    "arcsin arccos arctan",
    "argmax argmin",
    "max min",
    "maximum minimum",
    "sum mean prod",
    "median mean",
    "max sum linalg.norm",
    "sum trace linalg.det",
    "any all",
    "dot outer cross multiply",
    "inner outer kron",
    "matmul multiply outer",
    "zeros ones eye",
    "zeros_like ones_like",
    "empty zeros",
    "floor ceil round",
    "trunc floor round",
    "radians degrees",
    "sqrt square",
    "real imag",
    "vstack hstack column_stack",
    "transpose linalg.inv",
    "linalg.inv linalg.pinv",
    "linalg.eig linalg.eigh",
    "random.rand random.randn",
    "random.uniform random.normal",
    "random.random random.standard_normal",
    "fmod mod",
)
_SPELLINGS = {
    **{"asin": "arcsin", "acos": "arccos", "atan": "arctan", "atan2": "arctan2", "fabs": "abs"},
    **{"deg2rad": "radians", "rad2deg": "degrees", "identity": "eye", "absolute": "abs"},
    **{"amax": "max", "amin": "min", "around": "round", "rint": "round", "int": "trunc"},
}
_OTHERS: dict[str, list[str]] = {}
for _group in map(str.split, _CONFUSED):
    for _one, _other in itertools.permutations(_group, 2):
        _OTHERS.setdefault(_one.split(".")[-1], []).append(_other)

_ROUNDING = frozenset({"round", "trunc", "floor", "ceil", "fix", "format"})
_NARROW = frozenset({"float32", "float16", "single", "half", "complex64"})
_WITH_AXIS = frozenset(
    {"sum", "mean", "norm", "max", "min", "argmax", "stack", "concatenate", "average", "prod"}
)
_SYMMETRIC = frozenset({"max", "min", "hypot", "maximum", "minimum", "isclose", "allclose"})


def edits(site: Site) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, ast.Call) or any(each.arg is None for each in node.keywords):
        return
    name = _SPELLINGS.get(called(node), called(node))
    owner = node.func.value if isinstance(node.func, ast.Attribute) else None
    is_method = owner is not None and site.shape_of(owner) is not None
    subject = owner if is_method else node.args[0] if node.args else None
    if subject and not isinstance(subject, ast.Starred | ast.GeneratorExp):
        yield from _undone(site, node, name, subject, is_method)
    if any(isinstance(each, ast.Starred) for each in node.args):
        return
    args: list[ast.AST] = [owner, *node.args] if owner and is_method else [*node.args]
    options = {str(each.arg): each.value for each in node.keywords}
    for other in dict.fromkeys(_OTHERS.get(name, ()) if args else ()):
        function = f"_np_.{other}"
        if name in ("max", "min") and (len(args) > 1 or not site.shape_of(args[0])):
            function = other.removeprefix("linalg.")
        cost = 1.3 if other == _OTHERS[name][0] and name != "zeros" else 2.2
        habit = "sin and cos" if {name, other} == {"sin", "cos"} else f"{other} for {name}"
        cost = 0.5 if other.startswith("random") else cost  # A sampler can afford few edits.
        is_product = name in ("dot", "multiply", "inner", "outer", "matmul", "cross")
        cause = "a kind of product" if is_product else "a function"
        yield site.edit(cause, cost, *_call(function, args, options), habit=habit)
    yield from _arguments(site, node, name, options)
    if name in ("dot", "matmul") and is_method and len(args) == 2:
        yield site.edit("an order", 1.1, "_np_.dot(_1, _0)", *args, habit="product")
    if name in ("dot", "matmul") and len(args) == 2:
        yield from transposes_moved(site, *args)
    match name, node.args:
        case (("dot" | "matmul"), [_, _, _]):  # NumPy writes the result into the third.
            yield site.edit("an argument", 0.9, "_np_.dot(_np_.dot(_0, _1), _2)", *node.args)
        case "sinc", [argument]:
            yield site.edit("an argument", 1.0, "_np_.sinc(_0 / _np_.pi)", argument, habit="sinc")
        case "det", [_]:
            for first, second in itertools.combinations(_orthogonal(site)[-3:], 2):
                template = f"_np_.linalg.det({first}) * _np_.linalg.det({second})"
                yield site.edit("an argument", 2.0, template)
        case "arctan", [ast.BinOp(top, ast.Div(), bottom)]:
            yield site.edit("a function", 1.0, "_np_.arctan2(_0, _1)", top, bottom, habit="arctan2")
        case (("count_nonzero" | "any" | "nonzero" | "flatnonzero"), [argument]):
            template = "_0(_np_.abs(_1) > 1e-9)"
            yield site.edit("an exact test", 1.3, template, node.func, argument)
        case (("tan" | "arctan"), [argument]):
            yield site.edit("a function", 1.8, "1 / _np_.tan(_0)", argument)
        case (("power" | "square"), [matrix, *rest]) if len(site.shape or ()) == 2:
            template = f"_np_.linalg.matrix_power(_0, {'_1' if rest else 2})"
            yield site.edit("a kind of product", 0.9, template, matrix, *rest)
        case "sign", [argument]:
            template = "_np_.where(_0 >= 0, 1.0, -1.0)[()]"
            yield site.edit("a function", 1.5, template, argument, habit="sign of 0")
        case (("arccos" | "arcsin" | "sqrt"), [argument]):
            bounds = "0, None" if name == "sqrt" else "-1, 1"
            template = f"_0(_np_.clip(_1, {bounds}))"
            cause = "a value out of range"
            yield site.edit(cause, 1.3, template, node.func, argument, habit="clip")
        case "append", [_] if isinstance(site.parent, ast.Expr):
            yield site.edit("a step too many", 2.4, "None")
        case (("zeros" | "ones" | "empty"), [_]):
            if site.shape and site.shape == (site.shape[0],) * 2:
                yield site.edit("a function", 1.8, f"_np_.eye({site.shape[0]})")
            for shape in ("3", "4", "(3, 3)", "(4, 4)"):
                yield site.edit("a shape", 2.3, f"_0({shape})", node.func)


def _orthogonal(site: Site) -> list[str]:
    """The variables that hold such a matrix, as the factors of an SVD do."""
    return [
        name
        for name, value in site.trace.variables(site.node).items()
        if isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.ndim == 2
        if len(value) == value.shape[1] and np.allclose(value @ value.T, np.eye(len(value)))
    ]


def _call(
    function: str | ast.AST, args: Sequence[ast.AST], options: dict[str, ast.expr], extra: str = ""
) -> tuple[str, *tuple[ast.AST, ...]]:
    """A template for the call, and its parts."""
    parts = [*args, *options.values()]
    leads = [""] * len(args) + [f"{name}=" for name in options]
    written = [f"{lead}_{place}" for place, lead in enumerate(leads)] + [extra] * bool(extra)
    if not isinstance(function, str):
        parts.append(function)
        function = f"_{len(parts) - 1}"
    return f"{function}({', '.join(written)})", *parts


def _undone(
    site: Site, node: ast.Call, name: str, subject: ast.AST, is_method: bool
) -> Iterator[Edit]:
    """The call's subject in place of the call."""
    value = site.value
    is_narrow = getattr(value, "dtype", None) in (np.float32, np.float16, np.complex64)
    if name in _ROUNDING or (name == "astype" and not is_narrow):
        yield site.edit("rounding", 0.6, "_0", subject)
    elif name in _NARROW or name == "astype":
        yield site.edit("single precision", 0.6, "_0", subject)
    elif name in ("radians", "degrees"):
        yield site.edit("a unit", 0.9, "_0", subject, habit="no conversion")
    elif name in ("transpose", "inv", "pinv"):
        yield site.edit("an inverse" if "inv" in name else "a transpose", 1.1, "_0", subject)
    elif name in ("reshape", "flatten", "ravel", "squeeze", "atleast_2d", "expand_dims"):
        yield site.edit("a shape", 1.6, "_0", subject)
    elif name in ("matrix", "asmatrix", "mat"):
        yield site.edit("a kind of product", 1.7, "_np_.array(_0)", subject, habit="no matrix")
    elif name in ("max", "min", "maximum", "minimum") and len(node.args) == 2 and not is_method:
        for kept, other in itertools.permutations(node.args):
            is_guard = 0 < (literal(other) or 0) <= 1e-3
            yield site.edit("a threshold" if is_guard else "a step too many", 1.0, "_0", kept)
    elif name == "where" and len(node.args) == 3:
        for kept in node.args[1:]:
            yield site.edit("a step too many", 1.7, "_0", kept)
    elif site.shape in (None, site.shape_of(subject)) and name not in ("array", "asarray", "float"):
        cause = "a power" if name in ("sqrt", "square") else "a step too many"
        yield site.edit(
            cause, 1.2 if name in ("abs", "sqrt") else 1.9, "_0", subject, habit=f"no {name}"
        )
    if isinstance(site.parent, ast.Expr) and name not in ("print", "append"):
        yield site.edit("a step too many", 2.0, "None")


def _arguments(
    site: Site, node: ast.Call, name: str, options: dict[str, ast.expr]
) -> Iterator[Edit]:
    args, function = node.args, node.func
    for first, second in itertools.combinations(range(len(args)), 2):
        if (
            name not in _SYMMETRIC
            and name not in ("clip", "range", "round", "print")
            and len(args) < 5
        ):
            swapped = [*args]
            swapped[first], swapped[second] = args[second], args[first]
            habit = "product" if name in ("dot", "matmul") else f"{name} reversed"
            yield site.edit("an order", 1.2, *_call(function, swapped, options), habit=habit)
    is_narrow = getattr(site.value, "dtype", None) in (np.float32, np.float16, np.complex64)
    for keyword in node.keywords:
        option = keyword.arg
        rest = {key: value for key, value in options.items() if key != option}
        if option == "dtype":
            cause = "single precision" if is_narrow else "integers"
            yield site.edit(cause, 0.6, *_call(function, args, rest, "dtype=float"), marked=keyword)
        else:
            yield site.edit(
                "an option", 1.8, *_call(function, args, rest), habit=f"no {option}", marked=keyword
            )
    if name in ("array", "zeros", "empty", "asarray") and len(args) == 2 and is_narrow:
        yield site.edit("single precision", 0.6, *_call(function, args[:1], options))
    extras = []
    if name in _WITH_AXIS and "axis" not in options:
        extras += ["axis=0", "axis=1"]
    if name in _WITH_AXIS and "axis" in options:
        extras += ["keepdims=True"]
    if name in ("reshape", "ravel", "flatten") and "order" not in options:
        extras += ["order='F'"]
    for extra in extras:
        yield site.edit("an option", 1.4, *_call(function, args, options, extra), habit=extra)
    if name == "range" and len(args) == 1:
        yield site.edit("an index", 1.7, "range(1, _0)", *args)
        yield site.edit("an index", 1.9, "range(1, _0 + 1)", *args)
        for loop in site.tree.above(site.parent):  # Each pair once, and not twice.
            if isinstance(loop, ast.For) and isinstance(loop.target, ast.Name):
                yield site.edit("an index", 1.7, f"range({loop.target.id} + 1, _0)", *args)
    if name == "range" and len(args) == 3:
        yield site.edit("an index", 1.7, "range(_0, _1)", *args[:2])
