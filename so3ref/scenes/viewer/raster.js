// A depth buffer in plain JavaScript, so that solids can pass through one another without WebGL,
// of which a page gets only about sixteen views.

import { brightness } from "./shading.js";

const NOTHING = -100; // The nearness of an empty pixel.
const CLIFF = 0.05; // A step in nearness that counts as an outline.
const SKIN = 0.004; // Glass closer than this to a solid is inside it: a ghost in place is unseen.

/** Pixels, as ABGR words, and the nearness of what each shows. Memory is kept between frames. */
class Layer {
  pixels = new Uint32Array(0);
  nearness = new Float32Array(0);

  open(width, height) {
    if (this.pixels.length < width * height) {
      this.pixels = new Uint32Array(width * height);
      this.nearness = new Float32Array(width * height);
    }
    Object.assign(this, { width, height });
    this.pixels.fill(0, 0, width * height);
    this.nearness.fill(NOTHING, 0, width * height);
  }

  /** Each corner is [x, y, nearness, brightness], and they come from the top down. */
  triangle(a, b, c, rgb) {
    const { pixels, nearness, width, height } = this;
    const ax = a[0], ay = a[1], bx = b[0] - ax, by = b[1] - ay, cx = c[0] - ax, cy = c[1] - ay;
    const area = bx * cy - cx * by;
    if (!(Math.abs(area) > 1e-6)) return;
    const nearX = ((b[2] - a[2]) * cy - (c[2] - a[2]) * by) / area;
    const nearY = ((c[2] - a[2]) * bx - (b[2] - a[2]) * cx) / area;
    const lightX = ((b[3] - a[3]) * cy - (c[3] - a[3]) * by) / area;
    const lightY = ((c[3] - a[3]) * bx - (b[3] - a[3]) * cx) / area;
    const red = rgb[0], green = rgb[1], blue = rgb[2];
    const end = Math.min(Math.ceil(c[1]), height);
    for (let y = Math.max(Math.ceil(ay), 0); y < end; y++) {
      const down = y - ay;
      const long = ax + (cx * down) / cy;
      const short = down < by ? ax + (bx * down) / by : b[0] + ((cx - bx) * (down - by)) / (cy - by);
      const left = Math.max(Math.ceil(Math.min(long, short)), 0);
      const stop = y * width + Math.min(Math.ceil(Math.max(long, short)), width);
      let near = a[2] + nearX * (left - ax) + nearY * down;
      let light = a[3] + lightX * (left - ax) + lightY * down;
      for (let i = y * width + left; i < stop; i++, near += nearX, light += lightX) {
        if (near <= nearness[i]) continue;
        nearness[i] = near;
        const level = Math.min(light, 1);
        pixels[i] = 0xff000000 | ((blue * level) << 16) | ((green * level) << 8) | (red * level);
      }
    }
  }

  /** `left` and `top` are where this layer begins, in samples; `rate` is samples to a pixel. */
  mesh({ screen, light, faces, paints }, colours, left, top, rate) {
    const corners = [0, 1, 2].map(() => new Float64Array(4));
    for (let f = 0; f < faces.length; f += 3) {
      let a = corners[0], b = corners[1], c = corners[2], swap;
      for (let k = 0; k < 3; k++) {
        const vertex = 3 * faces[f + k];
        corners[k][0] = screen[vertex] * rate - left - 0.5;
        corners[k][1] = screen[vertex + 1] * rate - top - 0.5;
        corners[k][2] = screen[vertex + 2];
      }
      // Whichever side is seen is lit, so that open surfaces and mirror images look right.
      const side = (b[0] - a[0]) * (c[1] - a[1]) < (c[0] - a[0]) * (b[1] - a[1]) ? 1 : -1;
      for (let k = 0; k < 3; k++) corners[k][3] = brightness(side * light[faces[f + k]]);
      if (a[1] > b[1]) (swap = a), (a = b), (b = swap);
      if (b[1] > c[1]) (swap = b), (b = c), (c = swap);
      if (a[1] > b[1]) (swap = a), (a = b), (b = swap);
      this.triangle(a, b, c, colours[paints[(f / 3) % paints.length]]);
    }
  }

  /** Whether pixel i stands out from those `reach` away on either side of it. */
  onOutline(i, reach) {
    const { nearness, width } = this;
    const twice = 2 * nearness[i] - CLIFF;
    return (
      twice > nearness[i - reach] + nearness[i + reach] ||
      twice > nearness[i - reach * width] + nearness[i + reach * width]
    );
  }

  /** Darken the outlines, which sets a pale wing off from white paper. */
  ink(reach) {
    const { pixels, width, height } = this;
    for (let i = reach * width; i < (height - reach) * width; i++) {
      const pixel = pixels[i];
      if (pixel === 0 || !this.onOutline(i, reach)) continue;
      pixels[i] = 0xff000000 | (((pixel >> 1) & 0x7f7f7f) + ((pixel >> 3) & 0x1f1f1f));
    }
  }

