"""What an answer could call, as far as reading its code can tell."""

import dis
import math
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

import numpy as np

UNKNOWN = ("", "")

# Ways to get hold of something without naming it.
_INDIRECT = frozenset({"eval", "exec", "getattr", "globals", "locals", "modules", "vars"})
_IMPORT = dis.opmap["IMPORT_NAME"]
_DATA = (type(None), bool, int, float, complex, str, np.float64)


def within_reach(answer: object) -> Iterator[tuple[str, str]]:
    """The module and name of each function from outside the notebook that the answer leads to.

    A module comes with no name, and so stands for what it has in compiled form. Anything that
    can't be followed, such as an object of the student's own class, comes as `UNKNOWN`.
    """
    waiting, names = [answer], set[str]()
    seen: dict[object, set[str]] = {}
    while waiting:
        value = waiting.pop()
        if isinstance(value, ModuleType):
            seen.setdefault(value, set())
            yield str(vars(value).get("__name__")), ""
        elif not isinstance(value, FunctionType):
            yield from _compiled(value)
        elif (module := str(value.__globals__.get("__name__"))) != "__main__":
            yield module, value.__code__.co_name
        elif value not in seen:
            seen[value] = own = _names_in(value.__code__)
            if value.__closure__ or any(n in _INDIRECT or n.startswith("__") for n in own):
                yield UNKNOWN
            names |= own
            waiting += [value.__globals__[name] for name in own & value.__globals__.keys()]
            waiting += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
            waiting += vars(value).values()
        if not waiting:
            # A module may be passed around, so any name in the code may be one of its attributes.
            for holder, tried in seen.items():
                if isinstance(holder, ModuleType):
                    held = (vars(holder).get(name) for name in names - tried)
                    waiting += [each for each in held if _may_be_foreign(each, holder)]
                    tried |= names


def _may_be_foreign(attribute: object, module: ModuleType) -> bool:
    """A library's classes and compiled functions are its own, and the module stands for them."""
    return isinstance(attribute, FunctionType | ModuleType) or module.__name__.startswith("so3ref")


def _compiled(value: object) -> Iterator[tuple[str, str]]:
    kind = type(value)
    if kind in (np.ufunc, np.random.Generator):
        yield "numpy", ""
    elif kind in (type(math.sin), type(np.cross)):
        yield str(getattr(value, "__module__", "")), ""
    elif not (kind in _DATA or (type(value) is np.ndarray and not value.dtype.hasobject)):
        yield UNKNOWN


def _names_in(code: CodeType) -> set[str]:
    """Its global names and attributes, with `__import__` for an import statement."""
    inner = (_names_in(each) for each in code.co_consts if isinstance(each, CodeType))
    imports = ["__import__"] if _IMPORT in code.co_code[::2] else []
    return set(code.co_names).union(imports, *inner)
