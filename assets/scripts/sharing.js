// Taking the view away: as a link, as Python, as a citation, or on paper.
import { link } from "./address.js";
import { all, byId, messageOf, notify, onClick } from "./dom.js";
import { post } from "./server.js";
import { onShown, refresh, sceneOf, shown, shownQuery } from "./view.js";

const NO_TABLE = "The link lacks your table, since it has more than 12 sizes. Send the file along with it.";

/** @param {string} id */
const dialog = (id) => /** @type {HTMLDialogElement} */ (byId(id));

/**
 * Safari lets a page copy only at the click itself, so the text may follow later.
 * @param {HTMLElement} button
 * @param {Promise<string>} text
 * @param {string} done what the button then says
 */
async function copy(button, text, done = "Copied") {
  try {
    const content = text.then((each) => new Blob([each], { type: "text/plain" }));
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": content })]);
    button.dataset.label ??= button.textContent ?? "";
    button.textContent = done;
    setTimeout(() => button.replaceChildren(button.dataset.label ?? ""), 1500);
  } catch {
    // There is no clipboard over plain HTTP, or inside a frame.
    const shownText = /** @type {Element} */ (
      (button.closest("dialog") ? button.parentElement : byId("by-hand"))?.querySelector("pre")
    );
    shownText.textContent = await text;
    if (!button.closest("dialog")) dialog("by-hand").showModal();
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
onClick("#cite", async () => {
  const [value] = all("#citation pre");
  const block = /** @type {HTMLElement} */ (value.parentElement);
  block.hidden = true;
  dialog("citation").showModal();
  await refresh();
  const address = link();
  const { sentences } = await post("cite", () => sceneOf(shownQuery(), "stamps"));
  value.textContent = [...sentences, address].join("\n");
  block.hidden = !sentences.length;
});
onClick("[data-copy]", (button) => copy(button, Promise.resolve(button.previousElementSibling?.textContent ?? "")));
onClick("[data-close]", (button) => button.closest("dialog")?.close());

// A printed view has no controls, so a line names their values.
onShown(({ state }) => {
  const acting = byId(`view-${state.view}`).dataset.controls?.split(" ") ?? [];
  const named = acting.filter((name) => name in state && name !== "models");
  const symbol = (/** @type {string} */ name) => byId(`label-${name}`)?.querySelector("var")?.textContent ?? name;
  byId("printed-settings").textContent = [...named.map((name) => `${symbol(name)} = ${state[name]}`), link()].join(
    ",  ",
  );
});
