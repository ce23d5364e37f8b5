"""Pictures that draw your own code."""

from so3ref.scenes._catalogue import find_scene
from so3ref.scenes._scene import Function
from so3ref.scenes._student import Stage

__all__ = ["show"]


def show(name: str, /, *functions: Function) -> None:
    """Show one of the course's scenes, drawn with your functions or else with the course's."""
    from IPython.display import Image, display

    from so3ref.scenes._still import png

    scene = find_scene(name)
    display(Image(png(scene, Stage(scene, functions).picture(scene.settings()))))
