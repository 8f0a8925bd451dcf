// The user's table of sizes, which stands in for the named distribution until a shape is chosen again.
import { all, byId, messageOf, offer, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { newest, postInTurn } from "./server.js";
import { contribute, refresh } from "./view.js";

/** @type {{name: string, content: Blob, answers: Query}} */
let upload;
/** @type {object | null} the last table that was read */
let table = null;
let isInUse = false;

contribute(({ view }) => (isInUse && view === "sizes" ? { size_table: table } : {}));

/** @param {boolean} isUsed */
function useTable(isUsed) {
  isInUse = isUsed;
  byId("to-own-sizes").setAttribute("aria-pressed", String(isUsed));
  for (const each of all("#choice-sizes, [data-control=width]")) each.classList.toggle("overridden", isUsed);
  return refresh();
}

/** @param {string} text */
function complain(text) {
  byId("sizes-message").textContent = text;
  offer("sizes-question", []);
  if (text) byId("own-sizes").scrollIntoView({ block: "center" });
}

const read = newest(async (isNewest) => {
  const { name, content, answers } = upload;
  const reply = await postInTurn(`sizes?${new URLSearchParams({ name, ...answers })}`, () => content, isNewest);
  if (!reply) return;
  complain(reply.refused ?? "");
  const answer = (/** @type {string} */ option) => receive(name, content, { ...answers, [reply.choice]: option });
  offer(
    "sizes-question",
    (reply.options ?? []).map((/** @type {string} */ option) => [option, () => answer(option)]),
  );
  if (!reply.table) return;
  table = reply.table;
  await useTable(true);
  scrollTo(0, 0);
}, complain);

/**
 * @param {string} name
 * @param {Blob} content
 * @param {Query} answers
 */
function receive(name, content, answers = {}) {
  upload = { name, content, answers };
  return read();
}

/** @param {File} file */
const receiveFile = (file) =>
  contentOf(file).then(
    (content) => receive(file.name, content),
    (error) => complain(messageOf(error)),
  );

onFiles("sizes", async ([file, ...others]) =>
  others.length ? complain("Give one table at a time.") : receiveFile(file),
);
onClick("#read-sizes", () =>
  receiveFile(new File([/** @type {HTMLTextAreaElement} */ (byId("sizes-text")).value], "Your table")),
);
onClick("#choice-sizes button, #glass-former", () => useTable(false));
onClick("#to-own-sizes", () => {
  if (table && !isInUse) return useTable(true);
  byId("own-sizes").scrollIntoView({ block: "center" });
  return byId("sizes-text").focus({ preventScroll: true });
});
