// The user's table of sizes, which stands in for the named distribution until a shape is chosen again.
import { onTyped, showInBox } from "./boxes.js";
import { change } from "./controls.js";
import { byId, messageOf, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { showReading, watchReading } from "./reading.js";
import { newest, postInTurn } from "./server.js";
import { markStale, nowShows } from "./staleness.js";
import { contribute, onShown, refresh, shown, shownQuery, wantedValue } from "./view.js";

/** @type {{name: string, content: Blob, choices: Query, sheetKey: string}} `choices` are the user's own, never proposals */
let upload;
/** @type {object | null} the last table that was read */
let table = null;
let isInUse = false;
/** Whether the table is to be shown once it is read, or only its summary brought up to date. */
let shouldUse = false;
/** The settings that the last reading was made with. The unit is one, since a link and named sizes have it too. */
let readWith = { d: "", unit: "" };

const settingsOfReading = () => ({ d: shownQuery().d, unit: wantedValue("unit") ?? "" });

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

/** @param {string} text */
function refuse(text) {
  complain(text);
  byId("sizes-message").scrollIntoView({ block: "start" });
}

const read = newest(async (isNewest) => {
  const asked = upload;
  const { name, content, choices, sheetKey } = asked;
  readWith = settingsOfReading();
  const query = new URLSearchParams({ name, have: sheetKey, ...readWith, ...choices });
  /** @type {SizesReply | null} */
  const reply = await postInTurn(`sizes?${query}`, () => content, isNewest);
  if (!reply || asked !== upload) return;
  upload.sheetKey = reply.sheet?.key ?? "";
  complain(reply.refused ?? "");
  showReading(reply);
  nowShows("sizes-summary", reply.table ? { d: readWith.d } : {});
  if (!reply.table) return;
  table = reply.table;
  isInUse ||= shouldUse;
  await refresh();
}, complain);

/** @param {Query} choices all that the user has chosen. The unit stays as it is if they leave it out. */
function readAnew({ unit, ...choices }) {
  upload.choices = choices;
  shouldUse = true;
  markStale("sizes-summary");
  if (unit !== undefined && unit !== wantedValue("unit")) change({ unit });
  return read();
}

/** @param {Query} choices */
function choose(choices) {
  const hasOtherCells = "sheet" in choices || "separator" in choices; // to which no earlier choice applies
  return readAnew(hasOtherCells ? choices : { ...upload.choices, ...choices });
}

/** @param {File} file */
async function receive(file) {
  try {
    const content = await contentOf(file, "hsmix eos --sizes");
    const replacesTable = Boolean(upload) || shown.has_table; // whose unit is not this one's
    upload = { name: file.name, content, choices: {}, sheetKey: "" };
    await readAnew(replacesTable ? { unit: "" } : {});
    byId("sizes-message").scrollIntoView({ block: "start" });
  } catch (error) {
    refuse(messageOf(error));
  }
}

export function watchSizes() {
  watchReading(choose);
}

onFiles("sizes", async (files) => {
  if (files.length > 1) return refuse(`None of the ${files.length} files was read: give one table at a time.`);
  return receive(files[0]);
});
onClick("#propose-again", () => readAnew({ sheet: upload.choices.sheet ?? "", unit: "" }));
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
  () => shown.ranges.temperature,
  (temperature) => change({ temperature }),
);
onShown(({ settings }) => {
  showInBox("temperature", settings.temperature);
  byId("sizes-reading").classList.toggle("in-use", isInUse);
  const { d, unit } = settingsOfReading();
  const isOutOfDate = d !== readWith.d || unit !== readWith.unit;
  if (upload && settings.view === "sizes" && isOutOfDate) read();
});
