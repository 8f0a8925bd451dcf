// The user's table of sizes, which stands in for the named distribution until a shape is chosen again.
import { onTyped, showInBox } from "./boxes.js";
import { byId, messageOf, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { showReading, watchReading } from "./reading.js";
import { newest, postInTurn } from "./server.js";
import { markStale, nowShows } from "./staleness.js";
import { contribute, onShown, refresh, shownQuery } from "./view.js";

const KELVIN = { min: 1, max: 10000, step: 0 };

/** @type {{name: string, content: Blob, answers: Query, sheetKey: string}} */
let upload;
/** @type {object | null} the last table that was read, with its temperature */
let table = null;
let isInUse = false;
/** Whether the table is to be shown once it is read, or only its summary brought up to date. */
let shouldUse = false;
let temperature = 298.15;
let readInDimension = "";

contribute(({ view }) => (isInUse && view === "sizes" ? { size_table: table } : {}));

/** Stop using the user's table. It is kept, and the button "Your table…" brings it back. */
export function putTableAside() {
  isInUse = false;
  shouldUse = false;
}

/** @param {string} text */
function complain(text) {
  byId("sizes-message").textContent = text;
}

const read = newest(async (isNewest) => {
  const { name, content, answers, sheetKey } = upload;
  readInDimension = shownQuery().d;
  const query = new URLSearchParams({ name, d: readInDimension, have: sheetKey, ...answers });
  /** @type {SizesReply | null} */
  const reply = await postInTurn(`sizes?${query}`, () => content, isNewest);
  if (!reply) return;
  upload.sheetKey = reply.sheet?.key ?? "";
  complain(reply.refused ?? "");
  showReading(reply);
  nowShows("sizes-summary", reply.table ? { d: readInDimension } : {});
  if (!reply.table || !shouldUse) return;
  table = { ...reply.table, temperature };
  isInUse = true;
  await refresh();
}, complain);

/** @param {Query} answers */
function readWith(answers) {
  upload.answers = answers;
  shouldUse = true;
  markStale("sizes-summary");
  return read();
}

/** @param {File} file */
async function receive(file) {
  try {
    const content = await contentOf(file, "hsmix eos --sizes");
    upload = { name: file.name, content, answers: {}, sheetKey: "" };
    await readWith({});
  } catch (error) {
    complain(messageOf(error));
  }
  byId("sizes-message").scrollIntoView({ block: "start" });
}

export function watchSizes() {
  watchReading(() => upload.answers, readWith);
}

onFiles("sizes", async (files) => {
  if (files.length > 1) return complain("Give one table at a time.");
  return receive(files[0]);
});
onClick("#read-sizes", () => {
  const { value } = /** @type {HTMLTextAreaElement} */ (byId("sizes-text"));
  receive(new File([value], "Your table"));
});

// Choosing a shape puts the table aside. This listens in the capturing phase, before controls.js asks for the view.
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
    refresh();
    return;
  }
  byId("own-sizes").scrollIntoView({ block: "center" });
  byId("sizes-text").focus({ preventScroll: true });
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
  byId("sizes-reading").classList.toggle("in-use", isInUse);
  if (table && settings.view === "sizes" && settings.d !== readInDimension) read(); // its summary depends on d
});
