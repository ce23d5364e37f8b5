// A matrix as a panel of coloured cells.

/** Returns the height that it leaves empty at the top. */
export function drawHeatmap(pen, { strengths, texts, blocks, highlight }) {
  const [rows, columns] = [texts.length, texts[0].length];
  const cell = Math.min((pen.width - 20) / columns, (pen.height - 12) / rows, 64);
  const [left, top] = [(pen.width - cell * columns) / 2, (pen.height - cell * rows) / 2];
  const place = (i, j, tall, wide) => [left + j * cell, top + i * cell, wide * cell, tall * cell];
  const longest = Math.max(...texts.flat().map((text) => text.length));
  const size = Math.min(16, cell / (0.6 * longest + 0.5));

  strengths.forEach((strength, n) => {
    const [i, j] = [Math.floor(n / columns), n % columns];
    const [x, y] = place(i, j, 1, 1);
    pen.box(x, y, cell, cell, strength > 0 ? "yours" : "z", 1 - 0.6 * Math.abs(strength));
    pen.outline(x, y, cell, cell, { colour: "faint", width: 0.5 });
    pen.text(texts[i][j], x + cell / 2, y + cell / 2, { size, colour: strength ? "ink" : "muted" });
  });
  for (let i = 0; i < rows; i += blocks[0]) {
    for (let j = 0; j < columns; j += blocks[1]) {
      pen.outline(...place(i, j, ...blocks), { colour: "ink", width: 1.2 });
    }
  }
  if (highlight) pen.outline(...place(...highlight), { colour: "accent", width: 4 });
  return top - 6;
}
