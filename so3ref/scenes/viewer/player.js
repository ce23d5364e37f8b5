// A viewer under a slider and presets. It only chooses among frames that Python has computed.

import { button, element } from "./dom.js";
import { unpack } from "./frames.js";
import { Viewer } from "./viewer.js";

const HOLD = 1200; // Milliseconds on the last frame before playing starts again.

export class Player {
  /** `part` finds the page's picture, play, slider, value, held and presets by these names. */
  constructor(reel, part, place) {
    Object.assign(this, { reel, part, last: reel.values.length - 1, now: { ...reel.start }, timer: 0 });
    this.viewer = new Viewer(part("picture"), reel.setup, place);
    this.buttons = reel.presets.map((preset) => button("", preset.name, () => this.jump(preset)));
    this.chosen = reel.presets.findIndex((preset) => this.isShowing(preset));

    part("slider").max = this.last;
    part("slider").addEventListener("input", (event) => {
      this.play(false);
      this.go({ position: event.target.valueAsNumber });
    });
    part("value").style.minWidth = `${Math.max(...reel.values.map((text) => text.length))}ch`;
    part("play").addEventListener("click", () => this.play(!this.timer));
    part("presets").append(...this.buttons);
    this.go(this.now);
  }

  isShowing({ track, position }) {
    return track === this.now.track && position === this.now.position;
  }

  go({ track = this.now.track, position }) {
    const { reel, part } = this;
    Object.assign(this.now, { track, position });
    const { frames, held } = reel.tracks[track];
    this.viewer.show(unpack(frames[position], reel.arrays));
    part("slider").value = position;
    part("slider").ariaValueText = part("value").textContent = reel.values[position];
    part("held").replaceChildren(
      ...held.map(([label, text]) => element("span", "", `${label}: `, element("b", "", text))),
    );
    this.buttons.forEach((each, k) => (each.ariaPressed = this.isShowing(reel.presets[k])));
  }

  jump(preset) {
    this.play(false);
    this.chosen = this.reel.presets.indexOf(preset);
    this.go(preset);
  }

  /** To the next preset, or with -1 to the one before. */
  skip(by) {
    this.jump(this.reel.presets.at((this.chosen + by) % this.buttons.length));
  }

  play(on) {
    clearTimeout(this.timer);
    this.timer = 0;
    this.part("play").textContent = on ? "Pause" : "Play";
    if (!on) return;
    const position = this.now.position < this.last ? this.now.position + 1 : 0;
    this.timer = setTimeout(() => this.play(true), position === this.last ? HOLD : this.reel.pause);
    this.go({ position });
  }
}
