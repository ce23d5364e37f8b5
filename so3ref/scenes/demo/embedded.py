"""Scenes within a page of text, which move with no Python behind them."""

from html import escape
from typing import Any

from so3ref.scenes._assets import asset, script
from so3ref.scenes._sketch import sketch
from so3ref.scenes.stage import Stage

_SCENE = """<div class="so3-scene" role="group" aria-label="Scene: {title}" data-src="{address}">
<p><b>{title}</b></p><p>{formula}</p>
<div data-part="picture" style="--panels: {panels}">
<noscript>This scene needs JavaScript.</noscript></div>
<div class="so3-row"{hidden}><button data-part="play" type="button">Play</button>
<label>{label}<input data-part="slider" type="range" min="0" value="0"></label>
<output data-part="value" aria-live="off"></output></div>
<div class="so3-row" data-part="held"></div>
<div class="so3-row" data-part="presets"></div>
</div>"""


def page_script() -> str:
    """To load once the page is there. It is no module, which a page on a disk could not load."""
    return f'(() => {{\n"use strict";\n{script("embedded.js")}}})();\n'


def page_style() -> str:
    return asset("viewer.css") + asset("embedded.css")


def reel_file(reel: str) -> bytes:
    """A script that hands a packed reel to the page."""
    return f'document.currentScript.dataset.reel = "{reel}";\n'.encode()


def scene_html(stage: Stage, address: str) -> str:
    """The place for a scene whose `reel_file` is at that address."""
    scene = stage.scene
    texts = {"title": scene.title, "formula": scene.formula, "address": address}
    texts["label"] = scene.main.label if scene.main else ""
    return _SCENE.format(
        panels=len(stage.picture(scene.settings()).panels),
        hidden="" if scene.main else " hidden",
        **{key: escape(text) for key, text in texts.items()},
    )


def drawn(*things: Any, **named: Any) -> Stage:
    """What `draw` shows for these arguments."""
    return Stage(sketch([*(("", thing) for thing in things), *named.items()]))
