// Downloads of plots and tables.
import { all, onClick } from "./dom.js";
import { compare, files } from "./files.js";
import { liveRuns } from "./live.js";
import { plotOf } from "./plots.js";
import { newest, postInTurn } from "./server.js";
import { saveImage } from "./vendor.js";
import { sceneOf, shownQuery } from "./view.js";

const KEEP_BLOB_MS = 60000; // a page is not told when the browser has finished saving

let withSettings = true;

onClick(".save .toggle", () => {
  withSettings = !withSettings;
  for (const toggle of all(".save .toggle")) toggle.setAttribute("aria-pressed", String(withSettings));
});

/**
 * @param {string} text
 * @param {string} fileName
 */
function save(text, fileName) {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

/**
 * The scene from which a plot or a table is exported: that of the live run which drew it, or else the one on show.
 * @param {string} name
 * @param {Detail} detail
 */
function sceneFor(name, detail) {
  const run = liveRuns.find((candidate) => candidate.plots.includes(name));
  return run ? run.scene() : sceneOf(shownQuery(), detail);
}

/**
 * Save a plot, a table, or the comparison of a user's file.
 * @param {string} name
 * @param {string} format
 */
async function download(name, format) {
  const file = name.startsWith("file-") ? files[name.replace("file-", "")] : undefined;
  if (file) {
    const comparison = await compare(file, format);
    return save(comparison.text, `hsmix-${name}.${format}`);
  }

  const isImage = format === "svg" || format === "png";
  const scene = sceneFor(name, isImage ? "drawing" : "all");
  const reply = await postInTurn("export", () => ({
    ...scene,
    name,
    format: isImage ? "figure" : format,
    with_settings: withSettings,
  }));
  if (isImage) return saveImage(plotOf(name), reply.figure, format, reply.name);
  return save(reply.text, `${reply.name}.${format}`);
}

/** @type {Record<string, () => Promise<void>>} each button's download, so that repeated clicks do not pile up */
const downloads = {};

onClick("[data-export]", ({ dataset }) => {
  const name = dataset.export ?? "";
  const format = dataset.format ?? "";
  const key = `${name}.${format}`;
  downloads[key] ??= newest(() => download(name, format));
  downloads[key]();
});
