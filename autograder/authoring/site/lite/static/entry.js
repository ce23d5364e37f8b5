// What JupyterLab asks of a prebuilt extension, written out, so that ours needs no build step.
{
  const folder = new URL(".", document.currentScript.src);
  let shared;
  const library = async (name) => (await Object.values(shared[name])[0].get())();

  (window._JUPYTERLAB ??= {})["so3-course"] = {
    init: (scope) => void (shared = scope),
    async get() {
      const { plugins } = await import(new URL("plugin.js", folder));
      const made = await plugins(library);
      return () => made;
    },
  };
}
