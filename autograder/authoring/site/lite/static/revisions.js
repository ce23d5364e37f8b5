// A newer site never overwrites work. A revised lesson lands beside it, as it does at home.

/** A checksum of what is typed in a notebook: its length and CRC-32. Running it changes nothing. */
export function typed(notebook) {
  const sources = notebook.cells.map(({ source }) => [source].flat().join(""));
  const bytes = new TextEncoder().encode(sources.filter(Boolean).join("\0"));
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return `${bytes.length}-${~crc >>> 0}`;
}

const editionOf = (model) => model.getMetadata?.("so3_site")?.edition;

/** Whether it is a lesson of the site's with nothing typed in it, so that replacing it loses nothing. */
export const isUntouched = (model) => Boolean(editionOf(model)) && typed(model.toJSON()) === editionOf(model);

/** The first of `name_word.ipynb`, `name_word_2.ipynb` and so on that no file has. */
export async function freePath(path, word, contents) {
  for (let number = 1; ; number++) {
    const free = path.replace(/(\.[^./]*)?$/, `_${word}${number > 1 ? `_${number}` : ""}$1`);
    if (!(await contents.get(free).catch(() => null))) return free;
  }
}

export async function bringUpToDate(context, site) {
  const { path, model } = context;
  const [newest, begun] = [site.editions[path], editionOf(model)];
  const given = `so3 revision ${site.root}${path}`;
  if (!newest || !begun || begun === newest || localStorage.getItem(given) === newest) return;
  const content = await (await fetch(`${site.root}files/${path.split("/").map(encodeURIComponent).join("/")}`)).json();
  const name = (each) => each.split("/").at(-1);
  if (isUntouched(model)) {
    model.fromJSON(content);
    await context.save();
    site.tell(`${name(path)} has been updated.`);
  } else {
    const beside = await freePath(path, "revised", site.contents);
    await site.contents.save(beside, { type: "notebook", format: "json", content });
    localStorage.setItem(given, newest);
    site.tell(`Your ${name(path)} is as you left it. The course's new version is ${name(beside)}.`, beside);
  }
}
