// Strokes, markers and text in the colours of a theme, for every kind of panel.

export const FONT_SIZE = 14;
const LEVELS = 50; // Of fading. A colour that recurs is not parsed again.

/** The palette by name as [r, g, b]. */
export function channelsOf(palette) {
  const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return Object.fromEntries(Object.entries(palette).map(([name, hex]) => [name, channels(hex)]));
}

/**
 * Draws on a canvas in nominal pixels, in which text is FONT_SIZE high. On a projector they are
 * larger than the screen's, so that lines and text grow together.
 */
export class Pen {
  /** A `hasty` pen is for a picture in motion. */
  constructor(canvas, colours, hasty) {
    const style = getComputedStyle(canvas);
    const density = window.devicePixelRatio || 1;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * density),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.scale = (density * parseFloat(style.fontSize)) / FONT_SIZE;
    this.width = width / this.scale;
    this.height = height / this.scale;
    this.family = style.fontFamily;
    this.colours = colours;
    this.hasty = hasty;
    this.shades = {};
    this.context = canvas.getContext("2d");
    this.context.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    this.context.clearRect(0, 0, this.width, this.height);
    this.context.textBaseline = "middle";
  }

  /** A named colour for the canvas, faded towards the paper by a share from 0 to 1. */
  colour(name, fade = 0) {
    const { paper, [name]: own } = this.colours;
    const level = Math.round(LEVELS * fade);
    const mixed = (value, k) => Math.round(value + (level / LEVELS) * (paper[k] - value));
    return ((this.shades[name] ??= [])[level] ??= `rgb(${own.map(mixed)})`);
  }

  /** A line through x, y, x, y, ..., broken at NaN. `travelled` keeps dashes in step. */
  line(path, { colour, width = 1, dashed = false }, fade = 0, travelled = 0) {
    const { context } = this;
    context.beginPath();
    let down = false;
    for (let i = 0; i < path.length; i += 2) {
      const known = !Number.isNaN(path[i] + path[i + 1]);
      if (known) context[down ? "lineTo" : "moveTo"](path[i], path[i + 1]);
      down = known;
    }
    context.strokeStyle = this.colour(colour, fade);
    context.lineWidth = width;
    // Round ends double the cost of a grid, and on its thin lines nobody sees them.
    const plain = width < 1.5 && !dashed;
    context.lineCap = plain ? "butt" : "round";
    context.lineJoin = plain ? "bevel" : "round";
    if (dashed) {
      context.lineDashOffset = travelled;
      context.setLineDash([5, 4 + width]);
    }
    context.stroke();
    if (dashed) context.setLineDash([]);
  }

  marker(x, y, { colour, size, marker }, fade = 0) {
    const { context } = this;
    const r = size / 2;
    if (this.hasty && marker === "dot" && size <= 4) {
      // A cloud of specks looks the same in squares, which are quicker to fill.
      return this.box(x - 0.9 * r, y - 0.9 * r, 1.8 * r, 1.8 * r, colour, fade);
    }
    if (marker === "cross") {
      const path = [x - r, y - r, x + r, y + r, NaN, NaN, x - r, y + r, x + r, y - r];
      return this.line(path, { colour, width: 2 }, fade);
    }
    context.beginPath();
    if (marker === "square") context.rect(x - 0.9 * r, y - 0.9 * r, 1.8 * r, 1.8 * r);
    else context.arc(x, y, r, 0, 2 * Math.PI);
    if (marker === "ring") {
      context.strokeStyle = this.colour(colour, fade);
      context.lineWidth = 1.8;
      context.stroke();
    } else {
      context.fillStyle = this.colour(colour, fade);
      context.fill();
    }
  }

  box(x, y, width, height, colour, fade = 0) {
    this.context.fillStyle = this.colour(colour, fade);
    this.context.fillRect(x, y, width, height);
  }

  outline(x, y, width, height, style) {
    this.line([x, y, x + width, y, x + width, y + height, x, y + height, x, y], style);
  }

  measure(text, size = FONT_SIZE) {
    this.context.font = `${size}px ${this.family}`;
    return this.context.measureText(text).width;
  }

  /** With `halo`, a rim of paper keeps the text legible over whatever lies behind it. */
  text(text, x, y, { colour = "ink", size = FONT_SIZE, align = "center", halo = false } = {}) {
    const { context } = this;
    context.font = `${halo ? 600 : 400} ${size}px ${this.family}`;
    context.textAlign = align;
    if (halo) {
      context.strokeStyle = this.colour("paper");
      context.lineWidth = 3.5;
      context.lineJoin = "round";
      context.strokeText(text, x, y);
    }
    context.fillStyle = this.colour(colour);
    context.fillText(text, x, y);
  }
}
