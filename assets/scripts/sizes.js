// The user's table of sizes, which stands in for the named distribution until a shape is chosen again.
import { onTyped, showInBox } from "./boxes.js";
import { byId, fill, messageOf, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { newest, postInTurn } from "./server.js";
import { nowShows } from "./staleness.js";
import { contribute, onShown, refresh, shownQuery } from "./view.js";

const KELVIN = { min: 1, max: 10000, step: 0 };

/** @type {{name: string, content: Blob, answers: Query}} */
let upload;
/** @type {object | null} the last table that was read */
let table = null;
let [isInUse, temperature, readIn] = [false, 298.15, ""];

contribute(({ view }) => (isInUse && view === "sizes" ? { size_table: table } : {}));

/** It is kept, and "Your table…" brings it back. */
export function putTableAside() {
  isInUse = false;
  shouldUse = false;
}

/** @param {string} text */
function complain(text) {
  byId("sizes-message").textContent = text;
  if (text) byId("sizes-message").scrollIntoView({ block: "center" });
}

/** Whether the table is to be shown once it is read, or only its summary brought up to date. */
let shouldUse = false;

const read = newest(async (isNewest) => {
  const { name, content, answers } = upload;
  readIn = shownQuery().d;
  const reply = await postInTurn(
    `sizes?${new URLSearchParams({ name, d: readIn, ...answers })}`,
    () => content,
    isNewest,
  );
  if (!reply) return;
  fill("sizes-reading", reply.html);
  nowShows("sizes-reading", reply.table ? { d: readIn } : {});
  complain(reply.refused ?? "");
  if (!reply.table || !shouldUse) return;
  [table, isInUse] = [{ ...reply.table, temperature }, true];
  await refresh();
}, complain);

/** @param {File} file */
async function receive(file) {
  try {
    upload = { name: file.name, content: await contentOf(file), answers: {} };
  } catch (error) {
    return complain(messageOf(error));
  }
  shouldUse = true;
  await read();
  return byId("sizes-reading").scrollIntoView({ block: "nearest" });
}

/**
 * Columns belong to their sheet, and so does what was said of them.
 * @param {Query} changes
 */
function answer(changes) {
  upload.answers = { ...("sheet" in changes ? {} : upload.answers), ...changes };
  shouldUse = true;
  read();
}

onFiles("sizes", async ([file, ...others]) => (others.length ? complain("Give one table at a time.") : receive(file)));
onClick("#read-sizes", () =>
  receive(new File([/** @type {HTMLTextAreaElement} */ (byId("sizes-text")).value], "Your table")),
);
onClick("[data-answer]", ({ dataset }) => answer(Object.fromEntries(new URLSearchParams(dataset.answer))));
document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement && target.closest("#sizes-reading")) answer({ [target.name]: target.value });
});

// Before the click's own request is made.
document.addEventListener(
  "click",
  ({ target }) => {
    if (target instanceof Element && target.closest("#choice-sizes button, #glass-former")) putTableAside();
  },
  true,
);
onClick("#to-own-sizes", () => {
  if (table && !isInUse) {
    isInUse = true;
    return refresh();
  }
  byId("own-sizes").scrollIntoView({ block: "center" });
  return byId("sizes-text").focus({ preventScroll: true });
});

onTyped(
  "temperature",
  () => KELVIN,
  (kelvin) => {
    temperature = kelvin;
    table &&= { ...table, temperature };
    refresh();
  },
);
onShown(({ settings }) => {
  showInBox("temperature", temperature);
  if (table && settings.view === "sizes" && settings.d !== readIn) read(); // its summary by volume depends on d
});
