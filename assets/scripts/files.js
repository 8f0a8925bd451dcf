// The user's files of points. They stay here, and the server is sent what a drawing or a download needs.
import { showColumns, watchColumns } from "./columns.js";
import { change, follow } from "./controls.js";
import { all, byId, messageOf, onClick } from "./dom.js";
import { contentOf, onFiles } from "./picker.js";
import { keepResults, results } from "./results.js";
import { newest, postInTurn } from "./server.js";
import { modelSettings, symbolOf } from "./settings.js";
import { nowShows } from "./staleness.js";
import { contribute, onShown, shownQuery } from "./view.js";

const MOST_DRAWN = 200;
const SAME_VALUE = 1e-6; // relative

/**
 * @typedef {object} Upload
 * @property {string} name
 * @property {Blob} content
 * @property {Query} answers all that the user has said about how to read it
 */

/**
 * @typedef {object} Comparison what is known of a file once the server has read it
 * @property {number} stamp a new number for each reading, by which the server tells the files apart
 * @property {FileGroup[]} groups its points, grouped by the settings that they share
 * @property {string} settings those that its table of deviations was made with
 */

/** @type {Record<string, Upload & Comparison>} by its shape: the kind of points that it holds, such as "pressure" */
export const files = {};
/** @type {Upload[]} those that wait to be read */
const uploads = [];
/** @type {{upload: Upload, missing: string[]} | null} the file whose sheet is on show, with the constants it lacks */
let lastFile = null;
/** @type {string[]} */
let problems = [];
let filesRead = 0;
let lastSettings = "";

/** The settings that a comparison depends on, as a query string. */
function comparisonSettings() {
  return new URLSearchParams(modelSettings(shownQuery())).toString();
}

/**
 * Have the server read a file and compare its points with the approximations.
 * @param {Upload} file
 * @param {string} format
 * @param {() => boolean} [isWanted]
 */
export function compare({ name, content, answers }, format, isWanted) {
  const fileQuery = new URLSearchParams({ name, format, ...answers });
  return postInTurn(`compare?${comparisonSettings()}&${fileQuery}`, () => content, isWanted);
}

/**
 * The order of points: pressures by η, and virial coefficients by their family n1 and then by α.
 * @param {Point} first
 * @param {Point} second
 */
function alongPlot(first, second) {
  if ("eta" in first) return Number(first.eta) - Number(second.eta);
  if (first.n1 !== second.n1) return Number(first.n1) - Number(second.n1);
  return Number(first.alpha) - Number(second.alpha);
}

/**
 * At most MOST_DRAWN of the points, taken evenly along the plot, or along each family if there are several.
 * @param {Point[]} points
 */
function thinned(points) {
  if (points.length <= MOST_DRAWN) return points;
  const ordered = [...points].sort(alongPlot);
  const stride = (points.length - 1) / (MOST_DRAWN - 1);
  return Array.from({ length: MOST_DRAWN }, (_, index) => ordered[Math.round(index * stride)]);
}

/**
 * Whether a value from a file is that of a setting.
 * @param {unknown} value
 * @param {string} setting
 */
function isSameValue(value, setting) {
  const difference = Math.abs(Number(value) - Number(setting));
  return difference <= SAME_VALUE * Number(value);
}

/**
 * The points of a file that belong on the plot at some settings.
 * @param {FileGroup[]} groups
 * @param {Query} query
 * @param {boolean} isAgainstShare such a plot has the points of every x1 at its η
 */
function pointsOnPlot(groups, query, isAgainstShare) {
  /** @param {FileGroup} group */
  function isOnPlot({ where }) {
    let fixedNames = Object.keys(where);
    if (isAgainstShare) fixedNames = fixedNames.filter((name) => name !== "x1");
    return fixedNames.every((name) => isSameValue(where[name], query[name]));
  }

  const points = groups.filter(isOnPlot).flatMap((group) => group.points);
  if (!isAgainstShare) return points;
  return points.filter((point) => isSameValue(point.eta, query.eta));
}

/**
 * @param {Point[]} points
 * @param {Detail} detail
 */
function pointsToSend(points, detail) {
  if (detail === "stamps") return null;
  return detail === "drawing" ? thinned(points) : points;
}

