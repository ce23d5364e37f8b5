// A panel with two axes. Python has already scaled every position to lie between 0 and 1.

const SMALL = 12;
const ROW = 18;
const SWATCH = 20;

/** Rows of legend entries that fit the panel. They go above the plot, where they hide nothing. */
function legendRows(pen, marks) {
  const rows = [];
  for (const mark of marks.filter(({ label }) => label)) {
    const width = SWATCH + 18 + pen.measure(mark.label, SMALL);
    if (!rows.length || rows.at(-1).width + width > pen.width) rows.push({ entries: [], width: 0 });
    rows.at(-1).entries.push({ mark, at: rows.at(-1).width });
    rows.at(-1).width += width;
  }
  return rows;
}

function drawLegend(pen, rows, area) {
  rows.forEach(({ entries, width }, row) => {
    const y = area.top - 3 - ROW * (rows.length - row - 0.5);
    const left = Math.min(area.left + (area.width - width) / 2 + 6, pen.width - width);
    for (const { mark, at } of entries) {
      const x = Math.max(left, 2) + at;
      if (mark.kind === "line") pen.line([x, y, x + SWATCH, y], mark);
      else if (mark.kind === "dots") pen.marker(x + SWATCH - 6, y, { ...mark, size: 8 });
      else pen.box(x + 6, y - 5, SWATCH - 6, 10, mark.colour, 0.3);
      pen.text(mark.label, x + SWATCH + 5, y, { size: SMALL, align: "left" });
    }
  });
}

/** The rectangle inside the axes, with functions from fractions to pixels. */
function plotArea(pen, plot, legendHeight) {
  const widest = Math.max(0, ...plot.up.ticks.map(([, text]) => pen.measure(text, SMALL)));
  const margins = { left: widest + 32, top: legendHeight + 8 };
  const room = { width: pen.width - margins.left - 24, height: pen.height - margins.top - 42 };
  const width = plot.aspect ? Math.min(room.width, room.height / plot.aspect) : room.width;
  const height = Math.min(room.height, width * (plot.aspect ?? 1.2));
  const left = margins.left + (room.width - width) / 2;
  const top = margins.top + (room.height - height) / 2;
  return { left, top, width, height, x: (f) => left + f * width, y: (f) => top + (1 - f) * height };
}

function drawAxes(pen, { across, up }, { x, y, left, top, width, height }) {
  const [grid, tick] = [{ colour: "faint", width: 0.6 }, { colour: "muted", size: SMALL }];
  for (const [at, text] of across.ticks) {
    pen.line([x(at), y(0), x(at), y(1)], grid);
    pen.text(text, x(at), y(0) + 13, tick);
  }
  for (const [at, text] of up.ticks) {
    pen.line([x(0), y(at), x(1), y(at)], grid);
    pen.text(text, left - 6, y(at), { ...tick, align: "right" });
  }
  pen.outline(left, top, width, height, { colour: "faint" });
  const fitting = (text, room) => ({ size: Math.min(13, (13 * room) / pen.measure(text, 13)) });
  pen.text(across.label, x(0.5), y(0) + 32, fitting(across.label, width + 28));
  const widest = Math.max(0, ...up.ticks.map(([, text]) => pen.measure(text, SMALL)));
  pen.context.save();
  pen.context.translate(left - widest - 20, y(0.5));
  pen.context.rotate(-Math.PI / 2);
  pen.text(up.label, 0, 0, fitting(up.label, height + 16));
  pen.context.restore();
}

function drawArrowhead(pen, path, { colour, width }) {
  const [fromX, fromY, x, y] = path.slice(-4);
  const length = Math.hypot(x - fromX, y - fromY);
  if (!(length > 0)) return;
  const [backX, backY] = [fromX - x, fromY - y].map((d) => (d * (6 + 2 * width)) / length);
  const barb = (side) => [x + backX - side * backY, y + backY + side * backX];
  pen.line([...barb(0.35), x, y, ...barb(-0.35), ...barb(0.35)], { colour, width });
  pen.context.fillStyle = pen.colour(colour);
  pen.context.fill();
}

function drawMark(pen, mark, { x, y }) {
  const spots = Array.from(mark.ys, (up, i) => [x(mark.xs[i]), y(up)]);
  if (mark.kind === "line") {
    pen.line(spots.flat(), mark);
    if (mark.arrow) drawArrowhead(pen, spots.flat(), mark);
    return;
  }
  spots.forEach(([left, top], i) => {
    if (mark.kind === "dots") pen.marker(left, top, mark);
    else if (mark.kind === "note") pen.text(mark.text, left, top, { ...mark, size: 13, halo: true });
    else pen.box(left + 0.5, top, x(mark.xs[i + 1]) - left - 1, y(mark.base) - top, mark.colour, 0.3);
  });
}

export function drawPlot(pen, plot) {
  const legend = legendRows(pen, plot.marks);
  const area = plotArea(pen, plot, ROW * legend.length);
  drawAxes(pen, plot, area);
  drawLegend(pen, legend, area);
  const barsFirst = (one, other) => (other.kind === "bars") - (one.kind === "bars");
  for (const mark of [...plot.marks].sort(barsFirst)) {
    const spill = { dots: mark.size / 2 + 1, note: 16 }[mark.kind] ?? 2;
    pen.context.save();
    pen.context.beginPath();
    pen.context.rect(area.left - spill, area.top - spill, area.width + 2 * spill, area.height + 2 * spill);
    pen.context.clip();
    drawMark(pen, mark, area);
    pen.context.restore();
  }
}
