// The viewer as an anywidget.

import { element } from "./dom.js";
import { unpack } from "./frames.js";
import { Viewer } from "./viewer.js";

function render({ model, el }) {
  const viewer = new Viewer(el, model.get("setup"), "notebook");
  const show = () => {
    const { frame, arrays } = JSON.parse(model.get("picture"));
    viewer.show(unpack(frame, arrays));
  };
  show();
  model.on("change:picture", show);
  el.append(element("style", "", model.get("hide_still")));
  return () => {
    model.off("change:picture", show);
    viewer.close();
  };
}

export default { render };
