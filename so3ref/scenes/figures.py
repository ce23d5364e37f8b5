"""Figures: fixed pictures in a lesson's text, which its cells carry as attachments."""

import io

from PIL import Image, ImageOps

from so3ref.common.lessons import names_in
from so3ref.scenes._still import png
from so3ref.scenes.model import Scene
from so3ref.scenes.stage import Stage

_SCALE = 1.25
_MARGIN = 14
_COLOURS = 96


def lesson_figures(lesson: str) -> dict[str, Scene]:
    """A lesson's figures by the names of their files."""
    defined = names_in(lesson, "figures").values()
    return {f"{f.name}.png": f for f in defined if isinstance(f, Scene)}


def render(figure: Scene) -> bytes:
    """A small, cropped PNG. It is on opaque white, so that it reads in a dark theme too."""
    still = png(figure, Stage(figure).picture({}), scale=_SCALE)
    image = Image.open(io.BytesIO(still)).convert("RGB")
    image = ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), _MARGIN, "white")
    # The octree keeps the hue of a thin line, but averages the paper with its neighbours.
    image = image.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    palette, paper = image.getpalette() or [], 3 * image.tobytes()[0]
    palette[paper : paper + 3] = [255] * 3
    image.putpalette(palette)
    file = io.BytesIO()
    image.save(file, "png", optimize=True)
    return file.getvalue()
