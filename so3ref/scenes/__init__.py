"""Pictures that draw your own code: the course's scenes, and any rotation or path you like.

A notebook uses the names below, and `kit` has those with which a scene is written. This package
has the shapes, the controls and the renderers: `viewer/` in a browser, `_still` in matplotlib, and
`demo` for pages with no Python behind them. The scenes themselves belong to the lessons.
"""

import sys
from collections.abc import Callable, Mapping

from numpy.typing import ArrayLike

from so3ref.scenes._card import Card
from so3ref.scenes._sketch import sketch
from so3ref.scenes.catalogue import MissingFile, find_scene
from so3ref.scenes.model import Function, Scene
from so3ref.scenes.prediction import find_prediction, own_prediction
from so3ref.scenes.sealing import unseal
from so3ref.scenes.stage import Stage

__all__ = ["ask", "draw", "show", "use_matplotlib"]

_live = True


def show(name: str | Scene, /, *functions: Function) -> None:
    """Show a scene, drawn with your functions or else with the course's.

    show("turning_object", RotZ)
    show("drones.aiming", Aim)  # An instructor's scene, from drones.py beside the notebook.
    """
    try:
        scene = name if isinstance(name, Scene) else find_scene(name)
    except MissingFile as error:
        print(error)  # An error would stop "Run All" above the remaining exercises.
    else:
        _display(Stage(scene, functions))


def ask(
    question: str,
    /,
    options: Mapping[str, str] | None = None,
    *,
    answer: str | None = None,
    sealed: str | None = None,
) -> None:
    """Ask for a prediction: the one that goes with a scene, or your own. It earns no points.

    `options` has a reply to each option, and `answer` is the right one, or its letter. In the
    students' notebook, `so3 build` puts `sealed` in place of the replies and the answer.

    ask("turning_object")
    ask("Do two turns about z commute?", {"Yes": "Angles add.", "No": "Try it."}, answer="Yes")
    """
    if sealed is not None:
        prediction = unseal(question, options or (), sealed)
    elif options is not None or answer is not None:
        prediction = own_prediction(question, options, answer)
    elif found := find_prediction(question):
        prediction = found
    else:
        raise ValueError(f"The scene {find_scene(question).name} has no prediction.")
    if _in_notebook():
        from IPython.display import display

        display(Card(prediction))
    else:
        print(Card(prediction))


def draw(
    *things: ArrayLike | Callable[[float], ArrayLike],
    **named: ArrayLike | Callable[[float], ArrayLike],
) -> None:
    """Draw your own matrices, paths and vectors. A keyword is a caption or a label.

    A 3 x 3 matrix, rotation or not, moves an aeroplane in a panel of its own. So does a path,
    under a slider: matrices of shape (n, 3, 3), or a function of t from 0 to 1. A vector (3,) is
    an arrow in every panel, and points (n, 3) are a curve.

    A path may be a long recording, or five or more unit quaternions (n, 4), scalar first. Its rows
    of NaN are gaps. Two paths of one length also get a plot of the angle between them.

    draw(R)
    draw(mine=R, target=U, axis=[0, 0, 1])
    draw(lambda t: RotZ(t * np.pi))
    draw(estimate=Rs, truth=Us)
    """
    _display(Stage(sketch([*(("", thing) for thing in things), *named.items()])))


def use_matplotlib(on: bool = True) -> None:
    """From now on draw with matplotlib, under the same sliders, and not in the live viewer."""
    global _live
    _live = not on


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


def _display(stage: Stage) -> None:
    # A script, or the grader, has nowhere to show a widget and no reason to load one.
    if not _in_notebook():
        print(f"Run this in a Jupyter notebook to see the scene {stage.scene.name}.")
        return
    from so3ref.scenes._notebook import display_scene

    display_scene(stage, live=_live)
