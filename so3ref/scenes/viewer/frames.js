// Reads the frames that _frames.py writes.

const MISSING = -32768;
const ARRAY_FIELDS = new Set(["points", "vertices", "faces", "paints", "xs", "ys", "strengths"]);

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function numbersOf([step, base64]) {
  const counts = new Int16Array(bytesOf(base64).buffer);
  return Float32Array.from(counts, (count) => (count === MISSING ? NaN : count * step));
}

/** A copy of a frame, with the arrays themselves where it had their places in `arrays`. */
export function unpack(value, arrays) {
  if (Array.isArray(value)) return value.map((item) => unpack(item, arrays));
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      ARRAY_FIELDS.has(name) ? numbersOf(arrays[item]) : unpack(item, arrays),
    ]),
  );
}

/** JSON, gzipped, in base64. */
export function inflate(base64) {
  const packed = new Blob([bytesOf(base64)]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** What a page carries in its element #data. */
export const pageData = () => inflate(document.getElementById("data").textContent);
