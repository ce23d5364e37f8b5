"""Self-contained pages: one demo with all its frames, and the gallery with one frame of each."""

import html
from collections.abc import Mapping, Sequence
from urllib.parse import quote

from so3ref.scenes._assets import asset, script
from so3ref.scenes._frames import Encoder, setup
from so3ref.scenes.demo.reel import packed, packed_reel
from so3ref.scenes.model import Scene
from so3ref.scenes.prediction import find_prediction
from so3ref.scenes.stage import Stage

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';
  script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
<body class="{kind}">
{body}
<noscript>This page needs JavaScript.</noscript>
<script id="data" type="text/plain">{data}</script>
<script type="module">{script}</script>
"""

_DEMO = """<header><h1>{title}</h1><p id="formula">{formula}</p></header>
<main id="picture"></main>
{prediction}
<section id="controls" aria-label="Slider">
  <button id="play" type="button">Play</button>
  <label for="slider">{label}</label>
  <input id="slider" type="range" min="0" value="0">
  <output id="value"></output>
  <span id="held"></span>
</section>
<nav id="presets"></nav>
<aside>
  <button id="theme" type="button">Light or dark</button>
  <button id="full" type="button">Full screen</button>
</aside>"""

_PREDICTION = """<section id="prediction" aria-labelledby="question">
  <p id="question">{question}</p>
  <div id="options">{options}</div>
  <p id="reply" aria-live="polite"></p>
  <div id="keys">
    <button id="hide" type="button">Hide the picture (H)</button>
    <button id="reveal" type="button">Reveal the answer (R)</button>
  </div>
</section>"""

_GALLERY = """<header><h1>Lecture demos on 3D rotations</h1><p>{advice}</p></header>
<main id="cards"></main>"""
_SERVED = "To take one with you as a single file: <code>so3 demo NAME --html FILE</code>"
_FILED = "Each demo is a single file, which needs no network. So this folder works from any disk."


def demo_page(scene: Scene, *, steps: int | None = None, reel: str = "") -> bytes:
    """A page under 2 MB, with the `reel` that is at hand or else a new one of `steps` steps."""
    main = scene.main
    if main is None:
        raise ValueError(f"{scene.name} has no slider to play.")
    texts = {"title": scene.title, "formula": scene.formula, "label": main.label}
    body = _DEMO.format(
        prediction=_prediction(scene), **{key: html.escape(text) for key, text in texts.items()}
    )
    return _page("demo", scene.title, body, reel or packed_reel(Stage(scene), steps))


def gallery_page(scenes: Sequence[Scene], files: Mapping[str, str] | None = None) -> bytes:
    """A card for each scene, which links to its name on the server, or to its file in `files`."""
    cards = []
    for scene in scenes:
        encoder = Encoder(scene)
        frame = encoder.frame(Stage(scene).picture(scene.settings()))
        number, _, topic = scene.lesson.partition("_")
        about = {"name": scene.name, "lesson": f"{number} · {topic.replace('_', ' ')}".strip(" ·")}
        about["address"] = quote(files[scene.name] if files else scene.name)
        cards.append({**about, "setup": setup(scene), "frame": frame, "arrays": encoder.arrays})
    body = _GALLERY.format(advice=_SERVED if files is None else _FILED)
    return _page("gallery", "Lecture demos", body, packed(cards))


def _prediction(scene: Scene) -> str:
    """The question for the hall. Each option is a button that holds its reply."""
    if (prediction := scene.prediction or find_prediction(scene.name)) is None:
        return ""
    options = "".join(
        f'<button type="button" data-right="{option.is_right:d}" aria-pressed="false" '
        f'data-reply="{html.escape(f"{option.verdict} {option.reply}")}">'
        f"<b>{letter}.</b> {html.escape(option.text)}</button>"
        for letter, option in prediction.options.items()
    )
    return _PREDICTION.format(question=html.escape(prediction.question), options=options)


def _page(kind: str, title: str, body: str, data: str) -> bytes:
    return _PAGE.format(
        kind=kind,
        title=html.escape(title),
        style=asset("viewer.css") + asset("pages.css"),
        body=body,
        data=data,
        script=script(f"{kind}.js"),
    ).encode("utf-8")
