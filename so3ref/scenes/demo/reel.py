"""All the frames of a scene that a page can show with no Python behind it."""

import base64
import gzip
from typing import Any

from so3ref.scenes._frames import Encoder, Json, setup, to_json
from so3ref.scenes._sliders import Choice, pause
from so3ref.scenes.model import Scene, Settings
from so3ref.scenes.stage import Stage

# With the viewer's script, a page stays under 2 MB.
_MOST_BYTES = 1_900_000

# Enough frames to play smoothly, and few enough to compute while a class waits.
_FRAMES = 480
_STEPS = (60, 180)


def packed(data: Any) -> str:
    """JSON, gzipped, in base64."""
    squeezed = gzip.compress(to_json(data).encode("ascii"), compresslevel=6, mtime=0)
    return base64.b64encode(squeezed).decode("ascii")


def packed_reel(stage: Stage, steps: int | None = None) -> str:
    """The main slider has `steps` steps, or fewer if it must."""
    scene, main = stage.scene, stage.scene.main
    if steps is None:
        steps = min(max(_FRAMES // len(_tracks(scene)), _STEPS[0]), _STEPS[1])
    while steps:
        reel = packed(_reel(stage, steps))
        if len(reel) < _MOST_BYTES:
            return reel
        steps = int(0.9 * (len(main.stops(steps)) - 1) * _MOST_BYTES / len(reel)) if main else 0
    raise ValueError(f"{scene.name} has too much in each frame to fit in a page.")


def _buttons(scene: Scene) -> dict[str, Settings]:
    """The presets, and a way to the first picture and to each choice that they leave out."""
    start = scene.settings()
    buttons: dict[str, Settings] = {name: scene.settings(name) for name in scene.presets}
    if start not in buttons.values():
        buttons = {"Opening view": start, **buttons}
    for choice in scene.sliders:
        for option in choice.options if isinstance(choice, Choice) else ():
            if all(settings[choice.name] != option for settings in buttons.values()):
                buttons[f"{choice.label}: {option}"] = {**start, choice.name: option}
    return buttons


def _at(scene: Scene, settings: Settings, stop: float | None = None) -> Settings:
    """With the main slider, if there is one, at `stop` or else at its low end."""
    main = scene.main
    return {**settings, main.name: main.low if stop is None else stop} if main else settings


def _tracks(scene: Scene) -> list[Settings]:
    """Each way in which a button can leave the other sliders."""
    held = (_at(scene, settings) for settings in _buttons(scene).values())
    return list({tuple(settings.values()): settings for settings in held}.values())


def _reel(stage: Stage, steps: int) -> Json:
    """Every frame that the page can show: each track at each position of the main slider."""
    scene, main = stage.scene, stage.scene.main
    buttons, tracks, encoder = _buttons(scene), _tracks(scene), Encoder(scene)

    def stop_of(settings: Settings) -> float:
        return float(settings[main.name]) if main else 0

    stops = sorted({*(main.stops(steps) if main else ()), *map(stop_of, buttons.values())})

    def place(settings: Settings) -> Json:
        track = tracks.index(_at(scene, settings))
        return {"track": track, "position": stops.index(stop_of(settings))}

    def film(held: Settings) -> Json:
        others = [control for control in scene.sliders if control is not main]
        return {
            "held": [(control.label, control.text(held[control.name])) for control in others],
            "frames": [encoder.frame(stage.picture(_at(scene, held, stop))) for stop in stops],
        }

    return {
        "setup": setup(scene),
        "values": [main.text(stop) if main else "" for stop in stops],
        "pause": pause(len(stops)),
        "start": place(scene.settings()),
        "presets": [{"name": name, **place(settings)} for name, settings in buttons.items()],
        "tracks": [film(held) for held in tracks],
        "arrays": encoder.arrays,  # Last, because filming fills it.
    }
