// Turns a mesh into lit triangles on the screen.

import { transform } from "./camera.js";

const LAMP = [-0.35, 0.65, 0.67]; // Above the reader's left shoulder.

/** Unit normals, each the mean of those of the faces round a vertex. */
function vertexNormals(points, faces) {
  const normals = new Float32Array(points.length);
  for (let f = 0; f < faces.length; f += 3) {
    const a = 3 * faces[f], b = 3 * faces[f + 1], c = 3 * faces[f + 2];
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3, j = (k + 2) % 3;
      const part =
        (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]) -
        (points[b + j] - points[a + j]) * (points[c + i] - points[a + i]);
      normals[a + k] += part;
      normals[b + k] += part;
      normals[c + k] += part;
    }
  }
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2) || 1;
    for (let k = 0; k < 3; k++) normals[i + k] /= length;
  }
  return normals;
}

/** The mesh with its vertices on the screen, how far each faces the lamp, and its bounds. */
export function lit(solid, lens) {
  const faced = lens.face(transform(solid.vertices, solid.matrix, solid.offset));
  const normals = vertexNormals(faced, solid.faces);
  const screen = lens.flatten(faced);
  const light = new Float32Array(screen.length / 3);
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < screen.length; i += 3) {
    for (let k = 0; k < 3; k++) {
      light[i / 3] += LAMP[k] * normals[i + k];
      if (screen[i + k] < low[k]) low[k] = screen[i + k];
      if (screen[i + k] > high[k]) high[k] = screen[i + k];
    }
  }
  return { ...solid, screen, light, low, high };
}

/** From the cosine of the angle to the lamp. Even the far side stays light enough to read. */
export const brightness = (cosine) => 0.72 + 0.3 * cosine;
