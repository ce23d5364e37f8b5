// Saves a document a moment after each change, and rescues what a closing tab had no time to save.

import { freePath, isUntouched, typed } from "./revisions.js";

const PAUSE = 700; // Milliseconds from a change to its saving.

const rescueKey = (site, path) => `so3 unsaved ${site.root}${path}`;
const isNotebook = (context) => Boolean(context.model.cells);
const textOf = (context) =>
  isNotebook(context) ? context.model.sharedModel.cells.map((cell) => cell.getSource()).join("\0") : context.model.toString();

export function keepSaved(context, site) {
  let changes = 0;
  let saved = 0;
  let timer = 0;
  let noted = textOf(context);

  async function save() {
    const saving = changes;
    try {
      if (context.isDisposed) return;
      if (!saved) await keepFolder(context.path, site.contents);
      await context.save();
      saved = saving;
      if (changes > saved) rescue();
      else localStorage.removeItem(rescueKey(site, context.path));
    } catch {
      return; // JupyterLab has said why. The next change tries again.
    } finally {
      timer = 0;
    }
    if (changes > saved) timer = setTimeout(save, PAUSE);
  }

  function changed() {
    changes++;
    timer ||= setTimeout(save, PAUSE);
    if (textOf(context) !== noted) rescue();
  }

  // The files' storage answers too late for a page that is closing. This one answers at once.
  // It cannot wait for the closing itself, which a browser does not announce to a busy page.
  function rescue() {
    noted = textOf(context);
    const content = isNotebook(context) ? withoutOutputs(context.model.toJSON()) : noted;
    const note = { format: 1, since: context.contentsModel.last_modified, content };
    try {
      localStorage.setItem(rescueKey(site, context.path), JSON.stringify(note));
    } catch {
      // It is too large for this storage, and is saved in a moment all the same.
    }
  }

  context.model.contentChanged.connect(changed);
  if (context.model.dirty) changed();
}

/** Work from another computer is uploaded over a lesson that is open, which would then be saved over it. */
export function showUploads(context, site) {
  function changed(_, { type, newValue: file }) {
    if (type === "save" && file.path === context.path && isWholeUpload(file)) context.revert();
  }
  site.contents.fileChanged.connect(changed);
  context.disposed.connect(() => site.contents.fileChanged.disconnect(changed));
}

/** A large file arrives in pieces. */
function isWholeUpload({ format, content }) {
  try {
    return format === "base64" && Boolean(JSON.parse(atob(content)).cells);
  } catch {
    return false;
  }
}

/** A later site may leave this lesson out. A folder that only the site had would go with it. */
async function keepFolder(path, contents) {
  const folder = path.split("/").slice(0, -1).join("/");
  if (folder) await contents.save(folder, { type: "directory", format: "json" });
  navigator.storage?.persist?.(); // Asks the browser not to clear it when the disk fills.
}

function withoutOutputs(notebook) {
  const bare = (cell) => (cell.outputs ? { ...cell, outputs: [], execution_count: null } : cell);
  return { ...notebook, cells: notebook.cells.map(bare) };
}

export async function recover(context, site) {
  const key = rescueKey(site, context.path);
  const note = JSON.parse(localStorage.getItem(key));
  if (note?.format !== 1) return;
  const { content, since } = note;
  const { model } = context;
  if (isNotebook(context) ? typed(content) !== typed(model.toJSON()) : content !== model.toString()) {
    await keepFolder(context.path, site.contents);
    if (since === context.contentsModel.last_modified || isUntouched(model)) {
      if (isNotebook(context)) model.fromJSON(content);
      else model.fromString(content);
      await context.save();
    } else {
      // It was saved since, perhaps in another tab, so neither version may replace the other.
      const path = await freePath(context.path, "unsaved", site.contents);
      await site.contents.save(path, { type: "file", format: isNotebook(context) ? "json" : "text", content });
      site.tell(`A tab was closed before it had saved. What it held is in ${path}.`, path);
    }
  }
  localStorage.removeItem(key);
}
