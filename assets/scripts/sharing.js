// Taking the view away: as a link, as Python, as a citation, or on paper.
import { link } from "./address.js";
import { all, byId, messageOf, notify, onClick } from "./dom.js";
import { post } from "./server.js";
import { symbolOf } from "./settings.js";
import { onShown, refresh, sceneOf, shown, shownQuery } from "./view.js";

const NO_TABLE = "The link lacks your table, since it has more than 12 sizes. Send the file along with it.";
const CONFIRM_MS = 1500; // for which a button says that it has copied

/** @param {string} id */
const dialog = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * Copy a text to the clipboard, or else show it selected, to be copied by hand.
 * The text is a promise, since Safari lets a page begin to copy only at the click itself.
 * @param {HTMLElement} button
 * @param {Promise<string>} text
 * @param {string} done what the button then says
 */
async function copy(button, text, done = "Copied") {
  try {
    const content = text.then((arrived) => new Blob([arrived], { type: "text/plain" }));
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": content })]);
    button.dataset.label ??= button.textContent ?? "";
    button.textContent = done;
    setTimeout(() => button.replaceChildren(button.dataset.label ?? ""), CONFIRM_MS);
  } catch {
    // There is no clipboard over plain HTTP, or inside a frame.
    const isInDialog = Boolean(button.closest("dialog"));
    const holder = isInDialog ? button.parentElement : byId("by-hand");
    const shownText = /** @type {Element} */ (holder?.querySelector("pre"));
    shownText.textContent = await text;
    if (!isInDialog) dialog("by-hand").showModal();
    getSelection()?.selectAllChildren(shownText);
  }
}

onClick("#copy-link", (button) => {
  const lacksTable = shown.has_table && !shown.settings.diameters;
  if (lacksTable) notify([NO_TABLE]);
  copy(button, Promise.resolve(link()), lacksTable ? "Copied in part" : "Copied");
});
onClick("#copy-python", (button) => {
  const script = post("python", () => sceneOf(shownQuery(), "stamps")).then((reply) => reply.text);
  copy(button, script).catch((error) => notify([messageOf(error)]));
});

async function showCitation() {
  // The dialog's first text cites the values on show. It is hidden until the server has worded it.
  const [citation] = all("#citation pre");
  const section = /** @type {HTMLElement} */ (citation.parentElement);
  section.hidden = true;
  dialog("citation").showModal();
  await refresh();
  const address = link();
  const { sentences } = await post("cite", () => sceneOf(shownQuery(), "stamps"));
  citation.textContent = [...sentences, address].join("\n");
  section.hidden = !sentences.length;
}

onClick("#cite", () => showCitation().catch((error) => notify([messageOf(error)])));
onClick("[data-copy]", (button) => {
  const text = button.previousElementSibling?.textContent ?? "";
  copy(button, Promise.resolve(text));
});
onClick("[data-close]", (button) => button.closest("dialog")?.close());

// A printed view has no controls, so a line names their values.
onShown(({ state }) => {
  const controlsOfView = byId(`view-${state.view}`).dataset.controls?.split(" ") ?? [];
  const printedNames = controlsOfView.filter((name) => name in state && name !== "models");
  const equations = printedNames.map((name) => `${symbolOf(name)} = ${state[name]}`);
  byId("printed-settings").textContent = [...equations, link()].join(",  ");
});
