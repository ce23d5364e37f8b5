"""The command that draws a notebook's figures."""

import base64
import io

import nbformat
import numpy as np
import pytest
from PIL import Image

from autograder.authoring.figures import attach

PHOTO = {"image/png": "AAAA"}


def attached(folder, source):
    cell = nbformat.v4.new_markdown_cell(source, attachments={"own.png": PHOTO, "old.png": PHOTO})
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path := folder / "exam.ipynb")
    attach(path)
    return nbformat.read(path, 4).cells[0].attachments


def test_it_draws_any_lessons_figure_and_keeps_the_pictures_in_use(tmp_path):
    pictures = attached(tmp_path, "![a](attachment:columns.png) ![b](attachment:own.png)")
    assert pictures.keys() == {"columns.png", "own.png"}
    assert pictures["own.png"] == PHOTO
    image = Image.open(io.BytesIO(base64.b64decode(pictures["columns.png"]["image/png"])))
    pixels = np.asarray(image.convert("RGBA"))
    assert (pixels[0] == 255).all()
    assert (pixels[..., 3] == 255).all()
    assert 0.02 < (pixels[..., :3] < 200).any(axis=-1).mean() < 0.5


def test_a_missing_picture_is_named(tmp_path):
    with pytest.raises(ValueError, match=r"colums\.png"):
        attached(tmp_path, "![a](attachment:colums.png)")
