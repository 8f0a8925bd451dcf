// The state of the view: what the user asks for goes to the server, and the panels that changed come back.
//
// The life of one move:
// 1. `want` puts the new value into `wanted`, and its name into `unsettled`.
// 2. `ask` sends `wanted`. That copy is what was *asked*, and the user may move on while it is under way.
// 3. `update` fills the panels, and the reply becomes `shown`.
// 4. `settle` takes out of `unsettled` each setting that is still as it was asked. The rest wait for the next reply.
// During a drag, a sweep stands in for 2 and 3 until the hand rests.
import { byId, notify, painted, setFlag } from "./dom.js";
import { fillPanels, panelKeys, showView, updateElement } from "./panels.js";
import { newest, post } from "./server.js";
import { controlsAre, sweptTo } from "./staleness.js";
import { fetchSweep, showStep } from "./sweeps.js";

const REST_MS = 180; // without a move, after which the hand counts as resting
const MOST_PARAMETERS = 40; // no more of a link are sent, since the server refuses a query of over 64
const LOOKS = { dark: matchMedia("(prefers-color-scheme: dark)"), narrow: matchMedia("(max-width: 640px)") };

/**
 * What the user asked for. It can exceed what is shown: η comes back when d allows it again.
 * @type {Query}
 */
let wanted = {};
/** @type {number | null} the large spheres' share of the volume, until the server has made an x1 of it */
let wantedShare = null;
/** @type {number | null} the d in which η was set */
let etaChosenIn = null;
/** @type {Set<string>} the settings whose change the server has yet to answer */
const unsettled = new Set();
/** Whether `wanted` is a link that the server has yet to read, and so lacks the defaults. */
let isFromLink = true;
let linksOpened = 0;
/** The timer that waits for the hand to rest. While it runs, a sweep shows values that the server has not been sent. */
let restTimer = 0;

/** @type {ViewReply} the last answer */
export let shown;
/** @type {object | undefined} the user's table of sizes that the last answer was for */
let shownTable;
let isTableChanged = false;

/** @type {((reply: ViewReply, settled: string[]) => void)[]} */
const listeners = [];
/** @type {((query: Query, detail: Detail) => object)[]} */
const contributors = [];

export const shownQuery = () => shown.settings;
export const look = () => ({ dark: LOOKS.dark.matches, narrow: LOOKS.narrow.matches });
export const isShareWanted = () => wantedShare !== null;

/** @param {string} name */
export const wantedValue = (name) => wanted[name];

/**
 * Listen to each answer, once it is on show.
 * @param {(typeof listeners)[0]} listener also told the settings that the user has left alone since it was asked for
 */
export const onShown = (listener) => listeners.push(listener);

/** @param {(typeof contributors)[0]} contributor gives the parts of a scene that only the browser has */
export const contribute = (contributor) => contributors.push(contributor);

/**
 * The parts of a scene that only the browser has: the user's files, table of sizes and results of live runs.
 * @param {Query} query
 * @param {Detail} detail
 */
function contributions(query, detail) {
  const parts = contributors.map((contributor) => contributor(query, detail));
  return Object.assign({}, ...parts);
}

/**
 * All that the server needs in order to draw the page at some settings.
 * @param {Query} query
 * @param {Detail} detail
 */
export const sceneOf = (query, detail) => ({ query, ...look(), ...contributions(query, detail) });

/** The controls' settings: what the server made of each, or else what it is being asked for. */
function controlSettings() {
  const settings = isFromLink ? { ...wanted } : { ...shown.settings };
  for (const name of unsettled) settings[name] = wanted[name];

  // x1 is unknown until the server has converted the share, and a table is no setting. Each gets a placeholder that no
  // served panel matches, so what depends on it is stale. A panel swept to this very share does match, and is fresh.
  if (wantedShare !== null) settings.x1 = `at the share ${wantedShare}`;
  if (isTableChanged) settings.size_table = "another";
  return settings;
}

/** @param {Detail} detail */
const request = (detail) => ({
  ...sceneOf(wanted, detail),
  from_link: isFromLink,
  share: wantedShare,
  eta_chosen_in: etaChosenIn,
  have: panelKeys,
});

/**
 * Ask the server for the wanted view. Returns its reply, and the request that this answers.
 * A file's points go along only in a second request, if the server needs them for a drawing.
 */
async function ask() {
  let asked = request("stamps");

  /** @param {Detail} detail */
  function latestRequest(detail) {
    asked = request(detail); // a retry may carry newer settings
    return asked;
  }

  /** @type {ViewReply} */
  let reply = await post("view", () => latestRequest("stamps"));
  if (reply.needs_points) reply = await post("view", () => latestRequest("drawing"));
  if (reply.needs_points) throw new Error("The server did not take the file's points.");
  return { asked, reply };
}

/**
 * Take over what the server made of a link, or of a value that it refused. What the user has changed since stays.
 * @param {Query} askedFor
 * @param {ViewReply} reply
 */
function adoptSettings(askedFor, reply) {
  notify(reply.notices);
  const changedSince = Object.entries(wanted).filter(([name, value]) => value !== askedFor[name]);
  wanted = { ...reply.settings, ...Object.fromEntries(changedSince) };
  isFromLink = false;
  etaChosenIn ??= Number(reply.state.d);

  // If the link left out d or α, the user's points were chosen for the wrong plot. Then the view is asked for again.
  const sent = JSON.stringify(contributions(askedFor, "stamps"));
  const needed = JSON.stringify(contributions(wanted, "stamps"));
  if (sent !== needed) refresh();
}

