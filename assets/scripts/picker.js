// Getting files from the user: chosen in a dialog, or dropped anywhere on the page.
import { onClick } from "./dom.js";

const MAX_BYTES = 2 * 1024 * 1024;

/** @type {Record<string, (files: File[]) => Promise<void>>} */
const receivers = {};

/**
 * @param {string} view it gets the files that arrive while it is on show. Explore gets the rest.
 * @param {(typeof receivers)[string]} receive
 */
export function onFiles(view, receive) {
  receivers[view] = receive;
}

/** @param {File[]} files */
function deliver(files) {
  const view = document.documentElement.dataset.view ?? "";
  const receive = receivers[view] ?? receivers.explore;
  receive(files);
}

/**
 * A copy of a file's bytes, since the file on disk may change while the page holds it. Too large a file is refused.
 * @param {File} file
 * @param {string} command the one that reads such files
 */
export async function contentOf(file, command) {
  if (file.size > MAX_BYTES) {
    const remedy = `The command “${command}” takes 50 MB.`;
    throw new Error(`${file.name} was not read: it is larger than the limit of 2 MB. ${remedy}`);
  }
  return new Blob([await file.arrayBuffer()]);
}

const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
picker.addEventListener("change", () => {
  deliver([...(picker.files ?? [])]);
  picker.value = "";
});
document.body.append(picker);
onClick("#choose-file, #choose-sizes", () => picker.click());
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  deliver([...event.dataTransfer.files]);
});
