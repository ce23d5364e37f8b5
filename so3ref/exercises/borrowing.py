"""Notices when an answer hands its work to a library function that is the exercise.

It watches the calls that are really made, so aliases and imports inside the function make no
difference, and a mention in a comment or in another cell is no offence. Watching doubles the
cost of a call, so an answer that has no way to reach such a function runs without it.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from types import FrameType

from so3ref.exercises._reach import within_reach


@dataclass(frozen=True)
class Shortcut:
    """Functions called `names` (or all, if none is given) in `package` and below.

    A method may be named with its class.
    """

    label: str
    package: str
    names: tuple[str, ...] = ()


SCIPY_ROTATION = Shortcut("SciPy's Rotation", "scipy.spatial.transform")

# Our own code that an answer may enter: what we hand to it, and the notebook's tools.
_NEUTRAL = ("so3ref.exercises.calls", "so3ref.exercises.surroundings", "so3ref.scenes")
# What runs an edited copy of an answer. A call that passes through these is still the answer's.
_TRANSPARENT = ("so3ref.diagnosis.copies", "so3ref.diagnosis.meter", "so3ref.diagnosis.tree")
# None of these calls so3ref, and only SciPy calls another of them.
_LIBRARIES = frozenset({"cmath", "itertools", "math", "numpy", "random", "scipy"})


def _within(module: str, package: str) -> bool:
    return module == package or module.startswith(package + ".")


class Watch:
    """A trace function for `sys.settrace`. `borrowed` names the first offence that it sees."""

    def __init__(self, allowed: Collection[str], shortcuts: Sequence[Shortcut]) -> None:
        self.borrowed: str | None = None
        self.caller: FrameType | None = None
        """The frame that calls the answer."""
        self._allowed = allowed
        self._shortcuts = (*shortcuts, Shortcut("", "so3ref"))
        self._by_module: dict[str, list[Shortcut]] = {}

    def is_needed_for(self, answer: object) -> bool:
        """False only if all that the answer can reach is plainly harmless."""
        watched = {each.package.partition(".")[0] for each in self._shortcuts}
        harmless = _LIBRARIES - watched - ({"scipy"} if "numpy" in watched else set())
        return not all(
            module.partition(".")[0] in harmless
            or module in _NEUTRAL
            or (_within(module, "so3ref") and (not name or name in self._allowed))
            for module, name in within_reach(answer)
        )

    def trace(self, frame: FrameType, event: str, arg: object) -> None:
        module = frame.f_globals.get("__name__") or ""
        shortcuts = self._by_module.get(module)
        if shortcuts is None:
            shortcuts = self._by_module[module] = self._shortcuts_in(module)
        for shortcut in shortcuts:
            name = frame.f_code.co_name
            if shortcut.names:
                offends = name in shortcut.names or frame.f_code.co_qualname in shortcut.names
            else:
                offends = name not in self._allowed
            if offends and self.borrowed is None and self._called_by_answer(frame):
                self.borrowed = shortcut.label or f"so3ref's {name}"

    def _shortcuts_in(self, module: str) -> list[Shortcut]:
        if any(_within(module, package) for package in (*_NEUTRAL, *_TRANSPARENT)):
            return []
        return [each for each in self._shortcuts if _within(module, each.package)]

    def _called_by_answer(self, frame: FrameType) -> bool:
        """False for calls that so3ref makes on its own account, and for those of an import."""
        above = frame.f_back
        while above is not None and above is not self.caller:
            module = above.f_globals.get("__name__") or ""
            if module.startswith(("so3ref.", "importlib")) and module not in _TRANSPARENT:
                return False
            above = above.f_back
        return True
