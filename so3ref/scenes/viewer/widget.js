// The viewer as an anywidget.

import { element } from "./dom.js";
import { unpack } from "./frames.js";
import { Viewer } from "./viewer.js";

const SLIDER_KEYS = /^(Arrow|Page|Home$|End$)/;

/**
 * Notebook 7 takes these keys on their way down to a slider, unless the focused element itself
 * refuses shortcuts. It refuses for these alone, so that Shift+Enter still runs the cell.
 */
function keepSliderKeys({ target, key }) {
  if (!target.closest?.(".so3-scene .widget-slider")) return;
  target.toggleAttribute("data-lm-suppress-shortcuts", SLIDER_KEYS.test(key));
}

function render({ model, el }) {
  const viewer = new Viewer(el, model.get("setup"), "notebook");
  const show = () => {
    const { frame, arrays } = JSON.parse(model.get("picture"));
    viewer.show(unpack(frame, arrays));
  };
  show();
  model.on("change:picture", show);
  el.append(element("style", "", model.get("hide_still")));
  const closed = new AbortController();
  // A function of its own, as one that two views shared would be removed with the first.
  window.addEventListener("keydown", (event) => keepSliderKeys(event), {
    capture: true,
    signal: closed.signal,
  });
  return () => {
    closed.abort();
    model.off("change:picture", show);
    viewer.close();
  };
}

export default { render };