  /** Lay `pane`, whose corner is at (left, top), over this layer wherever `solid` lets it show. */
  glaze(pane, left, top, solid, opacity, reach) {
    const { pixels, nearness, width } = this;
    for (let y = reach; y < pane.height - reach; y++) {
      let i = (top + y) * width + left + reach;
      for (let j = y * pane.width + reach; j < (y + 1) * pane.width - reach; j++, i++) {
        if (pane.nearness[j] <= solid.nearness[i] + SKIN) continue;
        const alpha = pane.onOutline(j, reach) ? Math.min(1, 0.35 + 2 * opacity) : opacity;
        pixels[i] = over(pane.pixels[j], alpha, pixels[i]);
        if (pane.nearness[j] > nearness[i]) nearness[i] = pane.nearness[j];
      }
    }
  }
}

function over(top, alpha, under) {
  if (under === 0) return ((255 * alpha) << 24) | (top & 0xffffff);
  const total = alpha + ((1 - alpha) * (under >>> 24)) / 255;
  let pixel = (255 * total) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const below = (under >> shift) & 255;
    pixel |= (below + (alpha / total) * (((top >> shift) & 255) - below)) << shift;
  }
  return pixel;
}

// Views are drawn one at a time, so all of them share these.
const [SOLID, GLASS, PANE] = [new Layer(), new Layer(), new Layer()];
const carrier = document.createElement("canvas");

/** The rectangle of samples that holds the meshes and their outlines, as far as it is in view. */
function boundsOf(meshes, pen, rate, margin) {
  const [[left, width], [top, height]] = [pen.width, pen.height].map((side, k) => {
    const low = Math.floor(rate * Math.max(Math.min(...meshes.map((mesh) => mesh.low[k])), 0));
    const high = Math.ceil(rate * Math.min(Math.max(...meshes.map((mesh) => mesh.high[k])), side));
    return [low - margin, high > low ? high - low + 2 * margin : 0];
  });
  return { left, top, width, height };
}

/** The meshes of one view, in two layers: the opaque ones, and the see-through ones before them. */
export class Raster {
  /** Takes two samples to a screen pixel each way, or fewer if that would exceed `budget`. */
  constructor(meshes, pen, budget) {
    const whole = boundsOf(meshes, pen, 1, 1);
    const finest = pen.scale * (window.devicePixelRatio >= 2 ? 1 : 2);
    const rate = Math.min(finest, Math.sqrt(budget / (whole.width * whole.height)));
    const reach = Math.max(1, Math.round(0.7 * rate));
    const bounds = boundsOf(meshes, pen, rate, reach);
    const colours = Object.values(pen.colours);
    const panes = meshes.filter((mesh) => mesh.opacity < 1);
    const strength = pen.colours.paper[0] < 128 ? 0.8 : 1; // Glass shows less on a dark page.
    Object.assign(this, { pen, rate, bounds, glazed: panes.length > 0 });

    SOLID.open(bounds.width, bounds.height);
    for (const mesh of meshes) {
      if (mesh.opacity >= 1) SOLID.mesh(mesh, colours, bounds.left, bounds.top, rate);
    }
    SOLID.ink(reach);
    if (this.glazed) GLASS.open(bounds.width, bounds.height);
    for (const mesh of panes.sort((one, other) => one.high[2] - other.high[2])) {
      const { left, top, width, height } = boundsOf([mesh], pen, rate, reach);
      PANE.open(width, height);
      PANE.mesh(mesh, colours, left, top, rate);
      GLASS.glaze(PANE, left - bounds.left, top - bounds.top, SOLID, mesh.opacity ** strength, reach);
    }
  }

  /** "hidden" by a solid, "veiled" by glass, or "clear". */
  cover(x, y, nearness) {
    const { left, top, width, height } = this.bounds;
    const column = Math.floor(x * this.rate) - left;
    const row = Math.floor(y * this.rate) - top;
    if (!(column >= 0 && column < width && row >= 0 && row < height)) return "clear";
    if (SOLID.nearness[row * width + column] > nearness) return "hidden";
    return this.glazed && GLASS.nearness[row * width + column] > nearness ? "veiled" : "clear";
  }

  paintSolids() {
    this.paint(SOLID);
  }

  paintGlass() {
    if (this.glazed) this.paint(GLASS);
  }

  paint({ pixels, width, height }) {
    if (!(width && height)) return;
    // Setting the size drops the last image, which would otherwise be copied before it changed.
    Object.assign(carrier, { width, height });
    const bytes = new Uint8ClampedArray(pixels.buffer, 0, 4 * width * height);
    carrier.getContext("2d").putImageData(new ImageData(bytes, width, height), 0, 0);
    const place = [this.bounds.left, this.bounds.top, width, height].map((n) => n / this.rate);
    this.pen.context.drawImage(carrier, ...place);
  }
}