contribute((query, detail) => {
  /** @type {Record<string, object>} */
  const fields = {};
  for (const [shape, { stamp, groups }] of Object.entries(files)) {
    const isAgainstShare = shape === "pressure" && query.against === "share";
    const points = pointsOnPlot(groups, query, isAgainstShare);
    if (!points.length) continue;
    fields[`${shape}_file`] = { stamp: String(stamp), total: points.length, points: pointsToSend(points, detail) };
  }
  return fields;
});

/**
 * @param {string} shape
 * @param {string} html escaped by the server
 * @param {string} settings those that it was made with, as a query string
 */
function showComparison(shape, html, settings) {
  byId(`file-${shape}`).innerHTML = html;
  nowShows(`file-${shape}`, Object.fromEntries(new URLSearchParams(settings)));
}

/**
 * Have a file read, show its sheet and its comparison, and go to the settings of its first points.
 * @param {Upload} upload
 * @param {Upload[]} together all that arrived with it
 */
async function load(upload, together) {
  const settings = comparisonSettings();
  const reply = await compare(upload, "html");
  lastFile = { upload, missing: reply.missing ?? [] };
  showColumns(reply, Boolean(upload.answers.columns));
  if (reply.refused) throw new Error(reply.refused);
  const replaced = together.find((other) => other !== upload && other.content === files[reply.shape]?.content);
  if (replaced) problems.push(`${upload.name} has replaced ${replaced.name}: the page holds one table of each shape.`);
  filesRead++;
  files[reply.shape] = { ...upload, stamp: filesRead, groups: reply.groups, settings };
  showComparison(reply.shape, reply.html, settings);
  const [firstLink] = all(`#file-${reply.shape} [data-set]`);
  await follow(firstLink);
}

/** @param {unknown} error */
function noteProblem(error) {
  problems.push(messageOf(error));
}

/** Read the files that wait, and compare the others anew if the settings have changed. */
const catchUp = newest(async (isNewest) => {
  const waiting = uploads.splice(0);
  for (const upload of waiting) await load(upload, waiting).catch(noteProblem);

  for (const [shape, file] of Object.entries(files)) {
    const settings = comparisonSettings();
    if (file.settings === settings) continue;
    const isWanted = () => isNewest() && files[shape] === file;
    const reply = await compare(file, "table", isWanted);
    if (!reply) continue;
    file.settings = settings;
    showComparison(shape, reply.html, settings);
  }
});

/**
 * Read some files, and show them in Explore with whatever went wrong.
 * @param {Upload[]} arrived
 * @param {string[]} refusals the messages about files that the page itself has refused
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
  if (!lastFile) return;
  const { upload } = lastFile;
  const answers = { ...upload.answers, ...changes };
  receive([{ ...upload, answers }]);
}

/** Show a button that takes from the sliders the constants that the last file lacks. They are never taken unasked. */
function offerSliders() {
  const missing = lastFile?.missing ?? [];
  if (!missing.length) {
    byId("file-question").replaceChildren();
    return;
  }
  const constants = Object.fromEntries(missing.map((name) => [name, shownQuery()[name]]));
  const equations = missing.map((name) => `${symbolOf(name)} = ${constants[name]}`);
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "button",
    textContent: `Use the sliders' ${equations.join(", ")}`,
    onclick: () => readAgain(constants),
  });
  byId("file-question").replaceChildren(button);
}

export function watchFiles() {
  watchColumns(readAgain);
}

onFiles("explore", async (chosen) => {
  const arrived = [];
  const refusals = [];
  for (const file of chosen) {
    try {
      const content = await contentOf(file, "hsmix compare");
      arrived.push({ name: file.name, content, answers: {} });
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
  lastFile = null;
  showColumns({}, false);
  keepResults({});
  receive([]);
});

onShown(() => {
  const hasFiles = lastFile !== null || Object.keys(files).length > 0;
  const hasResults = Object.keys(results).length > 0;
  byId("forget").toggleAttribute("disabled", !hasFiles && !hasResults);
  offerSliders();
  if (lastSettings !== comparisonSettings()) catchUp();
  lastSettings = comparisonSettings();
});
