// Text in a 3D panel: beside its point, inside the panel, and clear of the text before it.

import { clamp } from "./camera.js";
import { FONT_SIZE } from "./pen.js";

const LINE_HEIGHT = FONT_SIZE + 2;
const NUDGES = [0, -0.5, 0.5, -1, 1, -1.5, 1.5, -2, 2];

/** The way in which a tag stands off from its point, as a unit vector on the screen, or zero. */
function standOff({ awayFrom }, x, y, lens) {
  if (!awayFrom) return [0, 0];
  const [fromX, fromY] = lens.project(awayFrom);
  const length = Math.hypot(x - fromX, y - fromY);
  return length < 1 ? [0.8, -0.9] : [(x - fromX) / length, (y - fromY) / length];
}

export function drawTags(pen, tags, lens) {
  const taken = [];
  for (const tag of tags) {
    const [atX, atY] = lens.project(tag.at);
    if (Math.abs(atX / pen.width - 0.5) > 0.55 || Math.abs(atY / pen.height - 0.5) > 0.55) continue;
    const half = 0.54 * pen.measure(tag.text) + 1;
    const [awayX, awayY] = standOff(tag, atX, atY, lens);
    const x = clamp(atX + awayX * (half + 5), half, pen.width - half);
    const heights = NUDGES.map((nudge) =>
      clamp(atY + 12 * awayY + nudge * LINE_HEIGHT, LINE_HEIGHT / 2, pen.height - LINE_HEIGHT / 2),
    );
    const free = (y) =>
      taken.every((t) => Math.abs(t.x - x) >= t.half + half || Math.abs(t.y - y) >= FONT_SIZE);
    const y = heights.find(free) ?? heights[0];
    taken.push({ x, y, half });
    pen.text(tag.text, x, y, { colour: tag.colour, halo: true });
  }
}
