"""A scene as the output of a notebook cell: a picture under ipywidgets controls, and a still."""

import base64
import html
import uuid
from collections.abc import Callable

import anywidget
import ipywidgets
import traitlets
from IPython.core.getipython import get_ipython
from IPython.display import display

from so3ref.common.browser import IN_BROWSER
from so3ref.scenes._assets import asset, script
from so3ref.scenes._controls import Controls, stop_playing
from so3ref.scenes._frames import Encoder, setup, to_json
from so3ref.scenes._picture import Picture
from so3ref.scenes.model import Scene
from so3ref.scenes.stage import Stage

_STILL_SCALE = 1.5
_WIDGET = "application/vnd.jupyter.widget-view+json"

# In a notebook that is reopened without its kernel, JupyterLab leaves an error message where the
# widget was. The still, which comes next, says better what to do.
_HIDE_DEAD_WIDGET = (
    ".jp-OutputArea-child:has(+ .jp-OutputArea-child .so3-still)"
    " > .jp-OutputArea-output:not(:has(*)) {display: none}"
)


class Viewer(anywidget.AnyWidget):
    """The live picture. The camera is the browser's own business, and never comes back here."""

    _esm = script("widget.js")
    _css = asset("viewer.css")

    setup = traitlets.Dict().tag(sync=True)
    picture = traitlets.Unicode().tag(sync=True)
    hide_still = traitlets.Unicode().tag(sync=True)


def display_scene(stage: Stage, *, live: bool) -> None:
    """Show the widgets, then a still that the widgets hide wherever they work.

    The still is an output of its own. Were it an alternative within the widget's output, both
    JupyterLab without the kernel and `nbconvert --execute` would choose the widget, and fail.
    """
    if shell := get_ipython():
        shell.events.register("pre_run_cell", stop_playing)  # A second time changes nothing.
    scene = stage.scene
    picture = stage.picture(scene.settings())
    # In a browser, a still would cost 10 MB of matplotlib and seconds for every scene.
    image = b"" if live and IN_BROWSER else _still(scene, picture)
    name = f"so3-still-{uuid.uuid4().hex[:12]}"
    hide_still = f".{name} {{display: none}}"
    canvas, paint = _live(scene, picture, hide_still) if live else _flat(scene, image, hide_still)
    controls = Controls(scene, lambda settings: paint(stage.picture(settings)))

    whole = ipywidgets.VBox([canvas, *controls.rows], layout={"max_width": "960px"})
    whole.add_class("so3-scene")
    # Written out, as ipywidgets 7 has no `_repr_mimebundle_`. Colab loads a third party's widget
    # only if the output's metadata asks for it, and anywidget knows how to ask.
    view = {"version_major": 2, "version_minor": 0, "model_id": whole.model_id}
    bundle: object = getattr(canvas, "_repr_mimebundle_", dict)()
    metadata = bundle[1] if isinstance(bundle, tuple) else {}
    display({_WIDGET: view, "text/plain": scene.title}, metadata=metadata, raw=True)
    if image:
        _display_still(scene, image, name)
    else:
        note = f"<small>Run the cell to see the scene.</small><style>{_HIDE_DEAD_WIDGET}</style>"
        display({"text/html": f'<div class="so3-still {name}">{note}</div>'}, raw=True)


def _still(scene: Scene, picture: Picture) -> bytes:
    from so3ref.scenes._still import png

    return png(scene, picture, scale=_STILL_SCALE)


def _live(
    scene: Scene, first: Picture, hide_still: str
) -> tuple[ipywidgets.Widget, Callable[[Picture], None]]:
    def encoded(picture: Picture) -> str:
        encoder = Encoder(scene)
        return to_json({"frame": encoder.frame(picture), "arrays": encoder.arrays})

    viewer = Viewer(setup=setup(scene), picture=encoded(first), hide_still=hide_still)
    return viewer, lambda picture: viewer.set_trait("picture", encoded(picture))


def _flat(
    scene: Scene, first: bytes, hide_still: str
) -> tuple[ipywidgets.Widget, Callable[[Picture], None]]:
    from so3ref.scenes._still import WIDTH

    image = ipywidgets.Image(value=first, format="png", width=WIDTH, layout={"max_width": "100%"})
    canvas = ipywidgets.Box([image, ipywidgets.HTML(f"<style>{hide_still}</style>")])
    return canvas, lambda picture: image.set_trait("value", _still(scene, picture))


def _display_still(scene: Scene, image: bytes, name: str) -> None:
    from so3ref.scenes._still import WIDTH

    data = base64.b64encode(image).decode("ascii")
    page = (
        f'<div class="so3-still {name}">'
        f'<img src="data:image/png;base64,{data}" width="{WIDTH}" alt="{html.escape(scene.title)}">'
        "<br><small>A still picture. Run the cell in JupyterLab to move it.</small>"
        f"<style>{_HIDE_DEAD_WIDGET}</style></div>"
    )
    bundle = {"text/html": page, "image/png": data, "text/plain": scene.title}
    display(bundle, metadata={"image/png": {"width": WIDTH}}, raw=True)