/**
 * Bring the wanted settings up to date with a reply, and mark as settled those that it answers.
 * @param {ReturnType<typeof request>} asked
 * @param {ViewReply} reply
 * @returns {string[]} the settings that the user has left alone since it was asked
 */
function settle(asked, reply) {
  const settled = Object.keys(reply.state).filter((name) => wanted[name] === asked.query[name]);
  if (asked.from_link || reply.notices.length) adoptSettings(asked.query, reply);
  if (wantedShare === asked.share) {
    if (wantedShare !== null) wanted = { ...wanted, x1: reply.settings.x1 };
    wantedShare = null;
    settled.push("share");
  }
  for (const name of settled) unsettled.delete(name);
  return settled;
}

/** Note whether the user's table of sizes is another than the one on show. sizes.js replaces it, and never edits it. */
function noticeTable() {
  isTableChanged = contributions(wanted, "stamps").size_table !== shownTable;
}

/** Ask for the wanted view and show it. The reply is dropped if a sweep or a link has overtaken it. */
const update = newest(async () => {
  if (restTimer) return; // letGo asks when the hand rests
  const linksOpenedBefore = linksOpened;
  const isOtherLinkOpen = () => linksOpened !== linksOpenedBefore;
  const { asked, reply } = await ask();
  if (restTimer || isOtherLinkOpen()) return;
  showView(reply);
  await fillPanels(reply.panels, reply.settings);
  if (isOtherLinkOpen()) return;

  shown = reply;
  shownTable = asked.size_table;
  const settled = settle(asked, reply);
  noticeTable();
  controlsAre(controlSettings());
  updateElement("settings", { props: { data: reply.state } }); // the dcc.Store that users' callbacks follow
  for (const listener of listeners) listener(reply, settled);
  await painted();
});

/** Resolves when the page shows all that has been asked for. */
export async function refresh() {
  noticeTable();
  controlsAre(controlSettings());
  setFlag(byId("page"), "data-busy", true);
  await update();
  setFlag(byId("page"), "data-busy", Boolean(restTimer));
}

/**
 * Record the user's changes, without asking the server yet.
 * @param {Record<string, unknown>} changes
 */
function want(changes) {
  for (const [name, value] of Object.entries(changes)) {
    unsettled.add(name);
    if (name !== "share") wanted = { ...wanted, [name]: String(value) };
  }
  if ("x1" in changes) wantedShare = null;
  if ("share" in changes) wantedShare = Number(changes.share);
  if ("eta" in changes) etaChosenIn = wanted.d ? Number(wanted.d) : null;
}

/** The server's exact panels replace whatever a sweep has shown, and the plots get their own axes back. */
export function letGo() {
  clearTimeout(restTimer);
  restTimer = 0;
  return refresh();
}

/**
 * Change some settings. Resolves when the page shows them.
 * @param {Record<string, unknown>} changes
 */
export function set(changes) {
  want(changes);
  return letGo();
}

/**
 * The sweep that the server has offered for a slider, unless another setting has changed since.
 * @param {string} slider
 */
function offerFor(slider) {
  const hasOtherChanges = [...unsettled].some((name) => name !== slider);
  if (isFromLink || isTableChanged || hasOtherChanges) return undefined;
  return shown.sweeps[slider];
}

/**
 * Show the slider's wanted value from its sweep.
 * @param {string} slider
 * @returns {boolean} whether there was a sweep to show it from
 */
function showFromSweep(slider) {
  const offer = offerFor(slider);
  const value = slider === "share" ? wantedShare : wanted[slider];
  const movedIds = showStep(slider, offer, Number(value));
  if (!offer || !movedIds) return false;

  const controls = controlSettings();
  const setting = slider === "share" ? "x1" : slider;
  for (const id of movedIds) sweptTo(id, { [setting]: controls[setting] });
  controlsAre(controls);

  // Without their keys the server sends these panels again, even if the hand comes back to where it began.
  for (const name of offer.texts) delete panelKeys[name];
  clearTimeout(restTimer);
  restTimer = setTimeout(letGo, REST_MS);
  setFlag(byId("page"), "data-busy", true);
  return true;
}

/**
 * Fetch the sweep of a slider that has been grabbed or focused. If the slider has moved meanwhile, show that.
 * @param {string} slider
 */
export async function expectMoves(slider) {
  const hasArrived = await fetchSweep(slider, offerFor(slider));
  if (hasArrived && unsettled.has(slider)) showFromSweep(slider);
}

/**
 * A slider's move is shown from its sweep if there is one, and otherwise by the server.
 * @param {string} slider
 * @param {number} value
 */
export function slide(slider, value) {
  want({ [slider]: value });
  const isShown = showFromSweep(slider);
  if (!isShown) letGo();
}

/**
 * Go to the settings of a link. Whatever it leaves out goes back to its default.
 * @param {string} query
 */
export function openLink(query) {
  const parameters = [...new URLSearchParams(query)];
  wanted = Object.fromEntries(parameters.slice(0, MOST_PARAMETERS));
  wantedShare = null;
  etaChosenIn = null;
  unsettled.clear();
  isFromLink = true;
  linksOpened++;
  return letGo();
}

for (const mediaQuery of Object.values(LOOKS)) mediaQuery.addEventListener("change", refresh);
