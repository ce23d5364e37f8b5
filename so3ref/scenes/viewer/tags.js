// Text in a 3D panel: beside its point, inside the panel, and over as little as can be.
// _still/tags.py chooses in the same way.

import { clamp } from "./camera.js";
import { FONT_SIZE } from "./pen.js";

const TALL = FONT_SIZE / 2 + 1;
const EIGHTHS = [0, 1, -1, 2, -2, 3, -3, 4];
// What it costs to cover each thing, against 1 for each eighth of a turn from the best side.
const COSTS = { text: 30, point: 8, solid: 1 };

/** Middles for a tag's box, each with its cost: round its point, or for plain text on it first. */
function placesFor({ awayFrom, gap }, [x, y], half, lens) {
  const [fromX, fromY] = awayFrom ? lens.project(awayFrom) : [x, y];
  const best = Math.hypot(x - fromX, y - fromY) < 1 ? -Math.PI / 4 : Math.atan2(y - fromY, x - fromX);
  const round = EIGHTHS.map((eighths) => {
    const angle = best + (eighths * Math.PI) / 4;
    const [right, down] = [Math.cos(angle), Math.sin(angle)];
    const longer = Math.max(Math.abs(right), Math.abs(down));
    const shift = (way, reach) => way * (reach / longer + gap);
    return { x: x + shift(right, half), y: y + shift(down, TALL), cost: 1 + Math.abs(eighths) };
  });
  return awayFrom ? round : [{ x, y, cost: -2 }, ...round];
}

/** `points` are those to leave in sight, as { x, y }. */
export function drawTags(pen, tags, lens, raster, points) {
  const inSight = ([x, y]) => Math.max(Math.abs(x / pen.width - 0.5), Math.abs(y / pen.height - 0.5)) < 0.55;
  const shown = tags.map((tag) => ({ tag, at: lens.project(tag.at) })).filter(({ at }) => inSight(at));
  const tips = shown.filter(({ tag }) => tag.awayFrom).map(({ at: [x, y] }) => ({ x, y }));
  const boxes = [...points, ...tips].map(({ x, y }) => ({ x, y, half: 2, tall: 2, cost: COSTS.point }));
  for (const { tag, at } of shown) {
    const half = 0.54 * pen.measure(tag.text) + 1;
    let chosen = { cost: Infinity };
    for (let { x, y, cost } of placesFor(tag, at, half, lens)) {
      x = clamp(x, half, pen.width - half);
      y = clamp(y, TALL, pen.height - TALL);
      for (const box of boxes) {
        if (Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < box.tall + TALL) cost += box.cost;
      }
      for (const along of [-0.7, 0, 0.7]) {
        if (raster.cover(x + along * half, y, -50) === "hidden") cost += COSTS.solid;
      }
      if (cost < chosen.cost) chosen = { x, y, cost };
    }
    boxes.push({ ...chosen, half, tall: TALL - 1, cost: COSTS.text });
    pen.text(tag.text, chosen.x, chosen.y, { colour: tag.colour, halo: true });
  }
}
