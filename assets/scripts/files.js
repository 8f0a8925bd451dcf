// The user's files of points. They stay here, and the server is sent what a drawing or a download needs.
import { showColumns, watchColumns } from "./columns.js";
import { change, follow } from "./controls.js";
import { all, byId, messageOf, offer, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { keepResults, results } from "./results.js";
import { newest, postInTurn } from "./server.js";
import { nowShows } from "./staleness.js";
import { contribute, onShown, shownQuery } from "./view.js";

const MOST_DRAWN = 200;
const SAME_VALUE = 1e-6; // relative
const SYMBOLS = /** @type {Query} */ ({ d: "d", alpha: "α", x1: "x₁" });

/** @typedef {{name: string, content: Blob, answers: Query}} Upload with all that the user has said of it */
/** @type {Record<string, Upload & {number: number, groups: FileGroup[], settings: string}>} by shape */
export const files = {};
/** @type {Upload[]} those that wait to be read */
const uploads = [];
/** @type {{upload: Upload, missing: string[]} | null} the one whose sheet is on show, and the constants that it lacks */
let last = null;
/** @type {string[]} */
let problems = [];
let filesRead = 0;
let lastSettings = "";

/** Those that a comparison depends on. */
function settings() {
  const { pure, table, models } = shownQuery();
  return new URLSearchParams({ pure, table, models }).toString();
}

/**
 * @param {Upload} file
 * @param {string} format
 * @param {() => boolean} [isWanted]
 */
export const compare = ({ name, content, answers }, format, isWanted) =>
  postInTurn(`compare?${settings()}&${new URLSearchParams({ name, format, ...answers })}`, () => content, isWanted);

/**
 * A point's place along its plot. α is at most 1, so this keeps the families apart.
 * @param {Point} point
 */
const placeOf = (point) => Number(point.eta ?? 2 * Number(point.n1) + Number(point.alpha));

/**
 * Evenly through the file, or through each family if there are several.
 * @param {Point[]} points
 */
function thinned(points) {
  if (points.length <= MOST_DRAWN) return points;
  const ordered = [...points].sort((first, second) => placeOf(first) - placeOf(second));
  const stride = (points.length - 1) / (MOST_DRAWN - 1);
  return Array.from({ length: MOST_DRAWN }, (_, index) => ordered[Math.round(index * stride)]);
}

/**
 * @param {FileGroup[]} groups
 * @param {Query} query
 * @param {boolean} isAgainstShare such a plot has the points of every x1 at its η
 */
function pointsOnPlot(groups, query, isAgainstShare) {
  /** @type {(name: string, value: unknown) => boolean} */
  const isAt = (name, value) => Math.abs(Number(value) - Number(query[name])) <= SAME_VALUE * Number(value);
  /** @type {(setting: [string, number]) => boolean} */
  const fits = ([name, value]) => isAt(name, value) || (isAgainstShare && name === "x1");
  const points = groups.filter(({ where }) => Object.entries(where).every(fits)).flatMap((group) => group.points);
  return isAgainstShare ? points.filter((point) => isAt("eta", point.eta)) : points;
}

contribute((query, detail) => {
  /** @type {Record<string, object>} */
  const fields = {};
  for (const [shape, { number, groups }] of Object.entries(files)) {
    const points = pointsOnPlot(groups, query, shape === "pressure" && query.against === "share");
    if (!points.length) continue;
    const sent = detail === "stamps" ? null : detail === "drawing" ? thinned(points) : points;
    fields[`${shape}_file`] = { stamp: String(number), total: points.length, points: sent };
  }
  return fields;
});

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
  const used = settings();
  const reply = await compare(upload, "html");
  last = { upload, missing: reply.missing ?? [] };
  showColumns(reply, Boolean(upload.answers.columns));
  if (reply.refused) throw new Error(reply.refused);
  files[reply.shape] = { ...upload, number: ++filesRead, groups: reply.groups, settings: used };
  showComparison(reply.shape, reply.html, used);
  await follow(all(`#file-${reply.shape} [data-set]`)[0]);
}

/** Read the files that wait, and compare the others anew if the settings have changed. */
const catchUp = newest(async (isNewest) => {
  for (const upload of uploads.splice(0)) await load(upload).catch((error) => problems.push(messageOf(error)));
  for (const [shape, file] of Object.entries(files)) {
    const used = settings();
    if (file.settings === used) continue;
    const reply = await compare(file, "table", () => isNewest() && files[shape] === file);
    if (!reply) continue;
    file.settings = used;
    showComparison(shape, reply.html, used);
  }
});

/**
 * @param {Upload[]} arrived
 * @param {string[]} refusals of files that did not even get so far
 */
async function receive(arrived, refusals = []) {
  uploads.push(...arrived);
  problems = [];
  await catchUp();
  byId("file-message").textContent = [...problems, ...refusals].join(" ");
  await change({ view: "explore" });
  if (byId("file-message").textContent) byId("own-data").scrollIntoView({ block: "nearest" });
}

/** @param {Query} changes to what the user has said of the last file */
function readAgain(changes) {
  if (last) receive([{ ...last.upload, answers: { ...last.upload.answers, ...changes } }]);
}

/** The sliders' values are used for what a file lacks only if the user agrees. */
function offerSliders() {
  const constants = (last?.missing ?? []).map((name) => [name, shownQuery()[name]]);
  const text = `Use the sliders' ${constants.map(([name, value]) => `${SYMBOLS[name]} = ${value}`).join(", ")}`;
  offer("file-question", constants.length ? [[text, () => readAgain(Object.fromEntries(constants))]] : []);
}

export function watchFiles() {
  watchColumns(readAgain);
}

onFiles("explore", async (chosen) => {
  const arrived = [];
  const refusals = [];
  for (const file of chosen) {
    try {
      arrived.push({ name: file.name, content: await contentOf(file, "hsmix compare"), answers: {} });
    } catch (error) {
      refusals.push(messageOf(error));
    }
  }
  await receive(arrived, refusals);
});

onClick("#forget", () => {
  for (const shape of Object.keys(files)) {
    delete files[shape];
    showComparison(shape, "", "");
  }
  last = null;
  showColumns({}, false);
  keepResults({});
  receive([]);
});

onShown(() => {
  byId("forget").toggleAttribute("disabled", !last && !Object.keys({ ...files, ...results }).length);
  offerSliders();
  if (lastSettings !== settings()) catchUp();
  lastSettings = settings();
});
