"""A scene's sliders, presets and play button, as ipywidgets.

ipywidgets sends a control's next value only once the kernel has dealt with the last one, and
then sends the newest. So a fast drag skips stale values as long as a frame is computed inside
the callback, and not handed to a thread or a timer.
"""

import html
from collections.abc import Callable

import ipywidgets
import numpy as np

from so3ref.scenes._sliders import Choice, Control, Slider, pause
from so3ref.scenes.model import Scene, Settings

_PLAY_POSITIONS = 120
# Colab has ipywidgets 7, whose names for these differ.
_PLAYING, _REPEAT, _TOOLTIP = (
    ("playing", "repeat", "tooltip")
    if ipywidgets.Play.class_traits().get("playing")
    else ("_playing", "_repeat", "description_tooltip")
)

_playing: set[ipywidgets.Play] = set()


def stop_playing(_event: object = None) -> None:
    """Pause every scene. One whose cell is run again would otherwise play on, unseen, for good."""
    while _playing:
        _playing.pop().set_trait(_PLAYING, False)


class Controls:
    """Calls `changed` with the settings of all sliders, once for each thing the reader does."""

    def __init__(self, scene: Scene, changed: Callable[[Settings], None]) -> None:
        self._changed = changed
        self._jumping = False
        self._inputs: dict[str, ipywidgets.ValueWidget] = {}
        self.rows = [self._row(control, control is scene.main) for control in scene.sliders]
        if scene.presets:
            buttons = [self._preset(name, scene.settings(name)) for name in scene.presets]
            self.rows.append(ipywidgets.HBox(buttons, layout={"flex_flow": "row wrap"}))

    def _report(self, _change: object = None) -> None:
        if not self._jumping:
            self._changed({name: widget.value for name, widget in self._inputs.items()})

    def _preset(self, name: str, settings: Settings) -> ipywidgets.Button:
        def jump(_button: object) -> None:
            self._jumping = True
            for control, setting in settings.items():
                self._inputs[control].value = setting
            self._jumping = False
            self._report()

        button = ipywidgets.Button(description=name, layout={"width": "auto"})
        button.on_click(jump)
        return button

    def _row(self, control: Control, is_main: bool) -> ipywidgets.HBox:
        label = ipywidgets.HTML(
            f'<div style="text-align: right">{html.escape(control.label)}</div>',
            layout={"min_width": "9em", "flex": "none", "margin": "2px 10px 2px 0"},
        )
        parts = [_buttons(control)] if isinstance(control, Choice) else _slider(control, is_main)
        self._inputs[control.name] = parts[0]
        parts[0].observe(self._report, "value")
        return ipywidgets.HBox([label, *parts])


def _buttons(choice: Choice) -> ipywidgets.ToggleButtons:
    return ipywidgets.ToggleButtons(options=choice.options, style={"button_width": "auto"})


def _slider(control: Slider, is_main: bool) -> list[ipywidgets.Widget]:
    """The slider, its value as text, and for the main one a play button."""
    slider = ipywidgets.FloatSlider(
        value=control.value,
        min=control.low,
        max=control.high,
        step=control.stride,
        readout=False,
        layout={"flex": "0 1 420px"},
        **{_TOOLTIP: control.label},
    )
    text = ipywidgets.Label(control.text(control.value), layout={"min_width": "4.5em"})
    ipywidgets.dlink((slider, "value"), (text, "value"), control.text)
    return [slider, text, _player(control, slider)] if is_main else [slider, text]


def _player(control: Slider, slider: ipywidgets.FloatSlider) -> ipywidgets.Play:
    stops = control.stops(max(control.frames, _PLAY_POSITIONS))
    places = np.array(stops)

    def nearest(value: float) -> int:
        return int(np.abs(places - value).argmin())

    play = ipywidgets.Play(
        value=nearest(control.value),
        max=len(stops) - 1,
        interval=pause(min(len(stops), _PLAY_POSITIONS)),
        show_repeat=False,
        layout={"width": "100px"},
        **{_REPEAT: True},
    )

    def advance(_change: object) -> None:
        if play.value != nearest(slider.value):
            slider.value = stops[play.value]

    def take_turn(_change: object) -> None:
        _playing.discard(play)
        if getattr(play, _PLAYING):
            stop_playing()
            _playing.add(play)

    play.observe(advance, "value")
    play.observe(take_turn, _PLAYING)
    slider.observe(lambda change: play.set_trait("value", nearest(change.new)), "value")
    return play
