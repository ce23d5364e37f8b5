// Runs before JupyterLite, so that a browser's cache never mixes an old site with a newer one.
{
  // The settings, the listings and the lessons keep their names, so ask whether they have changed.
  const root = new URL("..", location.href).href;
  const plain = window.fetch.bind(window);
  window.fetch = (what, options) => {
    const isOurs = new URL(what.url ?? what, location.href).href.startsWith(root);
    return plain(what, isOurs ? { ...options, cache: "no-cache" } : options);
  };

  // This page itself may be an old one, which names scripts that are gone. One reload mends that.
  const bundle = (page) => page.getElementById("jupyter-lite-main")?.getAttribute("href");
  fetch("index.html")
    .then((reply) => reply.text())
    .then((text) => {
      const newest = bundle(new DOMParser().parseFromString(text, "text/html"));
      if (newest && newest !== bundle(document) && sessionStorage.so3Reloaded !== newest) {
        sessionStorage.so3Reloaded = newest;
        location.reload();
      }
    });
}
