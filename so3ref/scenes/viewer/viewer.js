// The picture itself, as notebooks, demos and the gallery all show it.

import { Camera, clamp } from "./camera.js";
import { button, element } from "./dom.js";
import { steer } from "./gestures.js";
import { drawHeatmap } from "./heatmap.js";
import { FONT_SIZE, Pen, channelsOf } from "./pen.js";
import { drawPlot } from "./plot.js";
import { Readouts } from "./readouts.js";
import { themeOf, watchTheme } from "./theme.js";
import { drawView } from "./view.js";

const PAINTERS = { view: drawView, plot: drawPlot, heatmap: drawHeatmap };

// Samples for the solids of one frame: while things move, as many as can be painted in STINT,
// and all that show once they have stopped for REST. Times are in milliseconds.
const [COARSE, QUICK, FINE] = [90_000, 300_000, 6_000_000];
const STINT = 9;
const REST = 160;

export class Viewer {
  /** `place` is "notebook", "demo" or "thumbnail". */
  constructor(parent, setup, place) {
    Object.assign(this, { setup, place, frame: null, kinds: "", waiting: 0, resting: 0, budget: QUICK });
    this.camera = new Camera(setup.camera, () => this.redraw());
    this.messages = element("div", "so3-messages");
    this.messages.role = "status";
    this.panels = element("div", "so3-panels");
    this.readouts = new Readouts();
    const stage = element("div", "so3-stage", this.panels, this.readouts.node);
    this.root = element("div", `so3-viewer so3-in-${place}`, this.messages, stage);
    parent.append(this.root);

    this.life = new AbortController();
    this.sizes = new ResizeObserver(() => this.redraw());
    this.sizes.observe(this.panels);
    watchTheme(() => this.redraw(), this.life.signal);
    this.watchDensity();
  }

  /** Frames that arrive faster than the screen refreshes replace one another unseen. */
  show(frame) {
    this.frame = frame;
    this.redraw();
  }

  close() {
    this.life.abort();
    this.sizes.disconnect();
    cancelAnimationFrame(this.waiting);
    clearTimeout(this.resting);
  }

  /** Moving the window to a projector changes the density without changing any size. */
  watchDensity() {
    const changed = () => (this.redraw(), this.watchDensity());
    const query = matchMedia(`(resolution: ${window.devicePixelRatio}dppx)`);
    query.addEventListener("change", changed, { once: true, signal: this.life.signal });
  }

  redraw() {
    clearTimeout(this.resting);
    this.root.ariaBusy = "true";
    this.waiting ||= requestAnimationFrame(() => {
      this.waiting = 0;
      const began = performance.now();
      this.paint(this.budget);
      const spare = clamp(STINT / (performance.now() - began), 0.7, 1.1);
      this.budget = clamp(this.budget * spare, COARSE, 3 * QUICK);
      this.resting = setTimeout(() => {
        this.paint(FINE);
        this.root.ariaBusy = "false";
      }, REST);
    });
  }

  paint(budget) {
    if (!this.frame || !this.root.isConnected) return;
    this.applyTheme();
    if (this.arranged !== this.frame) this.arrange();
    const views = this.frame.panels.filter(({ kind }) => kind === "view").length;
    this.frame.panels.forEach((panel, k) => {
      const canvas = this.panels.children[k].querySelector("canvas");
      if (!(canvas.clientWidth && canvas.clientHeight)) return;
      const pen = new Pen(canvas, this.colours, budget < FINE);
      const empty = PAINTERS[panel.kind](pen, panel, this.camera, budget / views) ?? 0;
      this.panels.children[k].firstChild.style.translate = `0 ${empty / FONT_SIZE}em`;
    });
    this.root.dispatchEvent(new CustomEvent("so3-painted", { bubbles: true }));
  }

  applyTheme() {
    const theme = themeOf(this.root);
    if (theme === this.root.dataset.theme) return;
    this.root.dataset.theme = theme;
    const palette = this.setup.palettes[theme];
    this.colours = channelsOf(palette);
    for (const [name, hex] of Object.entries(palette)) this.root.style.setProperty(`--so3-${name}`, hex);
  }

  /** Everything but the canvases' contents. Panels are kept, so that a drag outlives a frame. */
  arrange() {
    const { panels, readouts, messages } = (this.arranged = this.frame);
    const kinds = panels.map(({ kind }) => kind).join();
    if (kinds !== this.kinds) {
      this.kinds = kinds;
      const first = panels.findIndex(({ kind }) => kind === "view");
      this.panels.replaceChildren(...panels.map(({ kind }, k) => this.buildPanel(kind, k === first)));
    }
    this.root.dataset.panels = panels.length;
    this.root.classList.toggle("so3-captioned", panels.some(({ caption }) => caption));
    panels.forEach(({ caption }, k) => (this.panels.children[k].firstChild.textContent = caption));
    this.readouts.show(readouts);
    const text = messages.join("\n");
    if (this.messages.textContent !== text) this.messages.textContent = text;
  }

  buildPanel(kind, withTools) {
    const canvas = element("canvas", `so3-${kind}`);
    Object.assign(canvas, { role: "img", ariaLabel: this.setup.title });
    const sheet = element("div", "so3-sheet", canvas);
    if (kind === "view" && this.place !== "thumbnail") {
      const pageScrolls = this.place === "notebook";
      steer(canvas, this.camera, pageScrolls);
      canvas.ariaLabel += ". Arrow keys turn the view, plus and minus zoom, 0 resets it.";
      const hint = `Drag to turn · ${pageScrolls ? "click, then " : ""}scroll to zoom`;
      const reset = button("so3-reset", "Reset view", () => this.camera.reset());
      if (withTools) sheet.append(element("div", "so3-tools", reset, element("span", "so3-hint", hint)));
    }
    return element("div", "so3-panel", element("div", "so3-caption"), sheet);
  }
}
