// Mouse, touch and keyboard, as movements of the camera.

const DEGREES_PER_HEIGHT = 200;

const KEYS = {
  ArrowLeft: (camera) => camera.turn(6, 0),
  ArrowRight: (camera) => camera.turn(-6, 0),
  ArrowUp: (camera) => camera.turn(0, -6),
  ArrowDown: (camera) => camera.turn(0, 6),
  "+": (camera) => camera.magnify(1.15),
  "=": (camera) => camera.magnify(1.15),
  "-": (camera) => camera.magnify(1 / 1.15),
  0: (camera) => camera.reset(),
  Home: (camera) => camera.reset(),
};

function followPointers(canvas, camera) {
  const pointers = new Map();
  const spread = () => {
    const [one, other] = pointers.values();
    return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const before = pointers.size > 1 && spread();
    pointers.set(event.pointerId, event);
    const rate = DEGREES_PER_HEIGHT / canvas.clientHeight;
    if (before) camera.magnify(spread() / before);
    else camera.turn(rate * (last.clientX - event.clientX), rate * (event.clientY - last.clientY));
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("dblclick", () => camera.reset());
}

/**
 * In a page that scrolls, the wheel zooms only between a click on the picture and the pointer's
 * leaving it, or with Ctrl held, which is also what a pinch on a touchpad sends.
 */
function followWheel(canvas, camera, pageScrolls) {
  let held = false;
  canvas.addEventListener("pointerdown", () => (held = true));
  canvas.addEventListener("pointerleave", () => (held = false));
  const zoom = (event) => {
    if (pageScrolls && !held && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.magnify(Math.exp(-Math.sign(pixels) * Math.min(Math.abs(pixels) / 150, 0.15)));
  };
  canvas.addEventListener("wheel", zoom, { passive: false });
}

export function steer(canvas, camera, pageScrolls) {
  followPointers(canvas, camera);
  followWheel(canvas, camera, pageScrolls);
  canvas.tabIndex = 0;
  canvas.dataset.lmSuppressShortcuts = "true"; // Or JupyterLab takes the arrows, and 0 0 restarts.
  canvas.addEventListener("mousedown", (event) => {
    // JupyterLab would move the focus to the cell.
    event.preventDefault();
    canvas.focus({ preventScroll: true });
  });
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") canvas.blur();
    if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    KEYS[event.key](camera);
  });
}
