// What a course adds to JupyterLite: saving as one types, revised lessons, and a bar that says so.

import { Bar } from "./bar.js";
import { bringUpToDate } from "./revisions.js";
import { keepSaved, recover, showUploads } from "./saving.js";
import { patientExecutor, started } from "./starting.js";

const INTERRUPTS = /:interrupt(-kernel)?$/;

/** `library` gives one of JupyterLab's own packages by its name. */
export async function plugins(library) {
  const [{ Widget }, { PageConfig }, { IDocumentManager, IDocumentWidgetOpener }, notebook] = await Promise.all(
    ["@lumino/widgets", "@jupyterlab/coreutils", "@jupyterlab/docmanager", "@jupyterlab/notebook"].map(library),
  );
  const root = new URL(PageConfig.getBaseUrl()).pathname;
  const editions = JSON.parse(PageConfig.getOption("so3Editions"));

  function activate(app, documents, opener) {
    const current = () => app.shell.currentWidget && documents.contextForWidget(app.shell.currentWidget);
    const restart = () => app.commands.execute("kernelmenu:restart");
    const bar = new Bar(new Widget(), { home: `${root}../index.html`, current, restart });
    app.shell.add(bar.widget, "header");

    const site = {
      root,
      editions,
      contents: app.serviceManager.contents,
      tell: (text, path) => bar.tell(text, path && ["Open it", () => documents.openOrReveal(path)]),
    };
    const failures = new BroadcastChannel(`so3 failure ${root}`);
    const failed = new Promise((done) => failures.addEventListener("message", done));
    const seen = new WeakSet();
    opener.opened.connect(async (_, { context }) => {
      if (seen.has(context)) return;
      seen.add(context);
      await context.ready;
      if (context.model.cells) bar.sayUntil("Python is starting…", Promise.race([started(context), failed]));
      try {
        await recover(context, site);
        await bringUpToDate(context, site);
      } finally {
        keepSaved(context, site);
        showUploads(context, site);
      }
    });

    // The address names the open notebook, so that a reload or a bookmark comes back to it.
    const remember = () => {
      if (current()) history.replaceState(history.state, "", `?${new URLSearchParams({ path: current().path })}`.replaceAll("+", "%20"));
    };
    app.restored.then(() => {
      app.shell.currentPathChanged.connect(remember);
      remember();
    });

    app.commands.commandExecuted.connect((_, { id }) => {
      if (INTERRUPTS.test(id) && current()?.sessionContext.session?.kernel?.status === "busy") {
        bar.tell("A browser cannot interrupt a running cell. Restart Python: your code stays, and you then run the cells again.", ["Restart Python", restart]);
      }
    });
    failures.onmessage = ({ data }) =>
      bar.tell(`Python could not be loaded (${data}). Check your connection, and reload. Your work is safe.`, ["Reload", () => location.reload()]);
    if (!navigator.serviceWorker) {
      bar.tell("At this address, or in a private window, Python sees the lesson's files but none of your own.");
    }
  }

  const ours = { id: "so3-course:plugin", autoStart: true, requires: [IDocumentManager, IDocumentWidgetOpener], activate };
  return [ours, patientExecutor(notebook)];
}
