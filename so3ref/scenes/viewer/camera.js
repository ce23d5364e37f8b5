// The point of view, and the projection that goes with it. _camera.py projects in the same way.

const DISTANCE = 7;
const RADIANS = Math.PI / 180;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Camera {
  constructor(home, changed) {
    this.home = { ...home, zoom: 1 };
    this.changed = changed;
    Object.assign(this, this.home);
  }

  turn(round, up) {
    this.azimuth += round;
    this.elevation = clamp(this.elevation + up, -90, 90);
    this.changed();
  }

  magnify(factor) {
    this.zoom = clamp(this.zoom * factor, 0.3, 6);
    this.changed();
  }

  reset() {
    Object.assign(this, this.home);
    this.changed();
  }
}

/** A camera looking into a panel of some size. Points are flat arrays: x, y, z, x, y, z, ... */
export class Lens {
  constructor(camera, width, height) {
    const [a, e] = [camera.azimuth * RADIANS, camera.elevation * RADIANS];
    this.basis = [
      [-Math.sin(a), Math.cos(a), 0],
      [-Math.cos(a) * Math.sin(e), -Math.sin(a) * Math.sin(e), Math.cos(e)],
      [Math.cos(a) * Math.cos(e), Math.sin(a) * Math.cos(e), Math.sin(e)],
    ].flat();
    this.middle = [width / 2, height / 2];
    this.radius = (camera.zoom * Math.min(width, height)) / 2;
  }

  /** Coordinates to the right, up and towards the eye. */
  face(points) {
    return transform(points, this.basis, [0, 0, 0]);
  }

  /** Pixels from the left, pixels from the top, and a nearness that is linear across the screen. */
  flatten(faced) {
    const flat = new Float32Array(faced.length);
    for (let i = 0; i < faced.length; i += 3) {
      const towards = Math.min(faced[i + 2], 0.8 * DISTANCE);
      const growth = DISTANCE / (DISTANCE - towards);
      flat[i] = this.middle[0] + this.radius * growth * faced[i];
      flat[i + 1] = this.middle[1] - this.radius * growth * faced[i + 1];
      flat[i + 2] = growth * towards;
    }
    return flat;
  }

  project(points) {
    return this.flatten(this.face(points));
  }
}

/** m p + offset for each point p, the matrix being given row by row. */
export function transform(points, m, offset) {
  const moved = new Float32Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    for (let k = 0; k < 3; k++) {
      moved[i + k] =
        m[3 * k] * points[i] + m[3 * k + 1] * points[i + 1] + m[3 * k + 2] * points[i + 2] + offset[k];
    }
  }
  return moved;
}
