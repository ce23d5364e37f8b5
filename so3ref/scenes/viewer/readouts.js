// The numbers that go with a picture.

import { element } from "./dom.js";

export class Readouts {
  node = element("div", "so3-readouts");
  // A column never gets narrower again, so that the numbers hold still under a slider.
  widths = new Map();

  show(readouts) {
    this.node.replaceChildren(...readouts.map((readout, place) => this.build(readout, place)));
  }

  build({ label, cells, colours }, place) {
    const value = element("span", cells.length > 1 ? "so3-value so3-matrix" : "so3-value");
    colours.forEach((colour, j) => {
      const texts = cells.map((row) => row[j]);
      const key = `${place} ${j}`;
      const width = Math.max(this.widths.get(key) ?? 0, ...texts.map((text) => text.length));
      this.widths.set(key, width);
      const column = element("span", "", texts.join("\n"));
      column.style.setProperty("--hue", `var(--so3-${colour})`);
      column.style.minWidth = `${Math.min(width, 10)}ch`;
      value.append(column);
    });
    return element("div", "so3-readout", element("span", "so3-name", label), value);
  }
}
