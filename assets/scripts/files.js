// The user's files of points. They stay here, and the server is sent what a drawing or a download needs.
import { change, follow } from "./controls.js";
import { byId, messageOf, offer, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { keepResults, results } from "./results.js";
import { newest, postInTurn } from "./server.js";
import { nowShows } from "./staleness.js";
import { contribute, onShown, shownQuery } from "./view.js";

const MOST_DRAWN = 200;
const SYMBOLS = /** @type {Query} */ ({ d: "d", alpha: "α", x1: "x₁" });

/** @typedef {{name: string, content: Blob, constants: Query}} Upload */
/** @type {Record<string, Upload & {number: number, groups: FileGroup[], settings: string}>} by shape */
export const files = {};
/** @type {Upload[]} */
let uploads = [];
/** @type {string[]} */
let problems = [];
let filesRead = 0;

function settings() {
  const { pure, table, models } = shownQuery();
  return new URLSearchParams({ pure, table, models }).toString();
}

/**
 * @param {Upload} file
 * @param {string} format
 * @param {() => boolean} [isWanted]
 */
export const compare = ({ name, content, constants }, format, isWanted) =>
  postInTurn(`compare?${settings()}&${new URLSearchParams({ name, format, ...constants })}`, () => content, isWanted);

/**
 * Evenly through the file, or through each family if there are several.
 * @param {Point[]} points
 */
function thinned(points) {
  if (points.length <= MOST_DRAWN) return points;
  const along = (/** @type {Point} */ point) => Number(point.eta ?? 2 * Number(point.n1) + Number(point.alpha));
  const ordered = [...points].sort((first, second) => along(first) - along(second));
  return Array.from(
    { length: MOST_DRAWN },
    (_, k) => ordered[Math.round((k * (points.length - 1)) / (MOST_DRAWN - 1))],
  );
}

contribute((query, detail) => {
  const isAt = (/** @type {[string, unknown]} */ [name, value]) =>
    Math.abs(Number(value) - Number(query[name])) <= 1e-6 * Number(value);
  const fields = Object.entries(files).map(([shape, { number, groups }]) => {
    // Against the share, a plot has the points of every x1 at its η.
    const [free, fixed] = shape === "pressure" && query.against === "share" ? ["x1", ["eta"]] : ["", []];
    const points = groups
      .filter(({ where }) => Object.entries(where).every((each) => each[0] === free || isAt(each)))
      .flatMap((group) => group.points.filter((point) => fixed.every((name) => isAt([name, point[name]]))));
    const sent = { stamps: () => null, drawing: () => thinned(points), all: () => points }[detail]();
    return [`${shape}_file`, points.length ? { stamp: String(number), total: points.length, points: sent } : undefined];
  });
  return Object.fromEntries(fields);
});

/**
 * The sliders' values are used for what a file lacks only if the user agrees.
 * @param {Upload} upload
 * @param {string[]} missing
 */
function offerSliders(upload, missing) {
  const constants = Object.fromEntries(missing.map((name) => [name, shownQuery()[name]]));
  const text = `Use the sliders' ${missing.map((name) => `${SYMBOLS[name]} = ${constants[name]}`).join(", ")}`;
  offer("file-question", [
    [text, () => receive([{ ...upload, constants: { ...upload.constants, ...constants } }]).then(() => report([]))],
  ]);
}

/** @type {{upload: Upload, missing: string[]} | null} */
let incomplete = null;

/**
 * @param {string} shape
 * @param {string} html escaped by the server
 * @param {string} used the settings that it was made with
 */
function showComparison(shape, html, used) {
  byId(`file-${shape}`).innerHTML = html;
  nowShows(`file-${shape}`, Object.fromEntries(new URLSearchParams(used)));
}

/** @param {Upload} upload */
async function load(upload) {
  const [used, reply] = [settings(), await compare(upload, "html")];
  if (reply.missing?.length) incomplete = { upload, missing: reply.missing };
  const inSheet = (/** @type {string} */ sheet) => () =>
    receive([{ ...upload, constants: { ...upload.constants, sheet } }]).then(() => report([]));
  if (reply.sheets?.length)
    offer(
      "file-question",
      reply.sheets.map((/** @type {string} */ sheet) => [sheet, inSheet(sheet)]),
    );
  if (reply.refused) throw new Error(reply.refused);
  files[reply.shape] = { ...upload, number: ++filesRead, groups: reply.groups, settings: used };
  showComparison(reply.shape, reply.html, used);
  await follow(/** @type {HTMLElement} */ (byId(`file-${reply.shape}`).querySelector("[data-set]")));
}

const catchUp = newest(async (isNewest) => {
  for (const upload of uploads.splice(0)) await load(upload).catch((error) => problems.push(messageOf(error)));
  for (const [shape, file] of Object.entries(files)) {
    if (file.settings === settings()) continue;
    const used = settings();
    const reply = await compare(file, "table", () => isNewest() && files[shape] === file);
    if (!reply) continue;
    file.settings = used;
    showComparison(shape, reply.html, used);
  }
});

/** @param {Upload[]} arrived */
async function receive(arrived) {
  [uploads, problems, incomplete] = [[...uploads, ...arrived], [], null];
  offer("file-question", []);
  await catchUp();
}

/** @param {string[]} more */
async function report(more) {
  byId("file-message").textContent = [...problems, ...more].join(" ");
  await change({ view: "explore" });
  if (byId("file-message").textContent) byId("own-data").scrollIntoView({ block: "center" });
}

onFiles("explore", async (chosen) => {
  const contents = await Promise.allSettled(chosen.map(contentOf));
  await receive(
    contents.flatMap((each, index) =>
      each.status === "fulfilled" ? [{ name: chosen[index].name, content: each.value, constants: {} }] : [],
    ),
  );
  await report(contents.flatMap((each) => (each.status === "rejected" ? [messageOf(each.reason)] : [])));
});

onClick("#forget", () => {
  for (const shape of Object.keys(files)) {
    delete files[shape];
    showComparison(shape, "", "");
  }
  [problems, incomplete] = [[], null];
  offer("file-question", []);
  keepResults({});
  report([]);
});

let lastSettings = "";

onShown(() => {
  byId("forget").toggleAttribute("disabled", !Object.keys({ ...files, ...results }).length);
  if (incomplete) offerSliders(incomplete.upload, incomplete.missing);
  if (lastSettings !== settings()) catchUp();
  lastSettings = settings();
});
