// A 3D panel. Solids go through the depth buffer. Lines and markers are tested against it and
// then drawn by the canvas itself, which keeps them sharp.

import { Lens, clamp } from "./camera.js";
import { Raster } from "./raster.js";
import { lit } from "./shading.js";
import { drawTags } from "./tags.js";

const LIFT = 0.012; // A line that lies on a surface is seen.
const BACKDROP = -50; // A faint line, such as the floor's, never crosses a solid.
const FEW = 20; // Markers in a larger cloud may be covered by text.
const SAMPLE = 1.5; // Pixels between tests along a line.
const RUN = 36; // Pixels of line that are sorted and faded as one piece.

/** What is far away is paler, which tells the back of a sphere from its front. */
const fadeAt = (nearness) => 0.55 * clamp(-nearness, 0, 1);

/** Cuts a line into short runs, each wholly hidden, veiled or clear. */
function runsOf(line, screen, raster) {
  const runs = [];
  const lift = line.colour === "faint" ? BACKDROP : LIFT;
  // Thin guides go under, so that a grid never cuts through a line that lies along it.
  const sink = lift - (line.width < 1.5 ? 9 : 0);
  let run = null;
  let travelled = 0;
  for (let i = 0; i + 3 < screen.length; i += 3) {
    const x = screen[i], y = screen[i + 1], z = screen[i + 2];
    const dx = screen[i + 3] - x, dy = screen[i + 4] - y, dz = screen[i + 5] - z;
    const length = Math.hypot(dx, dy);
    if (Number.isNaN(length)) {
      run = null;
      continue;
    }
    const steps = clamp(Math.ceil(length / SAMPLE), 1, 600);
    for (let k = 0; k < steps; k++, travelled += length / steps) {
      const [from, middle] = [k / steps, (k + 0.5) / steps];
      const nearness = z + middle * dz;
      const cover = raster.cover(x + middle * dx, y + middle * dy, nearness + lift);
      if (run?.cover === cover && travelled < run.travelled + RUN) continue;
      const path = [x + from * dx, y + from * dy];
      run?.path.push(...path);
      run = { line, path, cover, nearness, travelled, order: nearness + sink };
      runs.push(run);
    }
    run.path.push(x + dx, y + dy);
  }
  return runs;
}

function spotsOf(markers, screen, raster, lens) {
  const lift = LIFT + markers.size / lens.radius;
  return Array.from({ length: screen.length / 3 }, (_, n) => {
    const [x, y, nearness] = screen.subarray(3 * n, 3 * n + 3);
    const cover = raster.cover(x, y, nearness + lift);
    return { markers, x, y, nearness, cover, order: nearness + RUN / lens.radius };
  });
}

function drawPieces(pen, pieces, cover) {
  for (const piece of pieces) {
    if (piece.cover !== cover) continue;
    const fade = fadeAt(piece.nearness);
    // A bold line is what the scene is about, so distance does less to it.
    if (piece.line) pen.line(piece.path, piece.line, fade / piece.line.width ** 0.7, piece.travelled);
    else pen.marker(piece.x, piece.y, piece.markers, fade);
  }
}

export function drawView(pen, view, camera, budget) {
  const lens = new Lens(camera, pen.width, pen.height);
  const raster = new Raster(view.solids.map((solid) => lit(solid, lens)), pen, budget);
  const pieces = [
    ...view.lines.map((line) => runsOf(line, lens.project(line.points), raster)),
    ...view.markers.map((markers) => spotsOf(markers, lens.project(markers.points), raster, lens)),
  ].flat();
  pieces.sort((one, other) => one.order - other.order);
  raster.paintSolids();
  drawPieces(pen, pieces, "veiled");
  raster.paintGlass();
  drawPieces(pen, pieces, "clear");
  const landmarks = pieces.filter(({ markers }) => markers?.points.length <= 3 * FEW);
  drawTags(pen, view.tags, lens, raster, landmarks);
}
