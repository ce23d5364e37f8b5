// Stands in for pyodide.mjs in the kernel's worker. It starts Pyodide with the course's packages
// added to its lock file, wherever Pyodide comes from, so that no notebook has to install them.

const HERE = new URL(".", import.meta.url);

async function fetched(url, options) {
  const reply = await fetch(url, options);
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}`);
  return reply;
}

function located(packages, base) {
  for (const each of Object.values(packages)) each.file_name = new URL(each.file_name, base).href;
  return packages;
}

/** Answers Pyodide's request for its WebAssembly from the gzipped copy that the site carries. */
function unpackWasm(url) {
  const plain = self.fetch;
  const packed = fetched(`${url}.packed`);
  self.fetch = async (what, options) => {
    if (String(what) !== url) return plain(what, options);
    self.fetch = plain;
    const body = (await packed).body.pipeThrough(new DecompressionStream("gzip"));
    return new Response(body, { headers: { "Content-Type": "application/wasm" } });
  };
  return packed;
}

async function started(options) {
  const site = await (await fetched(new URL("python.json", HERE), { cache: "no-cache" })).json();
  const indexURL = new URL(site.pyodide, HERE).href;
  const [{ loadPyodide }, lock] = await Promise.all([
    import(`${indexURL}pyodide.mjs`),
    fetched(`${indexURL}pyodide-lock.json`).then((reply) => reply.json()),
    site.carried && unpackWasm(`${indexURL}pyodide.asm.wasm`),
  ]);
  const packages = { ...located(lock.packages, indexURL), ...located(site.packages, HERE) };
  const pyodide = await loadPyodide({
    ...options,
    indexURL,
    packageBaseUrl: indexURL,
    lockFileContents: { ...lock, packages },
    packages: ["pyodide-kernel", "so3ref"],
    env: site.carried ? { SO3_NO_DOWNLOADS: "1" } : {},
  });
  const facts = { packages, files: site.files, url: new URL("files/", HERE).href };
  pyodide.pyimport("so3ref.workspace.browser_kernel").start(JSON.stringify(facts));
  return pyodide;
}

export async function loadPyodide(options) {
  try {
    return await started(options);
  } catch (error) {
    // JupyterLite would only write it in a log that nobody has open.
    const cause = String(error.message).trim().split("\n").at(-1);
    new BroadcastChannel(`so3 failure ${HERE.pathname}`).postMessage(cause);
    throw error;
  }
}
