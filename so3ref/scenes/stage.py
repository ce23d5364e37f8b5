"""Runs a scene on a student's functions, whatever those do.

A drawing function never sees a failure. When one of the student's functions fails, the picture
is drawn again with the reference in its place, and a message says so.
"""

import copy
import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from so3ref.common.answers import Misshapen, Raised, conform, plain
from so3ref.common.deadline import SLOWNESS, within
from so3ref.common.errors import OutOfTime
from so3ref.scenes._limits import quiet
from so3ref.scenes._picture import Picture, View, compose
from so3ref.scenes._props import world_axes
from so3ref.scenes.model import Function, Scene, Settings

SECONDS = 5.0 * SLOWNESS
"""The computing that one frame may take with a student's functions."""

# Widget callbacks may run on other threads, and redirected streams must be restored in order.
_ONE_AT_A_TIME = threading.RLock()


class _Failed(Exception):
    """One of the student's functions gave nothing that can be drawn."""


class _NothingToDraw(Exception):
    """A function has failed, and no reference can take its place."""


def _no_reference(*args: Any) -> Any:
    """For an instructor's own exercise, whose solution students do not have."""
    raise _NothingToDraw


def _name(used: Function | str) -> str:
    return used if isinstance(used, str) else used.__name__


def _shaped_like(value: Any) -> Any:
    if value is None or isinstance(value, str):
        raise Misshapen(f"{value}, where numbers are needed")
    try:
        return np.zeros(np.shape(value))
    except ValueError:
        return tuple(map(_shaped_like, value))


class _Guarded:
    """Stands for one function of a scene, and returns only finite arrays of the right shape."""

    def __init__(self, used: Function | str, theirs: Function | None) -> None:
        self.name = _name(used)
        self.reference = _no_reference if isinstance(used, str) else used
        self.theirs = theirs
        if theirs and self.reference.__module__ == "__main__" and used is theirs:
            self.reference = _no_reference  # In a student's notebook, it is the student's own.
        self.complaint = ""
        self.replaced = False
        self.stopped = False
        self.drawn: dict[bool, list[Any]] = {False: [], True: []}
        self._like: Any = None

    def __call__(self, *args: Any) -> Any:
        if self.theirs is None or self.replaced:
            return self.reference(*args)
        try:
            value = plain(self.theirs(*copy.deepcopy(args)))
        except NotImplementedError:
            self.replaced, self.complaint = True, f"{self.name} is not started yet."
            raise _Failed(self) from None
        except OutOfTime:
            self.stop(_call(self.name, args))
            raise
        except (Exception, SystemExit) as error:
            if isinstance(error, ValueError) and self.reference is not _no_reference:
                self.reference(*args)  # Where this refuses too, theirs was right to.
            raise self._failure(args, _describe(Raised.of(error))) from None
        try:
            result = self._conformed(value, args)
        except Misshapen as fault:
            raise self._failure(args, f"returned {fault}.") from None
        parts = result if isinstance(result, tuple) else (result,)
        if not all(np.isfinite(part).all() for part in parts):
            raise self._failure(args, "returned NaN or infinity.")
        # A single number becomes a NumPy scalar, as the reference would have returned.
        return tuple(part[()] for part in result) if isinstance(result, tuple) else result[()]

    def stop(self, what: str) -> None:
        """Call theirs no more: every move of a slider would take as long again."""
        self.stopped = self.replaced = True
        self.complaint = (
            f"{what} was stopped after {SECONDS:g} seconds. Is there a loop that never ends?\n"
            "When you have changed it, run its cell and this one again."
        )

    def _conformed(self, value: Any, args: Sequence[Any]) -> Any:
        """The reference runs only to learn a new shape: a scene may make thousands of calls."""
        if self.reference is _no_reference:
            return conform(value, _shaped_like(value))[0]
        if self._like is not None:
            try:
                return conform(value, self._like)[0]
            except Misshapen:
                pass
        self._like = self.reference(*args)
        return conform(value, self._like)[0]

    def _failure(self, args: Sequence[Any], what: str) -> _Failed:
        self.complaint = self.complaint or f"{_call(self.name, args)} {what}"
        return _Failed(self)


