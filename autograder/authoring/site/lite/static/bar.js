// The bar above JupyterLite: where the work is kept, how to download it, how to leave a loop.

const STYLE = `
.so3-bar { font: var(--jp-ui-font-size1) / 1.4 var(--jp-ui-font-family); color: var(--jp-ui-font-color0);
  background: var(--jp-layout-color2); position: absolute; inset: 0 0 auto; }
.so3-bar > div { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 24px; padding: 3px 10px; }
.so3-bar > [role=alert] { gap: 2px 4px; background: var(--jp-layout-color1); border-left: 6px solid var(--jp-warn-color1); }
.so3-bar a { color: inherit; text-decoration: underline; }
.so3-bar button { font: inherit; color: inherit; cursor: pointer; margin-left: 6px; padding: 1px 8px; border-radius: 3px;
  background: var(--jp-layout-color1); border: 1px solid var(--jp-border-color0); }
`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (text, onclick) => element("button", { type: "button", onclick }, text);

export class Bar {
  /** `current()` is the context of the document in front, if there is one. */
  constructor(widget, { home, current, restart }) {
    const download = button("Download", () => this.download(current()));
    this.status = element("strong", { role: "status" });
    const line = element(
      "div",
      {},
      element("a", { href: home }, "The course"),
      element("span", {}, "Your work is saved as you type, in this browser only. To hand it in or keep it safe:", download),
      element("span", {}, "A cell never ends?", button("Restart Python", restart)),
      this.status,
    );
    this.node = element("section", { className: "so3-bar", ariaLabel: "Your work" }, line);
    this.widget = widget;
    widget.id = "so3-bar";
    widget.node.append(element("style", {}, STYLE), this.node);
    // JupyterLab lays out by each part's least height, and this one's text wraps.
    new ResizeObserver(() => {
      widget.node.style.minHeight = `${this.node.offsetHeight}px`;
      widget.parent?.fit();
    }).observe(this.node);
  }

  async sayUntil(text, promise) {
    this.status.textContent = text;
    this.latest = promise;
    await Promise.allSettled([promise]);
    if (this.latest === promise) this.status.textContent = "";
  }

  /** A line of news, which stays until it is dismissed. `action` is a button's label and deed. */
  tell(text, action) {
    if (this.node.textContent.includes(text)) return;
    const news = element("div", { role: "alert" }, element("span", {}, text));
    if (action) news.append(button(action[0], () => (news.remove(), action[1]())));
    news.append(button("Dismiss", () => news.remove()));
    this.node.append(news);
  }

  /** What is on the screen, saved or not, so that this works when the storage does not. */
  download(context) {
    if (!context?.isReady || context.contentsModel.format === "base64") {
      return this.tell("Open the notebook that you want to download.");
    }
    const { model, path } = context;
    const text = model.cells ? JSON.stringify(model.toJSON(), null, 1) : model.toString();
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    element("a", { href, download: path.split("/").at(-1) }).click();
  }
}