class Stage:
    """A scene together with the functions that it shows: a student's, or else the reference's."""

    def __init__(self, scene: Scene, functions: Sequence[Function] = ()) -> None:
        is_own = scene.draw.__module__.partition(".")[0] != "so3ref"
        if (
            not functions
            and is_own
            and any(getattr(f, "__module__", "") == "__main__" for f in scene.uses)
        ):
            functions = [f for f in scene.uses if callable(f)]
        needed = functions or any(isinstance(each, str) for each in scene.uses)
        if needed and (len(functions) != len(scene.uses) or not all(map(callable, functions))):
            call = ", ".join([scene.name if is_own else repr(scene.name), *map(_name, scene.uses)])
            raise TypeError(f"Pass the functions themselves, in this order: show({call})")
        self.scene = scene
        theirs: Sequence[Function | None] = functions or [None] * len(scene.uses)
        self._guards = [_Guarded(*pair) for pair in zip(scene.uses, theirs, strict=True)]

    def picture(self, settings: Settings) -> Picture:
        """The scene with its sliders at `settings`, and what went wrong on the way."""
        values = {c.name: c.argument(settings[c.name]) for c in self.scene.sliders}
        with _ONE_AT_A_TIME, quiet():
            for guard in self._guards:
                if not guard.stopped:
                    guard.complaint, guard.replaced = "", False
            picture = self._draw(values)
            return replace(picture, messages=self._messages())

    def _draw(self, values: Settings) -> Picture:
        def draw() -> Picture:
            return compose(self.scene.draw(*self._guards, **values))

        while suspects := [g for g in self._guards if g.theirs is not None and not g.replaced]:
            try:
                return within(SECONDS, draw)
            except _Failed as failure:
                failure.args[0].replaced = True
            except _NothingToDraw:
                break
            except OutOfTime:
                if not any(guard.stopped for guard in suspects):
                    for guard in suspects:
                        guard.stop(guard.name)
            except Exception as error:
                # Most often the library has refused a result, such as one that is no rotation.
                for guard in suspects:
                    guard.replaced = True
                names = " and ".join(guard.name for guard in suspects)
                suspects[0].complaint = f"The results of {names} cannot be used here: {error}"
        try:
            return draw()
        except _NothingToDraw:
            return compose(View(world_axes()))

    def _messages(self) -> tuple[str, ...]:
        messages = [guard.complaint[:400] for guard in self._guards if guard.complaint]
        replaced = [guard for guard in self._guards if guard.replaced]
        if any(guard.reference is _no_reference for guard in replaced):
            messages.append("The picture appears once your code gives a result.")
        elif names := [guard.name for guard in replaced]:
            messages.append(f"This is the target, drawn with the course's {' and '.join(names)}.")
        return tuple(messages)


def attempt(function: Function, *args: Any) -> Any:
    """Call one of a scene's functions, and get None where it fails.

    For a scene that is about failing on some inputs. The message still appears, and a function
    that is not started is still replaced by the reference.
    """
    try:
        return function(*args)
    except _Failed as failure:
        if failure.args[0].replaced:
            raise
        return None


def draws(sampler: Function, count: int) -> Any:
    """The first `count` results, stacked, of one of a scene's functions that takes no argument.

    They are remembered, so that a random sample holds still while the sliders move.
    """
    if not isinstance(sampler, _Guarded):
        raise TypeError("draws() takes one of the functions that the scene uses.")
    drawn = sampler.drawn[sampler.replaced]
    drawn.extend(sampler() for _ in range(count - len(drawn)))
    return np.array(drawn[:count])


def _describe(raised: Raised) -> str:
    return f"raised {raised}" + (f"\nYour line:  {raised.line}" if raised.line else "")


def _call(name: str, args: Sequence[Any]) -> str:
    return f"{name}({', '.join(map(_brief, args))})"


def _brief(argument: Any) -> str:
    if callable(argument):
        return "a function"
    if np.size(argument) > 9:
        return f"an array of shape {np.shape(argument)}"
    text = np.array2string(
        np.asarray(argument), separator=", ", formatter={"float": "{:.4g}".format}
    )
    return text.replace("\n", "")
